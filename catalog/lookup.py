"""Questions to an open catalogue. Answers are frozen values, read when first asked for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from sqlalchemy import Connection
from sqlmodel import select

from ..plugins.parts import KeTable, KpTable, PartType
from ..tables.errors import InputError, suggest
from . import values
from .offers import Offer
from .storage.records import (
    KE,
    KP,
    OFFERS,
    RATES,
    SETTINGS,
    TYPES,
    Kind,
    Record,
    distinct,
    read,
    read_in,
)
from .storage.transaction import digest, revision_of

DEFAULT_CURRENCY = "USD"
_NEIGHBOURS = 1000


class Catalog:
    """A catalogue to read from. `revision` names its content."""

    def __init__(self, connection: Connection, path: Path) -> None:
        self.connection, self.path = connection, path
        self.revision = revision_of(digest(connection))
        self._types: dict[str, PartType | None] = {}
        self._groups: dict[str, list[PartType]] = {}
        self._series: dict[str, tuple[PartType, ...]] = {}
        self._offers: dict[str, tuple[Offer, ...]] = {}
        self._offers_due: set[str] = set()
        self._kp: dict[str, KpTable | None] = {}
        self._ke: dict[str, KeTable | None] = {}

    @cached_property
    def currency(self) -> str:
        stored = read_in(self.connection, SETTINGS, "setting", ["currency"])
        return stored[0]["value"] if stored else DEFAULT_CURRENCY

    def get(self, type_id: str) -> PartType | None:
        if type_id not in self._types:
            self._types[type_id] = None
            self.parts(read_in(self.connection, TYPES, "id", [type_id]))
        return self._types[type_id]

    def require(self, type_id: str) -> PartType:
        part = self.get(type_id)
        if part is None:
            remedy = self.suggest_type(type_id) or "See: relopt catalog list"
            raise InputError(f"the catalogue has no type '{type_id}'", remedy=remedy)
        return part

    def suggest_type(self, type_id: str) -> str:
        """Suggest an id from among its neighbours in order, which keeps a large catalogue quick."""
        ids = TYPES.table.c.id
        after = select(ids).where(ids >= type_id).order_by(ids).limit(_NEIGHBOURS)
        before = select(ids).where(ids < type_id).order_by(ids.desc()).limit(_NEIGHBOURS)
        near = [one for query in (before, after) for one in self.connection.scalars(query)]
        return suggest(type_id, sorted(near))

    def by_mpn(self, text: str) -> PartType | None:
        """Return the type with this maker's part number, or else with an offer of this sku."""
        key = " ".join(text.split()).casefold()
        if made := read_in(self.connection, TYPES, "mpn_key", [key]):
            return self.parts(made[:1])[0]
        sold = {one["type"] for one in read_in(self.connection, OFFERS, "sku_key", [key])}
        # Two suppliers may use one number for different parts; then it names neither.
        return self.get(sold.pop()) if len(sold) == 1 else None

    def in_groups(self, patterns: Iterable[str]) -> tuple[PartType, ...]:
        """Return the types of the groups, named exactly or by glob, sorted by id."""
        names: set[str] = set()
        for pattern in patterns:
            names.add(pattern)
            if set(pattern) & set("*?["):
                names.update(name for name in self.groups() if fnmatchcase(name, pattern))
        unread = names - self._groups.keys()
        self._groups.update({name: [] for name in unread})
        for part in self.parts(read_in(self.connection, TYPES, "group", unread)):
            self._groups[part.group].append(part)
            self._offers_due.add(part.id)
        found = (part for name in names for part in self._groups[name])
        return tuple(sorted(found, key=lambda part: part.id))

    def series(self, family: str) -> tuple[PartType, ...]:
        """Return the family's types that are not one maker's part, sorted by id."""
        if family not in self._series:
            column = TYPES.table.c
            found = read(self.connection, TYPES, column.family == family, column.mpn_key.is_(None))
            self._series[family] = self.parts(found)
        return self._series[family]

    def offers(self, type_id: str) -> tuple[Offer, ...]:
        """Return the type's offers. Those of the groups read so far are fetched along with them."""
        if type_id not in self._offers:
            self.load_offers([type_id, *self._offers_due])
            self._offers_due.clear()
        return self._offers[type_id]

    def load_offers(self, type_ids: Iterable[str]) -> None:
        """Fetch many types' offers at once, ahead of asking for them one by one."""
        unread = set(type_ids) - self._offers.keys()
        found: dict[str, list[Offer]] = defaultdict(list)
        for record in read_in(self.connection, OFFERS, "type", unread):
            found[record["type"]].append(values.offer(record))
        self._offers.update({type_id: tuple(found[type_id]) for type_id in unread})

    def exchange_rate(self, currency: str) -> float | None:
        """Return what one unit of `currency` is worth in the catalogue's, if the user stored it."""
        return 1.0 if currency == self.currency else self.exchange_rates.get(currency)

    @cached_property
    def exchange_rates(self) -> dict[str, float]:
        stored, own = read(self.connection, RATES), self.currency
        inverse = {r["to_currency"]: 1 / r["rate"] for r in stored if r["currency"] == own}
        return inverse | {r["currency"]: r["rate"] for r in stored if r["to_currency"] == own}

    def kp_table(self, name: str) -> KpTable | None:
        if name not in self._kp:
            points = self._points(KP, name)
            self._kp[name] = values.kp_table(points) if points else None
        return self._kp[name]

    def ke_table(self, name: str) -> KeTable | None:
        if name not in self._ke:
            points = self._points(KE, name)
            self._ke[name] = values.ke_table(points) if points else None
        return self._ke[name]

    def groups(self) -> tuple[str, ...]:
        return self._group_names

    def environments(self) -> tuple[str, ...]:
        return distinct(self.connection, KE, "environment")

    def suppliers(self) -> tuple[str, ...]:
        return distinct(self.connection, OFFERS, "supplier")

    def parts(self, records: Sequence[Record]) -> tuple[PartType, ...]:
        """Turn type records into values, with their tables and what their series hand down."""
        wanted = (record["series"] for record in records if "series" in record)
        series = {one["id"]: one for one in read_in(self.connection, TYPES, "id", wanted)}
        return tuple(self._types.get(one["id"]) or self._part(one, series) for one in records)

    def _part(self, record: Record, series: dict[str, Record]) -> PartType:
        if "series" in record:
            record = values.inherit(record, series[record["series"]])
        kp = self.kp_table(record["kp_table"]) if "kp_table" in record else None
        ke = self.ke_table(record["ke_table"]) if "ke_table" in record else None
        part = self._types[record["id"]] = values.part_type(record, kp, ke)
        return part

    def _points(self, kind: Kind, name: str) -> list[Record]:
        return read_in(self.connection, kind, kind.key_columns[0], [name])

    @cached_property
    def _group_names(self) -> tuple[str, ...]:
        return distinct(self.connection, TYPES, "group")
