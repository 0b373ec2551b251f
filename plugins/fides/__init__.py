"""FIDES 2022, part stress: the models, their constants, and the method built on them."""
