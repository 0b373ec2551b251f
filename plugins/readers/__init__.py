"""The built-in BOM readers."""
