"""Advice that can be ordered: part numbers, sellers' lists, like prices and one-off costs."""

import csv
import io
from dataclasses import replace
from datetime import date, timedelta
from types import SimpleNamespace

import pytest
from pytest import approx

from relopt import api
from relopt.plugins import Listing, Source, hookimpl

TANTALUM = "ref,value,package,op_voltage\nC5 C9,10uF 10V tantalum,CASE-B,9"
FREE = ("--part-cost", 0, "--change-cost", 0, "--respin-cost", 0)
GRADES = """
id,family,group,grade,lambda0_fit,price,estimated
plain,generic,g,commercial,1000,1,price
auto,generic,g,automotive,800,3,price
screened,generic,g,screened,300,2,price
"""


def test_a_change_names_the_number_to_order(bench):
    bench.board(TANTALUM)
    screen = " ".join(bench.run("choose", "--target", 0.5).out.split())
    assert "C5, C9: 10 µF 10 V → 16 V, same case; order TAJB106K016RNJ (Kyocera AVX)" in screen
    result = bench.json("choose", "--target", 0.5)
    for named in (result["lines"][0], result["order"]["items"][0], result["changes"][0]["after"]):
        assert [named[key] for key in ("mpn", "grade", "sourcing")] == [
            "TAJB106K016RNJ", "commercial", "series",
        ]  # fmt: skip
    assert "100 % of the cost" in result["answer"]


def test_the_order_list_has_the_headings_of_a_bom_upload(bench):
    text = bench.board(TANTALUM).run("choose", "--target", 0.5, "--order", "--format", "csv").out
    (row,) = csv.DictReader(io.StringIO(text))
    upload = [row[key] for key in ("Manufacturer Part Number", "Quantity", "Customer Reference")]
    assert upload == ["TAJB106K016RNJ", "200", "C5, C9"]


def test_a_value_that_no_series_makes_gets_no_replacement(bench):
    result = bench.board("ref,value,package\nR1,10.37k,0603\nR2,10k,0603").json(
        "choose", "--budget", 99
    )
    assert [change["refs"] for change in result["changes"]] == [["R2"]]


def test_a_guessed_rating_gets_no_number_and_no_larger_case(bench):
    bench.board("ref,value,package\nC1,100n,0603\nR1,10k,0603")
    assert [line["mpn"] for line in bench.json("predict")["lines"]] == [None, "RC0603FR-0710KL"]
    result = bench.json("choose", "--budget", 99, *FREE)
    assert result["changes"] and not any(c["footprint_changed"] for c in result["changes"])


def test_a_resistor_that_is_automotive_already_is_sold_no_upgrade(bench):
    bench.board("ref,value,package,mpn,op_power\nR1,10k,0603,CRCW060310K0FKEA,0.001mW")
    result = bench.json("choose", "--failure-cost", 1e6)
    assert result["lines"][0]["grade"] == "automotive" and result["changes"] == []


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--max-fit", 900], "auto"),
        (["--max-fit", 900, "--special-order", "always"], "screened"),
        (["--max-fit", 500], "screened"),
        (["--budget", 9], "auto"),
        (["--max-fit", 900, "--grade", "screened"], "screened"),
    ],
)
def test_special_orders_come_last(bench, flags, expected):
    assert bench.catalogue(GRADES).board("ref,type\nA1,plain").types(*flags)["A1"] == expected


def test_a_special_order_is_said_first_and_can_be_refused(bench):
    bench.catalogue(GRADES).board("ref,type\nA1,plain")
    result = bench.json("choose", "--max-fit", 500)
    assert result["answer"].startswith("Orderable parts cannot meet the goal")
    assert result["best_orderable"]["failure_rate_fit"] == approx(800)
    assert result["lines"][0]["sourcing"] == "special"
    assert bench.run("choose", "--max-fit", 500, "--special-order", "never").code == 3


