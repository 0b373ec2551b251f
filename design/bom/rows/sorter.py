"""Ask what each row is before taking it for a part."""

import re
from collections.abc import Iterator, Sequence

from ....tables import limits
from ....tables.cell_errors import refuse_error
from ....tables.errors import InputError, Place
from ....tables.table import Row
from ..columns.headings import RATINGS, UNREAD, kind_of
from ..designators import (
    expand_designators,
    looks_like_designator,
    prefix_of,
    starts_with_designator,
)
from ..entry import Entry, Source, is_placeholder, lines_named, shown
from ..status import markers
from . import captions, wrapped
from .alignment import check_alignment
from .assemblies import Nest, nesting
from .sections import GROUP, Section, section_of
from .sources import is_accessory, is_second_source
from .wrapped import DESCRIBING

_ASIDE = re.compile(r"\(([^()]*)\)")
_BARE_MARKER = re.compile(r"(?i)(?<=[0-9])[ _-](dn[pif]|nc|nm)\b")
_NUMBERING = re.compile(r"L?[\W\d]+[a-zA-Z]?")
_LONGEST_LABEL = 40


class RowSorter:
    """Reads the rows of one sheet in order.

    entries: the parts; one that has no designator has no `refs`.
    remarks: rows of text, which may still say that parts are not fitted.
    """

    def __init__(self, source: Source, sheet: str | None, rows: Sequence[Row]) -> None:
        self.entries: list[Entry] = []
        self.remarks: list[tuple[Place, str]] = []
        self._source, self._columns, self._rows = source, source.columns, rows
        self._titles = set(map(_letters, source.table.preamble))
        self._nests = nesting(source, rows)
        self._last: Entry | None = None
        self._plain_section = Section(is_unfitted=markers.is_unfitted_title(sheet or ""))
        self._section, self._section_prefix = self._plain_section, ""
        self._second_sources: list[Row] = []
        self._placements = 0

    def read(self) -> None:
        for at, row in enumerate(self._rows):
            cells = [
                "" if not cell.isascii() and captions.is_margin_text(cell) else cell
                for cell in row.cells
            ]
            if self._heads_another_table(cells):
                text = f"a table with other columns starts here; its {len(self._rows) - at - 1}"
                self._source.warn(self._source.place(row), f"{text} rows are not read")
                break
            try:
                self._check_lengths(row)
                self._take(at, cells)
            except InputError as error:
                self._source.fail(error.located(self._source.place(row, "ref")))
            if self._placements > limits.PLACEMENTS:
                problem = f"the BOM is over the limit of {limits.PLACEMENTS:,} parts"
                raise InputError(problem, self._source.place(row))
        if self._second_sources:
            text = "taken as another source of the part above, and not counted"
            self._source.warn(
                self._source.table.file, f"{lines_named(self._second_sources)}: {text}"
            )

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

    def _take(self, at: int, cells: list[str]) -> None:
        row, columns, above = self._rows[at], self._columns, self._last
        said = self._said(cells)
        written = columns.cell(cells, "ref")
        written = "" if is_placeholder(written) and "?" not in written else written
        refuse_error(written, self._source.place(row, "ref"))
        if not said or self._nests.get(row.number, Nest()) is None:
            self._last = None if said else above
        elif above and is_second_source(self._source, above, row, written):
            self._second_sources.append(row)
        elif above and wrapped.continues_designators(columns, above, cells, written):
            self._extend(above, written)
            wrapped.run_on(columns, above, cells)
        elif is_accessory(written) and len(said) > 1:
            self._add(row, cells, "").is_accessory = True
        elif (starts_with_designator(written) and len(said) > 1) or (
            starts_with_designator(written)
            and all(map(looks_like_designator, _designators(written)))
        ):
            self._add(row, cells, written)
        elif not self._opens_section(at, cells, said):
            self._take_unnumbered(row, cells, written, said)

    def _said(self, cells: Sequence[str]) -> list[str]:
        """Return the filled cells, but for those that only number the row."""
        return [
            cell
            for cell, kind in zip(cells, self._columns.kinds, strict=True)
            if cell and not (kind in ("item", "level") and _NUMBERING.fullmatch(cell))
        ]

    def _opens_section(self, at: int, cells: list[str], said: list[str]) -> bool:
        columns, count = self._columns, self._columns.cell(cells, "qty")
        texts = list(dict.fromkeys(cell for cell in said if re.search(r"[^\W0]", cell)))
        if len(texts) == 2 and count.isdigit() and count in texts:
            texts.remove(count)
            # With a count, "Capacitors" is a heading only if designators follow.
            is_title = GROUP.match(texts[0]) or markers.is_unfitted_title(texts[0])
            if not (is_title and len(texts[0]) > 3 and next(self._below(at), None)):
                return False
        if len(texts) != 1 or columns.filled(cells, "type", "group"):
            return False
        section = section_of(texts[0], self._below(at))
        if not section or (section.is_unfitted and self._last and self._is_run_on(cells, section)):
            return False
        if section.in_doubt:
            text = f"{shown(texts[0])} is taken as a heading: the parts under it are not fitted"
            self._source.warn(self._source.place(self._rows[at]), text, "unfitted-section")
        self._section = self._plain_section if self._plain_section.is_unfitted else section
        self._section_prefix, self._last = "", None
        return True

    def _is_run_on(self, cells: list[str], section: Section) -> bool:
        """Tell the remark or description of the part above, run on to a second line."""
        kinds = ("remarks", "description") if section.in_doubt else ("remarks",)
        return bool(self._columns.filled(cells, *kinds)) and not self._columns.cell(cells, "item")

    def _below(self, at: int) -> Iterator[list[str]]:
        """Yield the designators of each row that follows, as long as it has some."""
        for below in range(at + 1, len(self._rows)):
            written = self._columns.cell(self._rows[below].cells, "ref")
            try:
                refs = starts_with_designator(written) and _designators(written)
            except InputError:
                return  # That row will say so itself.
            if not refs:
                return
            yield list(refs)

    def _take_unnumbered(self, row: Row, cells: list[str], written: str, said: list[str]) -> None:
        columns, above, text = self._columns, self._last, " ".join(said)
        may_run_on = above and not written
        if said == [columns.cell(cells, "qty")] == [str(self._placements)]:
            self._last = None  # The sum of the column.
        elif captions.is_caption(said) or _letters(text) in self._titles:
            self._last = None
            if markers.CLEAR.search(text):
                self.remarks.append((self._source.place(row), text))
        elif (above and may_run_on and wrapped.continues_name(columns, cells, above)) or (
            above and may_run_on and wrapped.continues_text(columns, cells, above)
        ):
            wrapped.run_on(columns, above, cells)
        elif self._is_part(cells, written):
            self._add(row, cells, written)
        else:
            self._pass_over(row, text)

    def _is_part(self, cells: list[str], written: str) -> bool:
        columns = self._columns
        described = [c for _, c in columns.filled(cells, *DESCRIBING) if not is_placeholder(c)]
        count = columns.cell(cells, "qty")
        if len(written) > _LONGEST_LABEL:
            # Parts may be named by words, as in "POWER, STATUS, ERROR"; a sentence names none.
            is_list = all(len(label.split()) < 3 for label in re.split("[,;]", written))
            return bool(described) and (is_list or bool(re.fullmatch("[0-9]+", count)))
        if written:
            return bool(described or count)
        is_listed = count or columns.cell(cells, "ref")  # Such as a dash.
        if columns.filled(cells, "type", "group") or (described and is_listed):
            return True
        if "qty" not in columns.by_kind and columns.filled(cells, "mpn", "sku", "package"):
            return True
        values = [cell for _, cell in columns.filled(cells, "value", "name")]
        return any(re.search("[0-9]", cell) and len(cell.split()) <= 3 for cell in values)

    def _add(self, row: Row, cells: list[str], written: str) -> Entry:
        check_alignment(self._source, row)
        nest = self._nests.get(row.number) or Nest()
        entry = Entry(row, cells, [], assembly=nest.assembly, copies=nest.copies)
        entry.in_unfitted_section = self._section.is_unfitted or not nest.copies
        self._extend(entry, written)
        is_prose = len(entry.refs) == 1 and re.search(" [a-z]{2}", entry.refs[0])
        if is_prose and not (self._columns.plain or self._columns.cell(cells, "qty")):
            text = f"{shown(written)} is not a designator; the row is counted as one part"
            self._source.warn(self._source.place(row, "ref"), text, "no-designator")
        prefix = prefix_of(entry.refs[0]) if entry.refs else ""
        # A list gives no heading to a lone part, so one holds only while the prefix stays.
        self._section_prefix = self._section_prefix or prefix
        if prefix == self._section_prefix:
            entry.heading = self._section.title
        self.entries.append(entry)
        self._last = entry
        return entry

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
                self._source.warn(self._source.place(entry.row, "ref"), text, "remark")
        self._placements += len(refs)
        entry.refs += refs
        for aside in _ASIDE.finditer(written):
            if markers.is_marker(aside[1]):
                before = re.split("[,;)]", written[: aside.start()][-200:])[-1]
                entry.status |= dict.fromkeys(_designators(before), "dnp")

    def _pass_over(self, row: Row, text: str) -> None:
        self._last = None
        self._section = self._section._replace(is_unfitted=self._plain_section.is_unfitted)
        # What stands only in the columns of prices, stock and the like cannot be a part.
        kinds = ("ref", "qty", *DESCRIBING, *RATINGS, *self._columns.plain)
        could_be_part = self._columns.filled(row.cells, *kinds) or row.cells[0]
        if markers.listed_after_marker(text) or markers.CLEAR.search(text):
            self.remarks.append((self._source.place(row), text))
        elif could_be_part:
            warning = f"{shown(text)} has no designator or no part, and is not counted"
            self._source.warn(self._source.place(row), warning, "passed-over")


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
