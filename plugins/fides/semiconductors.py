"""Discretes, LEDs, optocouplers and ICs: a die in a package (pages 123-145)."""

from functools import lru_cache
from math import exp, inf, sqrt
from typing import NamedTuple

from .physics import Physical, Row, arrhenius, tables

POOLED = "leadless_pooled"
# The board's factor on a package's thermal resistance, where it conducts heat poorly.
_POOR_BOARD = 1.15


class Housing(NamedTuple):
    """A package's rates in FIT, at the guide's reference conditions."""

    case: float
    solder: float
    vibration: float
    damp_off: float = 0.0


def package_names() -> list[str]:
    table = tables("semiconductors")
    return [*table["cases"], *table["packages"], POOLED]


@lru_cache(maxsize=1024)
def housing(package: str, pins: int = 0) -> Housing:
    """Return the rates of a package. A pin count outside its range takes the nearest band."""
    table = tables("semiconductors")
    if package in table["cases"]:
        return Housing(**table["cases"][package])
    if package == POOLED:
        fits: Row = next(band["rates"] for band in table[POOLED] if pins <= band["most_pins"])
    else:
        row = table["packages"][package]
        _, solder, vibration = next((b for b in row["bands"] if pins <= b[0]), row["bands"][-1])
        fits = {name: row[name] for name in ("case", "damp_off") if name in row}
        fits |= {"solder": (solder, 0.92), "vibration": (vibration, 0.92)}
    return Housing(**{name: exp(-a) * pins**b for name, (a, b) in fits.items()})


def pin_range(package: str) -> tuple[float, float]:
    row = tables("semiconductors")["packages"].get(package)
    return (row.get("least_pins", 1), row["bands"][-1][0]) if row else (0, inf)


def ic_theta_c_per_w(package: str, pins: int) -> float | None:
    """Return the guide's default thermal resistance of an IC package, if it has one."""
    constant = tables("semiconductors")["packages"].get(package, {}).get("theta")
    return constant and constant * pins**-0.58 * _POOR_BOARD


def semiconductor(
    *,
    die: str,
    package: Housing,
    junction_c: float,
    elements: float = 1,
    voltage_ratio: float = 0,
    pi_pw: float | None = None,
) -> Physical:
    """`elements` counts the dies or channels in the package.

    `voltage_ratio`, of reverse to rated voltage, counts only for signal diodes. `pi_pw`, the
    factor for the design process, counts only for power MOSFETs and IGBTs.
    """
    row, count = tables("semiconductors")["dies"][die], sqrt(elements)
    junction_c = min(junction_c, row.get("hottest_c", inf))
    heat = arrhenius(row["ea_ev"], junction_c, row.get("reference_k", 293))
    if "voltage_exponent" in row:
        heat *= voltage_ratio ** row["voltage_exponent"] if voltage_ratio > 0.3 else 0.056
    scale = (pi_pw or row["pi_PW"]) if "pi_PW" in row else 1.0
    return Physical(
        row["sensitivity"],
        thermal=scale * row["base_fit"] * count * heat,
        solder=scale * (package.solder + count * row.get("solder", 0.0)),
        case=scale * package.case,
        vibration=scale * (package.vibration + count * row.get("vibration", 0.0)),
        damp_off=scale * package.damp_off,
    )
