"""From the raw rows of any format to a `Table`: header, repeats, footers and decimal mark."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from . import limits
from .cell_errors import NO_RESULT, cell_error, is_error
from .dates import with_iso_dates
from .errors import InputError, Place
from .names import column_key
from .notices import Notice
from .table import Row, Table
from .writing import FORMULA

ScoreHeader = Callable[[Sequence[str]], int]

_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_RULE = re.compile(r"[-=_+:|~*─━═┼ ]{3,}|```\w*")
_POINT_OR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_FOOTER = (
    r"(?i)#|//|(?:(?:grand |sub)?totals?|sum|generated|created|exported|printed|page|notes?|source"
    r"|end of|итого|всего|разом|усього|всього)(?![\w-])|\(?\d+ (?:rows?|records?|items?)\b"
)
# Numbers that can be read in one way only, alone in a cell but for a unit or currency.
_DECIMALS = r"(?:[-+]?(?:[0-9]+{0}(?:[0-9]{{1,2}}|[0-9]{{4,}})|(?:0|[0-9]{{4,}})?{0}[0-9]+|{1}))"
_GROUPED = r"[0-9]{{1,3}}(?:(?:[{1} ][0-9]{{3}})+{0}[0-9]+|(?:{1}[0-9]{{3}}){{2,}})"
_IN_CELL = r"(?:[$€£¥] ?|[A-Z]{{3}} )?{0}(?:[eE][-+]?[0-9]+)?\s?(?:[^\d\s.,]{{1,4}}\.?)?"


@dataclass(frozen=True)
class Grid:
    """Rows as split from a file, blank ones left out.

    `delimited` marks text split at a separator, where a surplus cell may mean that the rest have
    shifted. `has_fractions` marks a sheet whose numeric cells were written with a point here.
    `point_in_doubt` marks text that may come from where a point groups thousands.
    """

    rows: Sequence[Row]
    sheet: str | None = None
    delimited: bool = False
    has_fractions: bool = False
    point_in_doubt: bool = False
    notes: tuple[str, ...] = ()
    hidden_rows: frozenset[int] = frozenset()


def tidy_rows(numbered: Iterable[tuple[int, Sequence[str]]], place: Place) -> Iterator[Row]:
    """Trim the cells, and drop blank rows, ruled lines and spare separators."""
    total = 0
    for count, (number, raw) in enumerate(numbered):
        cells = [cell.strip() if cell.isascii() else _visible(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        total += len(cells)
        check_size(count + 1, len(cells), total, place)
        joined = "".join(cells)
        if "'" in joined or '="' in joined:
            cells = [_unguarded(cell) for cell in cells]
        if cells and not _RULE.fullmatch(joined):
            yield Row(number, tuple(cells))


def check_size(rows: int, columns: int, cells: int, place: Place) -> None:
    if rows > limits.ROWS or columns > limits.COLUMNS or cells > limits.CELLS:
        raise InputError(
            f"the table is over the limit of {limits.ROWS:,} rows, {limits.COLUMNS:,} columns "
            f"or {limits.CELLS:,} cells",
            place,
        )


def find_header(rows: Sequence[Row], score_header: ScoreHeader) -> tuple[int, int]:
    """Return the best score among the first rows, and the index of the first row to reach it."""
    scores = [score_header(row.cells) for row in rows[: limits.ROWS_ABOVE_HEADER]]
    best = max(scores, default=0)
    return best, scores.index(best) if scores else 0


def build_table(grid: Grid, at: int, file: str, *, loose: bool) -> Table:
    """Return the table whose header is row `at`. `loose` keeps footers and surplus cells."""
    heading, place = grid.rows[at], Place(file, sheet=grid.sheet)
    header = tuple(" ".join(cell.split()) for cell in heading.cells)
    rows = list(_without_repeated_headers(header, grid.rows[at + 1 :]))
    notes: list[str] = []
    if not loose:
        rows, notes = _without_remarks(rows, len(header), place)
    width = max(len(header), max((len(row.cells) for row in rows), default=0))
    check_size(len(rows), width, len(rows) * width, place)
    if grid.delimited and not loose and width > len(header):
        wide = next(row for row in rows if len(row.cells) > len(header))
        raise InputError(
            f"the row has {len(wide.cells)} cells but the header has {len(header)}",
            Place(file, wide.number),
            "Put quotes round any cell that holds the separator, or name the extra column.",
        )
    mark = decimal_mark(rows, has_fractions=grid.has_fractions)
    if grid.point_in_doubt and not mark:
        notes += _doubt_about_points(rows, place)
    notes += _hidden_rows(rows, grid.hidden_rows, place) + _uncalculated(rows, place)
    rows = [Row(row.number, _padded(row.cells, width), merged=row.merged) for row in rows]
    return Table(
        file,
        grid.sheet,
        _padded(header, width),
        heading.number,
        tuple(rows if loose else with_iso_dates(rows)),
        tuple(" ".join(filter(None, row.cells)) for row in grid.rows[:at]),
        (*grid.notes, *notes),
        mark,
    )


def decimal_mark(rows: Sequence[Row], *, has_fractions: bool = False) -> str:
    """Return the mark that every telling number uses, or "" if none tells or they disagree."""
    cells = {cell for row in rows for cell in row.cells if len(cell) < 30}
    marks = {"."} if has_fractions else set()
    for mark, other in (".,", ",."):
        escaped = re.escape(mark)
        number = _DECIMALS.format(escaped, _GROUPED.format(escaped, re.escape(other)))
        telling = re.compile(_IN_CELL.format(number))
        if any(telling.fullmatch(cell) for cell in cells if "." in cell or "," in cell):
            marks.add(mark)
    return marks.pop() if len(marks) == 1 else ""


def _doubt_about_points(rows: Sequence[Row], place: Place) -> list[str]:
    """Return a note on the first number such as 1.250, whose point may group thousands."""
    for row in rows:
        for cell in filter(_POINT_OR_THOUSANDS.fullmatch, row.cells):
            where, whole = Place(place.file, row.number, sheet=place.sheet), cell.replace(".", "")
            return [f"{where}: '{cell}' is read with a decimal point; write {whole} if it is not"]
    return []


def _hidden_rows(rows: Sequence[Row], hidden: frozenset[int], place: Place) -> list[str]:
    return [
        Notice(
            f"{replace(place, row=row.number)}: the row is hidden or filtered out, but is read; "
            "delete it to leave it out",
            "hidden-row",
        )
        for row in rows
        if row.number in hidden
    ]


def _uncalculated(rows: Sequence[Row], place: Place) -> list[str]:
    """Return a note on the first formula with no result, as the file was never calculated."""
    first = next((row for row in rows if NO_RESULT in row.cells), None)
    return [str(cell_error(NO_RESULT, replace(place, row=first.number)))] if first else []


def _visible(cell: str) -> str:
    return _INVISIBLE.sub("", cell).replace("\xa0", " ").strip()


def _unguarded(cell: str) -> str:
    """Undo the two ways of keeping text from a spreadsheet's arithmetic: '=A1 and ="0402"."""
    if cell.startswith("'") and FORMULA.match(cell):
        return cell[1:]
    quoted = re.fullmatch(r'="([^"]*)"', cell)
    return quoted[1].strip() if quoted else cell


def _padded(cells: tuple[str, ...], width: int) -> tuple[str, ...]:
    return cells + ("",) * (width - len(cells))


def _without_repeated_headers(header: tuple[str, ...], rows: Sequence[Row]) -> Iterator[Row]:
    """Drop repeats of the header. Rows under a repeat in another order are put in the first's."""
    keys = [column_key(name) for name in header]
    names = Counter(filter(None, keys))
    spellings = {"".join(name.casefold().split()) for name in header if name}
    order: list[int] | None = None
    for row in rows:
        first = next(filter(None, row.cells), "")
        if "".join(first.casefold().split()) in spellings:
            again = [column_key(cell) for cell in row.cells]
            if Counter(filter(None, again)) == names:
                movable = again != keys and max(names.values(), default=0) == 1
                order = [again.index(key) if key else -1 for key in keys] if movable else None
                continue
        if order is None:
            yield row
        else:
            cells = _padded(row.cells, max(order) + 1)
            surplus = [cell for at, cell in enumerate(cells) if cell and at not in order]
            moved = (*(cells[at] if at >= 0 else "" for at in order), *surplus)
            merged = frozenset(to for to, at in enumerate(order) if at in row.merged)
            yield Row(row.number, moved, merged=merged)


def _without_remarks(rows: list[Row], width: int, place: Place) -> tuple[list[Row], list[str]]:
    """Take out comment lines and the footer, with a note for each."""
    end = len(rows)
    while end > 1 and _is_footer(rows[end - 1], rows[end - 2], width):
        end -= 1
    kept, notes = [], []
    for at, row in enumerate(rows):
        if at >= end or row.cells[0].startswith("# "):
            where = Place(place.file, row.number, sheet=place.sheet)
            text = " ".join(filter(None, row.cells))[:60]
            notes.append(Notice(f"{where}: '{text}' is taken as a remark, not as data", "remark"))
        else:
            kept.append(row)
    return kept, notes


def _is_footer(row: Row, above: Row, width: int) -> bool:
    filled = [cell for cell in row.cells if cell]
    if not filled:
        return True
    if re.match(_FOOTER, filled[0]) and not is_error(filled[0]):
        return len(filled) <= max(2, width // 2) or filled[0].casefold().rstrip(":") == "total"
    set_apart = row.number > above.number + 1
    is_sentence = filled[0][0].isalpha() and " " in filled[0]
    return set_apart and is_sentence and len(filled) == 1 and width > 1
