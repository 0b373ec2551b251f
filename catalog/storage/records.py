"""Records: stored rows as flat mappings, named as in files, holding only what is stated."""

import sqlite3
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Connection, Executable, Table, bindparam
from sqlmodel import delete, insert, select

from .schema import Stored

Record = dict[str, Any]
Key = tuple[Any, ...]
Item = TypeVar("Item")

RATED, PARAM = "rated_", "param_"

# Open-ended sets of file columns, each stored in one JSON column.
_PACKED = {"ratings": RATED, "parameters": PARAM}
# Case-folded copies for indexed look-up; SQLite's own folding knows only ASCII.
_FOLDED = {"mpn_key": "mpn", "sku_key": "sku"}
# Below the most variables that a statement may hold.
_CHUNK = 30_000 if sqlite3.sqlite_version_info >= (3, 32) else 900


@dataclass(frozen=True, eq=False)
class Kind:
    """One kind of record. `name` is also the name of its exported file."""

    name: str
    noun: str
    table: Table

    @cached_property
    def key_columns(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.table.primary_key)

    @cached_property
    def stored_columns(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.table.columns)

    def key(self, record: Mapping[str, Any]) -> Key:
        return tuple(map(record.__getitem__, self.key_columns))

    def columns(self, records: Iterable[Record] = ()) -> list[str]:
        """Return the file columns in order, with the ratings and parameters that records use."""
        used = sorted({name for record in records for name in record})
        names: list[str] = []
        for name in self.stored_columns:
            if name in _PACKED:
                names += [one for one in used if one.startswith(_PACKED[name])]
            elif name not in _FOLDED:
                names.append(name)
        return names


TYPES = Kind("types", "type", Stored.metadata.tables["types"])
KP = Kind("kp", "Kp point", Stored.metadata.tables["kppoints"])
KE = Kind("ke", "Ke point", Stored.metadata.tables["kepoints"])
OFFERS = Kind("offers", "offer", Stored.metadata.tables["offers"])
RATES = Kind("rates", "exchange rate", Stored.metadata.tables["rates"])
SETTINGS = Kind("settings", "setting", Stored.metadata.tables["settings"])
KINDS = {kind.name: kind for kind in (SETTINGS, RATES, KP, KE, TYPES, OFFERS)}
HISTORY = Stored.metadata.tables["history"]
# What a sync writes. These rows are too many to be records, with an edit for each.
SYNCED = frozenset(("listings", "makers", "replaced"))


def label(key: Key) -> str:
    """Name a record for the user: "r-0603", or "r-0603 / Mouser / 71-1234"."""
    return " / ".join(f"{one:g}" if isinstance(one, float) else one for one in key if one != "")


def prefixed(record: Mapping[str, Any], prefix: str) -> Record:
    """Return the ratings or the parameters of a record, without their prefix."""
    return {name[len(prefix) :]: value for name, value in record.items() if name.startswith(prefix)}


def stored_value(record: Record, column: str) -> Any:
    """Return what the record's row holds in a plain or a case-folded column."""
    if origin := _FOLDED.get(column):
        return record.get(origin, "").casefold() or None
    return record.get(column)


def chunks(items: Sequence[Item], size: int = _CHUNK) -> Iterator[Sequence[Item]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def read(connection: Connection, kind: Kind, *conditions: ColumnElement[bool]) -> list[Record]:
    """Return the records that meet the conditions, sorted by key."""
    return _sorted(kind, connection.execute(select(*kind.table.columns).where(*conditions)))


def read_in(connection: Connection, kind: Kind, column: str, values: Iterable[str]) -> list[Record]:
    """Return the records whose `column` holds one of the values."""
    found: list[Record] = []
    # No stored text holds a NUL, and a server refuses to look for one.
    for chunk in chunks(sorted(value for value in set(values) if "\0" not in value)):
        found += _sorted(kind, connection.execute(_query_in(kind.table, column), {"among": chunk}))
    return found


# Matching asks several times a line, and building a query takes longer than running it.
@cache
def _query_in(table: Table, column: str) -> Executable:
    return select(*table.columns).where(table.c[column].in_(bindparam("among", expanding=True)))


def _sorted(kind: Kind, rows: Iterable[Sequence[Any]]) -> list[Record]:
    # Sorted here: ORDER BY would tempt SQLite to walk the whole table by its primary key.
    return sorted((_record(kind, row) for row in rows), key=kind.key)


def distinct(connection: Connection, kind: Kind, column: str) -> tuple[str, ...]:
    """Return the sorted, non-empty values of a text column."""
    target = kind.table.c[column]
    return tuple(sorted(connection.scalars(select(target).where(target > "").distinct())))


def write(
    connection: Connection, kind: Kind, changed: Mapping[Key, Record | None], stored: Container[Key]
) -> None:
    """Store the records under their keys; None deletes. `stored` has the keys that are taken."""
    gone = [key for key in changed if key in stored]
    if gone:
        matching = [kind.table.c[name] == bindparam(name) for name in kind.key_columns]
        keys = [dict(zip(kind.key_columns, key, strict=True)) for key in gone]
        connection.execute(delete(kind.table).where(*matching), keys)
    rows = [_row(kind, record) for record in changed.values() if record is not None]
    if rows:
        # Most columns are empty in any one file, and binding them would double the time.
        blank = dict.fromkeys(set[str]().union(*rows))
        connection.execute(insert(kind.table), [blank | row for row in rows])


def _record(kind: Kind, row: Sequence[Any]) -> Record:
    pairs = zip(kind.stored_columns, row, strict=True)
    record = {name: value for name, value in pairs if value is not None}
    for name in _FOLDED:
        record.pop(name, None)
    for name, prefix in _PACKED.items():
        for inner, value in record.pop(name, {}).items():
            record[prefix + inner] = value
    return record


def _row(kind: Kind, record: Record) -> Record:
    row = dict(record)
    for name, origin in _FOLDED.items():
        if record.get(origin):
            row[name] = record[origin].casefold()
    for name, prefix in _PACKED.items() if kind is TYPES else ():
        for inner in prefixed(record, prefix):
            row.setdefault(name, {})[inner] = row.pop(prefix + inner)
    return row