def test_a_grade_with_a_real_offer_is_not_special(bench):
    bench.catalogue(GRADES, "type,price_breaks,supplier,sku\nscreened,1:2.5,North,N-1")
    result = bench.board("ref,type\nA1,plain").json(
        "choose", "--max-fit", 500, "--special-order", "never"
    )
    assert (result["status"], result["lines"][0]["sourcing"]) == ("optimal", "listed")


def test_the_frontier_goes_on_with_special_orders(bench):
    bench.catalogue(GRADES.replace("300,2,", "300,9,")).board("ref,type\nA1,plain")
    points = bench.json("frontier")["points"]
    assert [(p["cost"], p["needs_special_order"]) for p in points] == [
        (1, False),
        (3, False),
        (9, True),
    ]
    assert "Steps that need special orders" in bench.run("frontier").out


CHEAPER = "id,family,group,lambda0_fit,price\na,generic,g,10,1\nb,generic,g,10,0.96"


@pytest.mark.parametrize(("boards", "expected"), [(100, "a"), (200, "b")])
def test_a_change_must_repay_its_cost(bench, boards, expected):
    bench.catalogue(CHEAPER).board("ref,type\nA1,a")
    assert bench.types("--target", 0.5, "--change-cost", 5, "--qty", boards)["A1"] == expected


def test_the_budget_counts_one_off_costs_and_cost_does_not(bench):
    bench.catalogue(CHEAPER).board("ref,type\nA1,a")
    flags = ("--part-cost", 10, "--change-cost", 5)
    result = bench.json("choose", "--target", 0.5, "--budget", 1.101, *flags)
    assert (result["cost"], result["one_off_cost"]) == approx((1, 0.1))
    assert bench.run("choose", "--target", 0.5, "--budget", 1.05, *flags).code == 3


def test_merging_near_equal_parts_saves_a_feeder(bench):
    bench.board("ref,value,package\nC1,100n 16V X7R,0603\nC2,100n 50V X7R,0603")
    assert len(bench.json("choose", "--target", 0.5)["order"]["items"]) == 2
    merged = bench.json("choose", "--target", 0.5, "--part-cost", 20)
    assert [change["refs"] for change in merged["changes"]] == [["C1"]]
    assert [item["refs"] for item in merged["order"]["items"]] == [["C1", "C2"]]


def test_a_dear_seller_makes_no_swap_look_like_a_saving(bench):
    bench.board("ref,value,package,mpn,price\nR1,10k,0603,RC0603FR-0710KL,0.50")
    assert bench.json("choose", "--target", 0.5, *FREE)["changes"] == []
    better = bench.json("choose", "--budget", 9, *FREE)
    assert better["changes"][0]["extra_cost"] > 0


def test_a_supplier_never_makes_a_met_goal_impossible(bench):
    bench.catalogue(
        "id,family,group,lambda0_fit\na,generic,g,10\nb,generic,g,900",
        "type,price_breaks,supplier\na,1:1,North\nb,1:2,South",
    ).board("ref,type\nA1,a")
    assert bench.types("--max-fit", 1000, "--supplier", "South")["A1"] == "b"
    result = bench.json("choose", "--max-fit", 100, "--supplier", "South")
    assert (result["status"], result["cost"]) == ("optimal", None)
    assert "no allowed supplier sells A1 as built" in result["warnings"]
    starter = bench.relopt(
        "choose", "--example", "amplifier", "--target", 0.5, "--supplier", "South"
    )
    assert starter.code == 0 and "no supplier 'South'" in starter.err


@pytest.mark.parametrize("flag", ["--maker", "--grade"])
def test_a_misspelt_maker_or_grade_is_refused(bench, flag):
    wrong, right = {"--maker": ("Yaego", "Yageo"), "--grade": ("automotiv", "automotive")}[flag]
    run = bench.board(TANTALUM).run("choose", "--target", 0.5, flag, wrong)
    assert run.code == 1 and f"Did you mean '{right}'?" in run.err


