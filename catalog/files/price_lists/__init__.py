"""Distributors' price lists, read into offers and makers' parts."""
