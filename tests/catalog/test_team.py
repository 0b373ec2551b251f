"""One catalogue for several people: in a file or on a server, and what only a server has."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import event

from relopt import api
from relopt.catalog.storage import cache
from relopt.catalog.suppliers.storing import store_list
from relopt.plugins.supply import Listing

SECRET = "s3cr3t"
BOM = "ref,value,type,op_power\nR1,1k,r-0603,0.05\nR2,2k,r-0805,0.1\n"
LISTED = Listing(
    seller="Acme", sku="A1", mpn="TEST-1", breaks=((1, 0.5),), currency="USD", stock=2_000_000_000
)
STALLING_IMPORT = """
import sys
from relopt import api

def stall(step, done, total):
    if step == "Saving":
        print("stalled", flush=True)
        sys.stdin.read()

api.import_files(sys.argv[1], sys.argv[2], progress=stall)
"""


@pytest.fixture
def types(write):
    def file_of(prefix, count=50):
        rows = "".join(f"{prefix}{n},generic,1,1\n" for n in range(count))
        return write(f"{prefix}.csv", "id,family,lambda0_fit,price\n" + rows)

    return file_of


@pytest.fixture(scope="session")
def logins(postgres):
    postgres.sql(
        f"CREATE ROLE designer LOGIN PASSWORD '{SECRET}'; "
        f"CREATE ROLE anna LOGIN PASSWORD '{SECRET}'"
    )


@pytest.fixture
def login(postgres, logins, server_db):
    """Return the catalogue's URL for a login. The rights are those that the guide grants."""
    name = str(server_db).rpartition("/")[2]
    postgres.sql(
        "GRANT SELECT ON ALL TABLES IN SCHEMA public TO designer; "
        "GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO anna",
        name,
    )
    return lambda role, password=SECRET: postgres.url(name, f"{role}:{password}")


def test_a_run_reads_the_revision_that_it_opened(db, write):
    def figures(catalog, meanwhile=lambda: None):
        design = api.load_design(write("bom.csv", BOM), catalog)
        meanwhile()
        found = api.predict(design)
        return found.failure_rate_fit, found.cost, catalog.revision

    change = write("change.csv", "id,lambda0_fit,price\nr-0603,500,0.001\n")
    with api.open_catalog(db) as catalog:
        before = figures(catalog)
    with api.open_catalog(db) as early, api.open_catalog(db) as overtaken:
        assert figures(overtaken, lambda: api.import_files(db, change)) == before
        api.set_fields(db, "r-0603", {"lambda0_fit": 7, "group": "other"})
        api.remove_record(db, "r-0805")
        api.add_record(db, "new", {"family": "generic", "lambda0_fit": 1})
        assert (figures(early), early.get("new")) == (before, None)
        api.set_fields(db, "c-16v", {"lambda0_fit": 99})
        assert api.look_up(early, "c-16v").part.lambda0_fit == 5
        assert [entry.number for entry in api.catalog_history(early)] == [2, 1]
    assert api.look_up(db, "r-0603").part.lambda0_fit == 7


def test_a_run_never_sees_the_listings_of_a_later_sync(file_db, server_db):
    with api.open_catalog(file_db) as in_file, api.open_catalog(server_db) as on_server:
        for address in (file_db, server_db):
            store_list(address, [LISTED], "sync")
        assert on_server.listings.sellers() == ()
        with pytest.raises(api.InputError, match="during this run"):
            in_file.listings.sellers()
        api.undo(file_db)  # The refused query left no lock behind.
        assert in_file.require("r-0603").lambda0_fit == 2


def test_eight_imports_at_once_all_land(db, types):
    files, start = [types(prefix) for prefix in "abcdefgh"], threading.Barrier(8)

    def run(file):
        start.wait()
        return api.import_files(db, file).changed

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(run, files)) == [100] * 8
    entries = api.catalog_history(db)
    assert [entry.number for entry in entries] == list(range(10, 0, -1))
    assert api.list_types(db, family="generic").total == 400
    for _ in files:
        api.undo(db)
    assert api.catalog_history(db)[0].revision == entries[8].revision


