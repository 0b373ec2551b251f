"""Listings as rows of their table, in the order of its columns."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from ...plugins.numbers.ranges import rounded
from ...plugins.supply import Listing, number_key
from ..storage.schema import Stored

Row = tuple[Any, ...]

LISTINGS = Stored.metadata.tables["listings"]
MAKERS = Stored.metadata.tables["makers"]
REPLACED = Stored.metadata.tables["replaced"]

# Many parts share their ratings and prices, so each is converted once.
_REMEMBERED = 1 << 15


def is_text(text: str) -> bool:
    """Tell whether both databases can hold this."""
    return "\0" not in text and (text.isascii() or text == text.encode(errors="replace").decode())


def row_of(one: Listing) -> Row:
    """Return a listing's row, but for the last two columns, which tell of its sync."""
    return (
        one.sku, one.seller, one.mpn, number_key(one.mpn), one.manufacturer, one.family,
        one.technology, None if one.value is None else rounded(one.value), one.tolerance_pct,
        _json(tuple(one.ratings.items())), one.package, one.mounting, one.pins, one.max_temp_c,
        one.grade, one.lifecycle, _json(tuple(one.parameters.items())), _ladder(tuple(one.breaks)),
        one.currency, one.moq, one.multiple, one.fee, one.stock, one.lead_days, one.date,
    )  # fmt: skip


def listing_of(row: Sequence[Any]) -> Listing:
    (
        sku, seller, mpn, _, manufacturer, family, technology, value, tolerance_pct, ratings,
        package, mounting, pins, max_temp_c, grade, lifecycle, parameters, ladder, currency, moq,
        multiple, fee, stock, lead_days, date, _, _,
    ) = row  # fmt: skip
    return Listing(
        seller=seller, sku=sku, mpn=mpn, manufacturer=manufacturer, family=family,
        technology=technology, value=value, tolerance_pct=tolerance_pct, ratings=_mapping(ratings),
        package=package, mounting=mounting, pins=pins, max_temp_c=max_temp_c, grade=grade,
        lifecycle=lifecycle, parameters=_mapping(parameters), breaks=_breaks(ladder),
        currency=currency, moq=moq, multiple=multiple, fee=fee, stock=stock, lead_days=lead_days,
        date=date,
    )  # fmt: skip


@lru_cache(_REMEMBERED)
def _json(items: tuple[tuple[str, Any], ...]) -> str:
    return json.dumps(dict(items), sort_keys=True, separators=(",", ":")) if items else ""


@lru_cache(_REMEMBERED)
def _mapping(text: str) -> Mapping[str, Any]:
    return json.loads(text) if text else {}


@lru_cache(_REMEMBERED)
def _ladder(breaks: tuple[tuple[int, float], ...]) -> str:
    return ";".join([f"{quantity}:{price:.9g}" for quantity, price in breaks])


@lru_cache(_REMEMBERED)
def _breaks(ladder: str) -> tuple[tuple[int, float], ...]:
    steps = [step.split(":") for step in ladder.split(";") if step]
    return tuple([(int(quantity), float(price)) for quantity, price in steps])
