"""Find the catalogue's type for what a row says, and know how far to trust it."""
