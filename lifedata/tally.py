"""How many units each row of a life-data table stands for."""

from ..tables.errors import InputError
from ..tables.table import Row
from .columns import Columns


class Tally:
    """Counts the rows in order, since running totals build on the rows before.

    `units` is the number on test: as given, or as a column of survivors shows it.
    """

    def __init__(self, columns: Columns, units: int | None) -> None:
        self._columns, self.units = columns, units
        self._failed_so_far, self._working = 0, units
        self._start_assumed = False

    def count(self, row: Row) -> int:
        columns = self._columns
        if columns.has("count"):
            return columns.count(row, "count")
        failures = columns.count(row, "failures") if columns.has("failures") else None
        if columns.has("cumulative"):
            failures = self._from_cumulative(row, failures)
        if columns.has("survivors"):
            failures = self._from_survivors(row, failures)
        return 1 if failures is None else failures

    def check_start(self, row: Row, count: int, time: float) -> None:
        """Check that survivors are counted down from a known number of units."""
        columns = self._columns
        if self._start_assumed and time:
            raise InputError(
                "the table counts survivors, and not the units on test",
                columns.place(row, "survivors"),
                "Give --units N, or start with a row at time 0.",
            )
        self._start_assumed = False
        if columns.has("survivors") and count and not time and not columns.has("failures"):
            raise InputError(
                f"the table starts with {self._working} units, and --units says {self.units}",
                columns.place(row, "survivors"),
                "Correct one of them.",
            )

    def _from_cumulative(self, row: Row, stated: int | None) -> int:
        columns = self._columns
        before, self._failed_so_far = self._failed_so_far, columns.count(row, "cumulative")
        failures = self._failed_so_far - before
        if failures < 0:
            raise InputError(
                f"the cumulative count falls from {before} to {self._failed_so_far}",
                columns.place(row, "cumulative"),
                "Correct it, or name the column 'failures' if it counts each interval alone.",
            )
        if stated not in (None, failures):
            raise InputError(
                f"the cumulative count rises by {failures}, and the row has {stated} failures",
                columns.place(row, "cumulative"),
                "Correct one of them.",
            )
        return failures

    def _from_survivors(self, row: Row, stated: int | None) -> int:
        columns = self._columns
        survivors = columns.count(row, "survivors")
        removed = columns.count(row, "removed") if columns.text(row, "removed") else 0
        if self._working is None:
            self.units = self._working = survivors + removed + (stated or 0)
            self._start_assumed = stated is None
        before, self._working = self._working, survivors
        failures = before - survivors - removed
        if failures < 0 or stated not in (None, failures):
            less = "" if stated is None else f" less {stated} failed"
            less += f" and {removed} removed" if removed else ""
            raise InputError(
                f"there cannot be {survivors} survivors, of {before} units{less}",
                columns.place(row, "survivors"),
                "Correct the counts or --units. "
                "If the column counts units taken off test, name it 'removed'.",
            )
        return failures
