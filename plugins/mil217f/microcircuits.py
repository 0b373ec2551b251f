"""Microcircuits and memories: section 5."""

from math import exp, inf, sqrt

from .handbook import (
    Estimate,
    OutOfRangeError,
    arrhenius,
    banded,
    entry,
    known_name,
    pi_e,
    positive,
    tables,
    temperature,
    within,
)

EEPROM = "mos_eeprom"


def microcircuit(
    *,
    kind: str,
    size: float,
    logic: str,
    pins: float,
    package: str,
    junction_c: float,
    quality: str,
    environment: str,
    years_in_production: float = 2,
    screening_points: float | None = None,
    write_cycles: float | None = None,
    ecc: str = "none",
    extrapolate_pins: bool = False,
    extended_sizes: bool = False,
) -> Estimate:
    """Sections 5.1, 5.2 and 5.8 to 5.10: λp = (C1·πT + C2·πE + λcyc)·πQ·πL.

    `size` counts gates (digital, PLA), transistors (linear) or bits (a processor's word, a
    memory's capacity). `logic` picks the activation energy. `screening_points`, for a custom
    screening programme, sets πQ in place of `quality`. An EEPROM needs `write_cycles`.
    """
    table = tables("microcircuits")
    kind = known_name("kind of microcircuit", kind, table["C1"])
    temperature("junction_c", junction_c, "microcircuit")
    die = banded("size", within("size", size, 1), size_bands(kind, extended=extended_sizes))
    heat = 0.1 * arrhenius(entry("logic", logic, table["ea_ev"]), junction_c)
    row = entry("IC package", package, table["packages"])
    within("pins", pins, 1, inf if extrapolate_pins else row["most_pins"])
    case = row["a"] * pins ** row["b"]
    surroundings = float(pi_e("microcircuit", environment))
    factors = {"C1": die, "pi_T": heat, "C2": case, "pi_E": surroundings}
    factors |= _cycling(size, junction_c, write_cycles, ecc) if kind == EEPROM else {}
    factors |= {"pi_Q": _pi_q(quality, screening_points), "pi_L": _pi_l(years_in_production)}
    unscreened = die * heat + case * surroundings + factors.get("lambda_cyc", 0.0)
    return Estimate(unscreened * factors["pi_Q"] * factors["pi_L"], factors)


def size_bands(kind: str, *, extended: bool) -> list[list[float]]:
    """Return the bands of C1. ANSI/VITA 51.1 has `extended` them to larger parts."""
    further = tables("vita51")["C1"].get(kind, []) if extended else []
    return [*tables("microcircuits")["C1"][kind], *further]


def _cycling(bits: float, junction_c: float, cycles: float | None, ecc: str) -> dict[str, float]:
    """Section 5.2: λcyc = A1·B1·πECC, for Flotox cells over a system life of 10,000 hours."""
    if cycles is None:
        raise OutOfRangeError("an EEPROM needs write_cycles")
    table = tables("microcircuits")["eeprom"]
    wear = banded("write_cycles", cycles, table["A1"])
    cells = sqrt(bits / 16000) * arrhenius(0.15, junction_c, reference_k=333)
    correction = float(entry("ecc", ecc, table["pi_ECC"]))
    return {"A1": wear, "B1": cells, "pi_ECC": correction, "lambda_cyc": wear * cells * correction}


def _pi_q(quality: str, screening_points: float | None) -> float:
    if screening_points is not None:
        return 2 + 87 / positive("screening_points", screening_points)
    return float(entry("quality", quality, tables("microcircuits")["pi_Q"]))


def _pi_l(years: float) -> float:
    if within("years_in_production", years, 0) <= 0.1:
        return 2.0
    return 1.0 if years >= 2 else 0.01 * exp(5.35 - 0.35 * years)
