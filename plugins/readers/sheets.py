"""A BOM that is a table: text, a web page, or a workbook in which it may run over sheets."""

from dataclasses import replace

from ...tables.names import column_key
from ...tables.reader import read_tables, unread_sheet
from ...tables.table import Row, Table
from ..reading import BomRequest


def read_sheets(request: BomRequest) -> Table:
    """Return the best table, followed by the rows of later sheets that have the same columns."""
    tables = read_tables(request.path, request.score_header, sheet=request.sheet, loose=True)
    first = max(tables, key=lambda table: (bool(table.rows), request.score_header(table.header)))
    rows, notes = list(first.rows), [note for table in tables for note in table.notes]
    for table in tables:
        if table is first or not table.rows:
            continue
        if sorted(filter(None, _names(table))) == sorted(filter(None, _names(first))):
            rows += _in_columns_of(first, table)
        else:
            notes.append(unread_sheet(table))
    return replace(first, rows=tuple(rows), notes=tuple(notes))


def _names(table: Table) -> list[str]:
    return [column_key(name).replace("_", "") for name in table.header]


def _in_columns_of(first: Table, table: Table) -> list[Row]:
    """The following sheets of a drawing have another frame, so their columns stand elsewhere."""
    wanted, names = _names(first), _names(table)
    order = [names.index(name) if name else None for name in wanted]
    if names == wanted:
        order = range(len(names))
    return [
        Row(row.number, tuple("" if at is None else row.cells[at] for at in order), table.sheet)
        for row in table.rows
    ]
