"""Swaps that real boards showed to be wrong, on the starter catalogue."""

import pytest

from relopt import api
from relopt.optimizer.options.candidates import Candidates
from relopt.optimizer.options.interchange import Miss
from relopt.purchasing.prices import Prices


@pytest.fixture
def candidates(write):
    def of(row):
        path = write("bom.csv", f"ref,value,package,type,op_voltage\n{row}")
        with api.open_catalog() as catalog:
            design = api.load_design(path, catalog)
            found = Candidates(design, Prices(design).namer).of(design.lines[0])
            return [part for part in found if not isinstance(part, Miss)]

    return of


def test_a_three_pin_diode_keeps_its_package(candidates):
    parts = candidates("D1,BAV199,,diode-switching-sot-23,2.5")
    assert {part.package for part in parts} == {"SOT-23"}


def test_a_small_zener_does_not_become_a_power_one(candidates):
    assert max(p.ratings["power_w"] for p in candidates("D1,5V1,,zener-sod-123-0.5w,")) == 1


def test_a_crystal_load_capacitor_keeps_its_case(candidates):
    assert {part.package for part in candidates("C1,18p,0402,,3")} == {"0402"}
    assert len({part.package for part in candidates("C1,1n,0402,,3")}) > 1


def test_a_lightly_loaded_resistor_keeps_most_of_its_pulse_rating(candidates):
    assert min(part.ratings["power_w"] for part in candidates("R1,10R,2512,,0.1")) >= 0.5
    assert min(part.ratings["power_w"] for part in candidates("R1,10R 5W,,,0.1")) >= 5


@pytest.mark.parametrize("row", ["Q1,BC547,TO-92,,", "Q1,BSS123,SOT-23,,", "D1,SS14,SMA,,"])
def test_a_part_of_unknown_ratings_can_still_be_screened(candidates, row):
    assert {part.grade for part in candidates(row)} == {"automotive", "screened"}


def test_a_grade_that_the_row_asks_for_is_kept(candidates):
    grades = {part.grade for part in candidates("R1,10k AEC-Q200,0603,,3")}
    assert grades == {"automotive", "established"}
    assert "commercial" in {p.grade for p in candidates("R1,10k,,res-thick-0603-automotive,")}
