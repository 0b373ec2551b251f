"""What is ordered must be the part that was rated, whatever the BOM or the sellers say."""

import csv

import pytest
from pytest import approx

from relopt import api
from relopt.plugins import Listing, Source, hookimpl

HEAD = "ref,value,package,mpn,op_voltage\n"
HARD_PRESSED = "C2,10uF 10V,CASE-B,TAJB106K010RNJ,9"
HOUSE = """
id,family,group,grade,mpn,lambda0_fit,price,package,rated_power_w,value,tolerance_pct,lifecycle
ica,ic,g,commercial,XY123,100,1,SOIC-8,,,,
icb,ic,g,industrial,XY123,10,9,SOIC-8,,,,
ra,resistor,h,automotive,HOUSE-A1,5,1,0603,0.1,10k,1,
rb,resistor,h,commercial,HOUSE-B1,5,0.1,0603,0.1,10k,1,
big,resistor,,commercial,,0.01,0.1,1206,0.25,10k,1,
ca,capacitor,k,commercial,HOUSE-C1,5,0.1,0603,,22p,5,obsolete
cb,capacitor,k,commercial,HOUSE-C2,5,0.1,0603,,22p,5,
"""


def ordered(result):
    return {ref: item["mpn"] for item in result["order"]["items"] for ref in item["refs"]}


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize("wrong", ["TAJB106K006RNJ", "TAJB475K016RNJ", "TBD-1"])
def test_a_mistyped_number_is_not_ordered_for_another_line(bench, wrong):
    bench.board(f"{HEAD}C1,10uF 16V 10% tantalum,CASE-B,{wrong},3\n{HARD_PRESSED}")
    assert ordered(bench.json("choose", "--target", 0.9))["C2"] == "TAJB106K016RNJ"


@pytest.mark.parametrize("number", ["CRCW0603", "RC0603FR-0710KL"])
def test_one_number_on_two_values_is_not_one_order_line(bench, number):
    bench.board(f"{HEAD}R1,10k,0603,{number},1\nR2,1k,0603,{number},1")
    items = bench.json("predict")["order"]["items"]
    assert sorted((item["value"], item["needed"]) for item in items) == [(1e3, 100), (1e4, 100)]


def test_two_spellings_of_a_number_are_one_order_line(bench):
    bench.board(f"{HEAD}R1,10k,0603,ERJ-3EKF1002V,1\nR2,10k,0603,ERJ3EKF1002V,2")
    assert [item["refs"] for item in bench.json("predict")["order"]["items"]] == [["R1", "R2"]]


def test_a_number_that_the_type_overrules_is_not_ordered(bench):
    bench.board(HEAD + HARD_PRESSED, '[parts.C2]\ntype = "cap-tantalum-case-b-16v"')
    result = bench.json("predict")
    assert not ordered(result)["C2"] and "check the number" in result["lines"][0]["assumptions"][0]


@pytest.mark.parametrize("flags", [["--in-stock"], ["--max-lead-days", 10]])
def test_no_estimate_stands_in_for_a_part_that_cannot_be_had(bench, starter_copy, flags):
    gone = Listing(
        seller="Shop", sku="2", mpn="TAJB106K016RNJ", manufacturer="Kyocera AVX", currency="USD",
        breaks=((1, 0.2),), stock=0, lead_days=200, date="2026-12-01",
    )  # fmt: skip

    class Shop:
        @hookimpl
        def relopt_sources(self):
            return [Source(name="shop", fetch=lambda request: [gone], by_number=True)]

    bench.options = ["--catalog", starter_copy()]
    api.sync_catalog(bench.options[1], "shop", plugins=[Shop()], numbers=[gone.mpn])
    result = bench.board(HEAD + HARD_PRESSED).json("choose", "--target", 0.9, *flags)
    assert ordered(result)["C2"] not in (gone.mpn, "TAJB106K010RNJ")


def test_an_automotive_part_of_the_users_catalogue_stays_automotive(bench):
    bench.catalogue(HOUSE).board(f"{HEAD}R1,10k,0603,HOUSE-A1,1")
    assert bench.types("--target", 0.9) == {"R1": "ra"}


def test_a_declared_alternate_is_offered_whatever_its_size(bench):
    bench.catalogue(HOUSE, "id,area_mm2\nrb,1.28\nbig,5.12")
    bench.board(f"{HEAD}R1,10k,0603,HOUSE-B1,5", '[parts.R1]\nalternates = ["big"]')
    assert bench.types("--budget", 100) == {"R1": "big"}


