"""What all FIDES models share: λ = ΠPM · ΠProcess · Σ share · λPhysical · ΠInduced."""

import tomllib
from collections.abc import Mapping
from functools import cache, lru_cache
from math import exp, log
from operator import mul
from pathlib import Path
from typing import Any, NamedTuple

from ..rules import Climate

Row = Mapping[str, Any]


class Physical(NamedTuple):
    """A part's rate under each stress, in FIT.

    `thermal` holds at the part's own temperature and load; the rest at the guide's reference.
    `damp` acts at all times, and `damp_off` only while the product is off.
    """

    sensitivity: float
    thermal: float = 0.0
    solder: float = 0.0
    case: float = 0.0
    vibration: float = 0.0
    damp: float = 0.0
    damp_off: float = 0.0
    chemical: float = 0.0


@cache
def tables(name: str) -> Row:
    with (Path(__file__).parent / "data" / f"{name}.toml").open("rb") as file:
        return tomllib.load(file)


def arrhenius(ea_ev: float, temp_c: float, reference_k: float = 293) -> float:
    return exp(11604 * ea_ev * (1 / reference_k - 1 / (temp_c + 273)))  # The guide's own roundings.


def shared_out(row: Row, base_fit: float, heat: float) -> Physical:
    """Split a base rate by a row's shares. `heat` is the acceleration of the thermal share."""
    share = row.get
    return Physical(
        row["sensitivity"],
        thermal=base_fit * share("thermal", 0.0) * heat,
        solder=base_fit * share("solder", 0.0),
        vibration=base_fit * share("vibration", 0.0),
        damp=base_fit * share("damp", 0.0),
        damp_off=base_fit * share("damp_off", 0.0),
        chemical=base_fit * share("chemical", 0.0),
    )


@lru_cache(maxsize=256)
def _accelerations(climate: Climate) -> tuple[float, ...]:
    """Return what a phase multiplies each rate of a `Physical` by, from `thermal` on."""
    cycling = 12 * climate.cycles_per_hour * exp(1414 * (1 / 313 - 1 / (climate.peak_c + 273)))
    swing, moisture = climate.swing_c / 20, (climate.humidity_pct / 70) ** 4.4
    return (
        float(climate.on),
        cycling * (min(climate.cycle_hours, 2) / 2) ** (1 / 3) * swing**1.9,
        cycling * swing**4,
        (climate.vibration_grms / 0.5) ** 1.5,
        moisture * arrhenius(0.8, climate.temp_c),
        0.0 if climate.on else moisture * arrhenius(0.9, climate.temp_c),
        climate.chemical_factor,
    )


def physical_fit(part: Physical, climate: Climate) -> float:
    """Return λPhysical in one phase."""
    return sum(map(mul, part[1:], _accelerations(climate)))


def pi_induced(
    *, sensitivity: float, placement: float, application: float, ruggedising: float
) -> float:
    """Return the factor for accidental overstress."""
    return (placement * application * ruggedising) ** (0.511 * log(sensitivity))


def pi_pm(*, marks: float, trust: float, active: bool) -> float:
    """Return the factor for the making of a part, from 0.5 to 2.

    `marks` sums those for the maker and the part and, if it is active, for the maker's tests.
    """
    return exp(1.39 * (1 - marks * trust / (36 if active else 24)) - 0.69)
