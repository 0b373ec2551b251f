"""A program that turns the workbook on standard input into JSON, under a cap on memory.

The spreadsheet library lays each sheet out in full and aborts its process if it cannot. Two
cells at opposite corners of a sheet are enough for that, so it runs apart from the command.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import datetime
from typing import Any


def main(memory_bytes: int, most_cells: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # A lower cap is already set, or none can be.
            resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        most_cells -= (last_row + 1) * (last_column + 1)
        if most_cells < 0:
            raise MemoryError
        rows = sheet.to_python(skip_empty_area=False)
        _fill_merged(rows, sheet.merged_cell_ranges or ())
        fractions = any(isinstance(cell, float) and cell % 1 for row in rows for cell in row)
        sheets.append(
            {
                "name": about.name,
                "hidden": about.visible != SheetVisibleEnum.Visible,
                "has_fractions": fractions,
                "rows": [[_text(cell) for cell in row] for row in rows],
            }
        )
    sys.stdout.write(json.dumps(sheets))


def _fill_merged(rows: list[list[Any]], ranges: Any) -> None:
    """A cell merged down over several rows belongs to each that has content of its own."""
    for (top, column), (bottom, _) in ranges:
        for row in rows[top + 1 : bottom + 1]:
            if column < len(row) and any(cell != "" for cell in row):
                row[column] = rows[top][column]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e16 else repr(cell)
    return cell.isoformat(" ") if isinstance(cell, datetime) else str(cell)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
