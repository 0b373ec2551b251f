"""Derating rules: the built-in sets, users' files, and their mistakes."""

import pytest

from relopt.design.file.derating import BUILT_IN, load_derating
from relopt.plugins import Family, PartType, Use
from relopt.plugins.registry import load_registry
from relopt.prediction.derating import Derating
from relopt.tables.errors import InputError

CHIP = {"ratings": {"power_w": 0.1}, "knee_temp_c": 70, "max_temp_c": 155}


def use(family, stresses=None, temp_c=25, **fields):
    part = PartType(id="X1", family=family, lambda0_fit=1, **fields)
    return Use(
        part=part,
        family=Family(name=family),
        stresses=stresses or {},
        temp_c=temp_c,
        environment="",
    )


def broken(name, at_work):
    return [violation.stress for violation in Derating(load_derating(name)).violations(at_work)]


@pytest.mark.parametrize("stress", ["power_w", "voltage_v", "current_a", "ripple_a"])
def test_default_allows_exactly_80_per_cent_of_any_rating(stress):
    ratings = {stress: 0.7}  # 0.7 * 0.8 is a hair below 0.56 in binary.
    assert broken("default", use("generic", {stress: 0.56}, ratings=ratings)) == []
    assert broken("default", use("generic", {stress: 0.561}, ratings=ratings)) == [stress]


def test_default_allows_80_per_cent_of_the_rated_temperature():
    assert broken("default", use("capacitor", temp_c=68, max_temp_c=85)) == []
    assert broken("default", use("capacitor", temp_c=68.1, max_temp_c=85)) == ["temp_c"]


def test_a_stress_with_no_rating_is_not_checked():
    assert broken("nasa", use("resistor", {"voltage_v": 1e4}, **CHIP)) == []


def test_the_rating_falls_above_its_knee():
    at_work = use("resistor", {"power_w": 0.045}, 112.5, **CHIP)
    (violation,) = Derating(load_derating("default")).violations(at_work)
    assert (violation.limit, violation.rating) == pytest.approx((0.04, 0.05))
    assert not violation.overstress
    assert violation.message == (
        "power 45 mW is above the default limit of 40 mW (80 % of 50 mW at 112.5 °C)"
    )


def test_none_still_enforces_the_ratings():
    rules, fields = (
        Derating(load_derating("none")),
        {"ratings": {"voltage_v": 16}, "max_temp_c": 85},
    )
    assert rules.violations(use("capacitor", {"voltage_v": 16}, 85, **fields)) == ()
    found = rules.violations(use("capacitor", {"voltage_v": 17}, 86, **fields))
    assert [(v.stress, v.overstress) for v in found] == [("voltage_v", True), ("temp_c", True)]
    assert rules.limit(use("capacitor"), "voltage_v") == 1


@pytest.mark.parametrize(
    ("name", "family", "technology", "stress", "temp_c", "share"),
    [
        ("nasa", "capacitor", "x7r", "voltage_v", 100, 0.6),
        ("nasa", "capacitor", "tantalum", "voltage_v", 70, 0.5),
        ("nasa", "capacitor", "tantalum", "voltage_v", 90, 0.4),
        ("nasa", "capacitor", "tantalum", "voltage_v", 110, 0.3),
        ("nasa", "capacitor", "tantalum", "voltage_v", 111, 0),
        ("nasa", "diode", "rectifier", "voltage_v", 25, 0.7),
        ("nasa", "diode", "rectifier", "current_a", 25, 0.5),
        ("nasa", "ic", "linear", "current_a", 25, 0.7),
        ("nasa", "connector", "header", "current_a", 25, 0.8),
        ("ECSS", "capacitor", "c0g", "voltage_v", 97.5, 0.5),
        ("ecss", "capacitor", "film", "voltage_v", 100, 0.5),
        ("ecss", "fet", "mosfet", "current_a", 25, 0.75),
        ("ecss", "fuse", "fuse", "current_a", 85, 0.65),
    ],
)
def test_published_shares(name, family, technology, stress, temp_c, share):
    at_work = use(family, temp_c=temp_c, technology=technology, ratings={stress: 10})
    assert Derating(load_derating(name)).limit(at_work, stress) == pytest.approx(share)


