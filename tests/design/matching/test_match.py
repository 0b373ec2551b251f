"""Matching rules, on the starter catalogue and on small ones of made-up types."""

from contextlib import ExitStack

import pytest

from relopt.catalog.changes.importing import import_files
from relopt.catalog.changes.starter import create_catalog
from relopt.catalog.store import open_catalog
from relopt.design.matching.match import Matcher
from relopt.plugins import PartText
from relopt.plugins.registry import load_registry
from relopt.tables.errors import InputError

HEADER = "id,family,group,mpn,value_min,value_max,rated_power_w,rated_voltage_v,lambda0_fit\n"
TINY = f"""{HEADER}\
r-small,resistor,r,,,,0.125,,10
r-large,resistor,r,,,,0.5,,12
c-16,capacitor,c,,1e-9,1e-6,,16,5
c-50,capacitor,c,,1e-9,1e-6,,50,5
c-100,capacitor,c,,1e-9,1e-7,,100,5
acme-1k,resistor,r,ACME-1K,1000,1000,1,,3
"""


def asking(matcher):
    def match(ref, value="", package="", *, type_id="", strict=False, **cells):
        text = PartText(ref=ref, value=value, package=package, **cells)
        return matcher.match(text, type_id=type_id, strict=strict)

    return match


@pytest.fixture(scope="module")
def starter():
    with open_catalog() as catalog:
        yield asking(Matcher(catalog, load_registry()))


@pytest.fixture
def tiny(tmp_path, write):
    path = tmp_path / "tiny.db"
    create_catalog(path, empty=True)
    import_files(path, [write("types.csv", TINY)])
    with ExitStack() as stack:
        yield asking(Matcher(stack.enter_context(open_catalog(path)), load_registry()))


def test_a_fully_stated_part_needs_no_assumption(starter):
    match = starter("C1", "100nF 50V X7R", "0603")
    assert (match.by, match.part.technology, match.part.package) == ("description", "x7r", "0603")
    assert match.part.ratings["voltage_v"] == 50
    assert (match.assumptions, match.floors) == ((), {})


def test_an_unknown_tolerance_is_one_per_cent_and_said(starter):
    match = starter("R1", "10k", "0603")
    assert (match.part.tolerance_pct, match.part.ratings["power_w"]) == (1, 0.1)
    assert match.assumptions == ("Tolerance not stated: taken as 1 %.",)
    assert match.floors["power_w"] == 0.1


def test_a_tight_tolerance_means_thin_film(starter):
    assert starter("R1", "10k 0.1%", "0603").part.technology == "thin-film"


@pytest.mark.parametrize(
    ("value", "package", "technology"),
    [
        ("22p", "0402", "c0g"),
        ("10n", "0603", "c0g"),
        ("100n", "0603", "x7r"),
        ("100n", "1206", "x7r"),
        ("22u", "0603", "x5r"),
    ],
)
def test_an_unknown_dielectric_is_the_best_that_is_usual(starter, value, package, technology):
    match = starter("C1", value, package)
    assert match.part.technology == technology
    assert f"Dielectric not stated: taken as {technology.upper()}." in match.assumptions


def test_an_unknown_voltage_is_typical_and_its_floor_the_most_that_is_made(starter):
    match = starter("C1", "100n", "0603")
    assert (match.part.ratings["voltage_v"], match.floors["voltage_v"]) == (50, 100)
    assert "Rated voltage not stated: taken as 50 V." in match.assumptions


def test_a_guessed_dielectric_does_not_lower_the_floor(starter):
    guessed, x5r = starter("C1", "10u", "0805"), starter("C1", "10u X5R", "0805")
    assert guessed.part.technology == "x7r"
    assert guessed.floors["voltage_v"] >= x5r.floors["voltage_v"] >= 25


def test_a_rating_that_no_type_has_is_put_into_the_nearest(starter):
    match = starter("R1", "20k", mpn="ERJ-2RKF2002X")
    assert match.part.id == starter("R1", "20k AEC-Q200", "0402").part.id
    assert match.part.ratings["power_w"] == 0.1


def test_a_stated_dielectric_is_kept_where_only_a_better_one_has_the_voltage(starter):
    part = starter("C1", "100n 35V X5R", "0402").part
    assert (part.technology, part.ratings["voltage_v"]) == ("x5r", 35)


def test_a_row_that_asks_for_more_than_its_type_has_is_warned_of(starter):
    notes = starter("C1", "15u 100V X7R", "2220").assumptions
    assert notes == ("Its type is rated 25 V, the row 100 V: order it by the row.",)


def test_a_guessed_package_does_not_make_the_voltage_the_least(starter):
    match = starter("C1", "47u")
    assert min(match.part.ratings["voltage_v"], match.floors["voltage_v"]) >= 50


def test_a_diode_of_unknown_kind_is_not_taken_for_a_suppressor(starter):
    assert starter("D1", "diode", "SOD-123").part.technology != "tvs"


