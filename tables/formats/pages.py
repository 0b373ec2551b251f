"""The tables in HTML pages and XML spreadsheets, both often named .xls."""

import re
from html.parser import HTMLParser
from typing import TYPE_CHECKING

from ..errors import InputError, Place
from ..grid import Grid, check_size, tidy_rows
from ..markup import check_markup_size, parse_xml

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_OFFICE = "{urn:schemas-microsoft-com:office:spreadsheet}"


def markup_grids(text: str, place: Place) -> list[Grid]:
    """Return the tables of an HTML page or XML spreadsheet; none if the text is neither."""
    if _OFFICE.strip("{}") in text[:2000] and "<Workbook" in text[:2000]:
        sheets = parse_xml(text, place).iter(f"{_OFFICE}Worksheet")
        return [_office_sheet(sheet, place) for sheet in sheets]
    if not re.search(r"(?i)<table\b", text):
        return []
    check_markup_size(text, place)
    page = _Page(place)
    try:
        page.feed(text)
    except AssertionError:  # The parser's way to refuse a malformed declaration.
        raise InputError("this is not valid HTML", place) from None
    rows = [(line, [" ".join("".join(cell).split()) for cell in row]) for line, row in page.rows]
    return [Grid(list(tidy_rows(rows, place)))]


def _count(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch("[0-9]{1,7}", text) else default


def _office_sheet(sheet: "Element", place: Place) -> Grid:
    rows: list[tuple[int, list[str]]] = []
    number = total = 0
    for row in sheet.iterfind(f"{_OFFICE}Table/{_OFFICE}Row"):
        number, cells = _count(row.get(f"{_OFFICE}Index"), number + 1), []
        for cell in row.iterfind(f"{_OFFICE}Cell"):
            skipped = _count(cell.get(f"{_OFFICE}Index"), 0) - 1 - len(cells)
            merged = _count(cell.get(f"{_OFFICE}MergeAcross"), 0)
            data = cell.find(f"{_OFFICE}Data")
            cells += [""] * skipped + ["" if data is None else "".join(data.itertext())]
            cells += [""] * merged
            check_size(len(rows), len(cells), total, place)
        total += len(cells)
        rows.append((number, cells))
    return Grid(list(tidy_rows(rows, place)), sheet.get(f"{_OFFICE}Name"), has_fractions=True)


class _Page(HTMLParser):
    """Collects the rows of every table on a page, each with its line."""

    def __init__(self, place: Place) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[list[str]]]] = []
        self._place, self._cells = place, 0
        self._cell: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append((self.getpos()[0], []))
        elif tag in ("td", "th") and self.rows:
            row, spanned = self.rows[-1][1], _count(dict(attrs).get("colspan"), 1)
            self._cells += spanned
            check_size(len(self.rows), len(row) + spanned, self._cells, self._place)
            self._cell = []
            row += [self._cell] + [[]] * (spanned - 1)
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data)
