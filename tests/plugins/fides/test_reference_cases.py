"""The models against the validation table of rveen/fides, and separately calculated cases."""

import json

import pytest

from relopt.plugins.fides import hardware, passives, semiconductors
from relopt.plugins.fides.method import profiles
from relopt.plugins.fides.physics import physical_fit, pi_induced, pi_pm

ACTIVE = ("discrete", "led", "optocoupler", "ic")


def ratio(given, stress):
    return given.get(stress, 0) / given.get(f"rated_{stress}", 1)


def physical(given, temp_c):
    family, row = given["family"], given.get("row")
    at = {"kind": row, "temp_c": temp_c}
    if family in ACTIVE:
        package, pins = given["package_row"], given.get("pins", 0)
        rise_c = given.get("rise_c")
        if rise_c is None:
            rise_c = given["power_w"] * semiconductors.ic_theta_c_per_w(package, pins)
        return semiconductors.semiconductor(
            die=row,
            package=semiconductors.housing(package, pins),
            junction_c=temp_c + rise_c,
            elements=given.get("elements", 1),
            voltage_ratio=ratio(given, "voltage_v"),
        )
    if family in ("relay", "switch"):
        return hardware.contacts(
            kind=family,
            temp_c=temp_c,
            poles=given["poles"],
            plating=given["contact"],
            load=given["load"],
            rated_current_a=given["rated_current_a"],
            current_ratio=ratio(given, "current_a"),
            voltage_ratio=1,
        )

    def picked(*names):
        return {name: given[name] for name in names if name in given}

    volts, amps = ratio(given, "voltage_v"), ratio(given, "current_a")
    return {
        "resistor": lambda: passives.resistor(
            **at, power_ratio=ratio(given, "power_w"), **picked("elements")
        ),
        "capacitor": lambda: passives.capacitor(**at, voltage_ratio=volts),
        "film": lambda: passives.film(**at, voltage_ratio=volts, **picked("pi_film")),
        "magnetic": lambda: passives.magnetic(**at),
        "quartz": lambda: passives.quartz(**at, output_ratio=amps, **picked("rated_temp_c")),
        "connector": lambda: hardware.connector(
            **at, **picked("mount", "contacts", "matings_per_year")
        ),
        "board": lambda: hardware.board(
            temp_c=temp_c, **picked("layers", "joints", "pi_class", "pi_techno")
        ),
        "fuse": lambda: hardware.fuse(temp_c=temp_c, current_ratio=amps),
    }[family]()


def fit(given):
    active, phases = given["family"] in ACTIVE, profiles()[given["profile"]]
    making = 1.7 if active else 1.6
    if marks := dict(given.get("quality", {})):
        trust = marks.pop("epsilon")
        making = pi_pm(marks=sum(marks.values()), trust=trust, active=active)
    total = 0
    for phase in phases:
        part = physical(given, phase.climate.temp_c)
        induced = pi_induced(
            sensitivity=part.sensitivity,
            placement=given.get("pi_placement", 1),
            application=phase.climate.application_factor,
            ruggedising=given.get("pi_ruggedising", 1.7),
        )
        total += phase.hours * physical_fit(part, phase.climate) * induced
    return making * given.get("pi_process", 4) * total / sum(phase.hours for phase in phases)


@pytest.fixture
def cases(shared):
    return json.loads((shared / "cases" / "fides.json").read_text(encoding="utf-8"))["cases"]


def test_every_case(cases):
    assert len(cases) > 100
    assert {case["id"]: fit(case["inputs"]) for case in cases} == {
        case["id"]: pytest.approx(case["fit"], rel=case["rel_tol"]) for case in cases
    }


def test_a_bom_row_alone_gives_its_case(cases, relopt, write):
    rows = [case for case in cases if "bom_row" in case]
    assert rows
    for case in rows:
        row = case["bom_row"]
        bom = write("bom.csv", f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
        result = relopt("predict", bom, "--method", "fides", "--format", "json").json
        assert result["failure_rate_fit"] == pytest.approx(case["fit"], rel=case["rel_tol"])
