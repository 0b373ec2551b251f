"""A BOM that is a table: text, a web page, or a workbook in which it may run over sheets."""

import re
from dataclasses import replace

from ...tables.errors import Place
from ...tables.grid import check_size
from ...tables.names import column_key
from ...tables.notices import Notice
from ...tables.reader import NoHeaderError, read_tables, unread_sheet
from ...tables.table import Row, Table
from ..reading import BomRequest
from .lists import read_list

# The score of a header that names designators and nothing else.
_DESIGNATORS_ALONE = 2


def read_sheets(request: BomRequest) -> Table:
    """Return the best table, followed by the rows of other sheets that go on with it."""
    try:
        tables = read_tables(request.path, request.score_header, sheet=request.sheet, loose=True)
    except NoHeaderError:
        if listed := read_list(request.path):
            return listed
        raise
    if request.sheet is None and _is_relopts_own(tables[0]):
        return read_sheets(replace(request, sheet=tables[0].sheet))
    first = max(tables, key=lambda table: (bool(table.rows), request.score_header(table.header)))
    others = [table for table in tables if table is not first and table.rows]
    notes = [note for table in tables for note in table.notes]
    alike: list[Table] = []
    for table in others:
        if going_on := table if _is_alike(first, table) else _with_new_parts(request, first, table):
            alike.append(going_on)
        else:
            notes.append(Notice(f"{unread_sheet(table)}; see --sheet", "sheet-unread"))
    known = {"", *_names(first.header)}
    added = {
        key: name
        for table in alike
        for key, name in zip(_names(table.header), table.header, strict=True)
        if key not in known
    }
    header = (*first.header, *added.values())
    count = sum(len(table.rows) for table in (first, *alike))
    check_size(count, len(header), count * len(header), Place(first.file))
    rows = [row for table in (first, *alike) for row in _in_columns(header, table)]
    return replace(first, header=header, rows=tuple(rows), notes=tuple(notes))


def _is_relopts_own(table: Table) -> bool:
    """Tell the first sheet of a workbook from `choose`, whose other sheets are its report."""
    return table.sheet == "BOM" and "was_type" in map(column_key, table.header)


def _names(header: tuple[str, ...]) -> list[str]:
    return [column_key(name).replace("_", "") for name in header]


def _is_alike(first: Table, table: Table) -> bool:
    """A table of resistors may have a column for power where that of capacitors has voltage."""
    one, other = (set(_names(each.header)) - {""} for each in (first, table))
    return one == other or len(one & other) >= max(2, len(one) / 2, len(other) / 2)


def _with_new_parts(request: BomRequest, first: Table, table: Table) -> Table | None:
    """Return an unlike table that has designators of its own, under the first table's heading."""
    ours, theirs = (_designator_column(request, each) for each in (first, table))
    if ours is None or theirs is None or request.score_header(table.header) <= _DESIGNATORS_ALONE:
        return None
    one, other = (
        {ref for row in each.rows for ref in re.findall(r"\w+", row.cells[at])}
        for each, at in ((first, ours), (table, theirs))
    )
    header = (*table.header[:theirs], first.header[ours], *table.header[theirs + 1 :])
    return None if one & other else replace(table, header=header)


def _designator_column(request: BomRequest, table: Table) -> int | None:
    scores = [request.score_header([name]) for name in table.header]
    return scores.index(_DESIGNATORS_ALONE) if _DESIGNATORS_ALONE in scores else None


def _in_columns(header: tuple[str, ...], table: Table) -> list[Row]:
    """The following sheets of a drawing have another frame, so their columns stand elsewhere."""
    wanted, names = _names(header), _names(table.header)
    order = [names.index(name) if name and name in names else None for name in wanted]
    if names == wanted[: len(names)]:
        order[: len(names)] = range(len(names))
    return [
        Row(
            row.number,
            tuple("" if at is None else row.cells[at] for at in order),
            table.sheet,
            frozenset(place for place, at in enumerate(order) if at in row.merged),
        )
        for row in table.rows
    ]
