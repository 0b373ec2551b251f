"""Prices and counts as sellers give them."""

import re
from collections.abc import Iterable
from math import inf

from ...tables.quantities import parse_number

_AMOUNT = re.compile(r"\d(?:[\d.,'’\s]*\d)?")
_COUNT = re.compile(r"\d{1,3}(?:[.,'’\s]\d{3})+(?!\d)|\d+")
# Where these are at home the sign comes first, and a comma groups thousands: ¥1,250.
_WITH_A_POINT = frozenset(
    [
        "USD",
        "CAD",
        "AUD",
        "NZD",
        "GBP",
        "JPY",
        "CNY",
        "KRW",
        "TWD",
        "HKD",
        "SGD",
        "INR",
        "MXN",
        "THB",
        "MYR",
        "PHP",
        "ILS",
        "CHF",
    ]
)
_WITHOUT_DECIMALS = frozenset(("VND", "IDR", "CLP"))


def ladder(steps: Iterable[tuple[float, float | None]]) -> tuple[tuple[int, float], ...]:
    """Return (quantity, price) by rising quantity. A price of zero or none is no price."""
    priced = {int(quantity) or 1: price for quantity, price in steps if price and 0 < price < inf}
    return tuple(sorted(priced.items()))


def amount_in(price: str | None, currency: str) -> float | None:
    """Read a price in any locale: "$0.227", "1,250 €", "¥1,250". "Quote" is no price."""
    found = _AMOUNT.findall(price or "")
    if not price or not found:
        return None
    if len(found) > 1 or "-" in price:
        raise ValueError(price)
    # The mark matters only before exactly three digits; any other price shows its own.
    if currency in _WITHOUT_DECIMALS:
        mark = ","
    elif "," not in found[0]:
        mark = "."
    else:
        mark = "." if currency in _WITH_A_POINT and price.rstrip()[-1].isdigit() else ","
    return parse_number(found[0], mark)


def count_in(stated: object) -> int | None:
    """Read a count from a number, or from a text such as "6,809 In Stock"."""
    if isinstance(stated, int | float):
        return max(int(stated), 0)
    found = _COUNT.search(stated) if isinstance(stated, str) else None
    return int(re.sub(r"\D", "", found[0])) if found else None
