"""Matching and rating, from whole BOMs and catalogues through the command."""

import pytest


def lines(bench, text):
    return bench.board(text).json("predict")["lines"]


def test_eagles_device_name_gives_the_package(bench):
    text = "Parts;Value;Device\nC1;47n;C-EUC1206\nC2;100n;C-EU050-025X075\nD1;15V;ZENER-DIODESOD323"
    chip, leaded, zener = lines(bench, text)
    assert "-1206-" in chip["type"]
    assert leaded["matched_by"] == "class"
    assert "sod-323" in zener["type"]


def test_a_dielectric_does_not_force_an_unusual_size(bench):
    (line,) = lines(bench, "Ref,Value\nC1,100nF X5R")
    assert "-0603-" in line["type"]


@pytest.mark.parametrize("kinds", [("resistor", "relay"), ("SMD", "THT")])
def test_a_type_column_of_plain_words_names_no_types(bench, kinds):
    found = lines(bench, "Ref,Value,type\nR1,10k,{}\nK1,G5LE,{}".format(*kinds))
    assert [line["family"] for line in found] == ["resistor", "relay"]


def test_an_unknown_ic_is_no_match_for_whatever_ic_the_catalogue_has(bench):
    bench.catalogue("id,family,lambda0_fit,pins\nfpga,ic,900,256")
    assert lines(bench, "ref,value\nU1,XYZ123")[0]["matched_by"] == "class"
    assert bench.run("predict", "--strict").code == 1
    assert "no joint type" in str(bench.json("predict")["notes"])


def test_a_row_that_asks_for_more_than_its_type_is_named(bench):
    bench.catalogue("id,family,lambda0_fit,rated_voltage_v,tolerance_pct\nc,capacitor,1,50,10")
    notes = str(lines(bench, "ref,type,value\nC1,c,100nF 630V 5%")[0]["assumptions"])
    assert "says 630 V but its type is rated 50 V" in notes
    assert "says 5 % but its type is 10 %" in notes


def test_a_blank_corner_of_a_kp_table_is_overstress(bench):
    kp = "kp_table,load,temperature_c,kp\nk,0.2,25,0.2\nk,0.6,25,0.5\nk,0.2,65,0.4"
    bench.catalogue("id,family,lambda0_fit,kp_table,rated_power_w\nr,resistor,100,k,1", kp)
    bench.board("ref,type,op_power\nR1,r,0.6")
    assert bench.json("predict")["failure_rate_fit"] == pytest.approx(50)
    assert bench.run("choose", "--target", 0.9, "--temp", 40).code == 3


def test_a_written_workbook_reads_back_with_no_warning(bench, relopt, tmp_path):
    written = tmp_path / "chosen.xlsx"
    bench.board("Ref,Value\nR1,10k").run("choose", "--target", 0.9, "-o", written)
    run = relopt("predict", written)
    assert (run.code, run.err) == (0, "")
