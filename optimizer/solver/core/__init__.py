"""The numbers that every stage shares: the table of options, prices, criteria and exact totals."""
