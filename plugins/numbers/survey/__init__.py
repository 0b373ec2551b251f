"""Draw from a seller's list which numbers each series has, and what its types cost."""
