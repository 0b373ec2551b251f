"""Read a table as people save it. The content decides the format, never the file's name."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from . import limits
from .code_pages import Guess
from .errors import InputError, Place
from .formats.aligned import split_aligned, without_padding_tabs
from .formats.delimited import (
    SEPARATORS,
    Numbered,
    is_markdown,
    markdown_tables,
    split_delimited,
    split_markdown,
)
from .grid import Grid, ScoreHeader, build_table, check_size, find_header, tidy_rows
from .names import column_key
from .notices import Notice
from .table import Row, Table
from .text import decode_with_guess, read_bytes

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_TRIAL_LINES = 2 * limits.ROWS_ABOVE_HEADER
_MARKDOWN, _ALIGNED = "markdown", "aligned"


class NoHeaderError(InputError):
    """No row names the columns that the caller knows. The message lists those that were seen."""


def read_table(path: Path | str, score_header: ScoreHeader, *, sheet: str | None = None) -> Table:
    """Return the file's table; of several sheets, the one with the best header.

    `score_header` counts the cells of a row that name known columns: 0 if it is no header.
    """
    tables = read_tables(path, score_header, sheet=sheet)
    best = max(tables, key=lambda table: (bool(table.rows), score_header(table.header)))
    others = [unread_sheet(table) for table in tables if table is not best and table.rows]
    return replace(best, notes=(*(note for table in tables for note in table.notes), *others))


def read_tables(
    path: Path | str, score_header: ScoreHeader, *, sheet: str | None = None, loose: bool = False
) -> list[Table]:
    """Return the table of every sheet that has a header.

    `loose` is for a caller that judges each row itself: footers stay, and so do cells past the
    end of the header, under blank names.
    """
    place = Place(str(path))
    grids, guess = _grids(read_bytes(path), place, score_header, sheet)
    if len(grids) > limits.SHEETS:
        problem = f"the file is over the limit of {limits.SHEETS} sheets or tables"
        raise InputError(problem, place, "Name the one to read.")
    tables: list[Table] = []
    notes = [f"{place}: {_guessed(guess)}"] if guess and not guess.is_sure else []
    for grid in grids:
        score, at = find_header(grid.rows, score_header)
        if score:
            tables.append(build_table(grid, at, place.file, loose=loose))
        elif sum(len(row.cells) > 1 for row in grid.rows) > 1:
            note = f"{place}: sheet '{grid.sheet}' has no known header and is not read"
            notes.append(Notice(note, "sheet-unknown"))
    if not tables:
        raise _no_header(grids, place, guess)
    return [replace(tables[0], notes=(*tables[0].notes, *notes)), *tables[1:]]


def unread_sheet(table: Table) -> str:
    """Return the warning for a sheet that holds a table but is not the one read."""
    text = f"{table.file}: sheet '{table.sheet}' also holds a table and is not read"
    return Notice(text, "sheet-unread")


def _guessed(guess: Guess) -> str:
    return (
        f"the encoding is not stated and is guessed to be {guess.code_page}; "
        "if letters or signs such as µ and Ω come out wrong, save the file as UTF-8"
    )


def _grids(
    content: bytes, place: Place, score: ScoreHeader, sheet: str | None
) -> tuple[list[Grid], Guess | None]:
    if content.startswith(_WORKBOOK_STARTS):
        from .formats.workbook import read_sheets

        return read_sheets(content, place, sheet), None
    if content.startswith(b"%PDF"):
        raise InputError("a PDF file cannot be read", place, "Export the table as CSV or XLSX.")
    (text, guess), grids = decode_with_guess(content, place), []
    if re.match(r"\s*<", text):
        from .formats.pages import markup_grids

        grids = markup_grids(text, place)
    grids = grids or _text_grids(text, place, score)
    named = [grid for grid in grids if sheet in (None, grid.sheet)]
    if not named:
        raise InputError(f"there is no sheet '{sheet}'", place, "Leave the sheet's name out.")
    return named, guess


def _text_grids(text: str, place: Place, score_header: ScoreHeader) -> list[Grid]:
    check_size(text.count("\n"), 0, max(map(text.count, SEPARATORS)), place)
    lines = text.split("\n")
    start = lines[:_TRIAL_LINES]
    layouts = [*([_MARKDOWN] if is_markdown(start) else []), *SEPARATORS, _ALIGNED]
    if declared := re.fullmatch(r'(?i)"?sep=([^"\w ])"?[,;]*', lines[0]):
        lines[0], layouts = "", [declared[1]]

    def merit(layout: str) -> tuple[int, ...]:
        numbered = _split(start, layout, score_header, None)
        cut = ((number, cells[: limits.COLUMNS]) for number, cells in numbered)
        return _merit(list(tidy_rows(cut, place)), score_header, layout)

    layout = max(layouts, key=merit)
    tables = list(markdown_tables(lines)) if layout == _MARKDOWN else []
    if len({column_key(lines[span.start]) for _, span in tables}) > 1:
        return _titled_grids(lines, tables, place)
    rows = list(tidy_rows(_split(lines, layout, score_header, place), place))
    score, at = find_header(rows, score_header) if layout == "\t" else (0, 0)
    if score and (closed := without_padding_tabs(rows, at)):
        note = f"{place}: runs of tabs are read as one, so put a dash in any empty cell"
        return [Grid(closed, delimited=True, notes=(note,))]
    return [Grid(rows, delimited=layout != _ALIGNED, point_in_doubt=layout != ",")]


def _titled_grids(
    lines: Sequence[str], tables: Sequence[tuple[str, range]], place: Place
) -> list[Grid]:
    """Tables of one page that differ in their columns are read as the sheets of a workbook are."""
    grids: dict[str, Grid] = {}
    for count, (title, span) in enumerate(tables, 1):
        name = title if title and title not in grids else f"table {count}"
        split = split_markdown(lines[span.start : span.stop])
        rows = tidy_rows(((span.start + number, cells) for number, cells in split), place)
        grids[name] = Grid(list(rows), name, delimited=True)
    return list(grids.values())


def _split(lines: Sequence[str], layout: str, score: ScoreHeader, place: Place | None) -> Numbered:
    if layout == _MARKDOWN:
        return split_markdown(lines)
    if layout == _ALIGNED:
        return split_aligned(lines, score)
    return split_delimited(lines, layout, place)


def _merit(rows: Sequence[Row], score_header: ScoreHeader, layout: str) -> tuple[int, ...]:
    """Rank a way to split the text: by the header it finds, then by how well the rows fit it."""
    score, at = find_header(rows, score_header)
    if not score:
        return (0, sum(len(row.cells) > 1 for row in rows), len(_likely_header(rows)))
    width = len(rows[at].cells)
    too_wide = sum(len(row.cells) > width for row in rows[at:])
    # Spaces are the last resort: they also stand in the names of a separated header.
    separated = layout != _ALIGNED and width > 1
    return (1, separated and score > 1, score, separated, -too_wide)


def _likely_header(rows: Sequence[Row]) -> list[str]:
    filled = ([cell for cell in row.cells if cell] for row in islice(rows, 30))
    return max(filled, key=len, default=[])


def _no_header(grids: Sequence[Grid], place: Place, guess: Guess | None) -> InputError:
    seen = max((_likely_header(grid.rows) for grid in grids), key=len, default=[])
    if not seen:
        return InputError("the file is empty", place)
    names = ", ".join(f"'{' '.join(name.split())[:40]}'" for name in seen[:30])
    problem = f"no header with known columns was found; the columns are {names}"
    if guess and not names.isascii():
        problem += f" ({_guessed(guess)})"
    return NoHeaderError(problem, place)
