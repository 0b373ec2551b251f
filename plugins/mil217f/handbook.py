"""What every model uses: the tables, the range checks and the temperature factor."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from math import exp, inf, isfinite, isnan, prod
from pathlib import Path
from typing import Any, TypeVar

from ...tables.errors import InputError, suggest

BOLTZMANN_EV_PER_K = 8.617e-5
COLDEST_C = -65.0
Entry = TypeVar("Entry")
# A row of styles.toml: a model, and the inputs that it fixes.
Style = Mapping[str, Any]


class OutOfRangeError(InputError):
    """An input that the model does not cover."""


@dataclass(frozen=True)
class Estimate:
    """A rate in failures per 10⁶ hours (fpmh), and the handbook's factors that made it."""

    fpmh: float
    factors: Mapping[str, float]

    @property
    def fit(self) -> float:
        return 1000 * self.fpmh


def product(**factors: float) -> Estimate:
    """Return the estimate of a model that only multiplies its factors."""
    return Estimate(prod(factors.values()), {name: float(x) for name, x in factors.items()})


@cache
def tables(name: str) -> Mapping[str, Any]:
    with (Path(__file__).parent / "data" / f"{name}.toml").open("rb") as file:
        return tomllib.load(file)


@lru_cache(maxsize=1024)
def fold(name: str) -> str:
    """Make names equal that differ only in letter case, spaces, hyphens and underscores."""
    return "".join(name.casefold().replace("-", " ").replace("_", " ").split())


def known_name(what: str, name: str, table: Mapping[str, object]) -> str:
    """Return `name` as the table spells it."""
    if name in table:
        return name
    for key in table:
        if fold(key) == fold(name):
            return key
    raise OutOfRangeError(f"unknown {what} '{name}'", remedy=suggest(name, table))


def entry(what: str, name: str, table: Mapping[str, Entry]) -> Entry:
    return table[known_name(what, name, table)]


def within(what: str, value: float, least: float, most: float = inf) -> float:
    if not (least <= value <= most and isfinite(value)):
        span = f"at least {least:g}" if most == inf else f"{least:g} to {most:.10g}"
        raise OutOfRangeError(f"{what} must be {span}, got {value:.10g}")
    return value


def positive(what: str, value: float) -> float:
    if not 0 < value < inf:
        raise OutOfRangeError(f"{what} must be above 0, got {value:g}")
    return value


def banded(what: str, value: float, bands: Sequence[Sequence[float]]) -> float:
    """Look `value` up in [upper limit, figure] bands, each of which includes its limit."""
    within(what, value, 0, bands[-1][0])
    return next(figure for limit, figure in bands if value <= limit)


def hottest_c(model: str) -> float:
    return tables("environments")["hottest_c"][model]


def temperature(what: str, temp_c: float, model: str) -> float:
    return within(what, temp_c, COLDEST_C, hottest_c(model))


def heating(heat_k: float, temp_c: float, reference_k: float = 298) -> float:
    """The handbook's temperature factor, with its constant in kelvin."""
    return exp(-heat_k * (1 / (temp_c + 273) - 1 / reference_k))  # The handbook's 273, not 273.15.


def arrhenius(ea_ev: float, temp_c: float, reference_k: float = 298) -> float:
    return heating(ea_ev / BOLTZMANN_EV_PER_K, temp_c, reference_k)


@cache
def environment_codes() -> Mapping[str, str]:
    """Map every accepted name of an environment to the handbook's code."""
    table = tables("environments")
    return {code: code for code in table["codes"]} | table["aliases"]


@lru_cache(maxsize=256)
def environment_code(environment: str) -> str:
    return entry("environment", environment, environment_codes())


@lru_cache(maxsize=1024)
def pi_e(model: str, environment: str) -> float:
    table, code = tables("environments"), environment_code(environment)
    factor = table["pi_E"][model][table["codes"].index(code)]
    if isnan(factor):
        raise OutOfRangeError(f"the handbook does not rate a {model} in environment {code}")
    return factor
