"""The starter catalogue, derating rules and example designs, as text."""
