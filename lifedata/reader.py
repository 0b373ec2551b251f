"""Read lives from a table: exact, censored, grouped, or a log of up and down times."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import inf
from pathlib import Path

from ..reliability.sample import Lives, Sample
from ..tables.errors import InputError, Place, raise_all
from ..tables.table import Row
from .columns import CENSORING_SIGNS, Columns, read_life_table
from .states import State, is_missing, is_open_end, is_open_start
from .tally import Tally
from .titles import STATES, TALLIES
from .units import parse_time, parse_unit

_MOST_ERRORS = 10


@dataclass(frozen=True)
class LifeData:
    """`unit` is "" if nothing states it. `down_times` counts the repairs of a log by length."""

    file: str
    unit: str
    sample: Sample
    down_times: Mapping[float, int]
    notes: tuple[str, ...]


def read_life_data(
    path: Path,
    *,
    units: int | None = None,
    duration: str = "",
    interval: str = "",
    time_unit: str = "",
    sheet: str | None = None,
) -> LifeData:
    """Read a life-data file.

    `units` were on test; those that the file does not list survived to `duration`, or else to
    its last time. `interval` is the time between the rows of a bare column of failure counts.
    """
    columns = Columns(read_life_table(path, sheet), parse_unit(time_unit))
    _check_layout(columns, units, interval)
    tally = Tally(columns, units)
    reader = _RowReader(columns, tally, parse_time(interval, columns.unit) if interval else None)
    counts: Counter[tuple[float, float]] = Counter()
    errors: list[InputError] = []
    for row in columns.table.rows:
        try:
            for lives in reader.read(row):
                counts[lives.start, lives.end] += lives.count
        except InputError as error:
            errors.append(error.located(columns.table.place(row)))
        # Each count of survivors builds on the last, so later errors would only be echoes.
        if len(errors) == (1 if columns.has("survivors") else _MOST_ERRORS):
            break
    raise_all(errors)
    # An interval with no failures is still a row of the life table.
    lives = [Lives(*span, n) for span, n in sorted(counts.items()) if n or span[0] < span[1] < inf]
    file = columns.table.file
    try:
        sample = _with_survivors(Sample(tuple(lives)), columns, tally.units, duration)
    except InputError as error:
        raise error.located(Place(file)) from None
    return LifeData(file, columns.unit, sample, +reader.down_times, tuple(columns.notes))


def _check_layout(columns: Columns, units: int | None, interval: str) -> None:
    def refuse(problem: str, remedy: str) -> InputError:
        return InputError(problem, columns.title_place, remedy)

    # Beside --interval, a column "interval" can only number the rows.
    timed = columns.has("time", "end", "up") or (columns.has("interval") and not interval)
    if not timed and columns.has("start"):
        raise refuse("the intervals have a start and no end", "Add a column 'end'.")
    if not timed and not interval:
        raise refuse(
            "no column of times",
            "Add a column 'time', or 'start' and 'end'; or give --interval for counts alone.",
        )
    if timed and interval:
        raise refuse("the table has its own times", "Leave out --interval.")
    if columns.has("down") and not columns.has("up", "time"):
        raise refuse("a repair log needs the times at work", "Add a column 'up'.")
    if columns.has("down") and units is not None:
        raise refuse("a repair log lists every spell of work", "Leave out --units.")
    if units is not None and columns.may_count:
        raise refuse(
            f"column '{columns.may_count}' may hold numbers of units or a state",
            "Name it 'failures' or 'survivors'; or 'state', with failed or survived in it.",
        )
    if columns.has("survivors") and columns.has(*STATES, "up", "down"):
        raise refuse(
            f"column '{columns.title('survivors')}' does not go with a row for each unit's life",
            "Remove it, or name it 'note'.",
        )
    if columns.has("survivors") and columns.has("removed") and not columns.has(*TALLIES[:2]):
        raise refuse(
            "it is not clear whether the survivors include the units removed",
            "Add a column 'failures'.",
        )
    if columns.has("count") and columns.has(*TALLIES):
        raise refuse(
            f"it is not clear what '{columns.title('count')}' counts beside the failures",
            "Remove that column, and give the number on test with --units.",
        )
    if columns.has("count") and columns.title("count").casefold() in ("n", "number"):
        cells = [columns.text(row, "count") for row in columns.table.rows]
        if len(cells) > 2 and cells == [str(n + 1) for n in range(len(cells))]:
            raise refuse(
                f"column '{columns.title('count')}' may be row numbers or counts",
                "Name it 'id' or 'count'.",
            )


class _RowReader:
    """Reads the rows in order, since those of a lab table build on the ones before."""

    def __init__(self, columns: Columns, tally: Tally, interval: float | None) -> None:
        self._columns, self._tally, self._interval = columns, tally, interval
        self._inspected = 0.0
        self._counts_failures = columns.has(*TALLIES)
        self.down_times: Counter[float] = Counter()

    def read(self, row: Row) -> Iterator[Lives]:
        columns = self._columns
        count = self._tally.count(row)
        start, end = self._span(row, count)
        self._tally.check_start(row, count, end)
        state = columns.state(row)
        if state is State.SURVIVED and count and self._counts_failures:
            raise InputError(
                "the row counts failures, and its state is a survivor's",
                remedy="Name the counts 'count', or the column of states 'note'.",
            )
        if columns.has("down") and columns.text(row, "down"):
            self.down_times[columns.time(row, "down")] += count
        elif columns.has("down") and state is None:
            columns.note("a row with no down time is read as still at work")
            state = State.SURVIVED
        if state:
            start, end = _in_state(start, end, state)
        if end == 0 and count:
            raise InputError(
                "a failure at time 0 is not a life",
                remedy="Leave out units dead on arrival, or give them an interval from 0.",
            )
        if end:
            yield Lives(start, end, count)
        if columns.text(row, "removed"):
            yield Lives(start if end == inf else end, inf, columns.count(row, "removed"))

    def _span(self, row: Row, count: int) -> tuple[float, float]:
        columns = self._columns
        if self._interval is not None:
            return self._since_last(self._inspected + self._interval, count)
        if columns.has("start") and is_missing(columns.text(row, "time")):
            return self._between(row)
        if columns.text(row, "start") and not columns.has("end"):
            raise InputError(
                f"it is not clear what '{columns.title('start')}' means beside a time",
                columns.place(row, "start"),
                "For intervals, name the times 'end'. If it does not matter, name it 'note'.",
            )
        if columns.has("interval") and not columns.has("time", "end"):
            return self._range(row)
        filled = [role for role in ("up", "time", "end") if columns.text(row, role)]
        role = next(filter(columns.has, (*filled, "up", "time", "end")))
        if span := self._one_sided(row, role):
            return span
        time = columns.time(row, role)
        if role == "end" or self._counts_failures:
            if role != "end":
                columns.note("each row is read as the failures since the row before")
            return self._since_last(time, count)
        return time, time

    def _one_sided(self, row: Row, role: str) -> tuple[float, float] | None:
        """Read "500+" and ">500" as survived to 500, and "<500" as failed by then."""
        text = self._columns.text(row, role)
        if not text.endswith("+") and not text.startswith((">", "≥", "<", "≤")):
            return None
        time = self._columns.time(row, role, text.strip(CENSORING_SIGNS))
        if text[0] not in "<≤":
            return time, inf
        self._inspected = max(self._inspected, time)
        return 0.0, time

    def _since_last(self, end: float, count: int) -> tuple[float, float]:
        start, self._inspected = self._inspected, end
        if end < start or (end == start and count and end):
            raise InputError(
                f"the inspection at {end:g} does not come after the one at {start:g}",
                remedy="Put the rows in order, or title exact times 'time' and 'count'.",
            )
        return start, end

    def _between(self, row: Row) -> tuple[float, float]:
        columns = self._columns
        if is_open_end(columns.text(row, "end")):
            return columns.time(row, "start"), inf
        start = 0.0 if is_open_start(columns.text(row, "start")) else columns.time(row, "start")
        return self._ordered(start, columns.time(row, "end"))

    def _range(self, row: Row) -> tuple[float, float]:
        columns, text = self._columns, self._columns.text(row, "interval")
        if span := self._one_sided(row, "interval"):
            return span
        ends = re.split(r"(?<![eE])-|[–—…]|\.{2,3}| to ", text)
        if len(ends) != 2:
            raise InputError(
                f"'{text}' is not an interval",
                columns.place(row, "interval"),
                "Write it as 0-100, or give the time per row with --interval.",
            )
        return self._ordered(*(columns.time(row, "interval", end.strip()) for end in ends))

    @staticmethod
    def _ordered(start: float, end: float) -> tuple[float, float]:
        if end < start:
            raise InputError(
                f"the interval ends at {end:g}, before {start:g}", remedy="Correct it."
            )
        return start, end


def _in_state(start: float, end: float, state: State) -> tuple[float, float]:
    """Return the span in which the units failed or will fail, given a row's times and state."""
    if state is State.SURVIVED:
        return (start if end == inf else end), inf
    if end == inf:
        raise InputError("the units failed, but their time has no end", remedy="Give the end.")
    if state is State.FAILED_BETWEEN and start == end:
        remedy = "Give its two ends under 'start' and 'end'."
        raise InputError("the units failed within an interval, but have one time", remedy=remedy)
    return (0.0 if state is State.FAILED_BY and start == end else start), end


