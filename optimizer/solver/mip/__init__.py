"""The plain integer program, which defines the problem and is the last resort."""
