"""MIL-HDBK-217F Notice 2, part stress: the models, their tables, and the method built on them."""
