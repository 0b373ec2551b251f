"""The master problem: a multiple-choice knapsack over columns, and the search that fills it."""