def test_fuse_limits_go_by_rated_current():
    rules = Derating(load_derating("nasa"))
    published = {5: 0.5, 2: 0.5, 1.5: 0.45, 1: 0.45, 0.5: 0.4, 0.375: 0.35, 0.25: 0.3, 0.125: 0.25}
    for amps, share in published.items():
        assert rules.limit(use("fuse", ratings={"current_a": amps}), "current_a") == share


def test_a_curve_is_not_derated_a_second_time_by_the_knee():
    # Half way from 0.5 at 70 °C to nothing at 112.5 °C: a quarter of the full 0.1 W.
    assert broken("nasa", use("resistor", {"power_w": 0.025}, 91.25, **CHIP)) == []
    assert broken("nasa", use("resistor", {"power_w": 0.026}, 91.25, **CHIP)) == ["power_w"]


def test_a_curve_never_allows_more_than_the_rating():
    early_knee = {**CHIP, "knee_temp_c": 25, "max_temp_c": 90}
    assert (
        Derating(load_derating("ecss")).limit(use("resistor", temp_c=85, **early_knee), "power_w")
        == 1
    )


@pytest.mark.parametrize(
    ("name", "rated_c", "limit_c"),
    [("nasa", 150, 110), ("nasa", 175, 125), ("ecss", 175, 110), ("ecss", 125, 85)],
)
def test_junction_limits(name, rated_c, limit_c):
    at_work = use("fet", {"power_w": 1}, 25, theta_c_per_w=100.5, max_temp_c=rated_c)
    (violation,) = Derating(load_derating(name)).violations(at_work)
    assert (violation.applied, violation.limit) == (125.5, limit_c)
    assert violation.message.startswith("junction temperature 125.5 °C")


def test_later_rules_win_stress_by_stress(write):
    text = """
        [[rule]]
        power = 0.5
        voltage = 0.9
        [[rule]]
        package = ["04*", "sot-23"]
        voltage = 0.3
        stress = { ripple_a = 0.2 }
    """
    rules = Derating(load_derating(str(write("ours.toml", text))))
    stresses = ("power_w", "voltage_v", "ripple_a", "current_a")
    assert rules.name == "ours.toml"
    assert [rules.limit(use("x", package="SOT-23"), s) for s in stresses] == [0.5, 0.3, 0.2, 1]
    assert [rules.limit(use("x", package="0603"), s) for s in stresses] == [0.5, 0.9, 1, 1]


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("voltge = 0.5", "Did you mean 'voltage'"),
        ("voltage = 80", "Write 0.8 for 80 %"),
        ('voltage = "half"', "must be a number"),
        ("voltage = true", "must be a number"),
        ("voltage = nan", "must be a number"),
        ("voltage = [0.5, 0.6]", "not a share or a curve"),
        ("voltage = [[110, 0.4], [85, 0.6]]", "must rise"),
        ("temperature = 0.8", "must be a table"),
        ("temperature = { margin = 40 }", "Did you mean 'margin_c'"),
        ("temperature = { margin_c = -5 }", "cannot be negative"),
        ('family = "resistors"', "Did you mean 'resistor'"),
        ("package = 603", "text in quotes"),
        ("stress = { curent_a = 0.5 }", "Did you mean 'current_a'"),
    ],
)
def test_a_mistake_is_located(write, line, says):
    path = write("ours.toml", f"[[rule]]\nvoltage = 0.5\n\n[[rule]]\npower = 0.5\n{line}\n")
    with pytest.raises(InputError, match=f"ours.toml, line 6: .*{says}"):
        load_derating(str(path), load_registry().families)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("# nothing\n", "no derating rules"),
        ("[rule]\npower = 0.5", "no derating rules"),
        ("[[rules]]\npower = 0.5", "line 1: unknown key 'rules'"),
        ("power = 0.5", "belongs under a"),
        ('[[rule]]\nfamily = "fet"', "line 1: this rule sets no limit"),
    ],
)
def test_a_file_without_limits_is_refused(write, text, says):
    with pytest.raises(InputError, match=says):
        load_derating(str(write("ours.toml", text)))


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'nasa'"):
        load_derating("nassa")


@pytest.mark.parametrize("name", BUILT_IN)
def test_built_in_rules_name_only_real_families(name):
    assert load_derating(name, load_registry().families).name == name
