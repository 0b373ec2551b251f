"""The markings of an XLSX sheet, which the spreadsheet library does not hand out."""

import posixpath
import re
from functools import cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from ..cell_errors import NO_RESULT
from .cells import Markings, Position

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_TRUE = ("1", "true")


class XlsxMarkings:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        book_path = next(
            (path for kind, path in self._links("").values() if kind == "officeDocument"),
            "xl/workbook.xml",
        )
        book, links = self._part(book_path), self._links(book_path)
        self._sheets = {
            sheet.get("name"): links[link][1]
            for sheet in book.iterfind(".//{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and link in links
        }
        self._stale = any(one.get("fullCalcOnLoad") in _TRUE for one in book.iterfind("{*}calcPr"))
        styles = self._part(next((path for kind, path in links.values() if kind == "styles"), ""))
        codes = _BUILT_IN_FORMATS | {
            one.get("numFmtId"): one.get("formatCode", "")
            for one in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        self._formats = {
            str(at): codes.get(style.get("numFmtId", ""), "")
            for at, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        }

    def __call__(self, sheet: str) -> Markings:
        markings, row = Markings(), -1
        results: dict[Position, str] = {}
        with self._archive.open(self._members[self._sheets[sheet]]) as member:
            for _, element in iterparse(member):
                tag = element.tag.rpartition("}")[2]
                if tag == "row":
                    row = int(element.get("r") or row + 2) - 1
                    self._mark_row(element, row, markings, results)
                    element.clear()
                elif tag == "mergeCell":
                    first, _, last = element.get("ref", "").partition(":")
                    markings.merges[_position(first)] = _position(last or first)[0]
        # A program that cannot calculate stores 0 for every formula, and asks Excel to redo them.
        if self._stale and set(results.values()) <= {"0", ""}:
            markings.errors |= {at: NO_RESULT for at, result in results.items() if result}
        return markings

    def _mark_row(
        self, element: Element, row: int, markings: Markings, results: dict[Position, str]
    ) -> None:
        if element.get("hidden") in _TRUE:
            markings.hidden_rows.append(range(row, row + 1))
        at = row, -1
        for cell in element:
            at = _position(name) if (name := cell.get("r")) else (row, at[1] + 1)
            parts = {part.tag.rpartition("}")[2]: part.text or "" for part in cell}
            kind, value = cell.get("t", "n"), parts.get("v", "")
            if value or "f" in parts or "is" in parts:
                markings.reach(*at)
            if kind == "e":
                markings.errors[at] = value or NO_RESULT
            elif "f" in parts and not (value or "is" in parts or (kind == "str" and "v" in parts)):
                markings.errors[at] = NO_RESULT
            elif "f" in parts:
                results[at] = value
            if kind == "n" and value and (code := self._formats.get(cell.get("s", "0"))):
                markings.formats[at] = code

    def _part(self, path: str) -> Element:
        name = self._members.get(path)
        return fromstring(self._archive.read(name) if name else "<absent/>")

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """Return the kind and path of each part that this one refers to, by the link's id."""
        folder, name = posixpath.split(path)
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:].lower(),
            )
            for link in self._part(posixpath.join(folder, "_rels", f"{name}.rels"))
        }


def _position(name: str) -> Position:
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]) - 1, _column(letters)


@cache
def _column(letters: str) -> int:
    number = 0
    for letter in re.findall("[A-Z]", letters.upper()):
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
