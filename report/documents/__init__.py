"""Results as JSON: full precision, units in the keys, and null for what is unknown or endless."""
