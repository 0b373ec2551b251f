"""The BOM that `choose` writes."""

import csv

import pytest
from pytest import approx

BOM = """
Reference;Qty;Value;Footprint;MPN;Shelf;Unit Price
R1-R4;4;10k;R_0603;;=SUM(A1);
C1, C2;2;100n 16V;C_0603;;top;0,02
C3;1;DNP;C_0603;;;
Q1;1;60V 30A MOSFET;TO-220;IRFZ44N;left;
U1;1;LM358;SOIC-8;;;1,20
H1;1;MountingHole;MountingHole_3.2mm;;;
"""
SPECIAL = ("--special-order", "always", "--grade", "automotive", "--grade", "screened")


def figures(result):
    return approx([result["failure_rate_fit"], result["cost"]], rel=1e-12)


def read_back(bench, path, *flags):
    result = bench.relopt("predict", path, "--format", "json", *flags, *bench.options).json
    return [result["failure_rate_fit"], result["cost"]]


@pytest.mark.parametrize("name", ["new.csv", "new.xlsx"])
def test_predict_on_it_gives_the_same_figures(bench, tmp_path, name):
    bench.board(BOM, '[conditions]\nhot_zone_rise_c = 10\n[parts.R2]\npower = "90 mW"')
    chosen = bench.json("choose", "--budget", 1000, *SPECIAL, "-o", tmp_path / name)
    assert len(chosen["changes"]) >= 5
    assert read_back(bench, tmp_path / name) == figures(chosen)
    assert read_back(bench, bench.design, "--bom", tmp_path / name) == figures(chosen)