def test_two_grades_may_share_a_number(bench):
    result = bench.catalogue(HOUSE).board("ref,type\nU1,ica").json("choose", "--budget", 100)
    assert (result["lines"][0]["type"], result["cost"]) == ("icb", 9)


def test_a_delicate_part_that_is_obsolete_can_be_replaced(bench):
    bench.catalogue(HOUSE).board("ref,value,package,mpn\nC1,22p,0603,HOUSE-C1")
    assert bench.types("--target", 0.9, "--no-obsolete") == {"C1": "cb"}


def test_a_number_is_suggested_only_from_an_allowed_maker(bench):
    bench.board("ref,value,package\nR1,10k,0603")
    assert not ordered(bench.json("choose", "--target", 0.9, "--maker", "Vishay"))["R1"]


def test_a_footprint_stays_though_another_line_pays_for_a_new_layout(bench):
    bench.board(f"{HEAD}C5,1nF 50V C0G,0603,,45\nR3,4.99k 0.1%,0603,,20")
    changes = bench.json("choose", "--target", 0.9)["changes"]
    assert {c["refs"][0]: c["footprint_changed"] for c in changes} == {"C5": False, "R3": True}


def test_an_imported_price_does_not_make_an_upgrade_free(bench, starter_copy, write):
    bench.board(f"{HEAD}R1,10k,0603,RC0603FR-0710KL,15")
    goal_fit = 0.99 * bench.json("predict")["failure_rate_fit"]
    flags = ("choose", "--max-fit", goal_fit, "--maker", "Vishay")
    (estimated,) = bench.json(*flags)["changes"]
    bench.options = ["--catalog", starter_copy()]
    prices = write("list.csv", "mpn,manufacturer,price\nRC0603FR-0710KL,Yageo,0.10\n")
    assert bench.relopt("catalog", "import", prices, *bench.options).code == 0
    (imported,) = bench.json(*flags)["changes"]
    assert imported["extra_cost"] == approx(estimated["extra_cost"]) and imported["extra_cost"] > 0


def test_the_new_bom_gives_no_mounting_cost_as_a_price(bench, tmp_path):
    bench.board(
        f"ref,value,package,mpn,op_voltage,price,block\n{HARD_PRESSED},0.5,a",
        "[conditions]\nplacement_cost = 1\n[blocks.a]\nunits = 2",
    )
    chosen = bench.json("choose", "--target", 0.9, "-o", tmp_path / "new.csv")
    assert bench.json("predict", "--bom", tmp_path / "new.csv")["cost"] == approx(chosen["cost"])


def test_the_new_bom_keeps_no_old_rating_beside_the_new_number(bench, tmp_path):
    bench.board(f"{HEAD.strip()},description\n{HARD_PRESSED},CAP TANT 10UF 10V TAJB106K010RNJ")
    bench.run("choose", "--target", 0.9, "-o", tmp_path / "new.csv")
    (row,) = rows_of(tmp_path / "new.csv")
    assert "16 V" in row["description"] and "10V" not in row["description"]


def test_a_guessed_rating_stays_a_guess_in_the_order_and_the_new_bom(bench, tmp_path):
    bench.board("ref,value,package,op_voltage\nC8,1u,0402,100")
    assert "1 µF at least 125 V" in bench.run("choose", "--target", 0.9, "--order").out
    bench.run("choose", "--target", 0.9, "-o", tmp_path / "new.csv")
    (line,) = bench.json("predict", "--bom", tmp_path / "new.csv")["lines"]
    assert "was not checked" in " ".join(line["assumptions"])


@pytest.mark.parametrize(
    ("row", "stresses"),
    [
        ("C1,100n 16V X7R,0603", {"voltage_v": 24}),
        ("R1,1k,0603", {"voltage_v": 24, "power_w": 0.576}),
    ],
)
def test_a_stress_typed_over_an_assumed_one_is_stated(bench, tmp_path, row, stresses):
    path = tmp_path / "new.csv"
    bench.board(f"ref,value,package\n{row}").run("choose", "--target", 0.9, "-o", path)
    (cells,) = rows_of(path)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([cells, {**cells, "op_voltage": 24}.values()])
    (line,) = bench.json("predict", "--bom", path)["lines"]
    assert {name: line["stresses"][name] for name in stresses} == approx(stresses)
    assert line["violations"]
