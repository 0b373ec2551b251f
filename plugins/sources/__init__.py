"""Sources of parts and offers."""
