"""Maximum-likelihood fits of the lifetime laws."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import exp, log

import numpy as np
from scipy.optimize import brentq, minimize
from scipy.special import ndtri

from ..tables.errors import InputError
from .bounds import RateEstimate, chi_square_bounds
from .goodness import Pearson, pearson
from .likelihood import TWO_PARAMETER_MODELS, Array, ExponentialModel, Likelihood, Model
from .sample import Sample

_STEP = 1e-3
# Less curvature than this, per unit of the local coordinates, is a ridge and not a peak.
_LEAST_CURVATURE = 1e-4


@dataclass(frozen=True)
class Fit:
    """One law at its most likely parameters, in the sample's unit of time."""

    model: Model
    loglik: float
    intervals: Mapping[str, tuple[float, float]]
    pearson: Pearson | None

    @property
    def law(self) -> str:
        return self.model.law_type.name

    @property
    def parameters(self) -> dict[str, float]:
        return {name: float(value) for name, value in self.model.parameters().items()}

    @property
    def aic(self) -> float:
        return 2 * len(self.parameters) - 2 * self.loglik


def constant_rate(sample: Sample, confidence: float) -> RateEstimate:
    """Estimate a constant rate: with χ² bounds, or likelihood-ratio ones for interval data."""
    if sample.is_exact:
        return chi_square_bounds(
            sample.failures, sample.total_time, confidence, ended_by_failure=sample.ended_by_failure
        )
    if not any(each.start and each.count for each in sample.lives):
        raise InputError(
            "every unit had failed by its first inspection, so no rate can be estimated",
            remedy="If more units were on test, give their number with --units.",
        )
    likelihood = Likelihood(sample.lives)

    def loglik(log_rate: float) -> float:
        return likelihood(ExponentialModel(-log_rate, 0.0))

    rough = log(sample.failures / sample.total_time)
    best = _root(lambda at: loglik(at + 1e-5) - loglik(at - 1e-5), rough - 30, rough + 30)

    def bound(level: float) -> float:
        floor = loglik(best) - ndtri(level) ** 2 / 2
        return exp(_root(lambda at: loglik(at) - floor, best, best + (30 if level > 0.5 else -30)))

    return RateEstimate(
        failures=sample.failures,
        total_time=sample.total_time,
        rate=exp(best),
        lower=bound((1 - confidence) / 2),
        upper=bound((1 + confidence) / 2),
        one_sided=bound(confidence),
        method="likelihood ratio",
    )


def _root(function: Callable[[float], float], first: float, second: float) -> float:
    return brentq(function, first, second, full_output=True)[1].root


def fit_laws(sample: Sample, confidence: float) -> tuple[tuple[Fit, ...], dict[str, str]]:
    """Return the fits by rising AIC, and for each law that has none, the reason."""
    likelihood = Likelihood(sample.lives)
    fits: list[Fit] = []
    unfitted: dict[str, str] = {}
    estimate = constant_rate(sample, confidence)
    if estimate.rate and sample.failures >= 2:
        model = ExponentialModel(-log(estimate.rate), 0.0)
        intervals = {"rate": (estimate.lower, estimate.upper)}
        fits.append(Fit(model, likelihood(model), intervals, pearson(sample, model)))
    else:
        unfitted["exponential"] = "too few failures: it needs at least 2"
    distinct = len({(each.start, each.end) for each in sample.failed})
    for kind in TWO_PARAMETER_MODELS:
        if sample.failures < 3 or distinct < 2:
            unfitted[kind.law_type.name] = "too few failures: it needs 3, at 2 or more times"
        elif peak := _peak(kind, sample, likelihood):
            model, covariance = peak
            intervals = _wald_intervals(model, covariance, confidence)
            fits.append(Fit(model, likelihood(model), intervals, pearson(sample, model)))
        else:
            unfitted[kind.law_type.name] = "the fit does not converge: its likelihood has no peak"
    return tuple(sorted(fits, key=lambda fit: fit.aic)), unfitted


def _moved(model: Model, move: Array) -> Model:
    """Move in the model's own strides, which makes the search blind to the unit of time."""
    return type(model)(model.location + move[0] * model.stride, model.log_spread + move[1])


def _peak(kind: type[Model], sample: Sample, likelihood: Likelihood) -> tuple[Model, Array] | None:
    """Return the most likely model and the covariance of moves from it, if there is one."""
    seen = [each for each in sample.lives if each.count and each.middle]
    model = kind.near(np.array([e.middle for e in seen]), np.array([e.count for e in seen], float))

    def cost(move: Array) -> float:
        return -likelihood(_moved(model, move))

    with np.errstate(all="ignore"):
        # The simplex finds the hill from afar; Newton's steps then prove that it has a top.
        for _ in range(2):
            options = {"initial_simplex": [[0, 0], [0.5, 0], [0, 0.5]], "xatol": 1e-3}
            model = _moved(model, minimize(cost, [0, 0], method="Nelder-Mead", options=options).x)
        for _ in range(12):
            slope, curvature = _derivatives(cost)
            if not np.isfinite([*curvature.flat, *model.parameters().values()]).all():
                return None
            if np.linalg.eigvalsh(curvature)[0] < _LEAST_CURVATURE:
                return None
            move = -np.linalg.solve(curvature, slope).astype(float)
            model = _moved(model, move)
            if np.abs(move).max() < 1e-5:
                return model, np.linalg.inv(curvature).astype(float)
    return None


def _derivatives(cost: Callable[[Array], float]) -> tuple[Array, Array]:
    """Return the gradient and the Hessian at the origin, by central differences."""
    steps = _STEP * np.eye(2)
    slope = [(cost(a / 100) - cost(-a / 100)) * 50 / _STEP for a in steps]
    bends = [[cost(a + b) - cost(a - b) - cost(b - a) + cost(-a - b) for b in steps] for a in steps]
    return np.array(slope), np.array(bends) / (4 * _STEP**2)


def _wald_intervals(
    model: Model, covariance: Array, confidence: float
) -> dict[str, tuple[float, float]]:
    """Each parameter follows from one coordinate, so its bounds are those of that coordinate."""
    reach = ndtri((1 + confidence) / 2) * np.sqrt(np.diag(covariance))
    with np.errstate(over="ignore"):
        low, high = _moved(model, -reach).parameters(), _moved(model, reach).parameters()
    return {
        name: (float(min(low[name], high[name])), float(max(low[name], high[name]))) for name in low
    }
