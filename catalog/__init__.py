"""The store of element types, tables, offers and listings, in a file or on a server."""