def test_a_rounded_rating_is_the_types_own(starter):
    assert starter("R1", "1k 0.063W", "0402").part.ratings["power_w"] == 0.0625


def test_a_stated_power_takes_the_junction_to_its_limit_and_no_further(starter):
    part = starter("Q1", "MOSFET 75W", "TO-220").part
    assert 25 + part.theta_c_per_w * 75 == pytest.approx(part.max_temp_c, abs=2)


@pytest.mark.parametrize(
    ("ref", "value", "package", "why"),
    [
        ("R1", "?", "0603", "value is not known"),
        ("R1", "10k", "MyFootprint", "package is not known"),
        ("C1", "3300u", "CP_Elec_5x5.4", "value and package"),
        ("R1", "0R", "0603", "zero-ohm link"),
        ("RT1", "10k", "0603", "thermistor"),
        ("R1", "300µ", "R_Shunt_5931_Kelvin", "current shunt"),
        ("C1", "100nF X2", "C_Rect", "safety"),
        ("ZZ1", "widget", "", "not recognised"),
    ],
)
def test_what_no_series_describes_is_a_class_estimate(starter, ref, value, package, why):
    match = starter(ref, value, package)
    assert match.by == "class"
    assert why in match.assumptions[-1]
    with pytest.raises(InputError, match=why):
        starter(ref, value, package, strict=True)


@pytest.mark.parametrize(
    ("ref", "value", "package"),
    [
        ("R1", "10k", "0603"),
        ("R1", "12K4 1/4W", "1206"),
        ("C1", "100n,16V", "0603"),
        ("Q1", "BC847", "SOT-23"),
        ("VT1", "КТ3102А", "TO-92"),
        ("R1", "МЛТ-0,5-1 кОм", "AXIAL-0309"),
        ("C1", "К50-35-25В-1000 мкФ", "RADIAL-10"),
    ],
)
def test_a_plain_list_gets_a_usual_package_and_says_so(starter, ref, value, package):
    match = starter(ref, value)
    assert (match.by, match.part.package, match.part.grade) == (
        "description",
        package,
        "commercial",
    )
    assert f"Package not stated: taken as {package}." in match.assumptions


def test_an_ic_keeps_its_own_pins_on_its_class_type(starter):
    match = starter("U1", "STM32F429ZIT6", "LQFP-144")
    assert (match.by, match.part.technology, match.part.pins) == ("description", "mcu", 144)


def test_an_automotive_part_number_matches_that_grade(starter):
    assert starter("R1", mpn="AC0603FR-0710KL").part.grade == "automotive"


def test_ids_and_part_numbers_come_first(tiny):
    assert tiny("R1", "r-large").by == tiny("R1", "1k", mpn="R-LARGE").by == "type"
    match = tiny("R1", mpn="acme-1k")
    assert (match.by, match.part.id, match.value) == ("mpn", "acme-1k", 1000)
    assert tiny("X1", "4k7", type_id="r-small").value == 4700


def test_a_value_that_the_named_type_lacks_is_said(tiny):
    assert "2 kΩ" in tiny("R1", "2k", mpn="ACME-1K").assumptions[0]


def test_types_with_no_technology_or_package_still_match(tiny):
    assert tiny("R1", "1k 0.5W", "2010").part.id == "r-large"
    match = tiny("C1", "100n", "0603")
    assert (match.by, match.part.id, match.floors) == ("description", "c-50", {"voltage_v": 100})


def test_with_no_class_type_the_nearest_stands_in(tiny):
    match = tiny("C1", "470u 16V")
    assert (match.by, match.part.id) == ("class", "c-16")


@pytest.mark.parametrize(("ref", "message"), [("L1", "no inductor type"), ("ZZ1", "cannot place")])
def test_a_family_with_no_types_is_an_error(tiny, ref, message):
    with pytest.raises(InputError, match=message):
        tiny(ref, "thing")


@pytest.mark.parametrize(
    ("number", "grade", "series"),
    [
        ("C1005C0G1H471J050BA", "commercial", None),
        ("C0603C180J5GACTU", "commercial", None),
        ("C0603C180J5GACAUTO", "automotive", "C AUTO"),
        ("GCM188R71H104KA57D", "automotive", None),
    ],
)
def test_a_number_gets_its_own_grade_and_series(starter, number, grade, series):
    match = starter("C1", "", mpn=number)
    assert (match.part.grade, match.part.parameters.get("series")) == (grade, series)
    assert match.part.covers(match.value)


@pytest.mark.parametrize(
    ("value", "volts", "is_guess"), [("1N4001", 50, False), ("XY77", 40, True)]
)
def test_a_diode_has_its_own_voltage_or_a_named_guess(starter, value, volts, is_guess):
    match = starter("D1", value, "DO-41")
    assert (match.part.ratings["voltage_v"], "voltage_v" in match.floors) == (volts, is_guess)
    assert any("not known" in note for note in match.assumptions) == is_guess
