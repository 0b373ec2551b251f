"""The price that a BOM gives for a part as built."""

import re

from ....tables.errors import InputError
from ....tables.money import currency_code, currency_in, parse_money
from ..columns.headings import lot_in
from ..entry import Entry, Source, is_placeholder, shown

_PER = r"(?:/|per|pro|je|par|por|за)"
_PIECES = r"(?:pcs?|pieces?|st(?:k|ück)?|ea(?:ch)?|units?|шт|個|个)\.?"
_LOT = rf"(?P<size>[0-9]{{1,7}}|[0-9]{{1,3}}[,. ']000)(?:[.,]0{{1,2}})? ?(?P<k>k)? ?(?:{_PIECES})?"
_BASIS = re.compile(rf"(?i){_PER}? ?(?:{_LOT}|{_PIECES}|(?P<roman>[CM]))")
_PRICE_PER = re.compile(rf"(?i)(?P<price>.*?) ?(?P<basis>{_PER} ?(?:{_LOT}|{_PIECES}))")


def unit_price(source: Source, entry: Entry) -> tuple[float | None, str]:
    """Return the price of one part and its currency. A blank, zero or unclear price is none."""
    columns = source.columns
    kind = "price" if "price" in columns.by_kind else "total"
    at = columns.index(kind)
    if at is None or is_placeholder(entry.cells[at]):
        return None, ""
    price, basis = entry.cells[at], columns.cell(entry.cells, "basis")
    if found := _PRICE_PER.fullmatch(price):
        price, basis = found["price"], found["basis"]
    try:
        sign = columns.cell(entry.cells, "currency") or currency_in(columns.header[at])
        stated = currency_code(sign) if sign else ""
        amount, currency = parse_money(price, source.table.decimal_mark, stated)
        if kind == "total":
            amount /= entry.stated_quantity or len(entry.refs)
        else:
            amount /= lot_in(columns.header[at]) if is_placeholder(basis) else _pieces(basis)
    except InputError as error:
        text = f"{error.problem}, so the catalogue's price is used. {error.remedy}"
        source.warn(source.table.place(entry.row, at), text.strip(), "price")
        return None, ""
    return (amount, currency) if amount else (None, "")


def _pieces(basis: str) -> int:
    """Read how many pieces a price buys: "1000", "per 100 pcs", "each", or the trade's C and M."""
    found = _BASIS.fullmatch(basis)
    if found and found["roman"] in ("C", "M"):
        return 100 if found["roman"] == "C" else 1000
    size = int(re.sub(r"\D", "", found["size"] or "1")) if found and not found["roman"] else 0
    if not found or not size:
        raise InputError(f"{shown(basis)} does not say how many pieces the price is for")
    return size * (1000 if found["k"] else 1)
