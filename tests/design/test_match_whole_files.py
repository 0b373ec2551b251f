"""What a whole BOM's columns tell the match, with the starter catalogue."""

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
