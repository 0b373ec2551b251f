"""Stresses and roles from the connections of a board."""
