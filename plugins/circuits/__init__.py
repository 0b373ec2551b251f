"""Readers of CAD files that hold connections."""
