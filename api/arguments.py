"""Take arguments in the forms that callers naturally give them."""

from collections.abc import Iterable
from os import PathLike
from typing import Any

from ..tables.quantities import parse_hours

FilePath = str | PathLike[str]
Time = float | str


def listed(given: object) -> list[Any]:
    """Take one item in place of a list. A string is one item, never its characters."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | PathLike):
        return list(given)
    return [given]


def hours(time: Time) -> float:
    return parse_hours(time) if isinstance(time, str) else time


def text(value: object) -> str:
    """Write a value as a cell or an option holds it."""
    return "" if value is None else ";".join(map(str, listed(value)))
