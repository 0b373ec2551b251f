"""Reductions that hold before any search: activity bounds, dominated lots and small clusters."""
