"""The Python names do what the commands do."""

from math import exp

import pytest
from pytest import approx

from relopt import api

TYPES = "id,family,group,lambda0_fit,price\na,generic,g,1000,1\nb,generic,g,400,3\n"


@pytest.fixture
def path(tmp_path, write):
    api.create_catalog(tmp_path / "parts.db", empty=True)
    api.import_files(tmp_path / "parts.db", [str(write("types.csv", TYPES))])
    return tmp_path / "parts.db"


@pytest.fixture
def bom(write):
    return write("bom.csv", "ref,type,block\nA1,a,left\nA2 A3 A4,a,right")


@pytest.mark.parametrize(
    ("command", "flags", "settings"),
    [
        ("predict", ("--hours", "2y"), {"hours": "2y"}),
        ("choose", ("--max-fit", 3500), {"max_fit": 3500}),
        ("frontier", (), {}),
        ("allocate", ("--target", 0.99), {"target": 0.99}),
    ],
)
def test_a_call_gives_the_commands_document(relopt, path, bom, command, flags, settings):
    printed = relopt(command, bom, *flags, "--catalog", path, "--format", "json").json
    with api.open_catalog(path) as catalog:
        result = getattr(api, command)(api.load_design(str(bom), catalog, **settings))
        assert api.to_dict(result) == printed


def test_results_are_written_and_compared(path, bom, tmp_path):
    with api.open_catalog(path) as catalog:
        design = api.load_design(bom, catalog, max_fit=3500)
        choice = api.choose(design)
        assert (choice.chosen.reliability, choice.chosen.cost) == approx((exp(-0.0034), 6))
        api.write(choice, tmp_path / "saved.json")
        assert api.compare(api.predict(design), tmp_path / "saved.json").extra_cost == approx(2)
        assert api.analog(design, 8, 1000).mttf_hours == 2000
        with pytest.raises(api.InputError, match="never written over"):
            api.write(choice, bom)


def test_a_misspelt_setting_is_an_error(path, bom):
    with api.open_catalog(path) as catalog, pytest.raises(api.InputError, match="'target'"):
        api.load_design(bom, catalog, traget=0.99)


def test_keeping_a_catalogue(path, tmp_path):
    assert api.set_fields(path, "a", {"lambda0_fit": 700}).changed == 1
    with api.open_catalog(path) as catalog:
        api.export_catalog(catalog, tmp_path / "text")
        assert not [found for found in api.check_catalog(catalog) if found.level == "error"]
    api.undo(path)
    assert api.import_files(path, (tmp_path / "text").iterdir(), dry_run=True).changed == 1
    with api.open_catalog(path) as catalog:
        assert catalog.get("a").lambda0_fit == 1000
    with pytest.raises(api.InputError, match="exists already"):
        api.create_catalog(path)


def test_from_life_data_to_the_catalogue(path, write, tmp_path):
    data = write("lives.csv", "time,state,count\n1000,failed,2\n2000,survived,49")
    study = api.fit(data, time_unit="h")
    api.write(study, tmp_path / "fit.json")
    assert api.to_dict(study)["failures"] == 2
    # Two failures in 100,000 unit-hours.
    assert api.save_fit(study, path, "a", temp_c=25).lambda0_fit == approx(20_000)
