from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relopt.tables.errors import InputError
from relopt.tables.money import currency_in, parse_money
from relopt.tables.quantities import (
    format_quantity,
    parse_flag,
    parse_hours,
    parse_number,
    parse_quantity,
)

PREFIXES = [(-12, "p"), (-12, "п"), (-9, "n"), (-9, "н"), (-6, "u"), (-6, "µ"), (-6, "μ"),
            (-6, "мк"), (-3, "m"), (3, "k"), (3, "K"), (3, "к"), (6, "M"), (9, "G")]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "mark", "number"),
    [
        ("0,0022", "", 0.0022),
        ("0,275", "", 0.275),
        ("1.204,50", "", 1204.5),
        ("1,204.50", "", 1204.5),
        ("1\xa0204,5", "", 1204.5),
        ("1'204.5", "", 1204.5),
        ("1,234,567", "", 1234567),
        ("12,34,567", "", 1234567),
        ("1,234", ",", 1.234),
        ("1,234", ".", 1234),
        ("1.234", "", 1.234),
        ("1.234", ",", 1234),
        ("−40", "", -40),
        (".5", "", 0.5),
        ("2,5E-06", "", 2.5e-6),
    ],
)
def test_numbers(text, mark, number):
    assert parse_number(text, mark) == number


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1,234", "1.2.3", "1,2,3", "1 2", "10³", "1½", "5%", "."]
)
def test_what_is_not_one_finite_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("12K4", "Ω", 12_400),
        ("R47", "Ω", 0.47),
        ("49.9R", "Ω", 49.9),
        ("1mOhm", "Ω", 1e-3),
        ("1MOhm", "Ω", 1e6),
        ("5 мОм", "Ω", 5e-3),
        ("1 МОм", "Ω", 1e6),
        ("0.01-OHM", "Ω", 0.01),
        ("1e6", "Ω", 1e6),
        ("0,0022uF", "F", 2.2e-9),
        ("0.1UF", "F", 1e-7),
        ("10MFD", "F", 1e-5),
        ("4u7F", "F", 4.7e-6),
        ("47мкГн", "H", 47e-6),
        ("4R7", "H", 4.7e-6),
        ("3V3", "V", 3.3),
        ("6.3в", "V", 6.3),
        ("1/4W", "W", 0.25),
        ("100MW", "W", 0.1),
        ("16mhz", "Hz", 16e6),
    ],
)
def test_quantities(text, unit, value):
    assert parse_quantity(text, unit) == value


@pytest.mark.parametrize(("text", "unit"), [("5V", "W"), ("10uF", "H"), ("1/0W", "W"), ("k", "Ω")])
def test_another_unit_is_refused(text, unit):
    with pytest.raises(InputError):
        parse_quantity(text, unit)


@given(
    st.integers(0, 999),
    st.integers(0, 99),
    st.sampled_from(PREFIXES),
    st.sampled_from(["{w}.{d}{p}{u}", "{w},{d} {p}{u}", "{w}{p}{d}{u}"]),
    st.sampled_from(["", "Ω", "Ohm", "Ом"]),
)
def test_every_spelling_of_a_value_reads_the_same(whole, decimals, prefix, form, unit):
    text = form.format(w=whole, d=decimals, p=prefix[1], u=unit)
    assert parse_quantity(text, "Ω") == float(Decimal(f"{whole}.{decimals}e{prefix[0]}"))


@given(st.floats(1e-13, 1e11))
def test_a_formatted_quantity_reads_back_to_four_figures(value):
    assert parse_quantity(format_quantity(value, "Ω"), "Ω") == pytest.approx(value, 5.1e-4, 0)


def test_formatting_carries_into_the_next_prefix():
    assert [format_quantity(v, "Ω") for v in (0, 4700, 999.99)] == ["0 Ω", "4.7 kΩ", "1 kΩ"]


@given(st.text("0123456789.,' -+eEkRmu/ΩVy€$٣²", max_size=10))
def test_any_text_gives_a_finite_number_or_a_message(text):
    for parse in (
        parse_number,
        parse_hours,
        lambda t: parse_quantity(t, "Ω"),
        lambda t: parse_money(t)[0],
    ):
        try:
            number = parse(text)
        except InputError:
            continue
        assert abs(number) < float("inf")


def test_times_and_flags():
    assert [parse_hours(t) for t in ("1000", "500h", "30 d", "5Y")] == [1000, 500, 720, 43800]
    assert [parse_flag(t) for t in ("Yes", "так", "", "0")] == [True, True, False, False]
    for parse, text in [(parse_hours, "0"), (parse_hours, "5m"), (parse_flag, "maybe")]:
        with pytest.raises(InputError):
            parse(text)


@pytest.mark.parametrize(
    ("text", "price"),
    [
        ("0,275 €", (0.275, "EUR")),
        ("$.10", (0.1, "USD")),
        ("$0.10 CAD", (0.1, "CAD")),
        ("12,5 грн.", (12.5, "UAH")),
        ("US$ 1,204.50", (1204.5, "USD")),
        ("4e-3", (0.004, "")),
    ],
)
def test_prices(text, price):
    assert parse_money(text) == price


def test_a_crown_must_be_named():
    with pytest.raises(InputError, match="SEK, NOK"):
        parse_money("1.204,50 kr")
    assert parse_money("1.204,50 kr", currency="NOK") == (1204.5, "NOK")
    assert currency_in("Price (EUR)") == "EUR"


@pytest.mark.parametrize("text", ["-1", "-$1", "€1 USD", "call", "5 each", "1-2"])
def test_what_is_no_price_is_refused(text):
    with pytest.raises(InputError):
        parse_money(text)
