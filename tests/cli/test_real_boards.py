"""Whole commands on the examples, and on real boards where those are at hand."""

import json

import pytest
from pytest import approx

from relopt.design.file.reading import examples


@pytest.mark.parametrize("name", examples())
def test_each_example_meets_the_target_in_its_own_folder(relopt, monkeypatch, name):
    monkeypatch.chdir(examples()[name])
    result = relopt("choose", "--target", 0.99, "--format", "json").json
    assert result["status"] == "optimal" and result["reliability"] >= 0.99


def test_the_strain_gauge_meets_its_target_with_orderable_parts(relopt):
    result = relopt(
        "choose", "--example", "strain-gauge", "--target", 0.99, "--format", "json"
    ).json
    assert result["as_built"]["reliability"] < 0.99 <= result["reliability"]
    assert result["changes"] and all(change["after"]["mpn"] for change in result["changes"])
    assert sum(line["quantity"] for line in result["lines"]) >= 60


def test_battery_management_board(relopt, shared):
    command = (
        "choose",
        shared / "boms" / "kicad9_bms_c1.csv",
        "--target",
        0.99,
        "--hours",
        500,
        "--format",
        "json",
    )
    run = relopt(*command)
    assert run.json["status"] == "optimal" and run.json["reliability"] >= 0.99
    assert sum(line["quantity"] for line in run.json["lines"]) == 166
    assert sum(len(entry["refs"]) for entry in run.json["excluded"]) == 43
    assert relopt(*command).out == run.out


@pytest.mark.parametrize("index", range(18))
def test_every_real_bom_is_optimised_and_read_back(relopt, shared, tmp_path, index):
    method = ("lambda", "fides", "mil217f", "vita51")[index % 4]
    entry = json.loads((shared / "boms" / "manifest.json").read_text(encoding="utf-8"))["files"][
        index
    ]
    path, flags = shared / "boms" / entry["name"], ("--method", method, "--format", "json")
    built = relopt("predict", path, *flags).json
    assert sum(line["quantity"] for line in built["lines"]) == entry["truth"]["fitted"]
    chosen = relopt(
        "choose",
        path,
        "--budget",
        1.5 * built["cost"] + 2 * built["one_off_cost"],
        "--change-cost",
        0,
        "-o",
        tmp_path / "new.csv",
        *flags,
    ).json
    assert chosen["status"] == "optimal"
    assert all(change["after"]["mpn"] for change in chosen["changes"])
    # Some give only sellers' codes, or no footprints, so no number can be known to fit.
    is_ill_known = any("only for a repair" in warning for warning in chosen["warnings"])
    # The handbook gives nothing for an automotive grade, and a guessed stress buys few ratings.
    may_stay = is_ill_known or method in ("mil217f", "vita51")
    assert chosen["reliability"] > built["reliability"] or (may_stay and not chosen["changes"])
    again = relopt("predict", tmp_path / "new.csv", *flags).json
    for key in ("failure_rate_fit", "cost"):
        assert again[key] == approx(chosen[key], rel=1e-12)
