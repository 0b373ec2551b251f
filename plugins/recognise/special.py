"""Spot resistors and capacitors that were chosen for more than their value and rating."""

import re
from collections.abc import Sequence

from ..numbers.reading import read_number
from ..parts import VOLTAGE
from ..reading import PartSpec
from .cells import DESCRIPTION, FOOTPRINT, MPN, SKU, Cell
from .figures import figures_in
from .numbers import numbers_in, series_of
from .stated import tcr_ppm
from .words import words_in

_BY_TECHNOLOGY = {
    "jumper": "zero-ohm link",
    "shunt": "current shunt",
    "thermistor": "thermistor",
    "array": "resistor array",
    "potentiometer": "potentiometer",
    "power-film": "power resistor",
    "safety": "safety capacitor",
    "polymer": "polymer capacitor",
    "supercap": "supercapacitor",
    "trimmer": "trimmer",
}
_MAINS = re.compile(r"\d\s?V\s?AC\b|~\s?\d{3}\s?[VВ]|\d{3}\s?[VВ]~", re.IGNORECASE)
# М750 and N750 ceramics are there to cancel a coil's drift.
_COMPENSATING = re.compile(r"(?<!\w)[МN](?:150|220|330|470|750|1500)\b", re.IGNORECASE)
_LOW_LOSS_FILM = re.compile(
    r"\b(?:polypropylene|polystyrene|pps\b|[mf]kp|cbb\d|полипропилен|поліпропілен)", re.IGNORECASE
)
_NOT_POLARISED = re.compile(r"\b(?:[NB]P\b|(?:non|un)[- ]?polar|неполярн)", re.IGNORECASE)
# Only X and Y capacitors are rated for these voltages, or given these designators.
_MAINS_V, _MAINS_PREFIXES, _MAINS_FROM_F = (275, 300, 305, 310, 440), ("CX", "CY"), 99e-12
TOO_SMALL_FOR_MAINS = ("0201", "0402", "0603", "0805")
# What the ordinary series hold; thick film and the rest hold ORDINARY_TCR_PPM.
_TCR_PPM, ORDINARY_TCR_PPM = {"thin-film": 25.0, "metal-film": 50.0}, 100.0
# Shorter codes, and those that are only digits, are a stockroom's or a seller's own.
_MAKERS_NUMBER = re.compile(r"(?!C\d+$)(?=.*\d)(?=.*[A-Z]).{9,}")
_HIGH_VOLTAGE_V = 1000.0
_FILM_ABOVE_V, _FILM_F = 60.0, (0.9e-9, 11e-6)
_MAY_BE_A_CAN_F, _ALWAYS_A_CAN_F = 0.99e-6, 9.9e-6
# Ordinary small ceramics are made to ±0.25 pF; tighter ones tune RF circuits.
_SMALL_F, _RF_SPREAD_F = 10.1e-12, 0.11e-12
# Under this, another size's stray capacitance would detune the circuit.
_RF_BELOW_F = 4.9e-12


def is_on_mains(spec: PartSpec, cells: Sequence[Cell], prefix: str) -> bool:
    """Tell whether a capacitor that names no safety class is rated or named as one that has."""
    if any(_MAINS.search(text) for role, text in cells if role not in (MPN, SKU)):
        return True
    # Beside a crystal, CX1 is a small chip.
    may_be = spec.package not in TOO_SMALL_FOR_MAINS and (spec.value or 0) > _MAINS_FROM_F
    return may_be and (prefix in _MAINS_PREFIXES or spec.ratings.get(VOLTAGE) in _MAINS_V)


def special_of(spec: PartSpec, cells: Sequence[Cell], numbers: Sequence[str]) -> str:
    """Return a name for the part if an ordinary one cannot stand in for it, else ""."""
    if spec.family not in ("resistor", "capacitor"):
        return ""
    if spec.technology in _BY_TECHNOLOGY:
        return _BY_TECHNOLOGY[spec.technology]
    texts = [text for role, text in cells if role not in (MPN, SKU)]
    traits = [
        *(series_of(number, "special") for number in numbers),
        *(
            word.kind.technology
            for text in texts
            for word in words_in(text)
            if word.section == "special" and word.kind.family == spec.family
        ),
        "high-voltage" if spec.ratings.get(VOLTAGE, 0.0) >= _HIGH_VOLTAGE_V else "",
        _capacitor_trait(spec, cells)
        if spec.family == "capacitor"
        else _resistor_trait(spec, cells),
    ]
    named = next((f"{trait} {spec.family}" for trait in traits if trait), "")
    return named or ("only its part number describes it" if _is_unread(spec, cells) else "")


def _is_unread(spec: PartSpec, cells: Sequence[Cell]) -> bool:
    """Tell whether the row leaves the kind of part to a maker's number that cannot be read."""
    is_stated = spec.technology in ("c0g", "x7r", "x5r") or spec.tolerance_pct is not None
    if is_stated or any(role == DESCRIPTION and _describes(text) for role, text in cells):
        return False
    numbers = [number for role, text in cells if role == MPN for number in numbers_in(text)]
    return any(map(_MAKERS_NUMBER.match, numbers)) and not any(
        read_number(number) or series_of(number, "kinds") for number in numbers
    )


def _describes(text: str) -> bool:
    """Tell "RES 10K 0603" from a bare "10k"."""
    return len(figures_in(text)) > 1 or bool(re.search(r"\d", text) and words_in(text))


def _resistor_trait(spec: PartSpec, cells: Sequence[Cell]) -> str:
    technology = spec.technology or ("metal-film" if spec.mounting == "tht" else "")
    return "low-TCR" if tcr_ppm(cells) < _TCR_PPM.get(technology, ORDINARY_TCR_PPM) else ""


def _may_be_film(spec: PartSpec, text: str) -> bool:
    """Judge a capacitor with no named package or dielectric, which no chip or can may replace."""
    value = spec.value or 0.0
    if spec.ratings.get(VOLTAGE, 0.0) > _FILM_ABOVE_V and _FILM_F[0] < value < _FILM_F[1]:
        return True
    is_leaded = spec.mounting == "tht" and value < _ALWAYS_A_CAN_F
    return value > _MAY_BE_A_CAN_F and (is_leaded or bool(_NOT_POLARISED.search(text)))


def _capacitor_trait(spec: PartSpec, cells: Sequence[Cell]) -> str:
    text = " ".join(text for role, text in cells if role not in (MPN, SKU))
    # A footprint's name lists every film series that fits it.
    if any(_LOW_LOSS_FILM.search(text) for role, text in cells if role != FOOTPRINT):
        return "low-loss film"
    is_can = spec.technology == "aluminium" or spec.package.startswith(("CAN", "RADIAL"))
    if is_can and _NOT_POLARISED.search(text):
        return "bipolar"
    if _COMPENSATING.search(text):
        return "temperature-compensating"
    is_vague = not (spec.technology or spec.package) and spec.mounting != "smd"
    if is_vague and _may_be_film(spec, text):
        return "possibly film"
    if spec.value is None or spec.value > _SMALL_F:
        return ""
    is_tight = spec.value * (spec.tolerance_pct or 100) / 100 < _RF_SPREAD_F
    return "RF tuning" if is_tight or spec.value < _RF_BELOW_F else ""
