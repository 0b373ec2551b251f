"""What the columns of a life-data table mean, and how their cells are read."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from ...tables.errors import InputError, Place
from ...tables.grid import tidy_rows
from ...tables.names import column_key
from ...tables.quantities import parse_number
from ...tables.reader import NoHeaderError, read_table
from ...tables.table import Row, Table
from ...tables.text import read_text
from .units import converted, known_unit, split_unit

_NAMES = {
    "time": "time, times, t, life, lifetime, life time, age, duration, ttf, time to failure, "
    "failure time, failure times, operating time, run time, наработка, напрацювання, время, час",
    "start": "start, from, begin, interval start, start time, left, lower, от, від",
    "end": "end, to, interval end, end time, right, upper, inspection, inspection time, до",
    "interval": "interval, time interval, интервал, інтервал",
    "up": "up, uptime, up time, time between failures, tbf",
    "down": "down, downtime, down time, repair, repair time, time to repair, ttr",
    "state": "state, status, event, outcome, result, состояние, стан",
    "censored": "censored, right censored, is censored",
    "censor": "censor, censoring, cens",
    "count": "count, qty, quantity, units, freq, frequency, n, number, количество, кількість",
    "failures": "failures, failed, failure, fails, failure count, number of failures, "
    "number failed, отказы, число отказов, відмови, кількість відмов",
    "cumulative": "cumulative, cumulative failures, cumulative failed",
    "removed": "removed, withdrawn, suspensions",
}
_TIMED = ("time", "start", "end", "interval", "up", "down")
_FAILED = ("failed", "failure", "fail", "f", "dead", "отказ", "відмова")
_SURVIVED = (
    *("survived", "survivor", "s", "suspended", "suspension", "censored", "c", "right censored"),
    *("running", "working", "alive", "ok", "pass", "passed", "removed", "withdrawn"),
    *("исправен", "справний"),
)
_FLAGS = {"1": True, "yes": True, "y": True, "true": True}
_FLAGS |= {"0": False, "no": False, "n": False, "false": False}
MOST_COUNT = 10**12


@cache
def _roles() -> dict[str, str]:
    return {column_key(name): role for role, names in _NAMES.items() for name in names.split(", ")}


def _meaning(title: str) -> tuple[str, str]:
    """Return the role and the unit in a title such as "time_h" or "Life (1000 km)"."""
    key = column_key(title)
    if key in _roles():
        return _roles()[key], ""
    if unit := known_unit(key):
        return "time", unit
    head, _, tail = key.rpartition("_")
    if known_unit(tail) and (role := _roles().get(head.removesuffix("_in"))) in _TIMED:
        return role, known_unit(tail)
    if (event := key.partition("_"))[2] in ("to_failure", "to_fail") and known_unit(event[0]):
        return "time", known_unit(event[0])
    name, remark = [*re.split(r"[(\[,]", title, maxsplit=1), ""][:2]
    role, remark = _roles().get(column_key(name), ""), remark.strip(" )].")
    return role, (known_unit(remark) or remark) if role in _TIMED else ""


def _score_header(cells: Sequence[str]) -> int:
    roles = {_meaning(cell)[0] for cell in cells if cell} - {""}
    return len(roles) if roles & {*_TIMED, "failures", "cumulative"} else 0


def read_life_table(path: Path, sheet: str | None) -> Table:
    """Read a table with known titles, or a text file that holds times and nothing else."""
    try:
        return read_table(path, _score_header, sheet=sheet)
    except NoHeaderError as error:
        if rows := _bare_times(path):
            return Table(str(path), None, ("time",), None, rows)
        remedy = "Title the columns time, state, count; or start, end, count; or up, down."
        raise InputError(error.problem, error.place, remedy) from None


def _bare_times(path: Path) -> tuple[Row, ...]:
    try:
        lines = read_text(path).split("\n")
    except InputError:
        return ()
    cells = ((number, [line.strip('",;\t ')]) for number, line in enumerate(lines, start=1))
    rows = tuple(tidy_rows(cells, Place(str(path))))
    # With no title, "100,5" could be a decimal or two columns, so commas do not pass.
    plain = all(re.fullmatch(r">?-?[\d.]+([eE][-+]?\d+)? ?[^\W\d]*\+?", r.cells[0]) for r in rows)
    return rows if plain else ()


class Columns:
    """A table whose columns are found by role, and whose times all come out in `unit`."""

    def __init__(self, table: Table, stated_unit: str) -> None:
        self.table, self.notes = table, list(table.notes)
        self._index: dict[str, int] = {}
        self._units: dict[str, str] = {}
        for index, title in enumerate(table.header):
            self._take(index, title)
        titled = [unit for role in _TIMED if (unit := self._units.get(role))]
        if stated_unit and titled and stated_unit not in titled:
            raise InputError(
                f"the titles say that times are in {titled[0]}, and --time-unit says {stated_unit}",
                self.title_place,
                "Correct one of them.",
            )
        # In "start, end (h)" one title speaks for both; up and down times often differ in unit.
        shared = "" if "down" in self._index else next(iter(titled), "")
        self._bare_unit = stated_unit or shared
        self.unit = stated_unit or next(iter(titled), "") or self._unit_in_cells()
        self.failed_may_count = False
        if self.has("failures") and self.has("time") and self._holds_states("failures"):
            self.failed_may_count = all(self.text(row, "failures").isdigit() for row in table.rows)
            self._index.setdefault("state", self._index.pop("failures"))

    def _take(self, index: int, title: str) -> None:
        role, unit = _meaning(title)
        if role in self._index:
            first = self.table.header[self._index[role]]
            raise InputError(
                f"columns '{first}' and '{title}' both give the {role}",
                self.title_place,
                "Rename or remove one.",
            )
        if role:
            self._index[role], self._units[role] = index, unit
        elif any(row.cells[index] for row in self.table.rows):
            self.note(f"column '{title or index + 1}' is not used")

    def _unit_in_cells(self) -> str:
        cells = (self.text(row, role) for row in self.table.rows for role in _TIMED)
        return next(filter(None, (split_unit(cell.strip(">+"))[1] for cell in cells)), "")

    def _holds_states(self, role: str) -> bool:
        """Tell a column "failed" of yes and no from a column of numbers of failures."""
        words = {self.text(row, role).casefold() for row in self.table.rows}
        singular = column_key(self.table.header[self._index[role]]) in ("failed", "failure")
        return singular and words <= {*_FLAGS, *_FAILED, *_SURVIVED, ""}

    @property
    def title_place(self) -> Place:
        return Place(self.table.file, self.table.header_row, sheet=self.table.sheet)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def has(self, *roles: str) -> bool:
        return any(role in self._index for role in roles)

    def title(self, role: str) -> str:
        return self.table.header[self._index[role]]

    def text(self, row: Row, role: str) -> str:
        return row.cells[self._index[role]] if role in self._index else ""

    def place(self, row: Row, role: str) -> Place:
        return self.table.place(row, self._index.get(role))

    def time(self, row: Row, role: str, text: str | None = None) -> float:
        """Read the cell, or `text` taken from it, as a time."""
        cell = self.text(row, role)
        number, unit = split_unit(cell if text is None else text)
        try:
            if not number:
                raise InputError("the time is missing", remedy="Fill it in or remove the row.")
            if number == cell:
                time = self.table.number(row, self._index[role]) or 0.0
            else:
                time = parse_number(number, self.table.decimal_mark)
            return converted(time, unit or self._units[role] or self._bare_unit, self.unit)
        except InputError as error:
            raise error.located(self.place(row, role)) from None

    def count(self, row: Row, role: str) -> int:
        count = self.table.number(row, self._index[role])
        if count is None or not 0 <= count <= MOST_COUNT or count != int(count):
            raise InputError(
                f"'{self.text(row, role)}' is not a number of units",
                self.place(row, role),
                "Write a whole number, 0 or more.",
            )
        return int(count)

    def failed(self, row: Row) -> bool | None:
        """Tell whether the row's units failed; None if the table has no column for that."""
        role = next(filter(self.has, ("state", "censored", "censor")), None)
        if role is None:
            return None
        word = self.text(row, role).casefold()
        if word in (*_FAILED, *_SURVIVED):
            return word in _FAILED
        # Under "censor" some programs write 1 for a failure and others for a survivor.
        if word in _FLAGS and role != "censor":
            meaning = "a failure" if role == "state" else "a survivor"
            self.note(f"1 or yes in column '{self.title(role)}' is read as {meaning}")
            return _FLAGS[word] == (role == "state")
        raise InputError(
            f"'{self.text(row, role)}' does not say whether the unit failed",
            self.place(row, role),
            "Write failed or survived.",
        )
