"""The Python names do what the commands do."""

import json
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


def test_every_result_has_a_document_and_spares_its_inputs(path, bom, write, tmp_path):
    lives, target = write("lives.csv", "time\n5\n7\n9"), tmp_path / "result.json"
    with api.open_catalog(str(path)) as catalog:
        design = api.load_design(bom, catalog, target=0.997)
        prediction, choice = api.predict(design), api.choose(design)
        results = [prediction, choice, api.frontier(design), api.compare(prediction, choice)]
        results += [api.allocate(design), api.analog(design, 8, 1000)]
        for result in (*results, api.indicators(prediction), api.fit(lives)):
            api.write(result, str(target))
            assert json.loads(target.read_text(encoding="utf-8")) == api.to_dict(result)
        for result in results:
            api.write(result, tmp_path / "result.csv")
            with pytest.raises(api.InputError, match="never written over"):
                api.write(result, bom)
        with pytest.raises(api.InputError, match="cannot write the format"):
            api.write(results[-1], tmp_path / "result.html")
        with pytest.raises(api.InputError, match="a Design has no document"):
            api.to_dict(design)
        api.write(choice, tmp_path / "order.csv", order=True)
        assert (tmp_path / "order.csv").read_text(encoding="utf-8-sig").startswith("supplier,")
        with pytest.raises(api.InputError, match="no BOM meets the goal"):
            api.write(api.choose(api.load_design(bom, catalog, max_fit=1)), tmp_path / "new.csv")


def test_arguments_are_taken_in_their_natural_forms(path, bom, write, tmp_path):
    more = write("more.csv", "id,family,lambda0_fit\nc,generic,5")
    for one in (more, str(more)):
        assert api.import_files(str(path), one, dry_run=True).changed == 1
    api.set_fields(path, "a", {"price_breaks": ["1:2", "10:1"]})
    api.export_catalog(str(path), str(tmp_path / "text"))
    assert not [found for found in api.check_catalog(path) if found.level == "error"]
    with pytest.raises(api.InputError, match="open catalogue"):
        api.load_design(bom, path)
    with api.open_catalog(path) as catalog:
        assert catalog.offers("a")[0].breaks == ((1, 2), (10, 1))
        design = api.load_design(bom, catalog, plugins=object())
        assert len(api.to_dict(api.frontier(design, targets=0.99))["targets"]) == 1
        for times in (8760, "1y", ["1y"]):
            found = api.indicators(api.predict(design), times=times).reliability_at
            assert found == ((8760, approx(exp(-4000e-9 * 8760))),)
    assert api.analog(4, 8, "1y").mttf_hours == 17_520
    study = api.fit(write("lives.csv", "failures\n2\n1"), units=9, interval=100, duration=300)
    assert api.to_dict(study)["failures"] == 3
