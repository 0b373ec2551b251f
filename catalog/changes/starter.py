"""Make a new catalogue, from the starter data that ships with the release or empty."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from ... import seeds
from ...plugins.registry import load_registry
from ...tables.errors import InputError, Place
from ..files.patches import Findings
from ..files.sources import read_sources
from ..lookup import DEFAULT_CURRENCY
from ..storage.database import connect, create_tables
from ..storage.records import SETTINGS
from ..storage.transaction import Edit, Transaction
from .importing import apply, no_progress, rated_stresses

STARTER = Path(seeds.__file__).parent / "catalog"


def create_catalog(path: Path, *, empty: bool = False) -> bool:
    """Make the file, and return False if it exists or another process makes it first.

    It is built aside and linked into place, so nobody ever sees half a catalogue.
    """
    if os.path.lexists(path):
        return False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".relopt-", dir=path.parent) as folder:
            draft = Path(folder) / "catalog.db"
            draft.touch()
            with _filled(draft, empty=empty) as change:
                change.commit("init", starter=change.edits)
            return _publish(draft, path)
    except OSError as error:
        problem = f"cannot make the catalogue: {error.strerror}"
        raise InputError(problem, Place(str(path)), "Name another place with --catalog.") from error


def starter_edits() -> Sequence[Edit]:
    """Return this release's starter data, as the additions that make it."""
    with _filled(None, empty=False) as change:
        return change.edits


@contextmanager
def _filled(path: Path | None, *, empty: bool) -> Iterator[Transaction]:
    with connect(path) as connection:
        create_tables(connection)
        change = Transaction(connection)
        change.put(SETTINGS, {("currency",): {"setting": "currency", "value": DEFAULT_CURRENCY}})
        if not empty:
            registry, findings = load_registry(), Findings()
            sources = read_sources([STARTER], rated_stresses(registry), findings, no_progress)
            apply(change, STARTER, sources, registry, findings)
        yield change


def _publish(draft: Path, path: Path) -> bool:
    try:
        path.hardlink_to(draft)
    except OSError:
        if os.path.lexists(path):
            return False
        draft.rename(path)  # FAT and some network drives have no links.
    return True
