"""The markings of an ODS sheet. Its cells carry their text as shown, which gives their format."""

import re
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from .. import limits
from ..cell_errors import NO_RESULT, is_error
from .cells import Markings

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_SHOWN = re.compile(r"([^\d]*?)[-−(]?([.,]?\d(?:.*\d)?)\)?(\D*)")


class OdsMarkings:
    def __init__(self, archive: ZipFile) -> None:
        self._sheets: dict[str, Markings] = {}
        markings, row = Markings(), 0
        with archive.open("content.xml") as member:
            for _, element in iterparse(member):
                if element.tag == f"{_TABLE}table-row":
                    rows = range(row, row + _count(element, "number-rows-repeated"))
                    _mark_rows(element, rows, markings)
                    row = rows.stop
                    element.clear()
                elif element.tag == f"{_TABLE}table":
                    self._sheets[element.get(f"{_TABLE}name", "")] = markings
                    markings, row = Markings(), 0

    def __call__(self, sheet: str) -> Markings:
        return self._sheets[sheet]


def _count(element: Element, name: str) -> int:
    return int(element.get(f"{_TABLE}{name}", 1))


def _mark_rows(element: Element, rows: range, markings: Markings) -> None:
    if element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
        markings.hidden_rows.append(rows)
    columns = range(0)
    for cell in element:
        columns = range(columns.stop, columns.stop + _count(cell, "number-columns-repeated"))
        lines = ["".join(line.itertext()) for line in cell.iterfind(f"{_TEXT}p")]
        kind, shown = cell.get(f"{_OFFICE}value-type"), " ".join(lines)
        has_formula = f"{_TABLE}formula" in cell.attrib
        if not (kind or shown or has_formula):
            continue
        markings.reach(rows.stop - 1, columns.stop - 1)
        if markings.extent[0] * markings.extent[1] > limits.CELLS:
            continue  # The sheet will be refused.
        if (spanned := _count(cell, "number-rows-spanned")) > 1:
            markings.merges[rows.start, columns.start] = rows.start + spanned - 1
        if has_formula and (is_error(shown) or not (kind or lines)):
            markings.errors |= dict.fromkeys(product(rows, columns), shown or NO_RESULT)
        elif code := _format(cell, kind, shown):
            markings.formats |= dict.fromkeys(product(rows, columns), code)


def _format(cell: Element, kind: str | None, shown: str) -> str:
    """Return Excel's code for a format that would show the cell so."""
    if kind == "percentage":
        return "0%"
    if kind == "currency" and (currency := cell.get(f"{_OFFICE}currency")):
        return f"0 [${currency}]"
    found = _SHOWN.fullmatch(shown.replace('"', "")) if kind in ("float", "currency") else None
    if not found:
        return ""
    before, digits, after = found.groups()
    value = abs(float(cell.get(f"{_OFFICE}value", 0)))
    figures = re.sub(r"\D", "", digits)
    if re.fullmatch(r"[0-9-]+", digits) and float(figures) == value:
        return f'"{before}"{re.sub("[0-9]", "0", digits)}"{after}"'
    return f'"{before}"#{"," * _thousands(digits, value)}"{after}"'


def _thousands(digits: str, value: float) -> int:
    """Return how many times a value was divided by 1000 to be shown, as 4700 is in "4.7 k"."""
    if not re.fullmatch(r"[0-9]+(?:[.,][0-9]{1,2})?", digits):
        return 0
    shown = float(digits.replace(",", "."))
    return next((times for times in range(4) if abs(value / 1000**times - shown) <= 0.5), 0)
