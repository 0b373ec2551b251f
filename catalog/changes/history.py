"""Who changed what and when, and taking changes back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sqlalchemy import ColumnElement, Connection
from sqlmodel import select

from ...tables.errors import InputError
from ..lookup import Catalog
from ..storage.records import HISTORY, KINDS
from ..storage.transaction import Edit, revision_of, transaction, unpack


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
    edits: Sequence[Edit]


def history(catalog: Catalog, name: str = "") -> Iterator[Entry]:
    """Yield the entries, newest first; with a name, only what touched that type or table."""
    for entry in _entries(catalog.connection):
        edits = [edit for edit in entry.edits if not name or edit.key[0] == name]
        if edits or not name:
            yield replace(entry, edits=edits)


def undo(path: Path) -> tuple[Entry, Sequence[Edit]]:
    """Take back the newest change still in force. Return it, and the edits that did so.

    Changes are undone in reverse order only, so the result is always a state that once stood.
    """
    with transaction(path) as change:
        open_to_undo = (in_force(), HISTORY.c.undoes.is_(None), HISTORY.c.number > 1)
        entry = next(_entries(change.connection, *open_to_undo), None)
        if entry is None:
            raise InputError("there is nothing to undo", remedy="The catalogue is as it was made.")
        for kind in KINDS.values():
            change.put(kind, {edit.key: edit.old for edit in entry.edits if edit.kind is kind})
        return entry, change.commit(f"undo {entry.number} ({entry.action})", undoes=entry.number)


def in_force() -> ColumnElement[bool]:
    """Select the entries that have not been undone."""
    later = HISTORY.alias()
    return HISTORY.c.number.not_in(select(later.c.undoes).where(later.c.undoes.is_not(None)))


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
        )
