"""Lifetime laws. `hazard` is H = −ln P, and `rate` is its slope λ(t), per hour."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import lru_cache
from math import exp, inf, isfinite, lgamma, log, log1p, sqrt
from typing import ClassVar

from ..tables.errors import InputError, suggest
from .numerics import (
    crossing,
    log_normal_density,
    normal_excess,
    normal_hazard,
    normal_rate,
    safe_exp,
    safe_log,
)


@dataclass(frozen=True)
class Law(ABC):
    """The distribution of a life in hours."""

    name: ClassVar[str]

    def __post_init__(self) -> None:
        for key, value in self.parameters.items():
            if not isfinite(value):
                raise InputError(f"the {self.name} law's {key} must be a finite number")
            if key != "mu" and (value < 0 or (value == 0 and key != "rate")):
                raise InputError(f"the {self.name} law's {key} must be above 0, got {value:g}")

    @property
    def parameters(self) -> dict[str, float]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    @abstractmethod
    def mean_hours(self) -> float: ...

    @abstractmethod
    def hazard(self, hours: float) -> float: ...

    @abstractmethod
    def rate(self, hours: float) -> float: ...

    @abstractmethod
    def _faster(self, factor: float) -> "Law": ...

    def accelerated(self, factor: float) -> "Law":
        """Return the law of the same part when time runs `factor` times faster for it."""
        return self._faster(factor) if factor else Exponential(0.0)


@dataclass(frozen=True)
class Exponential(Law):
    """A constant rate. At a rate of 0 nothing ever fails."""

    name = "exponential"
    rate_per_hour: float

    @property
    def parameters(self) -> dict[str, float]:
        return {"rate": self.rate_per_hour}

    @property
    def mean_hours(self) -> float:
        return 1 / self.rate_per_hour if self.rate_per_hour else inf

    def hazard(self, hours: float) -> float:
        return self.rate_per_hour * hours if self.rate_per_hour else 0.0

    def rate(self, hours: float) -> float:
        return self.rate_per_hour

    def _faster(self, factor: float) -> Law:
        return Exponential(self.rate_per_hour * factor)


@dataclass(frozen=True)
class Weibull(Law):
    """P = exp(−(t/scale)^shape)."""

    name = "weibull"
    scale: float
    shape: float

    @property
    def mean_hours(self) -> float:
        return safe_exp(log(self.scale) + lgamma(1 + 1 / self.shape))

    def hazard(self, hours: float) -> float:
        return safe_exp(self.shape * safe_log(hours / self.scale))

    def rate(self, hours: float) -> float:
        if self.shape == 1:
            return 1 / self.scale
        return self.shape / self.scale * safe_exp((self.shape - 1) * safe_log(hours / self.scale))

    def _faster(self, factor: float) -> Law:
        return Weibull(self.scale / factor, self.shape)


@dataclass(frozen=True)
class TruncatedNormal(Law):
    """A normal law cut off at zero. `mu` and `sigma` are those before the cut."""

    name = "normal"
    mu: float
    sigma: float

    @property
    def mean_hours(self) -> float:
        return self.sigma * normal_excess(-self.mu / self.sigma)

    def hazard(self, hours: float) -> float:
        start = -self.mu / self.sigma
        if hours / self.sigma * (1 + abs(start)) < 3e-3:
            # The difference below would cancel; over so short a time Simpson's rule is exact.
            return hours * (self.rate(0) + 4 * self.rate(hours / 2) + self.rate(hours)) / 6
        return normal_hazard((hours - self.mu) / self.sigma) - normal_hazard(start)

    def rate(self, hours: float) -> float:
        return normal_rate((hours - self.mu) / self.sigma) / self.sigma

    def _faster(self, factor: float) -> Law:
        return TruncatedNormal(self.mu / factor, self.sigma / factor)


@dataclass(frozen=True)
class Lognormal(Law):
    """The logarithm of the life in hours is normal, with `mu` and `sigma`."""

    name = "lognormal"
    mu: float
    sigma: float

    @property
    def mean_hours(self) -> float:
        return safe_exp(self.mu + self.sigma**2 / 2)

    def hazard(self, hours: float) -> float:
        return normal_hazard((safe_log(hours) - self.mu) / self.sigma)

    def rate(self, hours: float) -> float:
        if hours <= 0:
            return 0.0
        return normal_rate((log(hours) - self.mu) / self.sigma) / self.sigma / hours

    def _faster(self, factor: float) -> Law:
        return Lognormal(self.mu - log(factor), self.sigma)


@dataclass(frozen=True)
class DN(Law):
    """The diffusion non-monotonic (inverse Gaussian) law; `cv` is its coefficient of variation.

    F = Φ(a) + exp(2/ν²)·Φ(−b), with a and b = (t ∓ μ)/(ν·√(μt)). The exponential overflows at
    small ν, so it is taken in through φ(a) = exp(2/ν²)·φ(b).
    """

    name = "dn"
    mean: float
    cv: float

    @property
    def mean_hours(self) -> float:
        return self.mean

    def hazard(self, hours: float) -> float:
        if not 0 < (age := hours / self.mean) < inf:
            return max(age, 0.0)
        a, gap = self._arguments(age)
        if a < 0:
            failed = exp(log_normal_density(a)) * (1 / normal_rate(-a) + 1 / normal_rate(a + gap))
            if failed < 0.5:
                return -log1p(-failed)
        return -log_normal_density(a) - _log_mills_drop(a, gap)

    def rate(self, hours: float) -> float:
        if not 0 < (age := hours / self.mean) < inf:
            return 0.0 if age <= 0 else 1 / (2 * self.cv**2 * self.mean)
        a, gap = self._arguments(age)
        over_survival = (
            log_normal_density(a) + self.hazard(hours) if a < 0 else -_log_mills_drop(a, gap)
        )
        return exp(over_survival - 1.5 * log(age)) / (self.cv * self.mean)

    def _arguments(self, age: float) -> tuple[float, float]:
        """Return a and b − a at `age` mean lives."""
        spread = self.cv * sqrt(age)
        return (age - 1) / spread, 2 / spread

    def _faster(self, factor: float) -> Law:
        return DN(self.mean / factor, self.cv)


def _log_mills_drop(z: float, gap: float) -> float:
    """Return ln(M(z) − M(z + gap)) for Mills' ratio M, by its slope where the two would cancel."""
    if gap > 1e-5 * max(1.0, z):
        return log(1 / normal_rate(z) - 1 / normal_rate(z + gap))
    middle = z + gap / 2
    return log(gap) + log(normal_excess(middle)) - log(normal_rate(middle))


