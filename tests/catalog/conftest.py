"""A small catalogue of made-up test data, in a file and on a server, and shorthands for it."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

from relopt import api
from relopt.catalog.changes.importing import import_files
from relopt.catalog.changes.starter import create_catalog
from relopt.catalog.storage.address import address_of
from relopt.catalog.storage.schema import Stored
from relopt.catalog.store import open_catalog

FILES = {
    "types.csv": """\
id,family,group,technology,grade,package,pins,value_min,value_max,tolerance_pct,rated_power_w,\
rated_voltage_v,lambda0_min_fit,lambda0_fit,lambda0_max_fit,kp_table,ke_table,price,estimated,source
r-0603,resistor,chip-r,thick-film,commercial,0603,2,1,1e7,1,0.1,75,1,2,4,film,air,0.01,price,test
r-0805,resistor,chip-r,thick-film,commercial,0805,2,1,1e7,1,0.125,150,,3,,film,air,0.02,,test
r-0805-auto,resistor,chip-r,thick-film,automotive,0805,2,1,1e7,1,0.125,150,,1,,film,air,0.05,,test
c-16v,capacitor,chip-c,x7r,commercial,0603,2,1e-10,1e-6,10,,16,,5,,,air,0.02,,test
c-50v,capacitor,chip-c,x7r,commercial,0603,2,1e-10,1e-6,10,,50,,6,,,air,0.03,,test
resistor-other,resistor,,,commercial,,,,,,,,,10,,,air,0.1,,test
ic-other,ic,mcus,,commercial,,,,,,,,,40,,,air,2,,test
""",
    "kp.csv": "kp_table,load,temperature_c,kp\n"
    "film,0.1,25,0.4\nfilm,0.1,85,0.8\nfilm,1,25,1\nfilm,1,85,3\n",
    "ke.csv": "ke_table,environment,ke\nair,lab,1\nair,mobile,2.5\n",
}


class Postgres:
    """A server of this test run's own, on a free port of loopback. `keeper` needs no password."""

    def __init__(self, programs, folder):
        self.programs, self.data = programs, folder / "data"
        self.password, self.databases = secrets.token_hex(), 0
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        (folder / "password").write_text(self.password)
        # PostgreSQL refuses to run as root.
        self.user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if self.user:
            shutil.chown(folder, self.user)
            shutil.chown(folder / "password", self.user)
        options = ["--no-sync", "--no-locale", "-E", "UTF8", "-U", "admin", "--pwfile=password"]
        self._run("initdb", *options, "--auth=reject")
        rules = "host all keeper 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"
        (self.data / "pg_hba.conf").write_text(rules)
        with (self.data / "postgresql.conf").open("a") as settings:
            settings.write(f"port = {self.port}\nlisten_addresses = '127.0.0.1'\n")
            settings.write("unix_socket_directories = ''\nfsync = off\n")

    def _run(self, program, *arguments):
        command = [self.programs / program, "-D", self.data, *arguments]
        subprocess.run(
            command, user=self.user, cwd=self.data.parent, check=True, stdout=subprocess.DEVNULL
        )

    def start(self):
        self._run("pg_ctl", "start", "--wait", "--log=server.log")

    def stop(self):
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def url(self, database, login="keeper"):
        return f"postgresql://{login}@127.0.0.1:{self.port}/{database}"

    def sql(self, statements, database="postgres"):
        """Run statements as the superuser."""
        import psycopg

        with psycopg.connect(self.url(database, f"admin:{self.password}"), autocommit=True) as one:
            one.execute(statements)

    def new_database(self, template="template1"):
        self.databases += 1
        self.sql(f"CREATE DATABASE parts{self.databases} OWNER keeper TEMPLATE {template}")
        return f"parts{self.databases}"


@pytest.fixture(scope="session")
def postgres():
    pytest.importorskip("psycopg", reason="the driver psycopg is not installed")
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    if not found:
        pytest.skip("PostgreSQL's server programs (initdb, pg_ctl) are not installed")
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("PG")]:
            patch.delenv(name)
        server = Postgres(Path(found).resolve().parent, Path(folder))
        server.start()
        try:
            server.sql("CREATE ROLE keeper LOGIN")
            yield server
        finally:
            server.stop()


@pytest.fixture(scope="session")
def small_original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    create_catalog(folder / "small.db", empty=True)
    import_files(folder / "small.db", [folder])
    return folder / "small.db"


@pytest.fixture(scope="session")
def small_database(postgres, small_original):
    """Return a function that resets one database, which is quicker than making another."""
    import psycopg

    url = postgres.url(postgres.new_database())
    api.copy_catalog(small_original, url)
    tables = [*Stored.metadata.tables, "alembic_version"]

    def run(statement):
        with psycopg.connect(url) as connection:
            connection.execute("".join(statement.format(table) for table in tables))
        return address_of(url)

    run("CREATE TABLE original_{0} AS TABLE {0};")
    return lambda: run("DELETE FROM {0}; INSERT INTO {0} TABLE original_{0};")


@pytest.fixture
def file_db(small_original, tmp_path):
    return shutil.copy(small_original, tmp_path / "parts.db")


@pytest.fixture
def server_db(small_database):
    return small_database()


@pytest.fixture(params=["file", "server"])
def db(request):
    """The small catalogue, for this test alone: once in a file and once on a server."""
    return request.getfixturevalue(f"{request.param}_db")


@pytest.fixture
def contents(db):
    """Return a function that gives all that is stored, to show that nothing changed."""

    def stored():
        if isinstance(db, Path):
            return db.read_bytes()
        with open_catalog(db) as catalog:
            tables = Stored.metadata.tables.values()
            return [sorted(map(repr, catalog.connection.execute(t.select()))) for t in tables]

    return stored


@pytest.fixture
def starter_copy(tmp_path):
    with open_catalog() as catalog:
        return shutil.copy(catalog.path, tmp_path / "starter.db")


@pytest.fixture
def load(db, write):
    """Import texts as the files 1.csv, 2.csv and so on."""

    def load_texts(*texts, **options):
        files = [write(f"{number}.csv", text) for number, text in enumerate(texts, 1)]
        return import_files(db, files, **options)

    return load_texts


@pytest.fixture
def ask(db):
    """Open the catalogue afresh and return one attribute, or what one method returns."""

    def answer(name, *arguments):
        with open_catalog(db) as catalog:
            found = getattr(catalog, name)
            return found(*arguments) if callable(found) else found

    return answer


@pytest.fixture
def command(relopt, db):
    """Run `relopt catalog ...` on the catalogue."""
    return lambda *arguments: relopt("catalog", *arguments, "--catalog", db)
