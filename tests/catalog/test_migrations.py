"""File formats: the first one, older ones and newer ones."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from relopt.catalog.changes.history import history, undo
from relopt.catalog.storage import database
from relopt.catalog.storage.address import address_of
from relopt.catalog.storage.migrations import upgrade
from relopt.catalog.storage.schema import FORMAT, Stored
from relopt.catalog.store import open_catalog

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format1" / "catalog.sql"
FORMAT_2 = Path(__file__).parents[1] / "fixtures" / "format2" / "catalog.sql"


@pytest.fixture
def db(file_db):
    return file_db


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return list(connection.iterdump())


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Pretend to be a release with one more migration, made of the given statements."""

    def pretend(*statements):
        scripts = shutil.copytree(upgrade.SCRIPTS, tmp_path / "scripts")
        (scripts / "versions" / "next.py").write_text(
            f"from alembic import op\nrevision, down_revision = '{FORMAT + 1:04}', '{FORMAT:04}'\n"
            f"def upgrade():\n    for one in {statements}: op.execute(one)\n"
        )
        monkeypatch.setattr(upgrade, "SCRIPTS", scripts)
        monkeypatch.setattr(database, "FORMAT", FORMAT + 1)

    return pretend


@pytest.mark.parametrize("on_server", [False, True])
def test_the_migrations_make_what_the_models_declare(request, tmp_path, on_server):
    if on_server:
        postgres = request.getfixturevalue("postgres")
        address = address_of(postgres.url(postgres.new_database()))
    else:
        (address := tmp_path / "migrated.db").touch()
    with database.database_at(address).connect() as connection:
        upgrade.upgrade(connection)
        connection.commit()
        context = MigrationContext.configure(connection)
        assert compare_metadata(context, Stored.metadata) == []
        assert int(context.get_current_revision()) == FORMAT
    with open_catalog(address) as catalog:
        assert catalog.groups() == ()


def test_an_older_file_is_backed_up_and_migrated(db, command, next_release):
    before = dump(db)
    next_release("ALTER TABLE types ADD COLUMN colour TEXT")
    run = command("list")
    backup = db.with_name(f"parts.db.format{FORMAT}.bak")
    assert (run.code, dump(backup)) == (0, before)
    assert backup.name in run.err
    assert "colour" in "".join(dump(db))
    assert command("list").err == ""


def test_a_failed_migration_changes_nothing(db, next_release):
    before = dump(db)
    next_release("ALTER TABLE types ADD COLUMN colour TEXT", "NONSENSE")
    with pytest.raises(Exception, match="NONSENSE"):
        database.bring_up_to_date(db)
    assert dump(db) == before


def test_a_newer_file_is_refused_untouched(db, command):
    with closing(sqlite3.connect(db)) as connection:
        connection.executescript("UPDATE alembic_version SET version_num = '9999'")
    before = db.read_bytes()
    run = command("set", "r-0603", "pins=3")
    assert (run.code, db.read_bytes()) == (1, before)
    assert "newer release" in run.err


def test_opening_a_current_file_does_not_load_alembic(db):
    script = (
        "import sys; from relopt.catalog.store import open_catalog\n"
        "with open_catalog(sys.argv[1]) as catalog: catalog.require('r-0603')\n"
        "sys.exit('alembic' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, db], check=True)


def restored(dumped, folder):
    with closing(sqlite3.connect(folder / "stored.db")) as connection:
        connection.executescript(dumped.read_text(encoding="utf-8"))
    return folder / "stored.db"


@pytest.mark.parametrize("protection", ["mode", "mount"])
def test_a_read_only_format_1_catalogue_opens_whole(relopt, tmp_path, monkeypatch, protection):
    path, connect = restored(FORMAT_1, tmp_path), sqlite3.connect
    before = path.read_bytes()
    if protection == "mode":
        path.chmod(0o444)
    else:
        monkeypatch.setattr(
            sqlite3, "connect", lambda name, **how: connect(name.replace("=rw", "=ro"), **how)
        )

    def catalog(*words):
        return relopt("catalog", *words, "--catalog", path)

    history = catalog("history", "--format", "json")
    assert [entry["number"] for entry in history.json["history"]] == [4, 3, 2, 1]
    assert (history.err, history.json["history"][0]["revision"]) == ("", "d66e33b03f10")
    assert catalog("show", "TEST-R", "--format", "json").json["lambda0_fit"] == 3
    assert "read-only" in catalog("undo").err
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


def test_a_format_1_catalogue_still_opens(tmp_path):
    path = restored(FORMAT_1, tmp_path)
    with open_catalog(path) as catalog:
        part, (offer,) = catalog.by_mpn("test-r"), catalog.offers("TEST-R")
        assert (part.lambda0_fit, part.ratings) == (3, {"power_w": 0.125})
        assert (part.kp.at(1, 85), part.ke.ke["mobile"]) == (pytest.approx(3), 2.5)
        assert (offer.breaks, offer.pack_size, offer.price_per) == (((50, 2),), 50, "pack")
        assert catalog.exchange_rate(offer.currency) == 1.25
        assert (catalog.revision, catalog.stored_costs) == ("d66e33b03f10", {})
    undo(path)
    with open_catalog(path) as catalog:
        assert catalog.require("TEST-R").lambda0_fit == 2


def test_a_format_2_catalogue_still_opens(tmp_path):
    path = restored(FORMAT_2, tmp_path)
    with open_catalog(path) as catalog:
        assert catalog.require("r-0805").parameters == {"tcr_ppm": "100"}
        assert [cost.amount for cost in catalog.stored_costs.values()] == [2, 5]
        (listing,) = catalog.listings.by_numbers(["test-r"])["test-r"]
        assert (listing.breaks, listing.fee, listing.stock) == (((10, 0.25),), 7, 40)
        assert listing.ratings == {"power_w": 0.125}
        before_second_sync = list(history(catalog))[1].revision
    undo(path)
    with open_catalog(path) as catalog:
        assert catalog.listings.by_numbers(["A-1"])["A-1"][0].breaks == ((10, 0.5),)
        assert catalog.revision == before_second_sync
