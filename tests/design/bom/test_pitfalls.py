"""Inputs that are known to trip BOM tools, from the file to the prediction."""

import pytest
from pytest import approx

from relopt.plugins.registry import load_registry


@pytest.fixture
def predict(relopt, write):
    return lambda text: relopt("predict", write("bom.csv", text), "--format", "json")


def test_decimal_commas_in_values(predict):
    lines = predict("Ref;Value\nC1;0,0022uF\nC2;0,22uF").json["lines"]
    assert {line["refs"][0]: line["value"] for line in lines} == {"C1": 2.2e-9, "C2": 220e-9}


def test_ratings_in_the_value_are_read_with_no_warning(bom):
    read = bom("Ref,Value\nC1,220uF 35V\nR1,12K4 1/4W")
    specs = [load_registry().recognise(line.text) for line in read.lines]
    assert [(spec.value, spec.ratings, spec.warnings) for spec in specs] == [
        (220e-6, {"voltage_v": 35}, ()),
        (12_400, {"power_w": 0.25}, ()),
    ]
    assert not read.warnings


def test_an_unfitted_part_adds_no_cost_and_no_failures(predict):
    page = "<export><components>{}</components></export>"
    fitted = '<comp ref="R2"><value>1k</value></comp>'
    unfitted = '<comp ref="R1"><value>1k</value><property name="dnp"/></comp>'
    both, alone = predict(page.format(unfitted + fitted)).json, predict(page.format(fitted)).json
    assert [(one["refs"], one["reason"]) for one in both["excluded"]] == [(["R1"], "dnp")]
    assert both["cost"] == approx(alone["cost"])
    assert both["failure_rate_fit"] == approx(alone["failure_rate_fit"])


def test_a_missing_designator_is_located_and_a_blank_part_number_is_not(predict):
    run = predict("Ref,Value,MPN\nR1,10k,\n,1k,")
    assert run.code == 1
    assert "line 3, column Ref" in " ".join(run.err.split())
    assert "line 2" not in " ".join(run.err.split())
