"""A small catalogue of made-up test data, and shorthands for changing and reading it."""

import shutil

import pytest

from relopt.catalog.changes.importing import import_files
from relopt.catalog.changes.starter import create_catalog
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


@pytest.fixture(scope="session")
def small_original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    create_catalog(folder / "small.db", empty=True)
    import_files(folder / "small.db", [folder])
    return folder / "small.db"


@pytest.fixture
def db(small_original, tmp_path):
    """A copy of the small catalogue for this test alone."""
    return shutil.copy(small_original, tmp_path / "parts.db")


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
