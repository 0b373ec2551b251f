import pytest
from pytest import approx


@pytest.mark.parametrize(
    ("heading", "each"),
    [("Unit price (per C)", 0.04), ("Cost/M", 0.004), ("Price per 1k", 0.004), ("Price/ea", 4)],
)
def test_a_heading_may_name_its_lot(bom, heading, each):
    assert bom(f"Ref,Value,{heading}\nR1,1k,4.00\n").lines[0].unit_price == approx(each)


def test_an_unfamiliar_price_column_is_named(bom):
    text = "Ref,Value,Budget price EUR\nR1,1k,0.25\n"
    read = bom(text)
    assert read.lines[0].unit_price is None
    assert "'Budget price EUR' is not read" in read.warnings[0]
    line = bom(text, columns={"price": "Budget price EUR"}).lines[0]
    assert (line.unit_price, line.currency) == (0.25, "EUR")
    assert not bom(text, columns={"price": ""}).warnings


@pytest.mark.parametrize("rest", ["Price source\nR1,1k,quote", "Price,Old price\nR1,1k,1,2"])
def test_a_column_that_cannot_be_the_price_is_not_named(bom, rest):
    assert not bom(f"Ref,Value,{rest}\n").warnings
