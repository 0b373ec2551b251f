"""What may stand on each line, and the choices that reach beyond one line."""
