"""Each family's load rule, further factors and vetoes, worked by hand."""

import pytest

from relopt.plugins import PartType, Use
from relopt.plugins.registry import load_registry

REGISTRY = load_registry()
NAMES = {"w": "power_w", "v": "voltage_v", "a": "current_a"}


def named(figures):
    return {NAMES.get(name, name): figure for name, figure in figures.items()}


def use(family, ratings, stresses, value=None, temp_c=25, **fields):
    rules = REGISTRY.family(family)
    stresses = named(stresses)
    return Use(
        part=PartType(id="t", family=family, lambda0_fit=100, ratings=named(ratings), **fields),
        family=rules,
        stresses=rules.complete(stresses, value) if rules.complete else stresses,
        temp_c=temp_c,
        environment="lab",
        value=value,
    )


RATED = {"w": 1, "v": 100, "a": 2}
APPLIED = {"w": 0.1, "v": 30, "a": 1}
TUBE = {"anode_power_w": 6, "grid_power_w": 1, "heater_power_w": 3}


@pytest.mark.parametrize(
    ("at_work", "load"),
    [
        (use("resistor", {"w": 0.5}, {"v": 10}, 1000), 0.2),
        (use("resistor", {"w": 0.5}, {"a": 0.02}, 1000), 0.8),
        (use("resistor", {"w": 1}, {"w": 0.25}, 1, 110, knee_temp_c=70, max_temp_c=150), 0.5),
        (use("resistor", {"a": 2}, {"a": 1}, 0), 0.25),
        (use("capacitor", RATED, APPLIED), 0.3),
        (use("diode", RATED, APPLIED), 0.5),
        (use("diode", RATED, APPLIED, parameters={"load_rule": "current-voltage"}), 0.15),
        (use("zener", {"w": 0.5}, {"a": 0.01}, 10), 0.2),
        (use("transistor", RATED, APPLIED), 0.1),
        (use("fet", RATED, APPLIED), 0.1),
        (use("transformer", RATED, APPLIED), 0.1),
        (use("inductor", {"a": 2}, {"a": 1}), 0.25),
        (use("tube", TUBE, {"anode_power_w": 2, "grid_power_w": 0, "heater_power_w": 3}), 0.5),
        *(
            (use(family, RATED, APPLIED), 0.5)
            for family in (
                "thyristor",
                "led",
                "optocoupler",
                "connector",
                "switch",
                "relay",
                "fuse",
            )
        ),
        *(
            (use(family, RATED, APPLIED), None)
            for family in ("ic", "crystal", "board", "joint", "generic")
        ),
    ],
    ids=lambda case: case.family.name if isinstance(case, Use) else None,
)
def test_load_factor(at_work, load):
    assert at_work.load == pytest.approx(load)


@pytest.mark.parametrize(
    ("at_work", "factor", "printed"),
    [
        (use("resistor", {}, {}, 999), "KR", 1),
        (use("resistor", {}, {}, 1e3), "KR", 0.7),
        (use("resistor", {}, {}, 470e3), "KR", 2),
        (use("resistor", {}, {}, 1e6), "KR", 0.6),
        (use("resistor", {"w": 0.5}, {}), "Km", 0.7),
        (use("resistor", {"w": 2}, {}), "Km", 1.5),
        (use("resistor", {"w": 5}, {}), "Km", 4.5),
        (use("capacitor", {}, {}, 1e-9, technology="x7r"), "KC", 0.4 * 1000**0.12),
        (use("capacitor", {}, {}, 10e-6, technology="film"), "KC", 10**0.05),
        (use("transistor", {"v": 100}, {"v": 49}), "KS1", 0.5),
        (use("transistor", {"v": 100}, {"v": 70}), "KS1", 1),
        (use("transistor", {"v": 100}, {"v": 100}), "KS1", 3),
        (use("connector", {}, {}, pins=9), "contacts", 9),
        (use("switch", {}, {}, parameters={"contacts": "4"}), "contacts", 4),
    ],
)
def test_further_factor(at_work, factor, printed):
    assert at_work.family.factors[factor](at_work) == pytest.approx(printed)


def veto(family, before, after):
    def part(technology, package="", volts=None):
        ratings = {"voltage_v": volts} if volts else {}
        fields = {"technology": technology, "package": package, "ratings": ratings}
        return PartType(id="t", family=family, lambda0_fit=1, **fields)

    return REGISTRY.family(family).veto(part(*before), part(*after))


@pytest.mark.parametrize(
    ("family", "before", "after", "why"),
    [
        ("capacitor", ("c0g",), ("x7r",), "stability"),
        ("capacitor", ("x7r",), ("x5r",), "85 °C"),
        ("capacitor", ("safety",), ("film",), "mains"),
        ("capacitor", ("film",), ("aluminium",), "polarised"),
        ("capacitor", ("polymer",), ("tantalum",), "ESR"),
        ("capacitor", ("x7r", "0805"), ("x7r", "0603"), "DC bias"),
        ("capacitor", ("aluminium", "CAN-8"), ("aluminium", "CAN-6.3"), "ripple"),
        ("capacitor", ("tantalum", "CASE-B", 16), ("tantalum", "CASE-B", 10), "surges"),
        ("capacitor", ("aluminium", "RADIAL-8", 50), ("aluminium", "RADIAL-16", 450), "ESR"),
        ("capacitor", ("c0g", "0603", 100), ("c0g", "1206", 2000), "speciality"),
        ("resistor", ("thin-film",), ("thick-film",), "drifts"),
        ("resistor", ("metal-film",), ("wirewound",), "inductive"),
        ("resistor", ("wirewound",), ("metal-film",), "surges"),
        ("resistor", ("shunt",), ("thick-film",), "job"),
        ("resistor", ("thick-film", "0402"), ("thick-film", "0201"), "assembly"),
        ("diode", ("fast",), ("rectifier",), "job"),
        ("diode", ("schottky",), ("switching",), "job"),
    ],
)
def test_swaps_that_are_vetoed(family, before, after, why):
    assert why in veto(family, before, after)


@pytest.mark.parametrize(
    ("family", "before", "after"),
    [
        ("capacitor", ("x5r", "0603", 6.3), ("x7r", "0805", 50)),
        ("capacitor", ("tantalum", "CASE-B", 10), ("tantalum", "CASE-C", 35)),
        ("capacitor", ("aluminium", "RADIAL-8", 100), ("aluminium", "RADIAL-10", 250)),
        ("resistor", ("carbon-film",), ("metal-film",)),
        ("diode", ("rectifier",), ("fast",)),
    ],
)
def test_swaps_that_are_not(family, before, after):
    assert veto(family, before, after) is None
