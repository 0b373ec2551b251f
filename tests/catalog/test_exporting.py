"""Export, and import of an export."""

import pytest

from relopt.catalog.changes.importing import import_files
from relopt.catalog.changes.starter import create_catalog
from relopt.catalog.exporting import export
from relopt.catalog.store import open_catalog

AWKWARD = (
    "id,family,series,name,mpn,mtbf_hours,mass_g,knee_temp_c,param_x,rated_voltage_v,lifecycle\n"
    '=1+1,generic,,"Я, ""quoted""; \'so\'\n",007,3e6,1.234,-5,-x,1000,nrnd\n'
    "'tis,resistor,r-0603,'=A1,,,,,1.10,,\n",
    "type,supplier,sku,price_breaks,currency,pack_size,price_per,stock,date,estimated\n"
    "=1+1,@Acme,0012,1:1.234;1000:0.00001,EUR,50,pack,0,2026-01-31,yes\n",
    "currency,to_currency,rate\nEUR,GBP,1.125\n",
    "setting,value,estimated\ncurrency,GBP,\npart_cost,1.125 EUR,yes\nrespin_cost,0,\n",
)


def exported(path, target):
    with open_catalog(path) as catalog:
        export(catalog, target)
        return catalog.revision, {file.name: file.read_bytes() for file in target.glob("*.csv")}


@pytest.mark.parametrize("carrier", ["folder", "book.xlsx"])
def test_export_import_export_is_identical(load, db, tmp_path, carrier):
    load(*AWKWARD)
    check_round_trip(db, tmp_path, carrier)


def test_so_it_is_for_the_starter(starter_copy, tmp_path):
    check_round_trip(starter_copy, tmp_path, "folder")


def check_round_trip(db, tmp_path, carrier):
    exported(db, tmp_path / carrier)
    create_catalog(copy := tmp_path / "copy.db", empty=True)
    assert import_files(copy, [tmp_path / carrier]).warnings == []
    assert exported(copy, tmp_path / "second") == exported(db, tmp_path / "first")
    assert import_files(db, [tmp_path / carrier]).edits == []


def test_rows_are_sorted_and_no_cell_is_a_formula(load, db, tmp_path):
    load(*AWKWARD)
    _, files = exported(db, tmp_path / "out")
    ids = [line.split(",")[0] for line in files["types.csv"].decode().splitlines()[1:]]
    assert ids[2:] == sorted(ids[2:])
    assert "'=1+1" in ids


def test_a_file_in_place_of_the_folder_is_refused(command, write):
    target = write("taken", "mine")
    assert (command("export", target).code, target.read_text()) == (1, "mine")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("types.csv", "id,family,lambda0_fit\nmine,generic,1\n"),
        ("kp.csv", "kp_table,load,temperature_c,kp,source\nmine,1,25,1,me\n"),
        ("bom.xlsx", "not an export"),
    ],
)
def test_a_users_own_file_is_written_over_only_by_force(command, write, name, text):
    own = write(name, text)
    target = own if name.endswith(".xlsx") else own.parent
    before = sorted(own.parent.iterdir())
    run = command("export", target)
    assert (run.code, own.read_text(), sorted(own.parent.iterdir())) == (1, text, before)
    assert name in run.err and "--force" in run.err
    assert command("export", target, "--force").code == 0
    assert own.read_bytes() != text.encode()


@pytest.mark.parametrize("name", ["folder", "book.xlsx"])
def test_an_earlier_export_is_written_over(command, load, tmp_path, name):
    load(*AWKWARD)
    assert [command("export", tmp_path / name).code for _ in range(2)] == [0, 0]


def test_so_is_an_export_by_the_first_release_or_one_saved_by_a_spreadsheet(command, tmp_path):
    command("export", folder := tmp_path / "out")
    (folder / "settings.csv").write_text("setting,value\ncurrency,USD\n")
    types = folder / "types.csv"
    types.write_text(types.read_text().replace(",", ";"), encoding="utf-8-sig", newline="\r\n")
    assert command("export", folder).code == 0


def test_the_catalogue_itself_is_never_written_over(relopt, file_db):
    path = file_db.rename(file_db.with_name("parts.xlsx"))
    before = path.read_bytes()
    run = relopt("catalog", "export", path, "--force", "--catalog", path)
    assert (run.code, path.read_bytes()) == (1, before)
