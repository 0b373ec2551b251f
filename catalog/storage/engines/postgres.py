"""A catalogue on a PostgreSQL server. Only this module needs psycopg."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

import psycopg
from psycopg import errors, sql
from psycopg.conninfo import conninfo_to_dict, make_conninfo
from sqlalchemy import Connection, Engine, NullPool, Table, text
from sqlmodel import create_engine

from ....tables.errors import InputError, Place
from ..address import Server
from ..schema import Stored
from .base import DAMAGED, NOT_OURS, SILENT_WAIT_SECONDS, BusyError, Database, ReadOnlyError

# Long enough for several syncs of a whole list that are ahead in the queue.
WAIT_SECONDS = 600.0
_CONNECT_SECONDS = 10
_CREATION_LOCK = 0x524C4F50
_TABLES = [*Stored.metadata.tables, "alembic_version"]
# Tables of the first format that no other program is likely to have together.
_TELLING = {"kppoints", "kepoints", "history", "alembic_version"}


class PostgresDatabase(Database):
    """The catalogue's tables are those that the login's search path leads to."""

    def __init__(self, server: Server) -> None:
        self._server, self.place = server, Place(server.name)

    def require_catalog(self, connection: Connection) -> None:
        if not self._holds_catalog(connection):
            remedy = "Make one with `relopt catalog init` or `relopt catalog copy`."
            raise InputError("this login sees no catalogue in the database", self.place, remedy)

    def create(self, source: Connection) -> bool:
        with self.connect() as connection:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_CREATION_LOCK})")
            if self._holds_catalog(connection):
                return False
            self.fill(connection, source)
        return True

    def begin_reading(self, connection: Connection) -> None:
        connection.rollback()
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")

    def begin_writing(self, connection: Connection) -> None:
        try:
            self._lock(connection, SILENT_WAIT_SECONDS)
        except BusyError:
            self._tell_of_waiting(WAIT_SECONDS)
            self._lock(connection, WAIT_SECONDS)

    def insert_rows(
        self, connection: Connection, table: Table, rows: Iterable[Sequence[Any]]
    ) -> None:
        driver = connection.connection.driver_connection
        assert driver
        names = sql.SQL(", ").join(sql.Identifier(column.name) for column in table.columns)
        statement = sql.SQL("COPY {} ({}) FROM STDIN").format(sql.Identifier(table.name), names)
        try:
            with driver.cursor() as cursor, cursor.copy(statement) as copy:
                for row in rows:
                    copy.write_row(row)
        except psycopg.Error as error:
            raise self._explain(error) or error from None

    def back_up(self, connection: Connection, older: int) -> str:
        return "The server's own backups hold the old format."

    def user(self, connection: Connection) -> str:
        """The server vouches for the role; the account tells apart those who share one."""
        role = connection.exec_driver_sql("SELECT session_user").scalar_one()
        account = super().user(connection)
        return role if role == account else f"{role} ({account})"

    def _lock(self, connection: Connection, most_seconds: float) -> None:
        connection.rollback()
        connection.exec_driver_sql(f"SET LOCAL lock_timeout = {round(most_seconds * 1000)}")
        # This mode lets readers through. Coming before any query, it suits every isolation level.
        connection.exec_driver_sql("LOCK TABLE history IN EXCLUSIVE MODE")

    def _holds_catalog(self, connection: Connection) -> bool:
        query = text(
            "SELECT relname FROM pg_catalog.pg_class "
            "WHERE relname::text = ANY(:names) AND pg_catalog.pg_table_is_visible(oid)"
        )
        found = set(connection.scalars(query, {"names": _TABLES}))
        if found and not found >= _TELLING:
            remedy = "It was left as it is. Give the catalogue a database or a schema of its own."
            problem = f"{NOT_OURS}, but has a table '{min(found)}'"
            raise InputError(problem, self.place, remedy)
        return bool(found)

    def _engine(self) -> Engine:
        return create_engine(
            "postgresql+psycopg://",
            creator=self._log_in,
            poolclass=NullPool,
            use_native_hstore=False,
        )

    def _log_in(self) -> psycopg.Connection[Any]:
        usual: dict[str, Any] = {"fallback_application_name": "relopt"}
        if "PGCONNECT_TIMEOUT" not in os.environ:
            usual["connect_timeout"] = _CONNECT_SECONDS
        target = ""
        try:
            given = conninfo_to_dict(self._server.url)
            target = make_conninfo("", **usual | given | {"client_encoding": "utf8"})
            return psycopg.connect(target)
        except (psycopg.ProgrammingError, UnicodeError):
            # The driver's own words would quote the URL, password and all.
            remedy = "Check its options, and write a % in the password as %25."
            refusal = InputError("the URL cannot be read", self.place, remedy)
        except psycopg.OperationalError as error:
            refusal = self._why_no_login(error, target)
        raise refusal

    def _why_no_login(self, error: psycopg.OperationalError, target: str) -> InputError:
        """libpq gives no code for a failed login, but can tell whether a server is there."""
        reason = _first_line(error).rpartition(" failed: ")[2].removeprefix("FATAL: ")
        timed_out = isinstance(error, errors.ConnectionTimeout)
        if not timed_out and psycopg.pq.PGconn.ping(target.encode()) == psycopg.pq.Ping.OK:
            remedy = "Check the user, the database and the password (URL, PGPASSWORD or .pgpass)."
            return InputError(f"the server refused the login ({reason})", self.place, remedy)
        remedy = "Check the host and the port, and that the server is running."
        return InputError(f"cannot reach the server ({reason})", self.place, remedy)

    def _explain(self, error: BaseException) -> InputError | None:
        if not isinstance(error, psycopg.Error):
            return None
        reason = _first_line(error)
        if isinstance(error, errors.LockNotAvailable):
            return BusyError(self.place)
        if isinstance(error, errors.InsufficientPrivilege | errors.ReadOnlySqlTransaction):
            problem = f"the catalogue is read-only or closed to this login ({reason})"
            return ReadOnlyError(problem, self.place, "Ask its owner for the right.")
        if isinstance(error, errors.UndefinedTable | errors.UndefinedColumn):
            return InputError(DAMAGED[0], self.place, DAMAGED[1])
        # Class 08 is a broken connection, and 57P a server that shuts down.
        state = error.sqlstate or ("08" if isinstance(error, psycopg.OperationalError) else "")
        if state.startswith(("08", "57P")):
            remedy = "A change is made whole or not at all; see which: relopt catalog history"
            return InputError("the connection to the server was lost", self.place, remedy)
        return InputError(f"the server refused ({reason})", self.place, "Nothing was changed.")


def _first_line(error: psycopg.Error) -> str:
    return " ".join(str(error).partition("\n")[0].split())
