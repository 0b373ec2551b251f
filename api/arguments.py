"""Take arguments in the forms that callers naturally give them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from ..catalog.store import Catalog
from ..catalog.store import open_catalog as open_stored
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


@contextmanager
def opened(catalog: Catalog | FilePath) -> Iterator[Catalog]:
    if isinstance(catalog, Catalog):
        yield catalog
    else:
        with open_stored(Path(catalog)) as own:
            yield own
