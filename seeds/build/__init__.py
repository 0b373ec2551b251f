"""Writes the starter catalogue from its formulas and ladders: `python -m relopt.seeds.build`."""
