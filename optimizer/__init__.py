"""Options per line, presolve, the integer program, and the verified result."""
