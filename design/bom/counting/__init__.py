"""Fourth, how many parts there are."""
