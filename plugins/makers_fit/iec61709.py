"""IEC 61709: the factors that take a passive part's rate from reference to working conditions."""

import tomllib
from collections.abc import Mapping
from functools import cache
from math import exp
from pathlib import Path
from typing import Any

from ..parts import PartType


@cache
def _rows() -> Mapping[str, Mapping[str, Any]]:
    with (Path(__file__).parent / "data" / "iec61709.toml").open("rb") as file:
        return tomllib.load(file)


def row_of(part: PartType) -> str:
    """Return the row that has constants for the part, or nothing."""
    kinds = {part.family, f"{part.family} {part.technology}"}
    return next((name for name, row in _rows().items() if not kinds.isdisjoint(row["kinds"])), "")


def has_voltage_factor(row: str) -> bool:
    return "voltage" in _rows().get(row, {})


def pi_t(row: str, *, temp_c: float, reference_c: float) -> float:
    """Both temperatures are the part's own."""
    share, first_ev, second_ev = _rows()[row]["heat"]

    def speed(at_c: float) -> float:
        z = 11605 * (1 / 313 - 1 / (at_c + 273))
        return share * exp(first_ev * z) + (1 - share) * exp(second_ev * z)

    return speed(temp_c) / speed(reference_c)


def pi_u(row: str, *, voltage_ratio: float, reference_ratio: float | None = None) -> float:
    """The ratios are of applied to rated voltage. The reference is by default the standard's."""
    usual, power, slope = _rows()[row]["voltage"]
    return exp(slope * (voltage_ratio**power - (reference_ratio or usual) ** power))
