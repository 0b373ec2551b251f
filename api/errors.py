"""The errors that are meant for users."""

from ..tables.errors import InputError, ReloptError

__all__ = ["InputError", "ReloptError"]
