"""The markings of an XLS sheet, which the spreadsheet library does not hand out."""

import io

import xlrd

from .cells import Markings


class XlsMarkings:
    def __init__(self, content: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
        codes = {key: one.format_str for key, one in self._book.format_map.items()}
        self._formats = {at: codes.get(one.format_key) for at, one in enumerate(self._book.xf_list)}

    def __call__(self, sheet: str) -> Markings:
        cells = self._book.sheet_by_name(sheet)
        markings = Markings(
            merges={(top, left): below - 1 for top, below, left, _ in cells.merged_cells},
            hidden_rows=[range(at, at + 1) for at, row in cells.rowinfo_map.items() if row.hidden],
        )
        for row in range(cells.nrows):
            for column, cell in enumerate(cells.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    error = xlrd.error_text_from_code.get(int(cell.value), "#N/A")
                    markings.errors[row, column] = error
                elif cell.ctype == xlrd.XL_CELL_NUMBER:
                    markings.formats[row, column] = self._formats.get(cell.xf_index or 0) or ""
        return markings
