"""The SQLite store of element types, tables and offers."""
