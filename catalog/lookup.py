"""Questions to an open catalogue. Answers are frozen values, read when first asked for."""

from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from sqlalchemy import Connection
from sqlmodel import or_, select

from ..plugins.parts import KeTable, KpTable, PartType
from ..tables.errors import InputError, suggest
from . import edition, values
from .offers import ONE_OFF_COSTS, Offer, OneOffCost
from .storage.address import Address
from .storage.cache import FEW_RECORDS, RecordCache
from .storage.records import (
    KE,
    KP,
    OFFERS,
    RATES,
    SETTINGS,
    TYPES,
    Kind,
    Record,
    chunks,
    distinct,
    read,
    stored_value,
)
from .storage.transaction import digest, last_merged, revision_of
from .suppliers.listings import Listings

DEFAULT_CURRENCY = "USD"
_NEIGHBOURS = 1000
# SQLite allows an expression 1000 terms.
_MOST_RANGES = 400


class Catalog:
    """A catalogue to read from. `revision` names its content, and `path` its file or server."""

    def __init__(self, connection: Connection, path: Address) -> None:
        self.connection, self.path = connection, path
        self.revision = revision_of(digest(connection))
        self._records = {kind: RecordCache(connection, kind) for kind in (TYPES, OFFERS, KP, KE)}
        self._types: dict[str, PartType] = {}
        self._groups: dict[frozenset[str], tuple[PartType, ...]] = {}
        self._series: dict[str, tuple[PartType, ...]] = {}
        self._offers: dict[str, tuple[Offer, ...]] = {}
        self._distinct: dict[str, tuple[str, ...]] = {}
        self._kp: dict[str, KpTable | None] = {}
        self._ke: dict[str, KeTable | None] = {}

    @property
    def files(self) -> tuple[Path, ...]:
        """The catalogue's file, unless it is on a server."""
        return (self.path,) if isinstance(self.path, Path) else ()

    @cached_property
    def has_older_starter(self) -> bool:
        """Whether `catalog update` has newer starter data. One that was made empty has none."""
        stored = last_merged(self.connection, "starter_edition")
        return stored is not None and edition.is_behind(stored)

    @cached_property
    def currency(self) -> str:
        return self._settings.get("currency", {}).get("value", DEFAULT_CURRENCY)

    @cached_property
    def stored_costs(self) -> Mapping[str, OneOffCost]:
        """The one-off costs that are set, each in its own currency and with its source."""
        stated = (name for name in ONE_OFF_COSTS if name in self._settings)
        return {name: values.one_off_cost(self._settings[name]) for name in stated}

    @cached_property
    def listings(self) -> Listings:
        return Listings(self.connection)

    def prefetch(self, names: Iterable[str]) -> None:
        """Load what these ids, part numbers and skus name, so that none needs a query later.

        A large catalogue is still asked about each family's series when that is first needed.
        """
        for cache in self._records.values():
            cache.read_all_if_few()
        types, offers = self._records[TYPES], self._records[OFFERS]
        names = {name for name in names if name}
        keys = set(map(_number_key, names))
        sold = {offer["type"] for offer in offers.having("sku_key", keys)}
        named = types.having("id", {*names, *map(str.lower, names), *sold})
        named += types.having("mpn_key", keys)
        types.having("id", (record["series"] for record in named if "series" in record))
        types.expect("group", (record["group"] for record in named if "group" in record))
        offers.expect("type", (record["id"] for record in named))

    def get(self, type_id: str) -> PartType | None:
        if type_id not in self._types:
            self.parts(self._records[TYPES].having("id", [type_id]))
        part = self._types.get(type_id)
        if part and part.group:
            # Its replacements may be asked for next, and then all such groups come in one query.
            self._records[TYPES].expect("group", [part.group])
        return part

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
        key = _number_key(text)
        if made := self._records[TYPES].having("mpn_key", [key]):
            return self.parts(made[:1])[0]
        sold = {one["type"] for one in self._records[OFFERS].having("sku_key", [key])}
        # Two suppliers may use one number for different parts; then it names neither.
        return self.get(sold.pop()) if len(sold) == 1 else None

    def by_mpn_prefixes(self, prefixes: Iterable[str]) -> dict[str, tuple[PartType, ...]]:
        """Return, for each prefix, the types whose maker's part number starts so, in any case."""
        keys = {prefix: _number_key(prefix) for prefix in prefixes}
        found: dict[str, dict[str, Record]] = {key: {} for key in keys.values()}
        records, number = self._records[TYPES].whole, TYPES.table.c.mpn_key
        if records is None:
            starts = [key for key in found if key and key.isprintable()]
            ranges = [(number >= key) & (number < key + "\U0010ffff") for key in starts]
            batches = chunks(ranges, _MOST_RANGES)
            records = [one for some in batches for one in read(self.connection, TYPES, or_(*some))]
        for record in records:
            own = stored_value(record, "mpn_key") or ""
            for start in found.keys() & {own[:end] for end in range(1, len(own) + 1)}:
                found[start][record["id"]] = record
        self._expect(one for some in found.values() for one in some.values())
        return {prefix: self.parts(list(found[key].values())) for prefix, key in keys.items()}

    def in_groups(self, patterns: Iterable[str]) -> tuple[PartType, ...]:
        """Return the types of the groups, named exactly or by glob, sorted by id."""
        names: set[str] = set()
        for pattern in patterns:
            names.add(pattern)
            if set(pattern) & set("*?["):
                names.update(name for name in self.groups() if fnmatchcase(name, pattern))
        if (key := frozenset(names)) not in self._groups:
            found = sorted(self._records[TYPES].having("group", names), key=TYPES.key)
            self._expect(found)
            self._groups[key] = self.parts(found)
        return self._groups[key]

    def series(self, family: str) -> tuple[PartType, ...]:
        """Return the family's types that are not one maker's part, sorted by id."""
        if family not in self._series:
            types, column = self._records[TYPES], TYPES.table.c
            found = (
                read(self.connection, TYPES, column.family == family, column.mpn_key.is_(None))
                if types.whole is None
                else [record for record in types.having("family", [family]) if "mpn" not in record]
            )
            self._expect(found if len(found) <= FEW_RECORDS else ())
            self._series[family] = self.parts(found)
        return self._series[family]

    def offers(self, type_id: str) -> tuple[Offer, ...]:
        """Return the type's offers. Those of the groups read so far are fetched along with them."""
        if type_id not in self._offers:
            found = self._records[OFFERS].having("type", [type_id])
            self._offers[type_id] = tuple(map(values.offer, found))
        return self._offers[type_id]

    def load_offers(self, type_ids: Iterable[str]) -> None:
        """Fetch many types' offers at once, ahead of asking for them one by one."""
        self._records[OFFERS].having("type", type_ids)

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
            points = self._records[KP].having("kp_table", [name])
            self._kp[name] = values.kp_table(points) if points else None
        return self._kp[name]

    def ke_table(self, name: str) -> KeTable | None:
        if name not in self._ke:
            points = self._records[KE].having("ke_table", [name])
            self._ke[name] = values.ke_table(points) if points else None
        return self._ke[name]

    def groups(self) -> tuple[str, ...]:
        return self._names(TYPES, "group")

    def environments(self) -> tuple[str, ...]:
        return self._names(KE, "environment")

    def suppliers(self) -> tuple[str, ...]:
        return self._names(OFFERS, "supplier")

    def makers(self) -> tuple[str, ...]:
        return self._names(TYPES, "manufacturer")

    def grades(self) -> tuple[str, ...]:
        return self._names(TYPES, "grade")

    def parts(self, records: Sequence[Record]) -> tuple[PartType, ...]:
        """Turn type records into values, with their tables and what their series hand down."""
        wanted = (record["series"] for record in records if "series" in record)
        series = {one["id"]: one for one in self._records[TYPES].having("id", wanted)}
        return tuple(self._types.get(one["id"]) or self._part(one, series) for one in records)

    def _part(self, record: Record, series: dict[str, Record]) -> PartType:
        if "series" in record:
            record = values.inherit(record, series[record["series"]])
        kp = self.kp_table(record["kp_table"]) if "kp_table" in record else None
        ke = self.ke_table(record["ke_table"]) if "ke_table" in record else None
        part = self._types[record["id"]] = values.part_type(record, kp, ke)
        return part

    def _expect(self, types: Iterable[Record]) -> None:
        """Note types whose series and offers will be wanted, to fetch those in one go."""
        for record in types:
            self._records[OFFERS].expect("type", [record["id"]])
            if "series" in record:
                self._records[TYPES].expect("id", [record["series"]])

    @cached_property
    def _settings(self) -> dict[str, Record]:
        return {record["setting"]: record for record in read(self.connection, SETTINGS)}

    def _names(self, kind: Kind, column: str) -> tuple[str, ...]:
        if column not in self._distinct:
            self._distinct[column] = distinct(self.connection, kind, column)
        return self._distinct[column]


def _number_key(text: str) -> str:
    return " ".join(text.split()).casefold()
