"""Price breaks as sellers give them."""

from collections.abc import Iterable
from math import inf


def ladder(steps: Iterable[tuple[float, float | None]]) -> tuple[tuple[int, float], ...]:
    """Return (quantity, price) by rising quantity. A price of zero or none is no price."""
    priced = {
        max(int(quantity), 1): float(price)
        for quantity, price in steps
        if price is not None and 0 < price < inf
    }
    return tuple(sorted(priced.items()))