CAPACITOR = Listing(
    seller="Shop", sku="S1", mpn="GRM188R71C104KA01D", manufacturer="Murata", family="capacitor",
    technology="x7r", value=1e-7, tolerance_pct=10, ratings={"voltage_v": 16}, package="0603",
    mounting="smd", breaks=((1, 0.004),), currency="USD", stock=9000, date=date.today().isoformat(),
)  # fmt: skip
DIODE = replace(
    CAPACITOR, sku="D1", mpn="MBR0530T1G", manufacturer="onsemi", family="diode", value=None,
    technology="schottky", package="SOD-123", ratings={"voltage_v": 30, "current_a": 0.5},
)  # fmt: skip


def rated_50_v(sku, mpn, maker, price, **more):
    changes = {"sku": sku, "mpn": mpn, "manufacturer": maker, "breaks": ((1, price),)}
    return replace(CAPACITOR, ratings={"voltage_v": 50}, **changes, **more)


@pytest.fixture(scope="module")
def synced(tmp_path_factory):
    listings = [
        CAPACITOR,
        rated_50_v("S2", "CL10B104KB8NNNC", "Samsung Electro-Mechanics", 0.006),
        rated_50_v("S3", "CC0603KRX7R9BB104", "YAGEO", 0.002, stock=50),
        rated_50_v("S4", "NN0603B104K500", "Nobody Electronics", 0.001),
        rated_50_v("S5", "CL10F104ZB8NNNC", "Samsung Electro-Mechanics", 0.003, technology="y5v"),
        DIODE,
        replace(DIODE, sku="D2", mpn="NRVB0530T1G", breaks=((1, 0.01),)),
        replace(
            DIODE, sku="D3", mpn="MBR0540T1G", date=(date.today() - timedelta(400)).isoformat()
        ),
        replace(DIODE, sku="E1", mpn="B0560W", manufacturer="CJ", ratings={"voltage_v": 60}),
        replace(DIODE, sku="E2", mpn="B0560W", manufacturer="Other", ratings={"voltage_v": 25}),
        replace(DIODE, sku="D4", mpn="NRVB0540T1G", package="SOD-323"),
    ]
    source = Source(name="shop", fetch=lambda request: listings)
    path = tmp_path_factory.mktemp("synced") / "parts.db"
    api.create_catalog(path)

    class Shop(SimpleNamespace):
        @hookimpl
        def relopt_sources(self):
            return [source]

    api.sync_catalog(path, "shop", plugins=[Shop()])
    return ["--catalog", path]


def test_a_part_as_built_takes_its_listed_price_and_rating(bench, synced):
    bench.options = synced
    (line,) = bench.board("ref,value,package,lcsc\nC1,100n,0603,S1").json("predict")["lines"]
    assert (line["mpn"], line["sourcing"]) == ("GRM188R71C104KA01D", "listed")
    assert (line["ratings"]["voltage_v"], line["cost"]) == (16, approx(0.004))


@pytest.mark.parametrize(("code", "volts"), [("E1", 60), ("", 25)])
def test_a_sellers_code_says_whose_part_a_common_number_is(bench, synced, code, volts):
    bench.options = synced
    bench.board(f"ref,value,package,mpn,lcsc\nD1,B0560W,SOD-123,B0560W,{code}")
    assert bench.json("predict")["lines"][0]["ratings"]["voltage_v"] == volts


def test_a_number_of_another_value_is_not_believed(bench, synced):
    bench.options = synced
    (line,) = bench.board("ref,value,package,lcsc\nC1,10n,0603,S1").json("predict")["lines"]
    assert line["mpn"] is None and "lists GRM188R71C104KA01D as 100 nF" in line["assumptions"][0]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], "CL10B104KB8NNNC"),
        (["--maker", "any"], "NN0603B104K500"),
        (["--qty", 10], "CC0603KRX7R9BB104"),
    ],
)
def test_a_replacement_is_in_stock_from_an_established_maker(bench, synced, flags, expected):
    bench.options = synced
    bench.board("ref,value,package,mpn,op_voltage\nC1,100n,0603,GRM188R71C104KA01D,15")
    (change,) = bench.json("choose", "--target", 0.5, *flags)["changes"]
    assert (change["after"]["mpn"], change["after"]["sourcing"]) == (expected, "listed")


