"""Get the catalogue ready for a command, telling the user what that took."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..report.terminal.console import note

if TYPE_CHECKING:
    from ..catalog.store import Catalog


def ready_catalog(path: Path | None) -> Path:
    """Return the path of a catalogue that exists and is in the current format."""
    from ..catalog.storage.database import bring_up_to_date
    from ..catalog.store import default_path, make_if_missing

    path = path.expanduser() if path else default_path()
    if make_if_missing(path):
        note(f"Made a starter catalogue: {path}")
    if backup := bring_up_to_date(path):
        note(f"Migrated the catalogue to this release's format. The old file is kept as {backup}")
    return path


@contextmanager
def opened_catalog(path: Path | None) -> Iterator["Catalog"]:
    from ..catalog.store import open_catalog

    with open_catalog(ready_catalog(path)) as catalog:
        yield catalog
