"""Find the columns of a life-data table by their role, and read their cells."""

import re
from pathlib import Path

from ..tables.cell_errors import is_error, refuse_error
from ..tables.errors import InputError, Place
from ..tables.grid import tidy_rows
from ..tables.names import column_key
from ..tables.quantities import clock_hours, parse_number
from ..tables.reader import NoHeaderError, read_table
from ..tables.table import Row, Table
from ..tables.text import read_text
from .states import FLAGS, State, are_states, clear_state, state_in
from .titles import COUNTED, STATES, TALLIES, TIMED, is_plain_count, meaning, score_header
from .units import converted, split_unit
from .unread import doubt_about, is_label

MOST_COUNT = 10**12
CENSORING_SIGNS = "<≤>≥=+ "
# Titles that may stand over a state as well as over a count, and the state's role.
_TWO_WAYS = {
    "failures": (("failed", "failure"), "state"),
    "survivors": (("survived", "surviving", "working", "still_working", "alive"), "censored"),
}


def read_life_table(path: Path, sheet: str | None) -> Table:
    """Read a table with known titles, or a text file that holds times and nothing else."""
    try:
        return read_table(path, score_header, sheet=sheet)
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
        self._second_states: list[tuple[int, str]] = []
        unknown = [
            index
            for index, title in enumerate(table.header)
            if not self._take(index, title) and any(self._cells(index))
        ]
        titled = [unit for role in TIMED if (unit := self._units.get(role))]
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
        self.may_count = ""
        for role in _TWO_WAYS:
            self._take_as_state(role)
        for role in filter(self.has, COUNTED):
            if not is_plain_count(self.title(role)):
                raise InputError(
                    f"column '{self.title(role)}' may not be a plain number of units",
                    self.title_place,
                    "Give whole units, under 'count', 'failures', 'cumulative' or 'survivors'.",
                )
        self._find_state(unknown)
        for index in unknown:
            if index not in self._index.values():
                self._pass_over(index)

    def _take(self, index: int, title: str) -> bool:
        role, unit = meaning(title)
        if role in self._index:
            raise self._twice(self._index[role], index, role)
        if role:
            self._index[role], self._units[role] = index, unit
        return bool(role)

    def _twice(self, first: int, second: int, role: str) -> InputError:
        return InputError(
            f"columns '{self._name(first)}' and '{self._name(second)}' both give the {role}",
            self.title_place,
            "Remove one, or name it 'note'.",
        )

    def _name(self, index: int) -> str:
        return self.table.header[index] or str(index + 1)

    def _cells(self, index: int) -> list[str]:
        return [
            row.cells[index].casefold() for row in self.table.rows if not is_error(row.cells[index])
        ]

    def _take_as_state(self, role: str) -> None:
        """Tell a column "failed" of yes and no from a column of numbers of failures."""
        titles, state = _TWO_WAYS[role]
        if not (self.has(role) and self.has("time") and column_key(self.title(role)) in titles):
            return
        cells = self._cells(self._index[role])
        digits = all(cell.isdigit() for cell in cells)
        beside_counts = digits and sum(map(self.has, TALLIES)) > 1 and not self._all_flags()
        if beside_counts or not all(cell in FLAGS or state_in(cell) for cell in set(cells) - {""}):
            return
        if digits:
            self.may_count = self.title(role)
        index = self._index.pop(role)
        if self.has(state):
            self._second_states.append((index, state))
        else:
            self._index[state] = index

    def _all_flags(self) -> bool:
        indices = (self._index[role] for role in TALLIES if self.has(role))
        return all(set(self._cells(index)) <= FLAGS.keys() for index in indices)

    def _find_state(self, unknown: list[int]) -> None:
        """Take a column of state words as the state, whatever its title."""
        if self.has(*STATES):
            return
        found = [
            index
            for index in unknown
            if are_states(self._cells(index))
            and not is_label(self.table.header[index], self._cells(index))
        ]
        if found[1:]:
            raise self._twice(found[0], found[1], "state")
        if found:
            self._index["state"] = found[0]
            self.note(f"column '{self._name(found[0])}' is read as the state")

    def _pass_over(self, index: int) -> None:
        doubt = doubt_about(
            self.table.header[index],
            self._cells(index),
            has_state=self.has(*STATES, *TALLIES, "down"),
            # Beside a count of failures, another count may be that of the units withdrawn.
            has_count=self.has("down", "survivors", "removed")
            or (self.has("count") and self.has(*STATES)),
        )
        if doubt:
            problem = f"column '{self._name(index)}' is not known, and {doubt.problem}"
            raise InputError(problem, self.title_place, doubt.remedy)
        self.note(f"column '{self._name(index)}' is not used")

    def _unit_in_cells(self) -> str:
        cells = (self.text(row, role) for row in self.table.rows for role in TIMED)
        bare = (cell.strip(CENSORING_SIGNS) for cell in cells)
        units = (split_unit(cell)[1] if clock_hours(cell) is None else "h" for cell in bare)
        return next(filter(None, units), "")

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
            unit = unit or self._units[role] or self._bare_unit
            if (hours := clock_hours(number)) is not None:
                self._check_clock(number, unit)
                return converted(hours, "h", self.unit)
            return converted(parse_number(number, self.table.decimal_mark), unit, self.unit)
        except InputError as error:
            raise error.located(self.place(row, role)) from None

    def _check_clock(self, text: str, unit: str) -> None:
        if text.count(":") == 1 and unit in ("min", "s"):
            problem = f"'{text}' may be hours and minutes, or minutes and seconds"
            raise InputError(problem, remedy="Write all three, as in 0:12:30.")
        self.note("times with a colon are read as the hours and minutes that have passed")

    def count(self, row: Row, role: str) -> int:
        if self._index[role] in row.merged and role in ("count", "failures", "removed"):
            raise InputError(
                "the count is merged over several rows, so each row's share is not known",
                self.place(row, role),
                "Unmerge it, and give each row its own.",
            )
        text = re.sub(r"(?i)(?<=\d) ?(?:pcs|pieces?|units?|шт)\.?$", "", self.text(row, role))
        try:
            count = parse_number(text, self.table.decimal_mark) if text else None
        except InputError as error:
            raise error.located(self.place(row, role)) from None
        if count is None or not 0 <= count <= MOST_COUNT or count != int(count):
            raise InputError(
                f"'{self.text(row, role)}' is not a number of units",
                self.place(row, role),
                "Write a whole number, 0 or more.",
            )
        return int(count)

    def state(self, row: Row) -> State | None:
        """Return what became of the row's units; None if the table has no column for that."""
        columns = [(self._index[role], role) for role in STATES if self.has(role)]
        if not columns:
            return None
        states = [self._state_under(row, *columns[0])]
        for index, role in (*columns[1:], *self._second_states):
            word = row.cells[index].casefold()
            if state_in(word) or (word in FLAGS and role != "censor"):
                states.append(self._state_under(row, index, role))
            if (states[-1] is State.SURVIVED) != (states[0] is State.SURVIVED):
                raise InputError(
                    f"columns '{self._name(columns[0][0])}' and '{self._name(index)}' disagree",
                    self.table.place(row, index),
                    "Correct one, or name it 'note'.",
                )
        return next((state for state in states if state is not State.FAILED), State.FAILED)

    def _state_under(self, row: Row, index: int, role: str) -> State:
        cell, title = row.cells[index], self._name(index)
        refuse_error(cell, self.table.place(row, index))
        if state := state_in(cell):
            if not clear_state(cell):
                self.note(f"'{cell}' in column '{title}' is read as: {state.value}")
            return state
        # Under "censor" some programs write 1 for a failure and others for a survivor, and a
        # title such as "status (0 = failed)" has a code of its own.
        coded = "=" in title and not (role == "state" and re.search(r"(?i)1 ?= ?fail", title))
        if cell.casefold() in FLAGS and role != "censor" and not coded:
            read_as = "a failure" if role == "state" else "a survivor"
            self.note(f"1 or yes in column '{title}' is read as {read_as}")
            return State.FAILED if FLAGS[cell.casefold()] == (role == "state") else State.SURVIVED
        raise InputError(
            f"'{cell}' does not say whether the unit failed",
            self.table.place(row, index),
            "Write failed, survived or left-censored.",
        )
