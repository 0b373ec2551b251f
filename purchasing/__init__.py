"""Offers, price breaks, one-off costs and the order."""
