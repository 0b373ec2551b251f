"""`relopt catalog` and its commands."""
