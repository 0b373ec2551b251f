"""Records kept once read, so that a run asks the database seldom."""

from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import Connection
from sqlmodel import func, select

from .records import Kind, Record, read, read_in, stored_value

# Reading this many records costs about as much as the queries for one BOM.
FEW_RECORDS = 5000


class RecordCache:
    """The records of one kind, found by the text in any column."""

    def __init__(self, connection: Connection, kind: Kind) -> None:
        self._connection, self._kind = connection, kind
        self._found: dict[str, dict[str, list[Record]]] = defaultdict(dict)
        self._expected: dict[str, set[str]] = defaultdict(set)
        self._asked_for_all = False
        self.whole: list[Record] | None = None

    def read_all_if_few(self) -> None:
        """Read a small table whole, after which no question costs a query."""
        if not self._asked_for_all:
            self._asked_for_all = True
            count = self._connection.scalar(select(func.count()).select_from(self._kind.table))
            if (count or 0) <= FEW_RECORDS:
                self.whole = read(self._connection, self._kind)
                self._found.clear()

    def expect(self, column: str, values: Iterable[str]) -> None:
        """Have these values looked up along with the next one that needs a query."""
        self._expected[column].update(values)

    def having(self, column: str, values: Iterable[str]) -> list[Record]:
        """Return the records of each value in turn, each value's sorted by key."""
        wanted = dict.fromkeys(values)
        if self.whole is not None:
            if column not in self._found:
                self._index(column, self.whole)
        elif unread := {value for value in wanted if value not in self._found[column]}:
            unread |= self._expected.pop(column, set()) - self._found[column].keys()
            records = read_in(self._connection, self._kind, column, unread)
            self._found[column].update({value: [] for value in unread})
            self._index(column, records)
        found = self._found[column]
        return [record for value in wanted for record in found.get(value, ())]

    def _index(self, column: str, records: Iterable[Record]) -> None:
        found = self._found[column]
        for record in records:
            if (value := stored_value(record, column)) is not None:
                found.setdefault(value, []).append(record)
