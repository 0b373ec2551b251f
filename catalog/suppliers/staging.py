"""Check a source's listings and hold them, compressed, until the catalogue is locked."""

import marshal
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from itertools import islice
from math import inf, isfinite

from ...plugins.supply import Listing
from ...tables.errors import InputError
from .rows import Row, is_text, row_of

_BATCH_ROWS = 10_000
_MOST_PIECES = 10**15
# Later versions mark shared objects, so equal rows would not give equal bytes.
_PLAIN_MARSHAL = 2


class Staged:
    """Listings ready to be stored, each sku once. `date` is that of the newest."""

    def __init__(self, listings: Iterable[Listing], *, whole: bool) -> None:
        self.whole, self.date = whole, ""
        self.skus = defaultdict[str, set[str]](set)
        self._packed: list[bytes] = []
        self._digest = blake2b()
        rows = self._rows(listings)
        while batch := list(islice(rows, _BATCH_ROWS)):
            plain = marshal.dumps(batch, _PLAIN_MARSHAL)
            self._digest.update(plain)
            self._packed.append(zlib.compress(plain, level=1))

    def batches(self) -> Iterator[list[Row]]:
        return (marshal.loads(zlib.decompress(packed)) for packed in self._packed)

    def token(self, entry: int) -> bytes:
        """Name this change in the revision. The entry keeps two equal syncs from cancelling."""
        return blake2b(self._digest.digest() + str(entry).encode(), digest_size=16).digest()

    def _rows(self, listings: Iterable[Listing]) -> Iterator[Row]:
        for one in listings:
            if fault := fault_of(one):
                raise InputError(fault, remedy="Nothing was changed. Tell the source's author.")
            if one.sku not in (skus := self.skus[one.seller]):
                skus.add(one.sku)
                self.date = max(self.date, one.date)
                yield row_of(one)


def fault_of(one: Listing) -> str:
    """Say what would give a wrong cost, or what one of the two databases cannot hold."""
    problem, before = "", 0
    for quantity, price in one.breaks:
        if not (isinstance(quantity, int) and quantity > before and 0 < price < inf):
            problem = "its price breaks must rise in quantity, each with a price above zero"
        before = quantity
    if not (one.seller and one.sku) or not is_text(one.sku + one.mpn + one.manufacturer):
        problem = "it needs a seller and a sku, and its names must be text"
    elif one.breaks and not one.currency:
        problem = "its prices have no currency"
    elif not (0 < one.moq <= _MOST_PIECES and 0 < one.multiple <= _MOST_PIECES):
        problem = "its minimum and multiple must be 1 or more"
    elif not (0 <= one.fee < inf and 0 <= (one.stock or 0) <= _MOST_PIECES):
        problem = "its fee or stock is out of range"
    elif not isfinite(sum(one.ratings.values(), one.value or 0.0)):
        problem = "its value and ratings must be finite"
    return problem and f"the listing {one.sku!r} of {one.seller!r} cannot be stored: {problem}"
