"""Find a catalogue and open it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .lookup import Catalog
from .storage.database import connect_catalog

__all__ = ["Catalog", "default_path", "make_if_missing", "open_catalog"]


def default_path() -> Path:
    """Return $RELOPT_CATALOG, or else the file in the user's data folder."""
    if named := os.environ.get("RELOPT_CATALOG"):
        return Path(named).expanduser()
    from platformdirs import user_data_path

    return user_data_path("relopt", appauthor=False) / "catalog.db"


def make_if_missing(path: Path) -> bool:
    """Make a starter catalogue unless the file exists. Tell whether this call made it."""
    if os.path.lexists(path):
        return False
    from .changes.starter import create_catalog

    return create_catalog(path)


@contextmanager
def open_catalog(path: Path | None = None) -> Iterator[Catalog]:
    """Open a catalogue for reading. With no path, open the default one, made on first use."""
    if path is None:
        path = default_path()
        make_if_missing(path)
    with connect_catalog(Path(path)) as connection:
        yield Catalog(connection, Path(path))
