"""One module for each format that a table comes in. Each gives raw rows to `grid`."""
