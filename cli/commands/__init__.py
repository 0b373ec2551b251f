"""The commands that work on designs and data. Each parses, calls the API and prints."""