def test_a_waiting_writer_says_so_and_builds_on_the_others_change(db, types, caplog, monkeypatch):
    for module in ("sqlite", "postgres"):
        monkeypatch.setattr(f"relopt.catalog.storage.engines.{module}.SILENT_WAIT_SECONDS", 0.01)
    told = threading.Event()
    caplog.handler.addFilter(lambda record: told.set() or True)
    with ThreadPoolExecutor(1) as pool:
        waiting = []

        def rival(step, done, total):
            if step == "Saving":
                waiting.append(pool.submit(api.set_fields, db, "a0", {"pins": 3}))
                assert told.wait(30)

        api.import_files(db, types("a", 1), progress=rival)
        assert waiting[0].result().changed == 1
    assert "Waiting" in caplog.text


def test_a_client_killed_in_an_import_changes_nothing(server_db, types):
    command = [sys.executable, "-c", STALLING_IMPORT, str(server_db), types("a")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"stalled"
        process.kill()
    api.import_files(server_db, types("b", 1))
    assert api.list_types(server_db, family="generic").total == 1


def test_a_server_stopped_in_an_import_keeps_the_catalogue_whole(postgres, server_db, types):
    before = api.list_types(server_db)

    def stop(step, done, total):
        if step == "Saving":
            postgres.stop()

    try:
        with pytest.raises(api.InputError, match="connection to the server was lost"):
            api.import_files(server_db, types("a"), progress=stop)
        with pytest.raises(api.InputError, match="cannot reach the server"):
            api.list_types(server_db)
    finally:
        postgres.start()
    assert api.list_types(server_db) == before


def test_a_reader_runs_designs_as_on_a_file_and_changes_nothing(relopt, login, file_db, write):
    bom, url = write("bom.csv", BOM), login("designer")
    for words in ("predict", "choose --target 0.9999", "frontier", "compare --what-if temp=60"):
        runs = [
            relopt(*words.split(), bom, "--catalog", catalog, "--format", "csv")
            for catalog in (url, file_db)
        ]
        assert (runs[0].code, runs[0].out) == (0, runs[1].out), runs[0].err
    change = ("catalog", "import", write("a.csv", "id,pins\nr-0603,3\n"), "--catalog", url)
    assert "pins: 2 → 3" in relopt(*change, "--dry-run").out
    assert "read-only" in relopt(*change).err


def test_no_result_holds_the_password(relopt, login, write, tmp_path):
    bom, url = write("bom.csv", BOM), login("designer")
    what_if = ("--what-if", f"catalog={url}", "--catalog", url, "--format", "json")
    runs = [
        relopt("predict", bom, "--catalog", url, "-o", write("out.json", "")),
        relopt("compare", bom, *what_if),
        relopt("catalog", "copy", tmp_path / "copy.db", "--catalog", url),
    ]
    assert [run.code for run in runs] == [0, 0, 0]
    with api.open_catalog(url) as catalog:
        said = [*map(repr, runs), (tmp_path / "out.json").read_text(), repr(catalog.path)]
    assert SECRET not in "".join(said)


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("postgresql://designer:wrong-SECRET@PLACE", "refused the login"),
        ("postgresql://designer@PLACE?password=wrong-SECRET", "refused the login"),
        ("postgresql://designer:SECRET@PLACE-typo", "does not exist"),
        ("postgresql://designer:a@SECRET@PLACE", "%40"),
        ("postgresql://PLACE?password=a@SECRET", "%40"),
        ("postgresql://designer:a/SECRET@PLACE", "%2F"),
        ("postgresql://designer:SECRET%zz@PLACE", "%25"),
        ("postgresql://designer:SECRET@PLACE?colour=red", "cannot be read"),
        ("postgresql:/designer:SECRET@PLACE", "neither a file nor"),
        ("mysql://designer:SECRET@PLACE", "neither a file nor"),
        ("user=designer password=SECRET", "neither a file nor"),
    ],
)
def test_a_failed_login_is_one_line_without_the_password(relopt, logins, server_db, url, words):
    url = url.replace("SECRET", SECRET).replace("PLACE", str(server_db).partition("@")[2])
    run = relopt("catalog", "list", "--catalog", url)
    assert (run.code, run.err.count("\n")) == (1, 1)
    assert words in run.err and SECRET not in run.err


def test_the_password_may_come_from_libpq(login, monkeypatch):
    monkeypatch.setenv("PGPASSWORD", SECRET)
    monkeypatch.setenv("RELOPT_CATALOG", login("designer").replace(f":{SECRET}", ""))
    with api.open_catalog() as catalog:
        assert catalog.require("r-0603").lambda0_fit == 2


