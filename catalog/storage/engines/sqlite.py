"""A catalogue in a SQLite file, or in memory."""

import glob
import os
import sqlite3
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path, PurePath
from typing import Any, TypeVar

from sqlalchemy import Connection, Engine, NullPool, Table
from sqlmodel import create_engine

from ....tables.errors import InputError, Place
from ..records import SYNCED
from .base import DAMAGED, NOT_OURS, SILENT_WAIT_SECONDS, BusyError, Database, ReadOnlyError
from .rewinding import Rewinder

Answer = TypeVar("Answer")

# "RLOP", in the header field that SQLite keeps for telling applications' files apart.
APPLICATION_ID = 0x524C4F50
WAIT_SECONDS = 60.0
# SQLite waits in C, deaf to Ctrl-C, so it gets only a moment at a time.
_STEP_SECONDS = 0.2

_GET_ACCESS = "Change a copy, or get write access to its folder."
_UNWRITABLE = {
    sqlite3.SQLITE_READONLY: "the catalogue is read-only",
    sqlite3.SQLITE_CANTOPEN: "the catalogue or its journal cannot be opened",
}
_REFUSALS = {
    sqlite3.SQLITE_FULL: ("the disk is full", "Nothing was changed. Free some space."),
    sqlite3.SQLITE_IOERR: ("the disk reported an error", "Nothing was changed."),
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
    sqlite3.SQLITE_AUTH: ("a sync changed the sellers' listings during this run", "Run it again."),
}


