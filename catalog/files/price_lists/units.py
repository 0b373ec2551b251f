"""Turn a list's prices per 100 and its counts of packs into the catalogue's, which count pieces."""

from dataclasses import replace

from ....tables.errors import InputError
from ...storage.records import Record
from ..breaks import Price
from .cells import SaleUnit

_COUNTS = ("moq", "multiple", "stock")


def per_piece(price: Price, lot: int) -> Price:
    """Divide a price quoted for `lot` pieces. Such a quote does not force whole lots."""
    if lot == 1:
        return price
    return replace(price, steps=tuple((n, float(f"{one / lot:.12g}")) for n, one in price.steps))


def in_pieces(offer: Record, price: Price, unit: SaleUnit) -> tuple[Record, Price]:
    """Apply a unit of sale. Where Farnell sells a "Pack of 50", all its quantities count packs."""
    size, stated = unit.size or offer.get("pack_size"), offer.get("pack_size")
    if size is None:
        raise InputError("the price is per pack, but of how many", remedy="Write 'Pack of 50'.")
    if size == 1:
        whole = {"multiple": unit.multiple} if unit.multiple else {}
        return whole | offer, price
    if stated not in (None, size):
        problem = f"the price is for {size:,} pieces, but the pack size is {stated:,}"
        raise InputError(problem, remedy="Correct one of the two.")
    packed = offer | {"price_per": "pack", "pack_size": size}
    if unit.named:
        counts = {name: offer[name] * size for name in _COUNTS if name in offer}
        steps = tuple((n * size, amount) for n, amount in price.steps)
        return packed | counts, replace(price, steps=steps)
    # One piece and one pack come to the same order; any other count differs.
    orders = (price.steps[-1][0], offer.get("moq", 1), offer.get("multiple", 1))
    if offer.get("stock") or max(orders) > 1:
        raise InputError(
            f"the price is for {size:,} pieces, but the quantities may count pieces or packs",
            remedy=f"For packs write 'Pack of {size}'; for pieces head the column 'Price Unit'.",
        )
    return packed, price
