"""The public Python interface: what the commands do, as functions."""