def test_a_missing_driver_is_named(relopt, server_db, monkeypatch):
    monkeypatch.delitem(sys.modules, "relopt.catalog.storage.engines.postgres")
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert "relopt[postgres]" in relopt("catalog", "list", "--catalog", server_db).err


def test_a_newer_schema_is_refused(postgres, relopt, server_db):
    name = str(server_db).rpartition("/")[2]
    postgres.sql("UPDATE alembic_version SET version_num = '9999'", name)
    assert "newer release" in relopt("catalog", "list", "--catalog", server_db).err


def test_only_init_makes_a_catalogue_and_never_among_strange_tables(postgres, relopt):
    name = postgres.new_database()

    def catalog(*words):
        return relopt("catalog", *words, "--catalog", postgres.url(name))

    assert "catalog init" in catalog("list").err
    postgres.sql("CREATE TABLE settings (theirs int)", name)
    assert "left as it is" in catalog("init", "--empty").err
    postgres.sql("DROP TABLE settings", name)
    assert [catalog("init", "--empty").code for _ in range(2)] == [0, 1]
    assert catalog("list").out == "0 types.\n"


def test_undo_names_the_author_and_asks_about_anothers_change(
    relopt, login, server_db, monkeypatch
):
    api.set_fields(login("anna"), "r-0603", {"pins": 3})
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr("relopt.cli.catalog.editing.confirm", lambda *_, **how: sys.exit(1))
    declined = relopt("catalog", "undo", "--catalog", server_db)
    assert (declined.code, api.look_up(server_db, "r-0603").part.pins) == (1, 3)
    assert "change 3 by anna" in declined.err
    assert relopt("catalog", "undo", "--catalog", login("anna")).code == 0


def test_undo_spares_a_change_that_came_after_it_was_announced(db, contents):
    entry, _ = api.next_undo(db)
    api.set_fields(db, "r-0603", {"pins": 3})
    before = contents()
    with pytest.raises(api.InputError, match="newest change is now 3"):
        api.undo(db, number=entry.number)
    assert contents() == before


def test_a_catalogue_moves_to_a_server_and_back_with_its_history(postgres, file_db, tmp_path):
    def everything(path):
        return api.list_types(path), api.catalog_history(path), api.look_up(path, "TEST-1")

    api.set_fields(file_db, "r-0603", {"stock": 10**12, "param_note": 'tab\\t "Я"'}, reason="a\nb")
    store_list(file_db, [LISTED], "sync")
    url = postgres.url(postgres.new_database())
    api.copy_catalog(file_db, url)
    api.copy_catalog(url, back := tmp_path / "back.db")
    assert everything(file_db) == everything(url) == everything(back)
    assert api.undo(url) and api.undo(url)
    assert api.catalog_history(url)[0].revision == api.catalog_history(back)[2].revision
    for taken in (url, back):
        with pytest.raises(api.InputError, match="already"):
            api.copy_catalog(file_db, taken)


@pytest.mark.parametrize("few_records", [0, cache.FEW_RECORDS])
def test_the_queries_of_choose_do_not_grow_with_the_lines(
    server_db, write, monkeypatch, few_records
):
    monkeypatch.setattr(cache, "FEW_RECORDS", few_records)
    parts = (f"p{n},resistor,r-0603,g{n},N-{n},{n + 1}000,0.01,Acme,S-{n}\n" for n in range(60))
    header = "id,family,series,group,mpn,value,price,supplier,sku\n"
    api.import_files(server_db, write("parts.csv", header + "".join(parts)))

    def queries(count):
        rows = (
            f"R{n}1,,N-{n},\nR{n}2,,S-{n + 30},\nR{n}3,{n + 1}k,UNKNOWN-{n},0603\n"
            for n in range(1, count)
        )
        asked, bom = [], write("bom.csv", "ref,value,mpn,package\n" + "".join(rows))
        with api.open_catalog(server_db) as catalog:
            event.listen(catalog.connection, "before_cursor_execute", lambda *q: asked.append(q[2]))
            assert api.choose(api.load_design(bom, catalog, target=0.9)).status == "optimal"
        return asked

    assert len(queries(30)) == len(queries(3))
