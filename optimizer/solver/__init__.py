"""Solve a problem of pure numbers: an exact presolve, then PuLP for whatever it leaves."""
