"""Spot resistors and capacitors that were chosen for more than their value and rating."""

import re
from collections.abc import Sequence

from ..parts import VOLTAGE
from ..reading import PartSpec
from .cells import MPN, SKU, Cell
from .numbers import series_of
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
_HIGH_VOLTAGE_V = 1000.0
# Ordinary small ceramics are made to ±0.25 pF; tighter ones tune RF circuits.
_SMALL_F, _RF_SPREAD_F = 10.1e-12, 0.11e-12
# Under this, another size's stray capacitance would detune the circuit.
_RF_BELOW_F = 4.9e-12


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
        _capacitor_trait(spec, " ".join(texts)) if spec.family == "capacitor" else "",
    ]
    return next((f"{trait} {spec.family}" for trait in traits if trait), "")


def _capacitor_trait(spec: PartSpec, text: str) -> str:
    if _MAINS.search(text):
        return "mains-rated"
    if _COMPENSATING.search(text):
        return "temperature-compensating"
    if spec.value is None or spec.value > _SMALL_F:
        return ""
    is_tight = spec.value * (spec.tolerance_pct or 100) / 100 < _RF_SPREAD_F
    return "RF tuning" if is_tight or spec.value < _RF_BELOW_F else ""
