"""The price that a BOM gives for a part as built."""

import re

from ....tables.errors import InputError
from ....tables.money import currency_code, currency_in, parse_money
from ..entry import Entry, Source, is_placeholder

_SEVERAL = re.compile(r"[2-9]|1[,. ]?0")


def unit_price(source: Source, entry: Entry) -> tuple[float | None, str]:
    """Return the price of one part and its currency. A blank, zero or unclear price is none."""
    columns = source.columns
    kind = "price" if "price" in columns.by_kind else "total"
    bases = columns.price_bases
    # With no other price column, "Price Unit" is the price itself.
    at = next((at for at in columns.by_kind.get(kind, ()) if at not in bases), columns.index(kind))
    if at is None or is_placeholder(entry.cells[at]):
        return None, ""
    for basis in bases if kind == "price" else ():
        if basis != at and _SEVERAL.search(entry.cells[basis]):
            text = "the price may be for several parts, so the catalogue's price is used"
            source.warn(source.table.place(entry.row, basis), text)
            return None, ""
    try:
        beside = columns.cell(entry.cells, "currency")
        sign = beside or currency_in(columns.header[at])
        stated = currency_code(sign) if sign else ""
        amount, currency = parse_money(entry.cells[at], source.table.decimal_mark, stated)
    except InputError as error:
        text = f"{error.problem}, so the catalogue's price is used. {error.remedy}"
        source.warn(source.table.place(entry.row, at), text.strip())
        return None, ""
    if kind == "total":
        amount /= entry.stated_quantity or len(entry.refs)
    return (amount, currency) if amount else (None, "")