@lru_cache(maxsize=4096)
def dn_from_rate(rate_per_hour: float, reference_hours: float, cv: float = 1.0) -> Law:
    """Return the DN law whose λ(t) equals a handbook's rate at the time that the rate refers to."""
    if not 0 < reference_hours < inf:
        raise InputError(f"the DN reference time must be above 0 hours, got {reference_hours:g}")
    if rate_per_hour == 0:
        return Exponential(0.0)
    unit = DN(1.0, cv)
    age = crossing(lambda x: x * unit.rate(x), rate_per_hour * reference_hours, 0.1)
    return DN(reference_hours / age, cv)


def _exponential_from_mean(mean: float) -> Law:
    if mean <= 0:
        raise InputError(f"the exponential law's mean must be above 0, got {mean:g}")
    return Exponential(1 / mean)


def _weibull_from_rho(rho: float, shape: float) -> Law:
    if min(rho, shape) <= 0:
        raise InputError("the weibull law's rho and shape must be above 0")
    return Weibull(safe_exp(-log(rho) / shape), shape)


_FORMS: dict[str, dict[tuple[str, ...], Callable[..., Law]]] = {
    "exponential": {("rate",): Exponential, ("mean",): _exponential_from_mean},
    "weibull": {("scale", "shape"): Weibull, ("rho", "shape"): _weibull_from_rho},
    "normal": {("mu", "sigma"): TruncatedNormal},
    "lognormal": {("mu", "sigma"): Lognormal},
    "dn": {("mean", "cv"): DN},
}
LAW_NAMES = tuple(_FORMS)


def parse_law(text: str) -> Law:
    """Read a law written as "weibull(scale=1e5, shape=2)", with times in hours."""
    found = re.fullmatch(r"([^()]+?)\s*(?:\((.*)\))?", text.strip().casefold(), re.DOTALL)
    if not found:
        raise InputError(f"'{text}' is not a law", remedy="Write weibull(scale=1e5, shape=2).")
    name, arguments = found[1], found[2] or ""
    if name not in _FORMS:
        raise InputError(f"unknown law '{name}'", remedy=suggest(name, _FORMS))
    forms = [f"{name}({', '.join(f'{key}=...' for key in keys)})" for keys in _FORMS[name]]
    remedy = f"Write {' or '.join(forms)}, with plain numbers, a decimal point and times in hours."
    pairs = [argument.partition("=") for argument in re.split("[,;]", arguments)]
    try:
        values = {key.strip(): float(value) for key, _, value in pairs}
    except ValueError:
        raise InputError(f"cannot read the parameters of '{text}'", remedy=remedy) from None
    for keys, build in _FORMS[name].items():
        if set(keys) == set(values) and len(keys) == len(pairs):
            return build(*(values[key] for key in keys))
    raise InputError(f"'{text}' has the wrong parameters", remedy=remedy)


def format_law(law: Law, digits: int | None = None) -> str:
    """Write a law as `parse_law` reads it: exactly, or rounded to `digits` for display."""
    arguments = (
        f"{key}={value:.{digits}g}" if digits else f"{key}={float(value)!r}".removesuffix(".0")
        for key, value in law.parameters.items()
    )
    return f"{law.name}({', '.join(arguments)})"