def _with_survivors(listed: Sample, columns: Columns, units: int | None, duration: str) -> Sample:
    if not listed.lives or not (listed.units or units):
        raise InputError(
            "the table lists no units",
            remedy="Add rows. For a test with no failures, give --units and --duration alone.",
        )
    if units is None:
        if duration:
            raise InputError(
                "--duration is the time that unlisted units survived", remedy="Add --units."
            )
        if not listed.survived and columns.has(*TALLIES):
            raise InputError(
                "the table counts failures, and not the units on test",
                remedy=f"Give --units N; if all of them failed, that is {listed.units}.",
            )
        if not listed.survived and not columns.has(*STATES, "up", "down"):
            columns.note(f"all {listed.units} units failed; if more were on test, give --units")
        return listed
    if listed.units > units:
        found = (
            f"{listed.failures} failures" if listed.failures > units else f"{listed.units} units"
        )
        raise InputError(
            f"the table has {found}, more than the {units} units on test",
            remedy="Correct --units or the counts.",
        )
    end = parse_time(duration, columns.unit) if duration else listed.longest
    if end < listed.longest:
        raise InputError(
            f"the test cannot have ended at {end:g}: the table goes on to {listed.longest:g}",
            remedy="Correct --duration.",
        )
    rest = units - listed.units
    if rest and not duration and listed.is_exact:
        columns.note(f"the other {rest} units are taken to survive to {end:g}; see --duration")
    return Sample((*listed.lives, Lives(end, inf, rest))) if rest else listed
