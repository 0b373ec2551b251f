"""The catalogue, and changes to it, as they appear in the terminal."""
