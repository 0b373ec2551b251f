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
    "setting,value\ncurrency,GBP\n",
)


def exported(path, target):
    with open_catalog(path) as catalog:
        export(catalog, target)
        return catalog.revision, {file.name: file.read_bytes() for file in target.glob("*.csv")}


@pytest.mark.parametrize(
    ("content", "carrier"), [("awkward", "folder"), ("awkward", "book.xlsx"), ("starter", "folder")]
)
def test_export_import_export_is_identical(load, db, starter_copy, tmp_path, carrier, content):
    if content == "starter":
        db = starter_copy
    else:
        load(*AWKWARD)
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