class SqliteDatabase(Database):
    """With no path, each connection is to a new database in memory."""

    def __init__(self, path: Path | None, place: Place | None = None) -> None:
        self.path, self.place = path, place or Place(str(path or "memory"))
        # A copy in memory is for a dry run, which has no use for a server's many listings.
        self.needless = frozenset() if path else SYNCED

    def require_catalog(self, connection: Connection) -> None:
        if connection.exec_driver_sql("PRAGMA application_id").scalar() != APPLICATION_ID:
            raise self._not_ours()

    def check_file(self) -> None:
        """Refuse any other file by its header, before SQLite could try to repair it."""
        assert self.path
        try:
            self.path.stat()
        except (FileNotFoundError, NotADirectoryError):
            remedy = "Make one: relopt catalog init"
            raise InputError("there is no such catalogue", self.place, remedy) from None
        except OSError as error:
            raise InputError(f"cannot read the catalogue: {error.strerror}", self.place) from error
        if not self.path.is_file():
            remedy = "Name a catalogue file, such as parts.db."
            raise InputError("this is not a file", self.place, remedy)
        # Only SQLite may open the file: any other close() drops every lock of this process.
        try:
            with closing(sqlite3.connect(f"{uri_of(self.path)}?immutable=1", uri=True)) as file:
                (application,) = file.execute("PRAGMA application_id").fetchone()
        except sqlite3.Error as error:
            if _code(error) == sqlite3.SQLITE_CORRUPT:
                return  # So it may seem in the middle of a commit, or before a repair.
            if _code(error) != sqlite3.SQLITE_NOTADB:
                remedy = "Get read access to it."
                raise InputError("cannot read the catalogue", self.place, remedy) from error
            application = None
        if application != APPLICATION_ID:
            raise self._not_ours()

    def create(self, source: Connection) -> bool:
        """Write a draft and link it into place, so that nobody ever sees half a catalogue."""
        path = self.path
        assert path
        if os.path.lexists(path):
            return False
        stem = f".relopt-{path.name[:100]}-draft-"
        draft = path.with_name(stem + os.urandom(6).hex())
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.touch(exist_ok=False)
            with SqliteDatabase(draft, self.place).connect() as target:
                self.fill(target, source)
            _publish(draft, path)
            # No other draft can be published now, be it a rival's or one that a crash left.
            stale = list(path.parent.glob(f"{glob.escape(stem)}*"))
        except (OSError, InputError) as error:
            if os.path.lexists(path):
                return False
            if isinstance(error, InputError):
                raise
            problem = f"cannot make the catalogue: {error.strerror}"
            raise InputError(problem, self.place, "Name another place with --catalog.") from error
        finally:
            _discard([draft])
        _discard(stale)
        return True

    def begin_reading(self, connection: Connection) -> None:
        Rewinder(connection)

    def begin_writing(self, connection: Connection) -> None:
        # A large cache keeps changed pages out of the file, so readers go on until the commit.
        connection.exec_driver_sql("PRAGMA cache_size = -200000")
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    def insert_rows(
        self, connection: Connection, table: Table, rows: Iterable[Sequence[Any]]
    ) -> None:
        names = ", ".join(f'"{column.name}"' for column in table.columns)
        statement = f"INSERT INTO {table.name} ({names}) VALUES ({', '.join('?' * len(table.c))})"
        if listed := list(map(tuple, rows)):
            connection.exec_driver_sql(statement, listed)

    def back_up(self, connection: Connection, older: int) -> str:
        assert self.path
        # The lock alone does not show that the file can be written, and modes do not bind root.
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = version_num")
        if not self.path.stat().st_mode & 0o222:
            raise ReadOnlyError(_UNWRITABLE[sqlite3.SQLITE_READONLY], self.place, _GET_ACCESS)
        backup = self.path.with_name(f"{self.path.name}.format{older}.bak")
        while os.path.lexists(backup):
            backup = backup.with_name(f"{backup.name}.bak")
        try:
            with self.connect() as source:
                SqliteDatabase(backup).create(source)
        except InputError as error:
            problem = f"the catalogue needs migrating, but cannot be backed up ({error.problem})"
            raise ReadOnlyError(problem, self.place, "Copy it to a folder of your own.") from error
        return f"The old file is kept as {backup}"

    def fill(self, connection: Connection, source: Connection | None = None) -> None:
        if source is None or source.dialect.name != "sqlite":
            self.begin_writing(connection)
            connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
            super().fill(connection, source)
            return
        origin, target = (one.connection.driver_connection for one in (source, connection))
        assert origin
        keep_waiting = self._patience()

        def on_step(status: int, remaining: int, total: int) -> None:
            if status == sqlite3.SQLITE_BUSY:
                keep_waiting()

        try:
            origin.backup(target, progress=on_step)
        except sqlite3.Error as error:
            raise self._explain(error) or error from None

    def _engine(self) -> Engine:
        # SQLite falls back from "rw" to reading where the file is protected.
        name = f"{uri_of(self.path)}?mode=rw" if self.path else ":memory:"

        def open_file() -> sqlite3.Connection:
            # Each statement stands alone until BEGIN, so an idle reader never holds a writer up.
            file = sqlite3.connect(
                name, uri=True, timeout=_STEP_SECONDS, isolation_level=None, factory=_Connection
            )
            file.patience = self._patience
            return file

        return create_engine("sqlite://", creator=open_file, poolclass=NullPool)

    def _explain(self, error: BaseException) -> InputError | None:
        if problem := _UNWRITABLE.get(_code(error)):
            return ReadOnlyError(problem, self.place, _GET_ACCESS)
        refusal = _REFUSALS.get(_code(error))
        # SQLite has no code of its own for these.
        if refusal is None and str(error).startswith(("no such table", "no such column")):
            refusal = DAMAGED
        return InputError(refusal[0], self.place, refusal[1]) if refusal else None

    def _patience(self) -> Callable[[], None]:
        """Return what to call each time that one statement finds the file locked."""
        start, told = time.monotonic(), False

        def keep_waiting() -> None:
            nonlocal told
            waited = time.monotonic() - start
            if waited > WAIT_SECONDS:
                raise BusyError(self.place)
            if waited > SILENT_WAIT_SECONDS and not told:
                self._tell_of_waiting(WAIT_SECONDS)
                told = True

        return keep_waiting

    def _not_ours(self) -> InputError:
        remedy = "It was left as it is. Name a catalogue, or a file that does not exist yet."
        return InputError(NOT_OURS, self.place, remedy)


class _Connection(sqlite3.Connection):
    """Tries again where the file is locked."""

    patience: Callable[[], Callable[[], None]]

    def cursor(self, factory: Any = None) -> Any:
        return super().cursor(_Cursor)

    def commit(self) -> None:
        self.patiently(super().commit)

    def patiently(self, attempt: Callable[[], Answer]) -> Answer:
        keep_waiting = self.patience()
        while True:
            try:
                return attempt()
            except sqlite3.OperationalError as error:
                if _code(error) != sqlite3.SQLITE_BUSY:
                    raise
            keep_waiting()


class _Cursor(sqlite3.Cursor):
    def execute(self, sql: str, parameters: Any = (), /) -> Any:
        assert isinstance(self.connection, _Connection)
        return self.connection.patiently(partial(super().execute, sql, parameters))


def uri_of(path: PurePath) -> str:
    """Name a file for SQLite, which takes a network share's host only as part of the path."""
    uri = (path.absolute() if isinstance(path, Path) else path).as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


def _code(error: BaseException) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _publish(draft: Path, path: Path) -> None:
    try:
        path.hardlink_to(draft)
    except OSError:
        if os.path.lexists(path):
            raise
        draft.rename(path)  # FAT and some network drives have no links.


def _discard(files: Iterable[Path]) -> None:
    for file in files:
        with suppress(OSError):
            file.unlink()
