"""Questions about what sellers list. Each takes a few indexed queries, and is answered once."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, or_, select

from ...plugins.numbers.ranges import rounded
from ...plugins.supply import Listing, number_key
from ..storage.records import chunks
from .rows import LISTINGS, MAKERS, is_text, listing_of

Found = tuple[Listing, ...]
Value = tuple[str, float]

_COLUMN = LISTINGS.c
_PREFIXES_A_QUERY = 200
_LAST_CHARACTER = "\U0010ffff"


class Listings:
    """The listings of an open catalogue. Each answer is sorted by seller and sku."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._numbers: dict[str, Found] = {}
        self._prefixes: dict[str, Found] = {}
        self._values: dict[tuple[frozenset[str] | None, int], dict[Value, Found]] = {}

    def sellers(self) -> tuple[str, ...]:
        return self._sellers

    def makers(self) -> tuple[str, ...]:
        """Return the makers' names, as the sellers spell them."""
        return self._makers

    def covers(self, family: str, technology: str = "") -> bool:
        """Tell whether a seller's whole list holds parts of this kind with their figures."""
        return (family, technology) in self._covered

    def by_numbers(self, numbers: Iterable[str]) -> dict[str, Found]:
        """Return, for each text, the listings with that maker's number or that seller's sku."""
        asked = list(numbers)
        unread = set(asked) - self._numbers.keys()
        made, sold = defaultdict[str, list[Listing]](list), defaultdict[str, list[Listing]](list)
        texts = list(filter(is_text, unread))
        for row in self._rows_in(_COLUMN.mpn_key, set(map(number_key, texts))):
            made[row.mpn_key].append(listing_of(row))
        for row in self._rows_in(_COLUMN.sku, {sku for text in texts for sku in _skus(text)}):
            sold[row.sku].append(listing_of(row))
        for text in unread:
            by_sku = (one for sku in _skus(text) for one in sold[sku])
            self._numbers[text] = _in_order([*made[number_key(text)], *by_sku])
        return {text: self._numbers[text] for text in asked}

    def by_values(
        self,
        wanted: Iterable[Value],
        *,
        makers: Collection[str] | None = None,
        least_stock: int = 0,
    ) -> dict[Value, Found]:
        """Return the priced listings of each (family, value). An unknown stock is enough."""
        asked = list(wanted)
        allowed = None if makers is None else frozenset(makers)
        known = self._values.setdefault((allowed, least_stock), {})
        unread = {(family, rounded(value)) for family, value in asked} - known.keys()
        conditions = [
            _COLUMN.price_breaks != "",
            or_(_COLUMN.stock >= least_stock, _COLUMN.stock.is_(None)),
            *([] if allowed is None else [_COLUMN.manufacturer.in_(sorted(allowed))]),
        ]
        found = defaultdict[Value, list[Listing]](list)
        for family in {family for family, _ in unread}:
            values = {value for its_family, value in unread if its_family == family}
            for row in self._rows_in(_COLUMN.value, values, _COLUMN.family == family, *conditions):
                listing = listing_of(row)
                found[family, listing.value or 0.0].append(listing)
        known.update({key: _in_order(found[key]) for key in unread})
        return {(family, value): known[family, rounded(value)] for family, value in asked}

    def by_prefixes(self, prefixes: Iterable[str]) -> dict[str, Found]:
        """Return the listings whose maker's number starts with each text, spelling aside."""
        asked = {text: number_key(text) for text in prefixes}
        unread = set(asked.values()) - self._prefixes.keys()
        found = defaultdict[str, list[Listing]](list)
        for some in chunks(sorted(filter(is_text, unread - {""})), _PREFIXES_A_QUERY):
            ranges = (
                and_(_COLUMN.mpn_key >= key, _COLUMN.mpn_key < key + _LAST_CHARACTER)
                for key in some
            )
            for row in self._rows(or_(*ranges)):
                listing, number = listing_of(row), row.mpn_key
                for end in range(1, len(number) + 1):
                    if number[:end] in unread:
                        found[number[:end]].append(listing)
        self._prefixes.update({key: _in_order(found[key]) for key in unread})
        return {text: self._prefixes[key] for text, key in asked.items()}

    def refreshed(self) -> list[tuple[str, str]]:
        """Return (number, maker) of the parts that were asked for by number, in no order."""
        query = select(_COLUMN.mpn, _COLUMN.manufacturer).where(~_COLUMN.whole).distinct()
        return [(mpn, maker) for mpn, maker in self._connection.execute(query)]

    def _rows(self, *conditions: ColumnElement[bool]) -> Sequence[Any]:
        if not self._sellers:
            return ()
        return self._connection.execute(LISTINGS.select().where(*conditions)).all()

    def _rows_in(
        self, column: ColumnElement[Any], among: set[Any], *conditions: ColumnElement[bool]
    ) -> list[Any]:
        batches = chunks(sorted(among - {""}))
        return [row for some in batches for row in self._rows(column.in_(some), *conditions)]

    @cached_property
    def _sellers(self) -> tuple[str, ...]:
        return tuple(sorted(self._connection.scalars(select(MAKERS.c.seller).distinct())))

    @cached_property
    def _makers(self) -> tuple[str, ...]:
        names = self._connection.scalars(select(MAKERS.c.manufacturer).distinct())
        return tuple(sorted(filter(None, names)))

    @cached_property
    def _covered(self) -> set[tuple[str, str]]:
        query = select(MAKERS.c.family, MAKERS.c.technology).where(MAKERS.c.described > 0)
        kinds = self._connection.execute(query.distinct()).all()
        return {(family, one) for family, technology in kinds for one in (technology, "")}


def _skus(text: str) -> set[str]:
    return {text.strip(), text.strip().upper()}


def _in_order(listings: Iterable[Listing]) -> Found:
    once = {(one.seller, one.sku): one for one in listings}
    return tuple(once[key] for key in sorted(once))
