"""The numbers and codes of the order list, and prices from a seller's list."""

import csv
import io
from dataclasses import replace
from datetime import date, timedelta

import pytest

from relopt import api
from relopt.plugins import Listing, Source, hookimpl

QUOTED = (date.today() - timedelta(200)).isoformat()
LISTED = Listing(
    seller="Shop", sku="S1", mpn="CL10B104KB8NNNC", manufacturer="Samsung", family="capacitor",
    technology="x7r", value=1e-7, tolerance_pct=10, ratings={"voltage_v": 50}, package="0603",
    mounting="smd", breaks=((1, 0.002), (1000, 0.001)), currency="USD", stock=10**6, date=QUOTED,
)  # fmt: skip
UNLISTED = "ref,value,package,mpn,op_voltage\nC1,100n 16V,0603,GRM188R71C104KA01D,15"


@pytest.fixture
def shop(bench, starter_copy):
    class Shop:
        @hookimpl
        def relopt_sources(self):
            other = replace(LISTED, sku="S2", mpn="CL10B103KB8NNNC", value=1e-8)
            return [Source(name="shop", fetch=lambda request: [LISTED, other])]

    bench.options = ["--catalog", starter_copy()]
    api.sync_catalog(bench.options[1], "shop", plugins=[Shop()])
    return bench


def order_rows(bench):
    text = bench.run("choose", "--target", 0.5, "--order", "--format", "csv").out
    return {row["refs"]: row for row in csv.DictReader(io.StringIO(text))}


def test_an_unchanged_line_is_ordered_by_its_own_code(bench):
    bench.board("""
        ref,value,package,DIGIKEY,op_voltage
        C1,22uF,0805,445-1-1-ND,
        C2,22uF,0805,490-2-1-ND,
        C3,22uF,0805,445-1-1-ND,
        C4,22uF,0805,,
        C5,10uF 10V tantalum,CASE-B,478-3-1-ND,9
    """)
    rows = order_rows(bench)
    codes = {refs: (r["Distributor Part Number"], r["Part Number"]) for refs, r in rows.items()}
    assert codes == {
        "C1, C3": ("445-1-1-ND", "445-1-1-ND"),
        "C2": ("490-2-1-ND", "490-2-1-ND"),
        "C4": ("", ""),
        "C5": ("", "TAJB106K016RNJ"),
    }
    screen = bench.run("choose", "--target", 0.5, "--order").out
    assert "No number to order by: 1 of 4 rows." in screen


@pytest.mark.parametrize(
    ("row", "is_numbered"),
    [
        ("C1,27pF 50V 5% C0G,0402", True),
        ("C1,27pF 50V C0G,0402", False),
        ("C1,27pF 50V 5%,0402", False),
        ("C1,27pF 5% C0G,0402", False),
        ("R1,49.9k 1%,0402", True),
        ("R1,220k,0402", True),
        ("R1,220k,", False),
    ],
)
def test_a_part_with_a_role_gets_a_number_only_if_fully_stated(bench, row, is_numbered):
    (line,) = bench.board(f"ref,value,package,op_role\n{row},a timing part").json("predict")[
        "lines"
    ]
    assert line["role"] and bool(line["mpn"]) == is_numbered


def test_a_swap_from_an_unlisted_part_saves_nothing(shop):
    # The locked parts share only its value, so their number must not set its price break.
    shop.board(f"{UNLISTED}\nC2-C40,100n 50V,0805,,1", "[parts.C2-C40]\nlock = true")
    (change,) = shop.json("choose", "--target", 0.5)["changes"]
    assert change["after"]["mpn"] == LISTED.mpn and change["extra_cost"] >= -1e-12


def test_a_listed_part_is_shown_by_its_number_and_not_its_type(shop, tmp_path):
    (change,) = shop.board(UNLISTED).json("choose", "--target", 0.5)["changes"]
    type_id = change["after"]["type"]
    screen = shop.run("choose", "--target", 0.5, "-o", tmp_path / "page.html").out
    assert "was GRM188R71C104KA01D" in screen and type_id not in screen
    assert f">{type_id}<" not in (tmp_path / "page.html").read_text("utf-8")
    assert type_id in shop.run("choose", "--target", 0.5, "--all").out


def test_the_age_of_a_list_is_said_once(shop):
    shop.board("ref,value,package\nC1,100n 50V X7R,0603\nC2,10n 50V X7R,0603")
    run = shop.run("choose", "--target", 0.5, "--order")
    assert "S1" in run.out and "S2" in run.out and run.out.count("200 days ago") == 1
    assert f"(dated {QUOTED})" in run.err and "sync" not in run.err


def test_a_number_that_contradicts_its_row_is_a_risk(bench):
    bench.board("""
        ref,value,package,mpn
        R1,120k,0603,RC0603FR-07267KL
        R2,10k,0603,RC0402FR-0710KL
        R3,1k,0603,RC0603FR-071KL
    """)
    result = bench.json("predict")
    risks = {item["refs"][0]: item["risks"] for item in result["order"]["items"]}
    assert risks == {"R1": ["the number is for 267 kΩ"], "R2": ["the number is for 0402"], "R3": []}
    assert "the number of R1, R2 is for another" in " ".join(result["warnings"])
