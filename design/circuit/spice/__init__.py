"""Stresses from a SPICE simulation."""
