"""Alembic migrations. Revision 0001 is format 1, and so on."""
