from dataclasses import replace

import pytest

from relopt.plugins.numbers.ranges import ranges, run
from relopt.plugins.numbers.values import SPELLINGS
from relopt.plugins.numbers.writing import write_number
from relopt.plugins.parts import PartType
from relopt.tables.errors import InputError


def resistor(values="1% (R) E24 1-10M not 9.1k; 0.5% (R) 10k", code="yageo-thick:AC", **changes):
    part = PartType(
        id="r",
        family="resistor",
        technology="thick-film",
        grade="automotive",
        package="0603",
        mounting="smd",
        tolerance_pct=1,
        ratings={"power_w": 0.1},
        lambda0_fit=1,
        parameters={"code": code, "values": values},
    )
    return replace(part, **changes)


@pytest.mark.parametrize(
    ("value", "tolerance_pct", "mpn"),
    [
        (10e3, None, "AC0603FR-0710KL"),
        (10e3, 5, "AC0603FR-0710KL"),
        (10e3, 0.5, "AC0603DR-0710KL"),
        (1.2e3, 1, "AC0603FR-071K2L"),
        (1.1 * 3, 1, "AC0603FR-073R3L"),
        (10e6, 1, "AC0603FR-0710ML"),
    ],
)
def test_the_number_is_at_least_as_tight_as_asked(value, tolerance_pct, mpn):
    number = write_number(resistor(), value, tolerance_pct)
    assert (number.mpn, number.manufacturer) == (mpn, "Yageo")


@pytest.mark.parametrize(
    ("value", "tolerance_pct"),
    [(5e3, 1), (9.1e3, 1), (0.47, 1), (22e6, 1), (1e3, 0.5), (None, 1), (0, 1)],
)
def test_no_number_where_the_series_has_no_such_part(value, tolerance_pct):
    assert write_number(resistor(), value, tolerance_pct) is None


@pytest.mark.parametrize(
    "changes",
    [
        {"code": "none"},
        {"parameters": {}},
        {"mpn": "AC0603FR-071KL"},
        {"grade": "commercial"},
        {"ratings": {"power_w": 0.25}},
        {"package": "MELF-0204"},
        {"technology": "thin-film"},
        {"code": "yageo-thick:AF"},
    ],
)
def test_no_number_for_a_type_that_its_code_does_not_describe(changes):
    assert write_number(resistor(**changes), 10e3, 1) is None


@pytest.mark.parametrize("code", ["yageo", "murata"])
def test_a_code_that_cannot_be_written_is_an_error(code):
    with pytest.raises(InputError, match=code):
        write_number(resistor(code=code), 10e3, 1)


@pytest.mark.parametrize("values", ["E24 1-10M", "1% 1-10M", "1% E24 0-1k", "1% ten"])
def test_unreadable_values_are_an_error(values):
    with pytest.raises(InputError, match="param_values"):
        ranges(values)


def test_the_e_series_are_those_of_iec_60063():
    assert run("E6", 1e-9, 10e-9) == [1e-9, 1.5e-9, 2.2e-9, 3.3e-9, 4.7e-9, 6.8e-9, 10e-9]
    assert run("E96", 4.7e3, 5.2e3) == [4750, 4870, 4990, 5110]
    assert run("E24", 24, 47) == [24, 27, 30, 33, 36, 39, 43, 47]


@pytest.mark.parametrize(
    ("spelling", "value", "text"),
    [
        ("digits3", 100e3, "104"),
        ("digits3", 4.7, "4R7"),
        ("digits3", 0.47, "R47"),
        ("digits4", 49.9, "49R9"),
        ("digits4", 10e3, "1002"),
        ("letter4", 1e3, "1K00"),
        ("royal", 31.6, "316J"),
        ("royal", 4.7e3, "4701"),
    ],
)
def test_a_value_is_written_as_it_is_read(spelling, value, text):
    assert (SPELLINGS[spelling].write(value), SPELLINGS[spelling].read(text)) == (text, value)
