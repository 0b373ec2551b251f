"""Choose the column that is read for each role of a price list."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ....tables.table import Table
from ..columns import key_of
from .cells import is_blank, is_lot
from .columns import SELLERS, is_inventory, ranked_role
from .headings import PriceHeading, price_heading


@dataclass(frozen=True)
class Layout:
    """Columns by index. `prices` holds several only where each is one break.

    `own_stock`: the columns of an inventory that count what is on its shelves, and are not read.
    """

    columns: dict[str, int]
    prices: dict[int, PriceHeading]
    categories: list[int]
    seller: str
    own_stock: list[int]

    def reads(self, index: int) -> bool:
        return index in (*self.columns.values(), *self.prices, *self.categories)


def layout_of(table: Table) -> Layout:
    header = table.header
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
    for role in ("lot", "lot_or_break"):
        at = columns.pop(f"likely_{role}", None)
        if at is not None and _holds_lots([row.cells[at] for row in table.rows]):
            columns.setdefault(role, at)
    prices = _prices(header)
    own_stock = [columns.pop(role) for role in _own_stock(table, columns, min(prices))]
    return Layout(columns, prices, categories, seller, own_stock)


def _holds_lots(cells: list[str]) -> bool:
    """Tell pieces from sums of money, of which few are whole. One bad cell costs only its row."""
    filled = [cell for cell in cells if not is_blank(cell)]
    return 2 * sum(map(is_lot, filled)) >= len(filled) > 0


def _own_stock(table: Table, columns: dict[str, int], price: int) -> list[str]:
    """In an inventory, a plain quantity is what is held, and a minimum the level to restock at."""
    if not is_inventory(table.header) or _has_ladders(table, columns, price):
        return []
    plain = "qty|quantity|min(?:imum)?(?:_qty|_quantity)?"
    roles = filter(columns.__contains__, ("quantity", "moq"))
    return [role for role in roles if re.fullmatch(plain, key_of(table.header[columns[role]]))]


def _has_ladders(table: Table, columns: dict[str, int], price: int) -> bool:
    """Tell whether most parts come at several prices, as in a list with a row for each break."""
    names = [columns[role] for role in ("mpn", "sku", "supplier") if role in columns]
    prices: dict[tuple[str, ...], set[str]] = {}
    for row in table.rows:
        prices.setdefault(tuple(row.cells[at] for at in names), set()).add(row.cells[price])
    return 2 * sum(len(one) > 1 for one in prices.values()) >= len(prices)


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
