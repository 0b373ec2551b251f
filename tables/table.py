"""A table as read from a user's file, whatever its format."""

from dataclasses import dataclass

from .errors import InputError, Place
from .quantities import parse_number


@dataclass(frozen=True)
class Row:
    """Trimmed cells, padded to the header. `sheet` is set where a table spans several.

    merged: the columns whose cell is one with the cell above, and repeats its text.
    """

    number: int
    cells: tuple[str, ...]
    sheet: str | None = None
    merged: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Table:
    """The rows under a header.

    preamble: the text of each line above the header.
    notes: warnings for the user, such as a footer that was passed over.
    decimal_mark: "." or "," where the file as a whole shows which it uses.
    """

    file: str
    sheet: str | None
    header: tuple[str, ...]
    header_row: int | None
    rows: tuple[Row, ...]
    preamble: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    decimal_mark: str = ""

    def place(self, row: Row, column_index: int | None = None) -> Place:
        column = None
        if column_index is not None:
            column = self.header[column_index] or str(column_index + 1)
        return Place(self.file, row.number, column, row.sheet or self.sheet)

    def number(self, row: Row, column_index: int) -> float | None:
        """Return a cell as a finite number, or None if it is blank."""
        text = row.cells[column_index]
        try:
            return parse_number(text, self.decimal_mark) if text else None
        except InputError as error:
            raise error.located(self.place(row, column_index)) from None
