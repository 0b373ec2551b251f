"""Choose the column that is read for each role of a price list."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..columns import key_of
from .columns import SELLERS, ranked_role
from .headings import PriceHeading, price_heading


@dataclass(frozen=True)
class Layout:
    """Columns by index. `prices` holds several only where each is one break."""

    columns: dict[str, int]
    prices: dict[int, PriceHeading]
    categories: list[int]
    seller: str

    def reads(self, index: int) -> bool:
        return index in (*self.columns.values(), *self.prices, *self.categories)


def layout_of(header: Sequence[str]) -> Layout:
    ranked = sorted((*ranked_role(heading), index) for index, heading in enumerate(header))
    columns = {role: index for role, _, index in reversed(ranked)}
    for role in ("", "price", "category"):
        columns.pop(role, None)
    # Beside the maker's number, a plain "Part Number" is the seller's own.
    if (plain := columns.pop("part_number", None)) is not None:
        columns.setdefault("sku" if "mpn" in columns else "mpn", plain)
    # Beside "Package / Case", Digi-Key's "Package" is the tape or tube.
    keys = [key_of(heading) for heading in header]
    if "package" in keys and "package_case" in keys:
        columns.setdefault("packaging", keys.index("package"))
    # In a basket, "Available" and "Backorder" only split the quantity ordered.
    if "backorder" in keys and "stock" in columns and keys[columns["stock"]] == "available":
        del columns["stock"]
    sku_key = keys[columns["sku"]] if "sku" in columns else ""
    seller = next((name for start, name in SELLERS.items() if sku_key.startswith(start)), "")
    if seller and sum(role == "sku" for role, _, _ in ranked) == 1:
        columns.pop("supplier", None)  # Digi-Key's names the maker.
    categories = [index for role, _, index in ranked if role == "category"]
    return Layout(columns, _prices(header), categories, seller)


def _prices(header: Sequence[str]) -> dict[int, PriceHeading]:
    found = {index: one for index, heading in enumerate(header) if (one := price_heading(heading))}
    ladder = [index for index, one in found.items() if one.start]
    best = min(ladder or found, key=lambda index: found[index].rank)
    # A second ladder, in another currency or with tax, is not mixed into the first.
    alike = {
        index: one
        for index, one in found.items()
        if one.included == found[best].included and one.sign in ("", found[best].sign)
    }
    prices = {index: one for index, one in alike.items() if one.start}
    # A plain price covers the quantities below the first break.
    if all(one.start != 1 for one in prices.values()) and (plain := alike.keys() - prices.keys()):
        first = min(plain, key=lambda index: (found[index].rank, index))
        prices[first] = found[first]
    return prices
