"""Sort a table's rows into parts, lines that continue them, headings and remarks."""

import re
from collections.abc import Sequence

from ....tables import limits
from ....tables.errors import InputError, Place
from ....tables.table import Row
from ..columns.headings import UNREAD, kind_of
from ..designators import expand_designators, looks_like_designator, prefix_of
from ..entry import Entry, Source, is_placeholder, shown
from ..status import markers
from . import captions
from .alignment import check_alignment

_DESCRIBING = ("value", "name", "title", "description", "package", "mpn", "sku", "symbol", "type",
               "group")  # fmt: skip
_ASIDE = re.compile(r"\(([^()]*)\)")
_BARE_MARKER = re.compile(r"(?i)(?<=[0-9])[ _-](dn[pif]|nc|nm)\b")


class RowSorter:
    """Reads the rows of one sheet in order.

    entries: the parts; one that has no designator has no `refs`.
    remarks: rows of text, which may still say that parts are not fitted.
    """

    def __init__(self, source: Source, sheet: str | None) -> None:
        self.entries: list[Entry] = []
        self.remarks: list[tuple[Place, str]] = []
        self._source, self._columns = source, source.columns
        self._titles = set(map(_letters, source.table.preamble))
        self._last: Entry | None = None
        self._heading, self._heading_prefix = "", ""
        self._unfitted_sheet = self._unfitted = markers.is_unfitted_title(sheet or "")
        self._placements = 0

    def read(self, rows: Sequence[Row]) -> None:
        for at, row in enumerate(rows):
            cells = [
                "" if not cell.isascii() and captions.is_margin_text(cell) else cell
                for cell in row.cells
            ]
            if self._heads_another_table(cells):
                text = f"a table with other columns starts here; its {len(rows) - at - 1} rows"
                self._source.warn(self._source.place(row), f"{text} are not read")
                return
            try:
                self._check_lengths(row)
                self._take(row, cells)
            except InputError as error:
                self._source.fail(error.located(self._source.place(row, "ref")))
            if self._placements > limits.PLACEMENTS:
                problem = f"the BOM is over the limit of {limits.PLACEMENTS:,} parts"
                raise InputError(problem, self._source.place(row))

    def _check_lengths(self, row: Row) -> None:
        for at, cell in enumerate(row.cells):
            is_read = self._columns.kinds[at] not in ("ref", *UNREAD)
            if len(cell) > limits.BOM_CELL_CHARACTERS and is_read:
                problem = f"the cell is over the limit of {limits.BOM_CELL_CHARACTERS:,} characters"
                raise InputError(problem, self._source.table.place(row, at))

    def _heads_another_table(self, cells: list[str]) -> bool:
        if re.search("[0-9]", self._columns.cell(cells, "ref") + self._columns.cell(cells, "qty")):
            return False
        kinds = {at: kind_of(cell)[0] for at, cell in enumerate(cells) if cell}
        known = {at: kind for at, kind in kinds.items() if kind not in ("", *UNREAD)}
        is_header = len(set(known.values())) > 1 and {"ref", "qty"} & set(known.values())
        if is_header and all(kind_of(self._columns.header[at])[0] == known[at] for at in known):
            cells[:] = [""] * len(cells)  # The same header, in fewer or other words.
            return False
        return bool(is_header)

    def _take(self, row: Row, cells: list[str]) -> None:
        filled = [cell for cell in cells if cell]
        written = self._columns.cell(cells, "ref")
        written = "" if is_placeholder(written) and "?" not in written else written
        first_word = re.split(
            r"[-–…,;\s(]|\.\.", re.sub(r"(?<! ) +(?=\d)", "", written.lstrip(", "))
        )[0]
        is_designator = looks_like_designator(first_word) and not re.match("(?i)page|лист", written)
        if not filled or self._continues(cells, written):
            return
        if is_designator and len(filled) > 1:
            self._add(row, cells, written)
        elif is_designator and not markers.listed_after_marker(written):
            self._take_lone_designators(row, cells, written)
        elif not self._is_heading(cells, filled):
            self._take_unnumbered(row, cells, written)

    def _take_lone_designators(self, row: Row, cells: list[str], written: str) -> None:
        if all(map(looks_like_designator, _designators(written))):
            self._add(row, cells, written)
        else:
            self._pass_over(row, [written])

    def _take_unnumbered(self, row: Row, cells: list[str], written: str) -> None:
        filled = [cell for cell in cells if cell]
        text = " ".join(filled)
        if filled == [self._columns.cell(cells, "qty")] == [str(self._placements)]:
            self._last = None  # The sum of the column.
        elif captions.is_caption(filled) or _letters(text) in self._titles:
            self._last = None
            if markers.CLEAR.search(text):
                self.remarks.append((self._source.place(row), text))
        elif self._continues_name(cells, written):
            return
        elif self._is_part(cells, written):
            self._add(row, cells, written)
        else:
            self._pass_over(row, filled)

    def _add(self, row: Row, cells: list[str], written: str) -> None:
        check_alignment(self._source, row)
        entry = Entry(row, cells, [])
        self._extend(entry, written)
        is_prose = len(entry.refs) == 1 and re.search(" [a-z]{2}", entry.refs[0])
        if is_prose and not (self._columns.plain or self._columns.cell(cells, "qty")):
            text = f"{shown(written)} is not a designator; the row is counted as one part"
            self._source.warn(self._source.place(row, "ref"), text)
        prefix = prefix_of(entry.refs[0]) if entry.refs else ""
        # A list gives no heading to a lone part, so one holds only while the prefix stays.
        self._heading_prefix = self._heading_prefix or prefix
        if prefix == self._heading_prefix:
            entry.heading = self._heading
        self.entries.append(entry)
        self._last = entry

    def _extend(self, entry: Entry, written: str) -> None:
        # The designator before the new ones lends its prefix to "5, 6".
        lender = entry.refs[-1:]
        written = _BARE_MARKER.sub(r" (\1)", written)
        refs = _designators(", ".join([*lender, written]))[len(lender) :]
        if any(map(looks_like_designator, refs)):
            remarks = [ref for ref in refs if re.fullmatch(r"[a-z]+(?: [a-z]+)+", ref)]
            refs = tuple(ref for ref in refs if ref not in remarks)
            for words in remarks:
                text = f"{shown(words)} is taken as a remark, and is not counted"
                self._source.warn(self._source.place(entry.row, "ref"), text)
        self._placements += len(refs)
        entry.refs += refs
        unfitted = list(refs) if self._unfitted else []
        for aside in _ASIDE.finditer(written):
            if markers.is_marker(aside[1]):
                before = re.split("[,;)]", written[: aside.start()][-200:])[-1]
                unfitted += _designators(before)
        entry.status |= dict.fromkeys(unfitted, "dnp")

    def _continues(self, cells: list[str], written: str) -> bool:
        """Take a row that goes on with the designators above it, as OrCAD and GOST lists do."""
        last, columns = self._last, self._columns
        if not last or not last.refs or not re.fullmatch(r"[\w\s,;.…–-]*\d\w?[\s,;]*", written):
            return False
        above, here = columns.cell(last.cells, "qty"), columns.cell(cells, "qty")
        quantity = int(above or here) if re.fullmatch("[0-9]{1,7}", above or here) else None
        is_open = columns.cell(last.cells, "ref").endswith((",", ";"))
        is_short = quantity is not None and quantity > len(last.refs) and not (above and here)
        if columns.filled(cells, *_DESCRIBING):
            goes_on = is_open and is_short and "title" in columns.by_kind
        else:
            goes_on = is_short or (is_open and quantity is None)
        if goes_on:
            self._extend(last, written)
            self._append(last, cells)
        return goes_on

    def _continues_name(self, cells: list[str], written: str) -> bool:
        """In a GOST list a long name runs on below, and the quantity may stand on its last line."""
        last, columns = self._last, self._columns
        if written or not last or "title" not in columns.by_kind or "ref" not in columns.by_kind:
            return False
        if columns.cell(cells, "qty") and columns.cell(last.cells, "qty"):
            return False
        if columns.filled(cells, "value", "mpn", "type", "group"):
            return False
        self._append(last, cells)
        return True

    def _append(self, entry: Entry, cells: list[str]) -> None:
        for at, cell in enumerate(cells):
            is_ref = self._columns.kinds[at] == "ref"
            if cell and (is_ref or len(entry.cells[at]) < limits.BOM_CELL_CHARACTERS):
                entry.cells[at] = f"{entry.cells[at]} {cell}".strip()

    def _is_heading(self, cells: list[str], filled: list[str]) -> bool:
        title = filled[0]
        if len(filled) > 1 or self._columns.filled(cells, "type", "group"):
            return False
        unfitted = markers.is_unfitted_title(title)
        if unfitted and self._last and self._columns.filled(cells, "remarks"):
            return False  # The remark of the part above, run on to a second line.
        is_group = captions.GROUP.match(title)
        if not (unfitted or is_group or title.endswith(":")):
            return False
        self._unfitted = unfitted or self._unfitted_sheet
        self._heading, self._heading_prefix = title if is_group and not unfitted else "", ""
        self._last = None
        return True

    def _is_part(self, cells: list[str], written: str) -> bool:
        columns = self._columns
        described = [c for _, c in columns.filled(cells, *_DESCRIBING) if not is_placeholder(c)]
        if written:
            return len(written) <= 40 and bool(described or columns.cell(cells, "qty"))
        is_listed = columns.cell(cells, "qty") or columns.cell(cells, "ref")  # Such as a dash.
        if columns.filled(cells, "type", "group") or (described and is_listed):
            return True
        if "qty" not in columns.by_kind and columns.filled(cells, "mpn", "sku", "package"):
            return True
        values = [cell for _, cell in columns.filled(cells, "value", "name")]
        return any(re.search("[0-9]", cell) and len(cell.split()) <= 3 for cell in values)

    def _pass_over(self, row: Row, filled: list[str]) -> None:
        self._last, self._unfitted = None, self._unfitted_sheet
        columns, text = self._columns, " ".join(filled)
        # What stands only in the columns of prices, stock and the like cannot be a part.
        could_be_part = columns.filled(row.cells, "ref", "qty", *_DESCRIBING) or row.cells[0]
        if markers.listed_after_marker(text) or markers.CLEAR.search(text):
            self.remarks.append((self._source.place(row), text))
        elif could_be_part:
            warning = f"{shown(text)} has no designator or no part, and is not counted"
            self._source.warn(self._source.place(row), warning)


def _designators(written: str) -> tuple[str, ...]:
    """Leave out what is in brackets, and the star of a part that is selected on test."""
    text = re.sub(r"(?<=[0-9])\*(?!\*)", "", _ASIDE.sub(",", written))
    refs = expand_designators(text)
    # "Arduino Nano 1" and "J1 power" each name one part.
    numbered = sum(bool(re.search("[0-9?*]", ref)) for ref in refs)
    is_label = numbered == 1 < len(refs) and not re.search("[,;，、；]", text.strip(", "))
    return (" ".join(text.strip(", ").split()),) if is_label else refs


def _letters(text: str) -> str:
    """A page's title comes back with another page number and other spacing."""
    return re.sub(r"[\W\d]", "", text) or text
