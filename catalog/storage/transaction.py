"""The one way in which a catalogue changes: all or nothing, with one entry in its history."""

import getpass
import json
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from hashlib import blake2b
from pathlib import Path
from typing import Any

from sqlalchemy import Connection
from sqlmodel import func, insert, select

from . import records
from .database import connect, connect_catalog, copy
from .records import HISTORY, KINDS, Key, Kind, Record

_DIGEST_BYTES = 16
_canonical = json.JSONEncoder(sort_keys=True, separators=(",", ":")).encode


@dataclass(frozen=True, slots=True)
class Edit:
    """One record before and after. `old` is None for an addition, `new` for a removal."""

    kind: Kind
    key: Key
    old: Record | None
    new: Record | None

    @property
    def verb(self) -> str:
        return "added" if self.old is None else "removed" if self.new is None else "changed"

    def fields(self) -> list[tuple[str, Any, Any]]:
        """Return the name, old value and new value of each field that differs."""
        old, new = self.old or {}, self.new or {}
        names = [name for name in old | new if name not in self.kind.key_columns]
        return [(n, old.get(n), new.get(n)) for n in names if old.get(n) != new.get(n)]


def summarise(edits: Iterable[Edit]) -> str:
    """Count the edits in words: "2 types added, 1 offer changed"."""
    counts = Counter((edit.kind.noun, edit.verb) for edit in edits)
    return ", ".join(f"{n:,} {noun}{'s' * (n > 1)} {verb}" for (noun, verb), n in counts.items())


def pack(edits: Iterable[Edit]) -> bytes:
    return zlib.compress(_canonical([(e.kind.name, e.old, e.new) for e in edits]).encode())


def unpack(packed: bytes) -> list[Edit]:
    rows = json.loads(zlib.decompress(packed))
    return [Edit(KINDS[name], KINDS[name].key(old or new), old, new) for name, old, new in rows]


def digest(connection: Connection) -> str:
    """Return the digest of the content: the same for the same records, however they got there."""
    latest = select(HISTORY.c.digest).order_by(HISTORY.c.number.desc()).limit(1)
    return connection.scalar(latest) or "00" * _DIGEST_BYTES


def latest_number(connection: Connection) -> int:
    return connection.scalar(select(func.max(HISTORY.c.number))) or 0


def revision_of(full_digest: str) -> str:
    return full_digest[:12]


class Transaction:
    """Writes records under the write lock and remembers what they were before."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._edits: dict[tuple[str, Key], Edit] = {}
        # A large cache keeps changed pages out of the file, so readers go on until the commit.
        connection.exec_driver_sql("PRAGMA cache_size = -200000")
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        self.number = latest_number(connection) + 1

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
        records.write(self.connection, kind, changed)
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
            "user": _user(),
            "action": action.encode(errors="replace").decode(),
            "reason": reason.encode(errors="replace").decode(),
            "summary": ", ".join(filter(None, (summarise(edits), summary))),
            "undoes": undoes,
            "digest": _digest_after(digest(self.connection), edits, token),
            "edits": pack(edits),
            "starter": None if starter is None else pack(starter),
            "starter_edition": starter_edition,
            "token": token,
        }
        self.connection.execute(insert(HISTORY), entry)
        self.connection.commit()
        return edits


@contextmanager
def transaction(path: Path, *, dry_run: bool = False) -> Iterator[Transaction]:
    """Begin a change; leaving without `commit` drops it. A dry run works on a copy in memory."""
    with ExitStack() as stack:
        connection = stack.enter_context(connect_catalog(path))
        if dry_run:
            original, connection = connection, stack.enter_context(connect(None))
            copy(original, connection)
        yield Transaction(connection)


def _digest_after(before: str, edits: Iterable[Edit], token: bytes | None) -> str:
    """The digest is the XOR of every record's hash, so an edit need not read the other records."""
    total = int(before, 16) ^ int.from_bytes(token or b"")
    for edit in edits:
        for record in filter(None, (edit.old, edit.new)):
            text = edit.kind.name + _canonical(record)
            total ^= int.from_bytes(blake2b(text.encode(), digest_size=_DIGEST_BYTES).digest())
    return total.to_bytes(_DIGEST_BYTES).hex()


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # A container's user may have no name.
        return "unknown"
