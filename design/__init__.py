"""A BOM and its conditions as a design: match it, rate it, price it."""
