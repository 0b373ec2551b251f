"""Get the catalogue ready for a command, telling the user what that took."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .. import api
from ..report.terminal.console import note

if TYPE_CHECKING:
    from ..api.browsing import Address


def ready_catalog(path: str | None) -> "Address":
    """Return the address of a catalogue that exists and, if it may be written, is migrated."""
    address, notices = api.prepare_catalog(path or None)
    for notice in notices:
        note(notice)
    return address


@contextmanager
def opened_catalog(path: str | None) -> Iterator["api.Catalog"]:
    with api.open_catalog(ready_catalog(path)) as catalog:
        if catalog.has_older_starter:
            note("This release has newer starter data. To merge it in: relopt catalog update")
        yield catalog
