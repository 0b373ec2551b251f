"""Edits: what one command did to each record, as the history keeps it."""

import json
import zlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import blake2b
from typing import Any

from .records import KINDS, Key, Kind, Record

_DIGEST_BYTES = 16
EMPTY_DIGEST = "00" * _DIGEST_BYTES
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


def digest_after(before: str, edits: Iterable[Edit], token: bytes | None) -> str:
    """The digest is the XOR of every record's hash, so an edit need not read the other records."""
    total = int(before, 16) ^ int.from_bytes(token or b"")
    for edit in edits:
        for record in filter(None, (edit.old, edit.new)):
            text = edit.kind.name + _canonical(record)
            total ^= int.from_bytes(blake2b(text.encode(), digest_size=_DIGEST_BYTES).digest())
    return total.to_bytes(_DIGEST_BYTES).hex()
