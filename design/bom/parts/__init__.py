"""Last, what each row says about its part."""
