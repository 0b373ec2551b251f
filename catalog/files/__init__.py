"""Catalogue files and price lists, read into changes to records."""