def test_a_twin_is_offered_only_in_the_same_package(bench, synced, tmp_path):
    bench.options = synced
    bench.board(
        "ref,value,package,mpn\nD1,MBR0530,SOD-123,MBR0530T1G\nD2,MBR0540,SOD-123,MBR0540T1G"
    )
    result = bench.json("choose", "--budget", 9, "-o", tmp_path / "new.csv")
    (change,) = result["changes"]
    assert (change["after"]["mpn"], change["after"]["grade"]) == ("NRVB0530T1G", "automotive")
    assert "maker's naming" in change["text"] and change["saved_fit"] > 0
    assert "the offers for D2 are over 90 days old" in " ".join(result["warnings"])
    again = bench.json("predict", "--bom", tmp_path / "new.csv")
    assert again["failure_rate_fit"] == approx(result["failure_rate_fit"])


def test_an_imported_twin_is_offered(bench, tmp_path, write, starter_copy):
    bench.options = ["--catalog", starter_copy()]
    prices = write(
        "list.csv",
        "Manufacturer Part Number,Manufacturer,Description,Unit Price\n"
        "MBR0530T1G,onsemi,DIODE SCHOTTKY 30V 500MA SOD123,0.10\n"
        "NRVB0530T1G,onsemi,DIODE SCHOTTKY 30V 500MA SOD123,0.15\n",
    )
    assert bench.relopt("catalog", "import", prices, "--supplier", "Shop", *bench.options).code == 0
    bench.board("ref,value,package,mpn\nD1,MBR0530,SOD-123,MBR0530T1G")
    result = bench.json("choose", "--budget", 9, "-o", tmp_path / "new.csv")
    (change,) = result["changes"]
    assert (change["after"]["mpn"], change["extra_cost"]) == ("NRVB0530T1G", approx(0.05))
    again = bench.json("predict", "--bom", tmp_path / "new.csv")
    assert again["failure_rate_fit"] == approx(result["failure_rate_fit"])


@pytest.mark.parametrize("row", ["C1,22pF 50V C0G,0603", "R1,10k,"])
def test_a_tuning_part_or_one_with_no_footprint_is_left_alone(bench, row):
    bench.board(f"ref,value,package\n{row}\nR9,1k,0603")
    assert [c["refs"] for c in bench.json("choose", "--budget", 99)["changes"]] == [["R9"]]


@pytest.mark.parametrize(("watts", "grows"), [(0.001, False), (0.095, True)])
def test_only_a_part_that_works_hard_gets_a_larger_case(bench, watts, grows):
    bench.board(f"ref,value,package,op_power\nR1,100,0603,{watts}")
    (change,) = bench.json("choose", "--budget", 99, *FREE)["changes"]
    assert change["footprint_changed"] == grows


def test_a_bulk_capacitor_keeps_its_margin_for_dc_bias(bench):
    bench.board("ref,value,package,op_voltage\nC1,22uF 16V X5R,0805,3.3")
    assert bench.json("choose", "--target", 0.5, *FREE)["lines"][0]["ratings"]["voltage_v"] >= 16


def test_the_api_takes_the_buying_options_when_it_chooses(bench):
    bench.catalogue(GRADES).board("ref,type\nA1,plain")
    with api.open_catalog(bench.options[1]) as catalog:
        design = api.load_design(bench.design, catalog, max_fit=500)
        assert api.choose(design, special_order="never").status == "infeasible"
        assert api.choose(design, change_cost=50).chosen.one_off_cost == approx(0.5)
        with pytest.raises(api.InputError, match="Did you mean 'gap'"):
            api.choose(design, gaps=1)


def test_a_number_that_looks_like_a_sellers_code_is_not_taken_for_it(bench, synced):
    bench.options = synced
    (line,) = bench.board("ref,value,package,mpn\nQ1,NPN,TO-92,S1").json("predict")["lines"]
    assert (line["family"], line["mpn"], line["sourcing"]) == ("transistor", "S1", "unknown")
