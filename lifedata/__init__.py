"""Test and field data: read them, fit them, and store the result in the catalogue."""
