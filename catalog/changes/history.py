"""Who changed what and when, and taking changes back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy import ColumnElement, Connection
from sqlmodel import select

from ...tables.errors import InputError
from ..lookup import Catalog
from ..storage.address import Address
from ..storage.edits import Edit, unpack
from ..storage.engines.base import database_of
from ..storage.records import HISTORY, KINDS
from ..storage.transaction import in_force, revision_of, transaction
from ..suppliers.storing import take_back
from .outcome import Outcome


@dataclass(frozen=True)
class Entry:
    """One command that changed the catalogue. `revision` is the catalogue's after it."""

    number: int
    time: str
    user: str
    action: str
    reason: str
    summary: str
    revision: str
    undone: bool
    edits: Sequence[Edit] = field(repr=False)
    token: bytes | None = field(repr=False)


def history(catalog: Catalog, name: str = "") -> Iterator[Entry]:
    """Yield the entries, newest first; with a name, only what touched that type or table."""
    for entry in _entries(catalog.connection):
        edits = [edit for edit in entry.edits if not name or edit.key[0] == name]
        if edits or not name:
            yield replace(entry, edits=edits)


def next_undo(catalog: Catalog) -> tuple[Entry, bool]:
    """Return the change that `undo` would take back, and whether it is the caller's own."""
    entry = _newest_in_force(catalog.connection)
    return entry, entry.user == database_of(catalog.connection).user(catalog.connection)


def undo(address: Address, number: int | None = None) -> Outcome:
    """Take back the newest change still in force, provided that it is `number` if one is given.

    Changes are undone in reverse order only, so the result is always a state that once stood.
    """
    with transaction(address) as change:
        entry = _newest_in_force(change.connection)
        if number not in (None, entry.number):
            raise InputError(
                f"the newest change is now {entry.number} by {entry.user}, not {number}",
                remedy="Nothing was undone. See: relopt catalog history",
            )
        for kind in KINDS.values():
            change.put(kind, {edit.key: edit.old for edit in entry.edits if edit.kind is kind})
        listings = take_back(change.connection, entry.number) if entry.token else ""
        action = f"undo {entry.number} ({entry.action})"
        edits = change.commit(action, undoes=entry.number, summary=listings, token=entry.token)
    return Outcome(edits, listings=listings)


def _newest_in_force(connection: Connection) -> Entry:
    open_to_undo = (in_force(), HISTORY.c.undoes.is_(None), HISTORY.c.number > 1)
    entry = next(_entries(connection, *open_to_undo), None)
    if entry is None:
        raise InputError("there is nothing to undo", remedy="The catalogue is as it was made.")
    return entry


def _entries(connection: Connection, *conditions: ColumnElement[bool]) -> Iterator[Entry]:
    """Read one entry at a time, since that of a large import is large."""
    numbers = select(HISTORY.c.number).where(*conditions).order_by(HISTORY.c.number.desc())
    standing = set(connection.scalars(select(HISTORY.c.number).where(in_force())))
    for number in connection.scalars(numbers).all():
        row = connection.execute(HISTORY.select().where(HISTORY.c.number == number)).one()
        yield Entry(
            number=number,
            time=row.time,
            user=row.user,
            action=row.action,
            reason=row.reason,
            summary=row.summary,
            revision=revision_of(row.digest),
            undone=number not in standing,
            edits=unpack(row.edits),
            token=row.token,
        )
