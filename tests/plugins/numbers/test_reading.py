"""Numbers from sellers' lists, against what those lists say of them."""

import csv
import gzip

import pytest

from relopt.plugins.numbers.reading import read_number


@pytest.mark.parametrize(
    ("mpn", "technology", "value", "tolerance_pct", "package", "rating", "grade"),
    [
        ("RC0603FR-0743K2L", "thick-film", 43.2e3, 1, "0603", 0.1, "commercial"),
        ("rc0402jr-070rl ", "thick-film", 0, None, "0402", 0.0625, "commercial"),
        ("AC0805FR-7W2R2L", "thick-film", 2.2, 1, "0805", 0.25, "automotive"),
        ("RT0603DRE0712K4L", "thin-film", 12.4e3, 0.5, "0603", 0.1, "commercial"),
        ("MFR-25FBF52-100R", "metal-film", 100, 1, "AXIAL-0207", 0.25, "commercial"),
        ("CRCW040218R0FKED", "thick-film", 18, 1, "0402", 0.0625, "automotive"),
        ("CRCW04021R00FKEDC", "thick-film", 1, 1, "0402", 0.0625, "commercial"),
        ("CRCW06031K00FKTA", "thick-film", 1e3, 1, "0603", 0.1, ""),
        ("ERJ-3EKF2493V", "thick-film", 249e3, 1, "0603", 0.1, "automotive"),
        ("ERJ2GEJ103X", "thick-film", 10e3, 5, "0402", 0.1, "automotive"),
        ("0805W8F316JT5E", "thick-film", 31.6, 1, "0805", 0.125, "commercial"),
        ("CQ03WAJ0822T5E", "thick-film", 8.2e3, 5, "0603", 0.1, "automotive"),
        ("RC1005F330CS", "thick-film", 33, 1, "0402", 0.0625, "commercial"),
        ("AC0603KRX7R0BB152", "x7r", 1.5e-9, 10, "0603", 100, "automotive"),
        ("C0603C330J5GACTU", "c0g", 33e-12, 5, "0603", 50, "commercial"),
        ("C0402C339C5GACAUTO", "c0g", 3.3e-12, 7.575758, "0402", 50, "automotive"),
        ("C0603C0G1H1R8BT00NN", "c0g", 1.8e-12, 5.555556, "0201", 50, "commercial"),
        ("CGA3E3X7S2A104K080AB", "x7r", 100e-9, 10, "0603", 100, "automotive"),
        ("GRM188R60J106ME47D", "x5r", 10e-6, 20, "0603", 6.3, "commercial"),
        ("GRT155R71C104KE01D", "x7r", 100e-9, 10, "0402", 16, "automotive"),
        ("CL10A106MQ8NNNC", "x5r", 10e-6, 20, "0603", 6.3, "commercial"),
        ("CL05B104KO5VPNC", "x7r", 100e-9, 10, "0402", 16, "automotive"),
        ("TAJE108M006RNJ", "tantalum", 1000e-6, 20, "CASE-E", 6.3, "commercial"),
        ("T491X108K006AT", "tantalum", 1000e-6, 10, "CASE-E", 6.3, "commercial"),
        ("EEE-1EA331UP", "aluminium", 330e-6, 20, "", 25, "automotive"),
        ("EEEFKV121XSP", "aluminium", 120e-6, 20, "", 35, "automotive"),
        ("UWT1H2R2MCL1GB", "aluminium", 2.2e-6, 20, "", 50, ""),
    ],
)
def test_figures_and_grade(mpn, technology, value, tolerance_pct, package, rating, grade):
    spec = read_number(mpn).spec
    read = spec.technology, spec.value, spec.tolerance_pct, spec.package, spec.grade
    assert read == (technology, value, tolerance_pct, package, grade)
    assert list(spec.ratings.values()) == [rating]


@pytest.mark.parametrize(
    ("mpn", "features"),
    [
        ("GRM155R71C104KA88D", ""),
        ("GCJ21BR71E105KA12L", "soft-termination"),
        ("C1005C0G2A331J050BE", "soft-termination"),
        ("GJM1555C1H4R7WB01D", "high-q"),
        ("CRCW04021R00FKEDHP", "pulse"),
        ("ERJ-UP3F4700V", "pulse anti-sulphur"),
        ("T495B106K016ATE800", "low-esr"),
        ("UES1E100MDM", "bipolar"),
    ],
)
def test_features_that_a_replacement_must_keep(mpn, features):
    assert read_number(mpn).features == set(features.split())


def test_a_dielectric_gives_its_top_temperature_and_a_resistor_its_tcr():
    assert read_number("GCM188R92A472KA37D").max_temp_c == 150
    assert read_number("CL10A106MQ8NNNC").max_temp_c == 85
    assert read_number("ERA-3ARB103V").tcr_ppm == 10


def test_a_series_has_one_name_with_or_without_its_hyphen():
    assert {read_number(mpn).series for mpn in ("EEE-FK1V101P", "EEEFK1V101P")} == {"EEE-FK"}


@pytest.mark.parametrize(
    "text", ["", " ", "LM358DR", "RC0603", "CL10", "0603", "CRCW0603RRRRFKEA", "TAJB١٠٦K016RNJ"]
)
def test_other_text_is_no_number(text):
    assert read_number(text) is None


def test_a_sellers_whole_list(shared):
    with gzip.open(shared / "parts/series.csv.gz", "rt", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))[::5]
    read = [(row, number.spec) for row in rows if (number := read_number(row["mpn"]))]
    assert len(read) > 0.99 * len(rows)
    grades = {"yes": "automotive", "no": "commercial"}
    for row, spec in read:
        assert spec.value == pytest.approx(float(row["value"]), rel=0.002, abs=0), row["mpn"]
        assert spec.grade in ("", grades.get(row["aec_q200"], spec.grade)), row["mpn"]


@pytest.mark.parametrize(
    ("mpn", "dielectric", "is_looser"),
    [
        ("CC0603JRNPO9BN101", "C0G", False),
        ("GCM188R92A472KA37D", "X8R", False),
        ("GRM188F11H104ZA01D", "Y5V", True),
        ("CGA3E3X7S2A104K080AB", "X7S", True),
    ],
)
def test_a_dielectric_may_fall_short_of_the_technology_it_is_read_as(mpn, dielectric, is_looser):
    assert (read_number(mpn).dielectric, read_number(mpn).is_looser) == (dielectric, is_looser)
