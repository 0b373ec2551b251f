"""Keep a reader of a SQLite file on one revision, without holding a lock.

A read transaction would keep every writer out for as long as a catalogue is open. So each query
first looks for new entries in the history. On finding some, the reader copies the records into
temporary tables, which hide the file's own, and takes those entries back in the copies.
"""

import sqlite3
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, Table, event

from ..edits import unpack
from ..records import KINDS, SYNCED, write

_NEWEST = "SELECT coalesce(max(number), 0) FROM main.history"


class Rewinder:
    def __init__(self, connection: Connection) -> None:
        self._connection, self._run = connection, connection.exec_driver_sql
        self._held = self._seen = self._run(_NEWEST).scalar_one()
        self._looking = False
        event.listen(connection, "before_cursor_execute", self._before)
        event.listen(connection, "after_cursor_execute", self._after)
        event.listen(connection.engine, "handle_error", self._after, insert=True)

    @property
    def _file(self) -> sqlite3.Connection:
        file = self._connection.connection.driver_connection
        assert file
        return file

    def _before(self, *statement: Any) -> None:
        if self._looking:
            return
        self._looking = True
        try:
            # One short transaction for the look and the query, so that nothing comes between.
            if not self._file.in_transaction:
                self._run("BEGIN")
            if (newest := self._run(_NEWEST).scalar_one()) != self._seen:
                self._catch_up()
                self._seen = newest
        finally:
            self._looking = False

    def _after(self, *statement: Any) -> None:
        if not self._looking and not self._connection.closed:
            self._file.commit()

    def _catch_up(self) -> None:
        later = f"FROM main.history WHERE number > {self._seen}"
        if self._seen == self._held:
            self._rewind(self._run(f"SELECT edits {later} ORDER BY number DESC").scalars().all())
        if self._run(f"SELECT count(token) {later}").scalar():
            self._file.commit()
            self._file.set_authorizer(_refuse_listings)

    def _rewind(self, entries: Sequence[bytes]) -> None:
        self._run(
            f"CREATE TEMP VIEW history AS SELECT * FROM main.history WHERE number <= {self._held}"
        )
        for kind in KINDS.values():
            self._hide(kind.table)
        for edits in map(unpack, entries):
            for kind in KINDS.values():
                before = {edit.key: edit.old for edit in edits if edit.kind is kind}
                write(self._connection, kind, before, before)

    def _hide(self, table: Table) -> None:
        self._run(f"CREATE TEMP TABLE {table.name} AS SELECT * FROM main.{table.name}")
        for number, index in enumerate((table.primary_key, *table.indexes)):
            columns = ", ".join(f'"{column.name}"' for column in index.columns)
            self._run(f"CREATE INDEX temp.{table.name}_{number} ON {table.name} ({columns})")


def _refuse_listings(action: int, table: str | None, *details: str | None) -> int:
    """The history does not hold what a sync changed, so listings cannot be rewound."""
    refused = action == sqlite3.SQLITE_READ and table in SYNCED
    return sqlite3.SQLITE_DENY if refused else sqlite3.SQLITE_OK
