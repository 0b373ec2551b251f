"""The tables in HTML pages and XML spreadsheets, both often named .xls."""

import re
from contextlib import suppress
from dataclasses import replace
from html.parser import HTMLParser
from typing import TYPE_CHECKING

from ..cell_errors import NO_RESULT
from ..errors import InputError, Place
from ..grid import Grid, check_size
from ..markup import check_markup_size, parse_xml
from .cells import Markings, sheet_text

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_OFFICE = "{urn:schemas-microsoft-com:office:spreadsheet}"


def markup_grids(text: str, place: Place) -> list[Grid]:
    """Return the tables of an HTML page or XML spreadsheet; none if the text is neither."""
    if _OFFICE.strip("{}") in text[:2000] and "<Workbook" in text[:2000]:
        book = parse_xml(text, place)
        formats = _office_formats(book)
        return [_office_sheet(sheet, formats, place) for sheet in book.iter(f"{_OFFICE}Worksheet")]
    if not re.search(r"(?i)<table\b", text):
        return []
    check_markup_size(text, place)
    page = _Page(place)
    try:
        page.feed(text)
    except AssertionError:  # The parser's way to refuse a malformed declaration.
        raise InputError("this is not valid HTML", place) from None
    cells = ([" ".join("".join(cell).split()) for cell in row] for _, row in page.rows)
    rows = sheet_text(None, cells, page.markings).grid(place).rows
    return [Grid([replace(row, number=page.rows[row.number - 1][0]) for row in rows])]


def _count(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch("[0-9]{1,7}", text) else default


def _office_sheet(sheet: "Element", formats: dict[str | None, str], place: Place) -> Grid:
    rows: list[list[object]] = []
    markings, total = Markings(), 0
    for row in sheet.iterfind(f"{_OFFICE}Table/{_OFFICE}Row"):
        at, cells = max(_count(row.get(f"{_OFFICE}Index"), 0) - 1, len(rows)), []
        check_size(at, 0, total, place)
        for cell in row.iterfind(f"{_OFFICE}Cell"):
            cells += [""] * (_count(cell.get(f"{_OFFICE}Index"), 0) - 1 - len(cells))
            markings.formats[at, len(cells)] = formats.get(cell.get(f"{_OFFICE}StyleID"), "")
            if below := _count(cell.get(f"{_OFFICE}MergeDown"), 0):
                markings.merges[at, len(cells)] = at + below
            cells += [_office_value(cell)] + [""] * _count(cell.get(f"{_OFFICE}MergeAcross"), 0)
            check_size(at, len(cells), total, place)
        if row.get(f"{_OFFICE}Hidden") == "1":
            markings.hidden_rows.append(range(at, at + 1))
        total += len(cells)
        rows += [[]] * (at - len(rows)) + [cells]
    return sheet_text(sheet.get(f"{_OFFICE}Name"), rows, markings).grid(place)


def _office_value(cell: "Element") -> object:
    data = cell.find(f"{_OFFICE}Data")
    if data is None:
        return NO_RESULT if cell.get(f"{_OFFICE}Formula") else ""
    text = "".join(data.itertext())
    with suppress(ValueError):
        return float(text) if data.get(f"{_OFFICE}Type") == "Number" else text
    return text


def _office_formats(book: "Element") -> dict[str | None, str]:
    """Return the format code of each style. Some go by a name, such as "Fixed"."""
    named = {"Percent": "0%", "Euro Currency": "0 [$EUR]"}
    return {
        style.get(f"{_OFFICE}ID"): named.get(code, "" if "General " in code else code)
        for style in book.iter(f"{_OFFICE}Style")
        for number in style.iterfind(f"{_OFFICE}NumberFormat")
        if (code := number.get(f"{_OFFICE}Format"))
    }


class _Page(HTMLParser):
    """Collects the rows of every table on a page, each with its line."""

    def __init__(self, place: Place) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[list[str]]]] = []
        self.markings = Markings()
        self._spanned_to: dict[int, int] = {}  # By column, the last row that a cell above covers.
        self._place, self._cells = place, 0
        self._cell: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append((self.getpos()[0], []))
        elif tag in ("td", "th") and self.rows:
            row, spanned = self.rows[-1][1], _count(dict(attrs).get("colspan"), 1)
            at, below = len(self.rows) - 1, _count(dict(attrs).get("rowspan"), 1) - 1
            while self._spanned_to.get(len(row), -1) >= at:
                row.append([])
                self._cells += 1
            self._cells += spanned
            check_size(len(self.rows), len(row) + spanned, self._cells, self._place)
            if below > 0:
                self.markings.merges[at, len(row)] = at + below
                self._spanned_to |= dict.fromkeys(range(len(row), len(row) + spanned), at + below)
            self._cell = []
            row += [self._cell] + [[]] * (spanned - 1)
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._cell = None
        if tag == "table":
            self._spanned_to.clear()

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data)
