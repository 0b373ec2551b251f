"""Inputs to a `Design`: the BOM, the circuit, the design file, and the types that they name."""
