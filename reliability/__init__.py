"""Pure mathematics: laws, indicators, redundancy and fitting."""
