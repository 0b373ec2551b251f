"""Find a catalogue, open it and copy it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..tables.errors import InputError, Place
from .lookup import Catalog
from .storage.address import Address, CatalogPath, address_of
from .storage.database import database_at, reading

__all__ = ["Catalog", "copy_catalog", "default_address", "make_if_missing", "open_catalog", "taken"]


def default_address() -> Address:
    """Return $RELOPT_CATALOG, or else the file in the user's data folder."""
    if named := os.environ.get("RELOPT_CATALOG"):
        return address_of(named)
    from platformdirs import user_data_path

    return user_data_path("relopt", appauthor=False) / "catalog.db"


def make_if_missing(address: Address) -> bool:
    """Make a starter catalogue unless the file exists. Tell whether this call made it.

    A server gets one only when asked: the database that a slip names may be somebody else's.
    """
    if not isinstance(address, Path) or os.path.lexists(address):
        return False
    from .changes.starter import create_catalog

    return create_catalog(address)


@contextmanager
def open_catalog(path: CatalogPath | None = None) -> Iterator[Catalog]:
    """Open a catalogue for reading. With no path, open the default one, made on first use."""
    address = default_address() if path is None else address_of(path)
    if path is None:
        make_if_missing(address)
    with reading(address) as connection:
        yield Catalog(connection, address)


def copy_catalog(catalog: Catalog, target: Address) -> None:
    """Copy the records, the listings and the history to a place that has no catalogue yet."""
    if not database_at(target).create(catalog.connection):
        raise taken(target)


def taken(address: Address) -> InputError:
    """Return the error for making a catalogue where there is something already."""
    problem, remedy = (
        ("the file exists already", "Name another file, or move this one away.")
        if isinstance(address, Path)
        else ("the database holds a catalogue already", "Name another database.")
    )
    return InputError(problem, Place(str(address)), f"It was left as it is. {remedy}")
