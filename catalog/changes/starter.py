"""Make a new catalogue, from the starter data that ships with the release or empty."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...plugins.registry import load_registry
from .. import edition
from ..files.patches import Findings
from ..files.sources import read_sources
from ..lookup import DEFAULT_CURRENCY
from ..storage.address import Address
from ..storage.database import database_at, in_memory
from ..storage.edits import Edit
from ..storage.records import SETTINGS
from ..storage.transaction import Transaction
from .importing import apply, no_progress, rated_stresses


def create_catalog(address: Address, *, empty: bool = False) -> bool:
    """Make it, and return False if the place is taken or another process takes it first."""
    database = database_at(address)
    if isinstance(address, Path) and os.path.lexists(address):
        return False
    with _filled(empty=empty) as change:
        named = None if empty else edition.own_edition()
        change.commit("init", starter=change.edits, starter_edition=named)
        return database.create(change.connection)


def starter_edits() -> Sequence[Edit]:
    """Return this release's starter data, as the additions that make it."""
    with _filled(empty=False) as change:
        return change.edits


@contextmanager
def _filled(*, empty: bool) -> Iterator[Transaction]:
    with in_memory() as connection:
        change = Transaction(connection)
        change.put(SETTINGS, {("currency",): {"setting": "currency", "value": DEFAULT_CURRENCY}})
        if not empty:
            registry, findings, folder = load_registry(), Findings(), edition.STARTER
            sources = read_sources([folder], rated_stresses(registry), findings, no_progress)
            apply(change, folder, sources, registry, findings)
        yield change
