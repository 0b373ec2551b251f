"""The built-in families, one plugin to a module."""
