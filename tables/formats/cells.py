"""From a sheet's typed cells to text: the one place that uses formats, errors and merging."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from ..errors import Place
from ..grid import Grid, tidy_rows
from .number_formats import number_text

Position = tuple[int, int]  # Row and column, from 0.

_LONG_ODS_TIME = re.compile(r"PT([0-9]{1,9})H([0-9]{2})M([0-9]{2}(?:\.[0-9]+)?)S")


@dataclass
class Markings:
    """What a sheet says about its cells besides their values.

    formats: Excel's format code, for each number that has one.
    merges: the top cell of each merged range, with the range's last row.
    extent: the rows and columns that the filled cells span.
    """

    formats: dict[Position, str] = field(default_factory=dict)
    errors: dict[Position, str] = field(default_factory=dict)
    merges: dict[Position, int] = field(default_factory=dict)
    hidden_rows: list[range] = field(default_factory=list)
    extent: Position = (0, 0)

    def reach(self, row: int, column: int) -> None:
        self.extent = max(self.extent[0], row + 1), max(self.extent[1], column + 1)


@dataclass(frozen=True)
class SheetText:
    """A sheet's cells as text. `merged` are those that were copied from the cell above."""

    name: str | None
    rows: list[list[str]]
    merged: list[Position]
    hidden_rows: list[int]
    has_fractions: bool

    def grid(self, place: Place) -> Grid:
        merged: dict[int, set[int]] = {}
        for at, column in self.merged:
            merged.setdefault(at + 1, set()).add(column)
        rows = [
            replace(row, merged=frozenset(merged[row.number])) if row.number in merged else row
            for row in tidy_rows(enumerate(self.rows, 1), replace(place, sheet=self.name))
        ]
        hidden = frozenset(at + 1 for at in self.hidden_rows)
        return Grid(rows, self.name, has_fractions=self.has_fractions, hidden_rows=hidden)


def sheet_text(
    name: str | None, values: Iterable[Sequence[object]], markings: Markings
) -> SheetText:
    rows: list[list[str]] = []
    has_fractions = False
    for at, cells in enumerate(values):
        rows.append([])
        for column, value in enumerate(cells):
            if isinstance(value, int | float) and not isinstance(value, bool):
                text = number_text(value, markings.formats.get((at, column), ""))
                has_fractions = has_fractions or "." in text
            else:
                text = _text(value)
            rows[-1].append(text)
    for (at, column), error in markings.errors.items():
        rows += [[] for _ in range(at + 1 - len(rows))]
        _put(rows[at], column, error)
    hidden = [at for span in markings.hidden_rows for at in span[: max(len(rows) - span.start, 0)]]
    return SheetText(name, rows, _fill_merged(rows, markings.merges), hidden, has_fractions)


def _text(value: object) -> str:
    if isinstance(value, str) and (found := _LONG_ODS_TIME.fullmatch(value)):
        value = timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3]))
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(round(value.total_seconds())), 60)
        sign = "-" if value < timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}".removesuffix(":00")
    return value.isoformat(" ") if isinstance(value, datetime) else str(value)


def _fill_merged(rows: list[list[str]], merges: dict[Position, int]) -> list[Position]:
    """A cell merged down over several rows belongs to each that has content of its own."""
    filled = []
    for (top, column), bottom in merges.items():
        if top < len(rows) and column < len(rows[top]) and rows[top][column]:
            for at in range(top + 1, min(bottom + 1, len(rows))):
                _put(rows[at], column, "")  # LibreOffice keeps what a merge has covered.
                filled.append((at, column, rows[top][column]))
    filled = [one for one in filled if any(rows[one[0]])]
    for at, column, text in filled:
        rows[at][column] = text
    return [(at, column) for at, column, _ in filled]


def _put(row: list[str], column: int, text: str) -> None:
    row += [""] * (column + 1 - len(row))
    row[column] = text
