"""Connections to a catalogue file, and what to tell the user when SQLite refuses."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, NullPool, Table, event
from sqlalchemy.engine import ExceptionContext
from sqlmodel import create_engine

from ...tables.errors import InputError, Place
from .schema import FORMAT, Stored

# "RLOP", in the header field that SQLite keeps for telling applications' files apart.
APPLICATION_ID = 0x524C4F50
WAIT_SECONDS = 60.0

_DAMAGED = ("the catalogue is damaged", "Restore it from a backup or from an export.")
_READ_ONLY = ("the catalogue is read-only", "Change a copy, or get write access to its folder.")
_REFUSALS = {
    sqlite3.SQLITE_BUSY: ("another process is changing the catalogue", "Try again when it ends."),
    sqlite3.SQLITE_READONLY: _READ_ONLY,
    sqlite3.SQLITE_CANTOPEN: ("the catalogue or its journal cannot be opened", _READ_ONLY[1]),
    sqlite3.SQLITE_FULL: ("the disk is full", "Nothing was changed. Free some space."),
    sqlite3.SQLITE_IOERR: ("the disk reported an error", "Nothing was changed."),
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
}


@contextmanager
def connect(path: Path | None) -> Iterator[Connection]:
    """Connect to an existing file, or with None to a new database in memory.

    Each statement stands alone until `BEGIN`, so an idle reader never holds a writer up.
    """
    # SQLite falls back from "rw" to reading where the file is protected.
    address = f"{path.absolute().as_uri()}?mode=rw" if path else ":memory:"

    def open_file() -> sqlite3.Connection:
        return sqlite3.connect(address, uri=True, timeout=WAIT_SECONDS, isolation_level=None)

    def explain(context: ExceptionContext) -> None:
        error = context.original_exception
        if isinstance(error, UnicodeEncodeError):
            raise InputError("a name holds bytes that are not valid text") from error
        refusal = _REFUSALS.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
        if refusal is None and str(error).startswith(("no such table", "no such column")):
            refusal = _DAMAGED
        if refusal:
            raise InputError(refusal[0], Place(str(path)), refusal[1]) from error

    engine = create_engine("sqlite://", creator=open_file, poolclass=NullPool)
    event.listen(engine, "handle_error", explain)
    with engine.connect() as connection:
        yield connection


def copy(source: Connection, target: Connection) -> None:
    """Copy a whole database as it stands at one moment."""
    origin, destination = source.connection.driver_connection, target.connection.driver_connection
    assert origin is not None
    origin.backup(destination)


def insert_rows(connection: Connection, table: Table, rows: Iterable[Sequence[Any]]) -> None:
    """Insert many rows quickly. Each holds every column, in the table's order."""
    names = ", ".join(f'"{column.name}"' for column in table.columns)
    marks = ", ".join("?" * len(table.columns))
    if listed := list(map(tuple, rows)):
        connection.exec_driver_sql(f"INSERT INTO {table.name} ({names}) VALUES ({marks})", listed)


def create_tables(connection: Connection) -> None:
    """Lay out a new catalogue as the migrations would, without the cost of loading Alembic."""
    connection.exec_driver_sql("BEGIN")
    connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
    Stored.metadata.create_all(connection, checkfirst=False)
    connection.exec_driver_sql("CREATE TABLE alembic_version (version_num VARCHAR(32) PRIMARY KEY)")
    connection.exec_driver_sql("INSERT INTO alembic_version VALUES (?)", (f"{FORMAT:04}",))
    connection.commit()


def require_catalog(path: Path) -> None:
    """Refuse any other file by its header, before SQLite could try to repair it."""
    place = Place(str(path))
    if not path.exists():
        raise InputError("there is no such catalogue", place, "Make one: relopt catalog init")
    if not path.is_file():
        raise InputError("this is not a file", place, "Name a catalogue file, such as parts.db.")
    try:
        with path.open("rb") as file:
            header = file.read(72)
    except OSError as error:
        raise InputError(f"cannot read the catalogue: {error.strerror}", place) from error
    if not header.startswith(b"SQLite format 3\0") or header[68:] != APPLICATION_ID.to_bytes(4):
        remedy = "It was left as it is. Name a catalogue, or a file that does not exist yet."
        raise InputError("this is not a relopt catalogue", place, remedy)


def stored_format(connection: Connection, path: Path) -> int:
    """Return the file's format number, refusing one that this release does not know."""
    version = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
    if not str(version).isdecimal() or int(str(version)) > FORMAT:
        raise InputError(
            f"a newer release wrote this catalogue (format {version}; this one reads {FORMAT})",
            Place(str(path)),
            "It was left as it is. Upgrade relopt.",
        )
    return int(str(version))


@contextmanager
def connect_catalog(path: Path) -> Iterator[Connection]:
    """Connect to a catalogue in the current format, migrating it first if it is older."""
    bring_up_to_date(path)
    with connect(path) as connection:
        yield connection


def bring_up_to_date(path: Path) -> Path | None:
    """Migrate an older catalogue and return its backup. Return None if it is up to date."""
    require_catalog(path)
    with connect(path) as connection:
        if stored_format(connection, path) == FORMAT:
            return None
        # Locked before the backup, so that no change can slip in between the two.
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        older = stored_format(connection, path)
        if older == FORMAT:
            return None
        from .migrations.upgrade import upgrade

        backup = _back_up(path, older)
        upgrade(connection)
        connection.commit()
    return backup


def _back_up(path: Path, older: int) -> Path:
    backup = path.with_name(f"{path.name}.format{older}.bak")
    while backup.exists():
        backup = backup.with_name(f"{backup.name}.bak")
    try:
        backup.touch()
    except OSError as error:
        problem = f"the catalogue needs migrating, but cannot be backed up: {error.strerror}"
        raise InputError(problem, Place(str(path)), "Copy it to a folder of your own.") from error
    with connect(path) as source, connect(backup) as target:
        copy(source, target)
    return backup
