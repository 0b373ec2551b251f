"""The laws as they are fitted: over arrays, in logarithms, and with two free coordinates."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr

from .laws import DN, Exponential, Law, Lognormal, TruncatedNormal, Weibull
from .sample import Lives

Array = NDArray[np.float64]


def columns(lives: Sequence[Lives]) -> tuple[Array, Array, Array]:
    """Return the starts, ends and counts as arrays."""
    table = np.array([(each.start, each.end, each.count) for each in lives], float).reshape(-1, 3)
    return table[:, 0], table[:, 1], table[:, 2]


def _log_phi(z: Array) -> Array:
    return -z * z / 2 - np.log(2 * np.pi) / 2


@dataclass(frozen=True)
class Model(ABC):
    """A law at a `location` and a `log_spread`. Any two real numbers give a valid law."""

    law_type: ClassVar[type[Law]]
    location: float
    log_spread: float

    @cached_property
    def spread(self) -> float:
        return np.exp(self.log_spread)

    @property
    def stride(self) -> float:
        """A change of location that alters the law markedly."""
        return self.spread

    @classmethod
    def near(cls, times: Array, counts: Array) -> "Model":
        """Return a first guess from typical times."""
        return cls(*_centre_and_log_spread(np.log(times), counts))

    @abstractmethod
    def parameters(self) -> dict[str, float]: ...

    @abstractmethod
    def log_density(self, times: Array) -> Array: ...

    @abstractmethod
    def log_survival(self, times: Array) -> Array: ...

    def mean(self) -> float:
        return self.law().mean_hours

    def law(self) -> Law:
        """Return the law that predictions use; for the normal, that is the truncated one."""
        return self.law_type(*map(float, self.parameters().values()))

    def hazard(self, times: Array) -> Array:
        """Return −ln P. It is 0 at time 0, so a first interval takes all of a normal's tail."""
        with np.errstate(all="ignore"):
            inside = np.where(np.isinf(times), np.inf, -self.log_survival(times))
        return np.where(times > 0, inside, 0.0)

    def log_chance(self, starts: Array, ends: Array) -> Array:
        """Return ln P(start < life ≤ end)."""
        before = self.hazard(starts)
        with np.errstate(all="ignore"):
            return np.log(-np.expm1(before - self.hazard(ends))) - before


def _centre_and_log_spread(values: Array, counts: Array) -> tuple[float, float]:
    centre = np.average(values, weights=counts)
    # A few failures among thousands of survivors must still widen the guess.
    spread = max(np.sqrt(np.average((values - centre) ** 2, weights=counts)), np.ptp(values) / 4)
    return float(centre), float(np.log(spread or 1.0))


class WeibullModel(Model):
    law_type = Weibull

    def parameters(self) -> dict[str, float]:
        return {"scale": np.exp(self.location), "shape": 1 / self.spread}

    def log_density(self, times: Array) -> Array:
        z = (np.log(times) - self.location) / self.spread
        return z - np.exp(z) - self.log_spread - np.log(times)

    def log_survival(self, times: Array) -> Array:
        return -np.exp((np.log(times) - self.location) / self.spread)


class ExponentialModel(WeibullModel):
    """A Weibull law whose `log_spread` stays 0."""

    law_type = Exponential

    def parameters(self) -> dict[str, float]:
        return {"rate": np.exp(-self.location)}


class NormalModel(Model):
    """The plain normal law, not truncated at zero."""

    law_type = TruncatedNormal

    @classmethod
    def near(cls, times: Array, counts: Array) -> Model:
        return cls(*_centre_and_log_spread(times, counts))

    def parameters(self) -> dict[str, float]:
        return {"mu": self.location, "sigma": self.spread}

    def mean(self) -> float:
        return self.location

    def log_density(self, times: Array) -> Array:
        return _log_phi((times - self.location) / self.spread) - self.log_spread

    def log_survival(self, times: Array) -> Array:
        return log_ndtr((self.location - times) / self.spread)


class LognormalModel(Model):
    law_type = Lognormal

    def parameters(self) -> dict[str, float]:
        return {"mu": self.location, "sigma": self.spread}

    def log_density(self, times: Array) -> Array:
        logs = np.log(times)
        return _log_phi((logs - self.location) / self.spread) - self.log_spread - logs

    def log_survival(self, times: Array) -> Array:
        return log_ndtr((self.location - np.log(times)) / self.spread)


class DNModel(Model):
    """The location is ln(mean), and the spread is the coefficient of variation."""

    law_type = DN

    @property
    def stride(self) -> float:
        return min(self.spread, 1.0)

    def parameters(self) -> dict[str, float]:
        return {"mean": np.exp(self.location), "cv": self.spread}

    def log_density(self, times: Array) -> Array:
        age = times / np.exp(self.location)
        width = self.spread * np.sqrt(age)
        return _log_phi((age - 1) / width) - np.log(width * times)

    def log_survival(self, times: Array) -> Array:
        age = times / np.exp(self.location)
        width = self.spread * np.sqrt(age)
        early = log_ndtr((1 - age) / width)
        late = 2 / self.spread**2 + log_ndtr(-(1 + age) / width)
        return early + np.log1p(-np.exp(np.minimum(late - early, 0.0)))


TWO_PARAMETER_MODELS = (WeibullModel, NormalModel, LognormalModel, DNModel)


class Likelihood:
    """The log-likelihood of a sample, with densities in the sample's own unit of time."""

    def __init__(self, lives: Sequence[Lives]) -> None:
        self._times, _, self._at_time = columns([e for e in lives if e.count and e.exact])
        self._starts, self._ends, self._in_span = columns(
            [each for each in lives if each.count and not each.exact]
        )

    def __call__(self, model: Model) -> float:
        with np.errstate(all="ignore"):
            total = np.sum(self._at_time * model.log_density(self._times))
            total += np.sum(self._in_span * model.log_chance(self._starts, self._ends))
        return float(total) if np.isfinite(total) else -np.inf
