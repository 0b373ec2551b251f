"""For each model, the step from a catalogue type at work to that model's arguments."""

from collections.abc import Callable, Mapping

from ..families.inputs import PartInputs
from ..parts import CURRENT, POWER, VOLTAGE
from ..rules import Use
from . import hardware, passives, semiconductors
from .kinds import housing_of, package_of
from .physics import Physical, Row, tables

_MOST_ELEMENTS = 1000
# The sources give four contact forms; any other takes the next larger one.
_POLES = {"DPST": "DPDT", "SPDT": "DPDT", "3PST": "3PDT", "4PST": "4PDT", "6PDT": "4PDT"}


class Inputs(PartInputs):
    """`shown` gathers the figures that explain a rate."""

    def __init__(self, use: Use) -> None:
        super().__init__(use)
        self.shown: dict[str, float] = {}
        # Past its rating a part is overstressed, and is rated at that limit.
        self.temp_c = min(use.temp_c, use.part.max_temp_c or use.temp_c)


def _resistor(given: Inputs, row: str, _: Row) -> Physical:
    pairs = (given.part.pins or 8) // 2 if row == "network" else 1
    # A jumper is rated in amperes, and hardly heats.
    is_jumper = given.use.value == 0
    return passives.resistor(
        kind=row,
        temp_c=given.temp_c,
        power_ratio=0.0 if is_jumper else given.ratio(POWER),
        elements=given.within("elements", 1, _MOST_ELEMENTS) or pairs or 1,
    )


def _capacitor(given: Inputs, row: str, _: Row) -> Physical:
    return passives.capacitor(kind=row, temp_c=given.temp_c, voltage_ratio=given.ratio(VOLTAGE))


def _film(given: Inputs, row: str, kind: Row) -> Physical:
    if not given.part.parameters.get("fides_row") and "like" not in kind:
        given.assume(f"param_fides_row {row}")
    given.notes.append("Some constants of the FIDES film model are inferred.")
    pi_film = given.bounded("pi_film", tables("passives")["film"]["pi_film"], 1, 4)
    given.shown["pi_film"] = pi_film
    return passives.film(
        kind=row, temp_c=given.temp_c, voltage_ratio=given.ratio(VOLTAGE), pi_film=pi_film
    )


def _quartz(given: Inputs, row: str, _: Row) -> Physical:
    if given.part.max_temp_c is None:
        given.assume("max_temp_c 85")
    return passives.quartz(
        kind=row,
        temp_c=given.temp_c,
        rated_temp_c=given.part.max_temp_c or 85,
        output_ratio=(given.use.ratio(CURRENT) or 0.0) if row.startswith("osc") else 0.0,
    )


def _semiconductor(given: Inputs, row: str, kind: Row) -> Physical:
    table = tables("semiconductors")
    die = table["dies"][row]
    package, pins = package_of(given, kind["model"])
    theta = table["theta_c_per_w"].get(given.part.package.upper())
    junction_c = given.own_temp_c(theta or semiconductors.ic_theta_c_per_w(package, pins))
    given.shown["junction_c"] = junction_c
    pi_pw = None
    if "pi_PW" in die:
        pi_pw = given.shown["pi_PW"] = given.bounded("pi_pw", die["pi_PW"], 1, 30)
    return semiconductors.semiconductor(
        die=row,
        package=housing_of(given, package, pins),
        junction_c=junction_c,
        elements=given.within("elements", 1, _MOST_ELEMENTS) or kind.get("elements", 1),
        voltage_ratio=given.ratio(VOLTAGE) if "voltage_exponent" in die else 0.0,
        pi_pw=pi_pw,
    )


def _connector(given: Inputs, row: str, _: Row) -> Physical:
    part = given.part
    mounts = tables("hardware")["connector"]["pi_mount"]
    mount = {"smd": "smd", "tht": "through_hole"}.get(part.mounting, "")
    if not part.pins:
        given.assume("pins 2")
    return hardware.connector(
        kind=row,
        mount=given.choice("mount", mounts, "" if mount else "through_hole") or mount,
        contacts=part.pins or 2,
        temp_c=given.temp_c + (given.within("rise_c", 0, 200) or 0.0),
        matings_per_year=given.bounded("matings_per_year", 1, 0, 1e6),
    )


def _board(given: Inputs, *_: object) -> Physical:
    table = tables("hardware")["board"]
    track_um = given.bounded("track_um", 150, 1, 1e5)
    joints = given.within("joints", 0, 1e7)
    given.shown["joints"] = joints = given.use.board_joints if joints is None else joints
    return hardware.board(
        layers=given.bounded("layers", 2, 1, 100),
        joints=joints,
        pi_class=next(factor for least_um, factor in table["pi_class"] if track_um >= least_um),
        pi_techno=table["pi_techno"][given.choice("vias", table["pi_techno"], "through")],
        temp_c=given.temp_c,
    )


def _fuse(given: Inputs, *_: object) -> Physical:
    given.notes.append("Some constants of the FIDES fuse model are inferred.")
    # A fuse to UL 248-14 carries only three quarters of its marked current for good.
    is_ul = given.choice("fuse_standard", ("IEC", "UL")) == "UL"
    ratio = given.ratio(CURRENT) / (0.75 if is_ul else 1)
    return hardware.fuse(temp_c=given.temp_c, current_ratio=ratio)


def _contacts(given: Inputs, row: str, _: Row) -> Physical:
    table = tables("hardware")["contacts"]
    given.notes.append("The FIDES model of contacts is known only in part: this is a lower bound.")
    usual = "SPDT" if row == "relay" else "SPST"
    form = given.choice("contact_form", [*table["pi_pole"], *_POLES], usual)
    load = given.choice("load", table["loads"], "resistive")
    by_current = table["loads"][load]["by"] == "current"
    return hardware.contacts(
        kind=row,
        temp_c=given.temp_c,
        poles=_POLES.get(form, form),
        plating=given.choice("plating", table["pi_contact"], "silver"),
        load=load,
        rated_current_a=given.rating(CURRENT, 1),
        current_ratio=given.ratio(CURRENT) if by_current else 1.0,
        voltage_ratio=1.0 if by_current else given.ratio(VOLTAGE),
        sealed=given.choice("sealed", ("yes", "no")) == "yes",
    )


ADAPTERS: Mapping[str, Callable[[Inputs, str, Row], Physical]] = {
    "resistor": _resistor,
    "capacitor": _capacitor,
    "film": _film,
    "magnetic": lambda given, row, _: passives.magnetic(kind=row, temp_c=given.temp_c),
    "quartz": _quartz,
    "discrete": _semiconductor,
    "led": _semiconductor,
    "ic": _semiconductor,
    "connector": _connector,
    "board": _board,
    "fuse": _fuse,
    "contacts": _contacts,
}
