"""A catalogue file survives crashes, rivals and mistaken paths."""

import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from functools import partial
from pathlib import PureWindowsPath

import pytest

from relopt import api
from relopt.catalog.storage.engines import sqlite
from relopt.catalog.store import open_catalog
from relopt.tables.errors import InputError

RELOPT = [sys.executable, "-c", "from relopt.cli.main import main; main()"]

# The small cache makes SQLite write into the file before the commit, as a huge import would.
STALLING_IMPORT = """
import sys
from pathlib import Path
from relopt.catalog.changes import importing
from relopt.catalog.storage import transaction

begin = transaction.Transaction.__init__

def begin_with_small_cache(self, connection):
    begin(self, connection)
    connection.exec_driver_sql("PRAGMA cache_size = 1")

def stall(step, done, total):
    if step == "Saving":
        print("stalled", flush=True)
        sys.stdin.read()

transaction.Transaction.__init__ = begin_with_small_cache
importing.import_files(Path(sys.argv[1]), [sys.argv[2]], progress=stall)
"""


@pytest.fixture
def db(file_db):
    return file_db


def types_text(prefix, count):
    return "id,family,lambda0_fit\n" + "".join(f"{prefix}{n},generic,1\n" for n in range(count))


def run_together(*commands):
    running = [
        subprocess.Popen([*RELOPT, *map(str, one)], stdout=subprocess.PIPE) for one in commands
    ]
    outputs = [process.communicate()[0] for process in running]
    assert [process.returncode for process in running] == [0] * len(commands)
    return outputs


def test_a_process_killed_in_mid_import_leaves_the_catalogue_as_it_was(db, write, ask):
    before = db.read_bytes()
    command = [sys.executable, "-c", STALLING_IMPORT, db, write("a.csv", types_text("a", 2000))]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"stalled"
        process.kill()
    assert db.read_bytes() != before, "the kill came too early to prove anything"
    assert ask("get", "a0") is None
    assert db.read_bytes() == before


def test_a_writer_that_cannot_wait_gets_a_clear_message(db, command, monkeypatch):
    monkeypatch.setattr(sqlite, "WAIT_SECONDS", 0.01)
    with closing(sqlite3.connect(db, isolation_level=None)) as rival:
        rival.execute("BEGIN IMMEDIATE")
        run = command("set", "r-0603", "pins=3")
        assert command("list").code == 0
    assert run.code == 1
    assert "another process is changing the catalogue" in run.err


def test_two_first_uses_at_once_get_the_same_starter(tmp_path):
    listing = ["catalog", "list", "--format", "json", "--catalog", tmp_path / "new.db"]
    first, second = run_together(listing, listing)
    assert first == second
    assert [file.name for file in tmp_path.iterdir()] == ["new.db"]


def test_a_read_only_catalogue_serves_choose(db, relopt, command, write, monkeypatch):
    db.chmod(0o444)
    if os.access(db, os.W_OK):  # Permissions do not bind root, so have SQLite refuse instead.
        connect = sqlite3.connect
        monkeypatch.setattr(
            sqlite3, "connect", lambda name, **how: connect(name.replace("=rw", "=ro"), **how)
        )
    before = db.read_bytes()
    bom = write("bom.csv", "ref,value,type,op_power\nR1,1k,r-0805,0.01\n")
    run = relopt("choose", bom, "--target", "0.9", "--catalog", db, "--format", "json")
    assert run.json["status"] == "optimal"
    assert command("import", write("a.csv", types_text("a", 1)), "--dry-run").code == 0
    assert "read-only" in command("set", "r-0603", "pins=3").err
    assert db.read_bytes() == before


@pytest.mark.parametrize("content", ["text", "empty", "database"])
@pytest.mark.parametrize("words", ["init", "list", "set r-0603 pins=3", "undo", "update"])
def test_a_file_that_is_not_a_catalogue_is_never_modified(relopt, tmp_path, content, words):
    path = tmp_path / "other.db"
    path.write_text("ref,value\n" * (content == "text"))
    if content == "database":
        with closing(sqlite3.connect(path)) as other:
            other.executescript("PRAGMA journal_mode = WAL; CREATE TABLE types (id)")
    before = path.read_bytes()
    run = relopt("catalog", *words.split(), "--catalog", path)
    assert run.code == 1
    assert "left as it is" in run.err
    assert (path.read_bytes(), [file.name for file in tmp_path.iterdir()]) == (before, ["other.db"])


def test_a_damaged_catalogue_is_named_as_such(db, command):
    db.write_bytes(db.read_bytes()[:5000])
    assert "damaged" in command("list").err


def test_the_library_makes_only_the_default_catalogue(tmp_path):
    with pytest.raises(InputError, match="no such catalogue"), open_catalog(tmp_path / "typo.db"):
        pass
    assert [file.name for file in tmp_path.iterdir()] == []


def test_opening_does_not_drop_the_lock_of_a_writer_in_the_same_process(db, write):
    probe = (
        "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"
    )
    errors = []

    def open_and_probe(step, done, total):
        if step == "Saving":
            with open_catalog(db):
                pass
            errors.append(
                subprocess.run([sys.executable, "-c", probe, db], capture_output=True).stderr
            )

    api.import_files(db, write("a.csv", types_text("a", 1)), progress=open_and_probe)
    assert b"database is locked" in errors[0]


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_a_waiting_writer_says_so_and_stops_at_ctrl_c(db):
    command = [*RELOPT, "catalog", "set", "r-0603", "pins=3", "--catalog", db]
    # A test run in the background inherits the order to ignore Ctrl-C.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with closing(sqlite3.connect(db, isolation_level=None)) as rival:
        rival.execute("BEGIN IMMEDIATE")
        with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=listen) as process:
            assert b"Waiting" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(sqlite.WAIT_SECONDS / 2) != 0


def test_a_network_share_is_named_with_no_authority():
    # SQLite's "URI Filenames", 3.1: the authority must be blank or "localhost".
    share, drive = PureWindowsPath(r"\\server\share\a b.db"), PureWindowsPath(r"C:\parts.db")
    assert sqlite.uri_of(share) == "file:////server/share/a%20b.db"
    assert sqlite.uri_of(drive) == "file:///C:/parts.db"


def test_the_draft_of_a_crashed_first_use_is_cleared_away(tmp_path):
    crash = (
        "import os, pathlib, sys; from relopt import api\n"
        "pathlib.Path.hardlink_to = lambda *_: os._exit(9)\n"
        "api.create_catalog(sys.argv[1], empty=True)"
    )
    subprocess.run([sys.executable, "-c", crash, tmp_path / "new.db"])
    assert [file.name[0] for file in tmp_path.iterdir()] == ["."]
    api.create_catalog(tmp_path / "new.db", empty=True)
    assert [file.name for file in tmp_path.iterdir()] == ["new.db"]


def test_a_full_disk_at_first_use_names_the_catalogue(tmp_path, monkeypatch):
    connect = sqlite3.connect

    def connect_with_little_room(name, **how):
        connection = connect(name, **how)
        if name != ":memory:":
            connection.execute("PRAGMA max_page_count = 2")
        return connection

    monkeypatch.setattr(sqlite3, "connect", connect_with_little_room)
    with pytest.raises(InputError, match=r"new\.db: the disk is full"):
        api.create_catalog(tmp_path / "new.db", empty=True)
    assert list(tmp_path.iterdir()) == []
