"""Read prices and price breaks into the stored form, "1:0.1;100:0.03"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from ...tables.errors import InputError
from ...tables.money import parse_money
from .cells import count

_FORM = "Write quantity:price pairs, such as 1:0.10;100:0.03."
_read_quantity = count(1)


@dataclass(frozen=True)
class Price:
    """(From quantity, price) pairs, and the currency if the cells showed one."""

    steps: tuple[tuple[int, float], ...]
    currency: str = ""

    @property
    def text(self) -> str:
        return ";".join(f"{n}:{repr(price).removesuffix('.0')}" for n, price in self.steps)


def read_price(cell: str, decimal_mark: str, currency: str = "", *, quantity: int = 1) -> Price:
    """Read one price, or breaks written "1:0.10;100:0.03" or "1-99:0.10,100-:0.03"."""
    if ":" not in cell:
        return _step(quantity, cell, decimal_mark, currency)
    separator = r"[;|\n]" if re.search(r"[;|\n]", cell) else r"[,\s]\s*(?=\d[\d+-]*\s*:)"
    steps: list[Price] = []
    for step in filter(str.strip, re.split(separator, cell)):
        span, _, price = (part.strip() for part in step.partition(":"))
        if not span or not price or ":" in price:
            raise InputError(f"cannot read the price break '{step.strip()}'", remedy=_FORM)
        least = _read_quantity(re.split("[-+~]", span)[0].strip() or span, decimal_mark)
        # A spreadsheet leaves this text alone when it turns the numbers' points into commas.
        mark = "." if "." in price and "," not in price else decimal_mark
        steps.append(_step(least, price, mark, currency))
    return combine(steps)


def combine(prices: Iterable[Price]) -> Price:
    """Join the breaks of one offer."""
    steps: dict[int, float] = {}
    currencies: set[str] = set()
    for price in prices:
        currencies.add(price.currency)
        for quantity, amount in price.steps:
            if steps.setdefault(quantity, amount) != amount:
                raise InputError(f"there are two prices from {quantity} pieces", remedy="Keep one.")
    named = sorted(currencies - {""})
    if len(named) > 1:
        raise InputError(f"the breaks mix {' and '.join(named)}", remedy="Use one currency.")
    return Price(tuple(sorted(steps.items())), "".join(named))


# A list has far fewer different prices than rows.
@lru_cache(maxsize=4096)
def _step(quantity: int, cell: str, decimal_mark: str, stated: str) -> Price:
    amount, code = parse_money(cell, decimal_mark, currency=stated)
    if stated and code and code != stated:
        raise InputError(f"the price '{cell}' is not in {stated}", remedy="Correct one of the two.")
    return Price(((quantity, amount),), code)
