"""For each model, the step from a catalogue type at work to that model's arguments."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from ..parts import CURRENT, POWER, ROUNDING, VOLTAGE
from . import contacts, hardware, microcircuits, passives, semiconductors
from .handbook import Estimate, Style, banded, entry, environment_code, pi_e, product, tables
from .inputs import Inputs

_default_theta = lru_cache(maxsize=256)(semiconductors.default_theta_c_per_w)


def _resistor(given: Inputs, style: Style) -> Estimate:
    table = tables("passives")["resistor"]
    ratio, power_w = given.ratio(POWER), given.use.stresses.get(POWER)
    if power_w is None or given.part.ratings.get(POWER):
        rated_w = given.rating(POWER, 0.25)
        power_w = ratio * rated_w if power_w is None else min(power_w, rated_w)
    return passives.resistor(
        style=style["kind"],
        power_w=given.held(
            "The power in W", power_w, table["least_power_w"], table["most_power_w"]
        ),
        power_ratio=ratio,
        case_c=given.temperature("resistor"),
        quality=given.quality(),
        environment=given.environment,
    )


def _capacitor(given: Inputs, style: Style) -> Estimate:
    in_series = "series" in tables("passives")["capacitor"]["styles"][style["kind"]]
    return passives.capacitor(
        style=style["kind"],
        capacitance_uf=1e6 * given.value(given.part.value_max or 1e-6, "F"),
        voltage_ratio=given.ratio(VOLTAGE),
        ambient_c=given.temperature("capacitor"),
        # Most tantalum capacitors stand straight across a supply rail.
        series_ohm_per_v=given.number("series_ohm_per_v", 0.1) if in_series else None,
        quality=given.quality(),
        environment=given.environment,
    )


def _winding(given: Inputs, style: Style) -> Estimate:
    if given.part.theta_c_per_w is not None and POWER in given.use.stresses:
        counted_c = mean_rise_c = given.use.junction_c - given.use.temp_c
    else:
        counted_c, mean_rise_c = 0.0, given.winding_rise_c()
    rise_c = passives.hot_spot_rise_c(mean_rise_c=mean_rise_c) - counted_c
    model = passives.coil if style["model"] == "coil" else passives.transformer
    return model(
        kind=style["kind"],
        hot_spot_c=given.temperature("inductive", rise_c),
        quality=given.quality(),
        environment=given.environment,
    )


def _discrete(given: Inputs, style: Style, model: str = "discrete") -> dict[str, Any]:
    """The arguments that all of section 6 shares."""
    theta = _default_theta(package=given.part.package)
    return {
        "junction_c": given.junction(model, theta, style.get("forward_v")),
        "quality": given.quality(),
        "environment": given.environment,
    }


def _diode(given: Inputs, style: Style) -> Estimate:
    stressed = tables("semiconductors")["diode"]["kinds"][style["kind"]]["stressed"]
    stacked = style["kind"] == "high_voltage_stack"
    return semiconductors.diode(
        kind=style["kind"],
        voltage_ratio=given.ratio(VOLTAGE) if stressed else None,
        contact=given.part.parameters.get("contact") or "bonded",
        junctions=given.number("junctions", 10) if stacked else style.get("junctions", 1),
        **_discrete(given, style),
    )


def _bipolar(given: Inputs, style: Style) -> Estimate:
    return semiconductors.bipolar(
        application=given.text("application", "switching"),
        rated_power_w=given.rating(POWER, 0.5),
        voltage_ratio=given.ratio(VOLTAGE),
        **_discrete(given, style),
    )


def _fet(given: Inputs, style: Style) -> Estimate:
    return semiconductors.fet(
        kind=style["kind"],
        application=given.text("application", "switching"),
        rated_power_w=given.rating(POWER, 0.5),
        **_discrete(given, style),
    )


def _thyristor(given: Inputs, style: Style) -> Estimate:
    return semiconductors.thyristor(
        rated_current_a=given.rating(CURRENT, 1),
        voltage_ratio=given.ratio(VOLTAGE),
        **_discrete(given, style),
    )


def _opto(given: Inputs, style: Style) -> Estimate:
    return semiconductors.opto(kind=style["kind"], **_discrete(given, style, "opto"))


def _microcircuit(given: Inputs, style: Style) -> Estimate:
    table, part, kind = tables("microcircuits"), given.part, style["kind"]
    quality = given.quality()
    sealed = quality.casefold() in ("s", "b")
    package = given.text("ic_package", "hermetic" if sealed else "nonhermetic")
    pins, most_pins = part.pins or 16, entry("IC package", package, table["packages"])["most_pins"]
    if not part.pins:
        given.assume(f"pins {pins}")
    if pins > most_pins and not given.extended:
        given.notes.append(f"The handbook's table ends at {most_pins} pins; C2 is extrapolated.")
    size = given.number(style["size"], style["usual"])
    largest = microcircuits.size_bands(kind, extended=given.extended)[-1][0]
    cycles = None
    if kind == microcircuits.EEPROM:
        cycles = given.number("write_cycles", 100)
    years = given.optional("years_in_production")
    return microcircuits.microcircuit(
        kind=kind,
        size=given.held(f"param_{style['size']}", size, min(size, 1), largest),
        logic=part.parameters.get("logic") or style["logic"],
        pins=pins,
        extrapolate_pins=True,
        extended_sizes=given.extended,
        package=package,
        junction_c=given.junction("microcircuit", table["theta_c_per_w"]),
        years_in_production=2 if years is None else years,
        screening_points=given.optional("screening_points"),
        write_cycles=cycles,
        ecc=part.parameters.get("ecc") or "none",
        quality=quality,
        environment=given.environment,
    )


def _contact_load(given: Inputs) -> dict[str, Any]:
    """The arguments of πL, which relays and switches share."""
    load, ratio = given.text("load", "resistive"), given.ratio(CURRENT)
    most = entry("load", load, tables("contacts")["loads"])["most_ratio"]
    if ratio > most * ROUNDING:
        given.exceeded(f"current_a is above {most:.0%} of its rating, the limit for a {load} load")
    return {"load": load, "current_ratio": min(ratio, most)}


def _relay(given: Inputs, style: Style) -> Estimate:
    rated_c = given.part.max_temp_c
    if rated_c is None:
        given.assume("max_temp_c 125")
    in_cannon = environment_code(given.environment) == "CL"
    estimate = contacts.relay(
        rated_temp_c=85 if rated_c is not None and rated_c <= 85 else 125,
        ambient_c=given.temperature("relay"),
        contact_form=given.text("contact_form", "SPDT"),
        cycles_per_hour=given.number("cycles_per_hour", 10),
        application=given.text("application", "general_purpose"),
        construction=given.text("construction", "long_armature"),
        quality=given.quality(),
        environment="GB" if in_cannon else given.environment,
        **_contact_load(given),
    )
    if not in_cannon:
        return estimate
    given.notes.append("The handbook does not rate relays in CL; the πE of switches is used.")
    return product(**{**estimate.factors, "pi_E": pi_e("switch", "CL")})


def _switch(given: Inputs, style: Style) -> Estimate:
    counted = style["kind"] in tables("contacts")["switch"]["counted"]
    return contacts.switch(
        kind=style["kind"],
        contact_form=given.text("contact_form", "SPST") if counted else "SPST",
        quality=given.quality(),
        environment=given.environment,
        **_contact_load(given),
    )


def _connector(given: Inputs, style: Style) -> Estimate:
    return contacts.connector(
        kind=style["kind"],
        insert_c=given.temperature("connector", _insert_rise_c(given, style["kind"])),
        matings_per_1000h=given.number("matings_per_1000h", 0.05),
        mated_pair=False,  # A BOM lists each side as a part of its own.
        quality=given.quality(),
        environment=given.environment,
    )


def _insert_rise_c(given: Inputs, kind: str) -> float:
    table = tables("contacts")["connector"]
    if kind == "rf_coaxial":
        return table["coaxial_rise_c"]
    current_a = given.use.stresses.get(CURRENT)
    if current_a is None:
        given.assume("no current")
        return 0.0
    rated_a = given.part.ratings.get(CURRENT)
    gauge = given.number("gauge_awg", banded(CURRENT, rated_a or 3, table["usual_gauge"]))
    return contacts.insert_rise_c(gauge_awg=gauge, current_a=min(current_a, rated_a or current_a))


def _board(given: Inputs, style: Style) -> Estimate:
    most_planes = tables("hardware")["board"]["kinds"][style["kind"]]["most_planes"]
    layers = given.number("layers", 2)
    return hardware.board(
        kind=style["kind"],
        machine_holes=given.number("holes", 100),
        hand_holes=0,  # The leads of parts are counted as joints.
        planes=given.held("param_layers", layers, min(layers, 1), most_planes),
        quality=given.quality(),
        environment=given.environment,
    )


def _crystal(given: Inputs, style: Style) -> Estimate:
    mhz, span = given.value(50e6, "Hz") / 1e6, tables("hardware")["crystal"]["frequency_mhz"]
    return hardware.crystal(
        frequency_mhz=given.held("The frequency in MHz", mhz, *span),
        quality=given.quality(),
        environment=given.environment,
    )


def _lamp(given: Inputs, style: Style) -> Estimate:
    span = tables("hardware")["lamp"]["voltage_v"]
    return hardware.lamp(
        rated_voltage_v=given.held("rated_voltage_v", given.rating(VOLTAGE, 28), *span),
        lit_share=given.number("lit_share", 0.5),
        supply=given.text("supply", "dc"),
        environment=given.environment,
    )


def _tube(given: Inputs, style: Style) -> Estimate:
    years = given.optional("years_in_production")
    return hardware.tube(
        kind=style["kind"],
        years_in_production=3 if years is None else years,
        environment=given.environment,
    )


ADAPTERS: Mapping[str, Callable[[Inputs, Style], Estimate]] = {
    "resistor": _resistor,
    "capacitor": _capacitor,
    "coil": _winding,
    "transformer": _winding,
    "diode": _diode,
    "bipolar": _bipolar,
    "fet": _fet,
    "thyristor": _thyristor,
    "opto": _opto,
    "microcircuit": _microcircuit,
    "relay": _relay,
    "switch": _switch,
    "connector": _connector,
    "board": _board,
    "crystal": _crystal,
    "lamp": _lamp,
    "tube": _tube,
    "connection": lambda given, style: hardware.connection(
        kind=style["kind"], environment=given.environment
    ),
    "neon_lamp": lambda given, _: hardware.neon_lamp(environment=given.environment),
    "fuse": lambda given, _: hardware.fuse(environment=given.environment),
}
