"""Connect to a catalogue wherever it is, and bring an older one to the present format."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Table

from ...tables.errors import InputError, Place
from .address import Address
from .engines.base import Database, ReadOnlyError, database_of
from .engines.sqlite import SqliteDatabase
from .schema import FORMAT


def database_at(address: Address) -> Database:
    if isinstance(address, Path):
        return SqliteDatabase(address)
    try:
        from .engines.postgres import PostgresDatabase
    except ImportError as error:
        problem = "a catalogue on a server needs the driver psycopg, which is not installed"
        remedy = "Install relopt with its extra: relopt[postgres]"
        raise InputError(problem, Place(address.name), remedy) from error
    return PostgresDatabase(address)


@contextmanager
def in_memory(source: Connection | None = None) -> Iterator[Connection]:
    """Connect to a copy of a catalogue, or to one with empty tables."""
    database = SqliteDatabase(None)
    with database.connect() as connection:
        database.fill(connection, source)
        yield connection


@contextmanager
def connect_catalog(address: Address) -> Iterator[Connection]:
    """Connect to a catalogue in the present format, migrating it first if it is older."""
    with _connect(address) as connection:
        _migrate(connection)
        yield connection


@contextmanager
def reading(address: Address) -> Iterator[Connection]:
    """Connect to read one revision. An older format that is read-only is migrated in memory."""
    with ExitStack() as stack:
        connection = stack.enter_context(_connect(address))
        try:
            _migrate(connection)
        except ReadOnlyError:
            if not isinstance(address, Path):
                raise
            connection.rollback()
            connection = stack.enter_context(in_memory(connection))
            _upgrade(connection)
        else:
            database_of(connection).begin_reading(connection)
        yield connection


def bring_up_to_date(address: Address) -> str:
    """Migrate an older catalogue if it may be written, and say where its backup is."""
    with _connect(address) as connection:
        try:
            return _migrate(connection)
        except ReadOnlyError:
            return ""


def insert_rows(connection: Connection, table: Table, rows: Iterable[Sequence[Any]]) -> None:
    """Insert many rows quickly. Each holds every column, in the table's order."""
    database_of(connection).insert_rows(connection, table, rows)


@contextmanager
def _connect(address: Address) -> Iterator[Connection]:
    database = database_at(address)
    if isinstance(database, SqliteDatabase):
        database.check_file()
    with database.connect() as connection:
        database.require_catalog(connection)
        yield connection


def _stored_format(connection: Connection) -> int:
    """Return the catalogue's format number, refusing one that this release does not know."""
    version = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
    if not str(version).isdecimal() or int(str(version)) > FORMAT:
        raise InputError(
            f"a newer release wrote this catalogue (format {version}; this one reads {FORMAT})",
            database_of(connection).place,
            "It was left as it is. Upgrade relopt.",
        )
    return int(str(version))


def _migrate(connection: Connection) -> str:
    if _stored_format(connection) == FORMAT:
        return ""
    database = database_of(connection)
    # Locked before the backup, so that no change can slip in between the two.
    database.begin_writing(connection)
    if (older := _stored_format(connection)) == FORMAT:
        connection.rollback()
        return ""
    backup = database.back_up(connection, older)
    _upgrade(connection)
    return backup


def _upgrade(connection: Connection) -> None:
    from .migrations.upgrade import upgrade

    upgrade(connection)
    connection.commit()
