"""First, what each column holds."""