def test_own_columns_and_unfitted_rows_are_kept(bench, tmp_path):
    bench.board(BOM).json("choose", "--budget", 1000, "-o", tmp_path / "new.csv")
    with (tmp_path / "new.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["Reference"]: row for row in csv.DictReader(file)}
    assert [rows[ref]["Shelf"] for ref in ("R1, R2, R3, R4", "C1, C2", "Q1")] == [
        "'=SUM(A1)",
        "top",
        "left",
    ]
    assert (rows["C3"]["excluded"], rows["H1"]["excluded"]) == ("dnp", "non-electrical")
    assert rows["C1, C2"]["change"].startswith("Changed: 100 nF 16 V → ")


def test_choosing_again_from_it_never_lowers_an_assumed_rating(bench, tmp_path):
    bench.board("ref,value,package\nC1,100n 50V,0603").json(
        "choose", "--budget", 9, "-o", tmp_path / "new.csv"
    )
    again = bench.relopt("choose", tmp_path / "new.csv", "--target", 0.5, "--format", "json").json
    assert again["lines"][0]["ratings"]["voltage_v"] >= 50


def test_spares_open_lines_and_measures_come_back(bench, tmp_path):
    bench.catalogue(
        "id,family,group,lambda0_fit,price\na,generic,g,90000,1\nb,generic,g,20000,2"
    ).board(
        "ref,group,redundancy,max_units,block\nA1,g,active,3,\nA2,g,,,unit",
        "[blocks.unit]\nmax_units = 2\n[measures.mounts]\ncost = 0.1\nshock_mounts = true",
    )
    chosen = bench.json("choose", "--budget", 7.1, "--mix", "-o", tmp_path / "new.csv")
    assert chosen["measures"] == ["mounts"] and sorted(chosen["lines"][0]["units"]) == [
        "a",
        "a",
        "a",
    ]
    assert read_back(bench, bench.design, "--bom", tmp_path / "new.csv") == figures(chosen)
    alone = bench.relopt("predict", tmp_path / "new.csv", *bench.options)
    assert alone.code == 1 and "needs the design file" in alone.err


def test_an_input_is_never_written_over(bench, tmp_path):
    bench.board(BOM)
    before = (tmp_path / "bom.csv").read_bytes()
    (tmp_path / "link.csv").symlink_to(tmp_path / "bom.csv")
    for name in ("bom.csv", "link.csv"):
        run = bench.run("choose", "--target", 0.5, "-o", tmp_path / name)
        assert run.code == 1 and "never written over" in run.err
    assert (tmp_path / "bom.csv").read_bytes() == before


def test_columns_that_only_share_a_name_with_ours_are_kept(bench, tmp_path):
    bench.board("""
        Ref,Value,Footprint,Type,Group,Board,Fit,Units,change
        R1,10k,0603,SMD,Passive,Main,yes,pcs,ECO-12
        C1,100n 50V,0603,X7R,Passive,Main,yes,pcs,
    """)
    run = bench.run("choose", "--budget", 1, "-o", tmp_path / "new.csv", "--format", "json")
    assert "column 'Type' names no type of the catalogue" in run.err
    rows = (tmp_path / "new.csv").read_text(encoding="utf-8").splitlines()
    assert rows[1].startswith("R1,10k,0603,SMD,Passive,Main,yes,pcs,ECO-12,")
    again = bench.relopt("predict", tmp_path / "new.csv", "--format", "json").json
    assert again["failure_rate_fit"] == pytest.approx(run.json["failure_rate_fit"])


@pytest.mark.parametrize(("pins", "swapped"), [(0, True), (8, False)])
def test_a_stated_pin_count_is_the_old_parts(bench, tmp_path, pins, swapped):
    bench.board("ref,value,package,op_power\nR1,100,1206,0.01", f"[parts.R1]\npins = {pins}")
    chosen = bench.json(
        "choose", "--budget", 50, "--special-order", "always", "-o", tmp_path / "new.csv"
    )
    again = bench.json("predict", "--bom", tmp_path / "new.csv")
    assert bool(chosen["changes"]) == swapped
    assert again["failure_rate_fit"] == pytest.approx(chosen["failure_rate_fit"])


@pytest.mark.parametrize(
    ("bom", "settings"),
    [
        ("ref,value,package,op_power\nR1,47 0.25W,AXIAL,0.24", ""),
        ("ref,value\nD1,SS34", '[parts.D1]\narrangement = "quad"\nredundancy = ["quad"]'),
    ],
    ids=["the new id is no description", "spares that were dropped"],
)
def test_a_change_wins_over_what_the_files_said_before(bench, tmp_path, bom, settings):
    chosen = bench.board(bom, settings).json("choose", "--target", 0.5, "-o", tmp_path / "new.csv")
    again = bench.json("predict", "--bom", tmp_path / "new.csv")
    assert chosen["changes"]
    for key in ("fitting", "ratings", "failure_rate_fit"):
        assert again["lines"][0][key] == chosen["lines"][0][key]


def test_a_screened_transistor_is_asked_for_as_the_same_part(bench, tmp_path):
    bench.board("ref,value,package\nQ1,BSS84,SOT-23")
    chosen = bench.json("choose", "--budget", 9, *SPECIAL, "-o", tmp_path / "new.csv")
    assert chosen["changes"][0]["reason"] == "the same part, screened grade"
    assert "BSS84 commercial → screened grade, same case; special order" in (
        tmp_path / "new.csv"
    ).read_text("utf-8")


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_replaced_row_needs_no_editing(bench, tmp_path):
    bench.board("""
        Ref,Value,Footprint,Description,MPN,Maker,LCSC,Price
        R1,100,Resistor_SMD:R_0603_1608Metric,RES 100R 1/10W 0603,RC0603FR-07100RL,Yageo,C1,0.02
        C5,10uF 10V,CASE-B,Tantalum,TAJB106K010RNJ,AVX,C2,0.30
        R2,1k,Resistor_SMD:R_0603_1608Metric,,RC0603FR-071KL,Yageo,C3,0.02
    """, '[parts.R1]\npower = "0.45 W"\nprice = 0.02\n[parts.C5]\nvoltage = 9')  # fmt: skip
    chosen = bench.json("choose", "--target", 0.5, "-o", tmp_path / "new.csv")
    resistor, capacitor, kept = rows_of(tmp_path / "new.csv")
    assert (capacitor["Value"], capacitor["MPN"]) == ("10µF 16V", "TAJB106K016RNJ")
    assert (capacitor["was Value"], capacitor["was MPN"]) == ("10uF 10V", "TAJB106K010RNJ")
    assert (capacitor["LCSC"], capacitor["was LCSC"], capacitor["Footprint"]) == (
        "",
        "C2",
        "CASE-B",
    )
    assert float(capacitor["Price"]) >= 0.30
    package = chosen["lines"][0]["package"]
    metric = {"1206": "3216", "1210": "3225", "2010": "5025"}[package]
    assert resistor["Footprint"] == f"Resistor_SMD:R_{package}_{metric}Metric"
    assert package in resistor["Description"] and resistor["MPN"] == chosen["lines"][0]["mpn"]
    assert (kept["MPN"], kept["LCSC"], kept["was MPN"]) == ("RC0603FR-071KL", "C3", "")
    for design in ([tmp_path / "new.csv"], [bench.design, "--bom", tmp_path / "new.csv"]):
        again = bench.relopt("choose", *design, "--target", 0.5, "--format", "json").json
        assert [again["failure_rate_fit"], again["cost"]] == figures(chosen)
        assert again["changes"] == [] and again["warnings"] == []
        assert [line["mpn"] for line in again["lines"]] == [x["mpn"] for x in chosen["lines"]]


def test_a_bom_with_no_numbers_gets_columns_for_them(bench, tmp_path):
    bench.board("ref,value,package,op_voltage\nC5,10uF 10V tantalum,CASE-B,9")
    bench.json("choose", "--target", 0.5, "-o", tmp_path / "new.csv")
    (row,) = rows_of(tmp_path / "new.csv")
    assert (row["MPN"], row["Manufacturer"]) == ("TAJB106K016RNJ", "Kyocera AVX")


@pytest.mark.parametrize(
    ("headings", "cells"), [("Price per 100", "30"), ("Price,Price unit", "300,1000")]
)
def test_a_price_for_many_pieces_is_written_on_its_own_basis(bench, tmp_path, headings, cells):
    bench.board(f"ref,value,package,op_voltage,{headings}\nC5,10uF 10V tantalum,CASE-B,9,{cells}")
    chosen = bench.json("choose", "--target", 0.5, "-o", tmp_path / "new.csv")
    assert chosen["changes"] and chosen["as_built"]["cost"] == approx(0.3)
    assert read_back(bench, tmp_path / "new.csv") == figures(chosen)


def changed_row(bench, tmp_path, headings, cells):
    bench.board(f"ref,value,package,op_voltage,{headings}\nC5,10uF 10V tantalum,CASE-B,9,{cells}")
    chosen = bench.json("choose", "--target", 0.5, "-o", tmp_path / "new.csv")
    assert read_back(bench, tmp_path / "new.csv") == figures(chosen)
    (row,) = rows_of(tmp_path / "new.csv")
    return row


@pytest.mark.parametrize("heading", ["MFN", "Make", "Manu", "Producer"])
def test_the_designers_column_for_the_maker_is_used(bench, tmp_path, heading):
    row = changed_row(bench, tmp_path, f"{heading},PN", "KEMET,T491B106K010AT")
    assert (row[heading], row[f"was {heading}"]) == ("Kyocera AVX", "KEMET")
    assert "Manufacturer" not in row


def test_no_cell_keeps_the_old_maker_or_number(bench, tmp_path):
    row = changed_row(
        bench,
        tmp_path,
        "MPN,Field1,LibRef,Field2,Description,Shelf",
        "T491B106K010AT,Kemet Corp,T491B106K010AT,80-T491B106K010AT,Kemet tantalum,top",
    )
    now = " ".join(cell for heading, cell in row.items() if not heading.startswith("was "))
    assert "kemet" not in now.casefold() and "T491" not in now
    kept = [row[heading] for heading in ("Field1", "LibRef", "was Field2", "Shelf")]
    assert kept == ["Kyocera AVX", "TAJB106K016RNJ", "80-T491B106K010AT", "top"]


@pytest.mark.parametrize(("remark", "stays"), [("9 V rail", True), ("Tantalum 10 V", False)])
@pytest.mark.parametrize("heading", ["description", "Info"])
def test_a_remark_changes_only_if_it_gives_an_old_figure(bench, tmp_path, heading, remark, stays):
    row = changed_row(bench, tmp_path, heading, remark)
    assert (row[heading] == remark) == stays and ("16 V" in row[heading]) != stays
