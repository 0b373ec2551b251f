"""Pricing: the best choices for each large cluster, at the multipliers of the master problem."""
