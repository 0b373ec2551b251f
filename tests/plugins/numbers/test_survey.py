"""The survey, on a small list that is made up here."""

import csv

import pytest

from relopt.plugins.numbers.ranges import ranges, run
from relopt.plugins.numbers.survey.__main__ import survey
from relopt.plugins.numbers.values import SPELLINGS

COLUMNS = ("mpn", "manufacturer", "package", "ohms", "farads", "watts", "volts", "stock", "prices")


def chip(line, ohms, usd, volts=75):
    mpn = f"{line}0603FR-07{SPELLINGS['letter'].write(ohms)}L"
    return mpn, "YAGEO", "0603", ohms, "", 0.1, volts, 500, f"1:{usd};1000:{usd / 2}"


def ceramic(code, volts, usd):
    return f"CC0603KRX7R{code}BB104", "YAGEO", "0603", "", 1e-7, "", volts, 500, f"1:{usd}"


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    rows = [
        *(chip("RC", ohms, 0.002) for ohms in run("E24", 100, 10e3) if ohms != 910),
        *(chip("AC", ohms, 0.001) for ohms in (100, 1e3)),
        chip("AC", 10e3, 0.001, volts=50),
        ceramic(8, 25, 0.008),
        ceramic(9, 50, 0.002),
    ]
    path = tmp_path_factory.mktemp("survey") / "list.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([COLUMNS, *rows])
    return {row["id"]: row for row in csv.DictReader(survey([path]).splitlines())}


def test_listed_values_are_summed_up_as_a_run_with_its_gap(found):
    assert found["res-thick-0603"]["values"] == "1% (R) E24 100-10k not 910"
    assert found["res-thick-0603"]["price_breaks"] == "1:0.002;100:0.002;1000:0.001;10000:0.001"


def test_a_number_that_is_listed_with_a_lower_rating_is_left_out(found):
    assert ranges(found["res-thick-0603-automotive"]["values"])[0].values == {100, 1e3}


def test_a_better_part_is_never_priced_below_the_plain_one(found):
    assert found["res-thick-0603-automotive"]["price_breaks"].startswith("1:0.0022;")
    # The two voltages meet at their geometric mean.
    for volts in (25, 50):
        assert found[f"cap-x7r-0603-{volts}v-max100n"]["price_breaks"].startswith("1:0.004;")
