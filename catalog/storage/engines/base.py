"""What the catalogue needs of a database."""

import getpass
import logging
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sqlalchemy import JSON, Connection, Engine, Table, Text, cast, event, select
from sqlalchemy.engine import ExceptionContext

from ....tables.errors import InputError, Place
from ..schema import FORMAT, Stored

NOT_OURS = "this is not a relopt catalogue"
DAMAGED = ("the catalogue is damaged", "Restore it from a backup or from an export.")
SILENT_WAIT_SECONDS = 1.0
_BATCH_ROWS = 20_000


class ReadOnlyError(InputError):
    """The catalogue may be read, but not changed."""


class BusyError(InputError):
    """Another writer kept the catalogue for longer than this one would wait."""

    def __init__(self, place: Place) -> None:
        problem = "another process is changing the catalogue"
        super().__init__(problem, place, "Try again when it ends.")


class Database(ABC):
    """A place for one catalogue. `place` names it in messages."""

    place: Place
    # The tables whose rows need not be copied in.
    needless: frozenset[str] = frozenset()

    @contextmanager
    def connect(self) -> Iterator[Connection]:
        """Connect, with the database's refusals turned into errors for the user."""
        engine = self._engine()
        event.listen(engine, "handle_error", self._on_error)
        with engine.connect() as connection:
            connection.info["database"] = self
            try:
                yield connection
            finally:
                # Hanging up drops what is not committed, and works when the server has gone.
                connection.invalidate()

    @abstractmethod
    def require_catalog(self, connection: Connection) -> None:
        """Refuse a database that holds no catalogue."""

    @abstractmethod
    def create(self, source: Connection) -> bool:
        """Make a copy of `source` appear here in one step, unless the place is taken."""

    @abstractmethod
    def begin_reading(self, connection: Connection) -> None:
        """Have every later query see the present revision, without holding writers up."""

    @abstractmethod
    def begin_writing(self, connection: Connection) -> None:
        """Wait for the other writers, then keep them out until the commit."""

    @abstractmethod
    def insert_rows(
        self, connection: Connection, table: Table, rows: Iterable[Sequence[Any]]
    ) -> None:
        """Insert many rows quickly. Each holds every column, in the table's order."""

    @abstractmethod
    def back_up(self, connection: Connection, older: int) -> str:
        """Keep what a migration is about to change, and tell the user where it is."""

    def user(self, connection: Connection) -> str:
        """Name whoever is connected, for the history."""
        try:
            return getpass.getuser()
        except (KeyError, OSError):  # A container's user may have no name.
            return "unknown"

    def fill(self, connection: Connection, source: Connection | None = None) -> None:
        """Lay out the tables as the migrations would, without loading Alembic, and copy rows in."""
        Stored.metadata.create_all(connection, checkfirst=False)
        run = connection.exec_driver_sql
        run("CREATE TABLE alembic_version (version_num VARCHAR(32) PRIMARY KEY)")
        run(f"INSERT INTO alembic_version VALUES ('{FORMAT:04}')")
        if source:
            self._copy_rows(source, connection)
        connection.commit()

    def _copy_rows(self, source: Connection, target: Connection) -> None:
        for table in (t for name, t in Stored.metadata.tables.items() if name not in self.needless):
            plain = (cast(one, Text) if isinstance(one.type, JSON) else one for one in table.c)
            rows = source.execute(select(*plain).execution_options(yield_per=_BATCH_ROWS))
            for batch in rows.partitions():
                self.insert_rows(target, table, batch)

    @abstractmethod
    def _engine(self) -> Engine: ...

    @abstractmethod
    def _explain(self, error: BaseException) -> InputError | None:
        """Say what the driver's error means for the user, unless it shows a bug."""

    def _on_error(self, context: ExceptionContext) -> None:
        error = context.original_exception
        if isinstance(error, UnicodeEncodeError):
            raise InputError("a name holds bytes that are not valid text") from error
        if explained := self._explain(error):
            raise explained from error

    def _tell_of_waiting(self, most_seconds: float) -> None:
        logging.getLogger("relopt").warning(
            "Another process is using the catalogue. Waiting up to %g s; Ctrl-C stops.",
            most_seconds,
        )


def database_of(connection: Connection) -> Database:
    return connection.info["database"]
