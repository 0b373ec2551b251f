"""Read a BOM in any format into lines of fitted parts and a list of what is left out.

The steps have a folder each: columns/, rows/, status/, counting/ and parts/.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from pathlib import Path
from types import MappingProxyType

from ...plugins.reading import BomRequest
from ...plugins.registry import Registry
from ...tables import limits
from ...tables.errors import InputError, Place, raise_all
from ...tables.reader import NoHeaderError
from ...tables.table import Table
from .columns.finder import COLUMN_REMEDY, ColumnFinder
from .columns.headings import lot_in
from .counting.copies import multiply, per_copy
from .counting.counts import settle_counts, share_merged
from .counting.gates import settle_gates
from .counting.repeats import settle_repeats
from .designators import looks_like_designator
from .entry import Entry, Source, shown
from .parts.lines import lines_of
from .parts.texts import Describer
from .rows.sorter import RowSorter
from .status import markers
from .status.judging import judge, overrule
from .status.unfitted import apply_remarks
from .values import Bom, Excluded

_FRACTION = re.compile(r"0[.,](?:0[0-9]+|[12]0?)")


def read_bom(
    path: Path,
    registry: Registry,
    *,
    columns: Mapping[str, str] = MappingProxyType({}),
    sheet: str | None = None,
    variant: str | None = None,
) -> Bom:
    """Read the parts of one board. `columns` maps a role, such as "ref", to its heading."""
    table = _table(BomRequest(Path(path), sheet, ColumnFinder(columns).score), registry)
    return bom_from_table(table, registry, columns=columns, variant=variant)


def bom_from_table(
    table: Table,
    registry: Registry,
    *,
    columns: Mapping[str, str] = MappingProxyType({}),
    variant: str | None = None,
) -> Bom:
    """Read the parts of a table that is already in hand, such as a schematic's."""
    if len(table.rows) > limits.BOM_ROWS:
        problem = f"the BOM is over the limit of {limits.BOM_ROWS:,} rows"
        raise InputError(problem, Place(table.file))
    source = Source(table, ColumnFinder(columns).find(table, variant), registry)
    source.warnings += (*table.notes, *source.columns.notes)
    describer = Describer(source)
    _warn_of_unread(source)
    entries, remarks = _entries(source)
    known = {ref for entry in entries for ref in entry.refs}
    for entry in entries:
        judge(source, describer, entry, known)
    apply_remarks(source, remarks, entries)
    for entry in entries:
        overrule(source, entry)
    share_merged(source, entries)
    per_copy(entries)
    settle_gates(source, entries)
    settle_counts(source, entries)
    settle_repeats(source, entries)
    multiply(source, entries)
    raise_all(source.errors)
    if not entries:
        raise InputError("the BOM lists no parts", Place(table.file, sheet=table.sheet))
    entries = [entry for entry in entries if entry.refs]
    lines = tuple(line for one in entries for line in lines_of(source, describer, one))
    return Bom(
        Path(table.file),
        table.header,
        source.columns.roles,
        table.decimal_mark,
        lines,
        tuple(left_out for entry in entries for left_out in _excluded(source, entry)),
        tuple(source.warnings),
        source.columns.of_the_part,
    )


def _table(request: BomRequest, registry: Registry) -> Table:
    place = Place(str(request.path))
    if request.path.is_fifo() or request.path.is_char_device():
        # Each reader looks at the file in turn, and a result records its digest.
        raise InputError("a BOM cannot be read from a pipe", place, "Save it to a file first.")
    try:
        tables = (reader.read(request) for reader in registry.bom_readers)
        table = next((table for table in tables if table is not None), None)
    except NoHeaderError as error:
        raise InputError(error.problem, error.place, COLUMN_REMEDY) from None
    if table is None:
        raise InputError("no plugin reads this kind of file", place)
    return table


def _warn_of_unread(source: Source) -> None:
    table = source.table
    for at in source.columns.by_kind.get("stress", ()):
        text = "is not read. If it is the stress on the part, map it, as in --column op_voltage=..."
        source.warn(table.file, f"the column '{table.header[at]}' {text}", "stress-column")
    if "price" not in source.columns.by_kind:
        for at in source.columns.by_kind.get("unclear price", ())[:1]:
            text = "is not read. If it is the price of one part, map it with --column price=..."
            source.warn(table.file, f"the column '{table.header[at]}' {text}")
    elif (lot := lot_in(heading := source.columns.cell(table.header, "price"))) > 1:
        source.warn(table.file, f"each price under '{heading}' is taken as that of {lot} pieces")
    for at in source.columns.by_kind.get("tolerance", ()):
        cells = {row.cells[at] for row in table.rows} - {""}
        if cells and all(map(_FRACTION.fullmatch, cells)) and "%" not in table.header[at]:
            text = "is read in per cent. If 0.05 there means 5 %, write it with the sign"
            source.warn(table.file, f"the column '{table.header[at]}' {text}")
    for line in table.preamble:
        first, *rest = re.split(r"[\s,;]+", line)
        if rest and re.fullmatch(r"[RCLDQUJ][0-9]{1,3}", first):
            source.warn(
                table.file,
                f"{shown(line)} stands above the header, and is not counted",
                "above-header",
            )


def _entries(source: Source) -> tuple[list[Entry], list[tuple[Place, str]]]:
    """Return the parts and remarks. A sheet goes on with the list if its designators are new."""
    table, entries = source.table, list[Entry]()
    remarks = [(Place(table.file), line) for line in table.preamble if markers.CLEAR.search(line)]
    for at, (sheet, rows) in enumerate(groupby(table.rows, key=lambda row: row.sheet)):
        trial = Source(table, source.columns, source.registry) if at else source
        sorter = RowSorter(trial, sheet, list(rows))
        sorter.read()
        seen = {ref for entry in entries for ref in entry.refs}
        refs = {ref for entry in sorter.entries for ref in entry.refs if looks_like_designator(ref)}
        if at and refs & seen and markers.is_unfitted_title(sheet or ""):
            remarks.append((Place(table.file, sheet=sheet), f"DNP: {', '.join(refs & seen)}"))
            sorter.entries = [one for one in sorter.entries if not seen.issuperset(one.refs)]
        elif at and (refs & seen or not refs):
            text = f"sheet '{sheet}' does not go on with the list, and is not read; see --sheet"
            source.warn(table.file, text, "sheet-unread")
            continue
        elif at:
            source.warn(
                table.file, f"sheet '{sheet}' is read as more of the same list", "sheet-read"
            )
        if at:
            source.warnings += trial.warnings
            source.errors += trial.errors
        entries += sorter.entries
        remarks += sorter.remarks
    return entries, remarks


def _excluded(source: Source, entry: Entry) -> Iterator[Excluded]:
    for reason in ("dnp", "non-electrical"):
        if refs := tuple(ref for ref in entry.refs if entry.status.get(ref) == reason):
            place = source.place(entry.row)
            yield Excluded(refs, len(refs) * entry.count, reason, place, tuple(entry.cells))
