"""The one way in which a catalogue changes: all or nothing, with one entry in its history."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection
from sqlmodel import func, insert, select

from . import records
from .address import Address
from .database import connect_catalog, in_memory, reading
from .edits import EMPTY_DIGEST, Edit, digest_after, pack, summarise
from .engines.base import database_of
from .records import HISTORY, Key, Kind, Record


def digest(connection: Connection) -> str:
    """Return the digest of the content: the same for the same records, however they got there."""
    latest = select(HISTORY.c.digest).order_by(HISTORY.c.number.desc()).limit(1)
    return connection.scalar(latest) or EMPTY_DIGEST


def in_force() -> ColumnElement[bool]:
    """Select the entries that have not been undone."""
    later = HISTORY.alias()
    return HISTORY.c.number.not_in(select(later.c.undoes).where(later.c.undoes.is_not(None)))


def last_merged(connection: Connection, column: str) -> Any:
    """Return a column of the entry that last brought starter data in, if there is one."""
    merges = select(HISTORY.c[column]).where(HISTORY.c.starter.is_not(None), in_force())
    return connection.scalar(merges.order_by(HISTORY.c.number.desc()).limit(1))


def revision_of(full_digest: str) -> str:
    return full_digest[:12]


class Transaction:
    """Writes records under the write lock and remembers what they were before."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._edits: dict[tuple[str, Key], Edit] = {}
        database_of(connection).begin_writing(connection)
        self.number = (connection.scalar(select(func.max(HISTORY.c.number))) or 0) + 1

    @property
    def edits(self) -> list[Edit]:
        return [edit for edit in self._edits.values() if edit.old != edit.new]

    def stored(self, kind: Kind, keys: Iterable[Key]) -> dict[Key, Record]:
        """Return the records that share the first part of any of the keys."""
        found = records.read_in(self.connection, kind, kind.key_columns[0], (k[0] for k in keys))
        return {kind.key(record): record for record in found}

    def put(self, kind: Kind, wanted: Mapping[Key, Record | None]) -> None:
        """Store the records under their keys; None deletes."""
        before = self.stored(kind, wanted)
        changed = {key: new for key, new in wanted.items() if new != before.get(key)}
        records.write(self.connection, kind, changed, before)
        for key, new in changed.items():
            earlier = self._edits.get((kind.name, key))
            old = earlier.old if earlier else before.get(key)
            self._edits[kind.name, key] = Edit(kind, key, old, new)

    def commit(
        self,
        action: str,
        reason: str = "",
        *,
        undoes: int | None = None,
        starter: Sequence[Edit] | None = None,
        starter_edition: str | None = None,
        summary: str = "",
        token: bytes | None = None,
    ) -> list[Edit]:
        """Make the edits permanent and return them. With none, nothing is written.

        Listings are too many for edits: `summary` tells of their change, and `token` is its hash.
        """
        edits = self.edits
        if not edits and undoes is None and starter is None and token is None:
            self.connection.rollback()
            return []
        entry = {
            "number": self.number,
            "time": datetime.now(UTC).isoformat(timespec="seconds"),
            "user": database_of(self.connection).user(self.connection),
            "action": _storable(action),
            "reason": _storable(reason),
            "summary": ", ".join(filter(None, (summarise(edits), summary))),
            "undoes": undoes,
            "digest": digest_after(digest(self.connection), edits, token),
            "edits": pack(edits),
            "starter": None if starter is None else pack(starter),
            "starter_edition": starter_edition,
            "token": token,
        }
        self.connection.execute(insert(HISTORY), entry)
        self.connection.commit()
        return edits


@contextmanager
def transaction(address: Address, *, dry_run: bool = False) -> Iterator[Transaction]:
    """Begin a change; leaving without `commit` drops it. A dry run works on a copy in memory."""
    with ExitStack() as stack:
        if dry_run:
            with reading(address) as original:
                connection = stack.enter_context(in_memory(original))
        else:
            connection = stack.enter_context(connect_catalog(address))
        yield Transaction(connection)


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode().replace("\0", " ")
