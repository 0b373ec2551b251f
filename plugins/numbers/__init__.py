"""Makers and their part numbers: reading them, writing them, and pairing automotive twins."""
