"""The points that charts of a fit are drawn from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from .empirical import Step
from .likelihood import Array, Model
from .sample import Sample

Points = tuple[tuple[float, float], ...]

_POINTS = 120
_TICKS = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.8, 0.9, 0.99, 0.999)


@dataclass(frozen=True)
class ProbabilityPlot:
    """The data and the law as (time, height) on the law's probability paper.

    The DN law has no paper of its own, and is a curve on the lognormal one. `ticks` pairs shares
    failed with their heights.
    """

    paper: str
    log_time: bool
    points: Points
    line: Points
    ticks: Points


@dataclass(frozen=True)
class Curves:
    """A fitted law over the span of the data, as (time, value)."""

    reliability: Points
    density: Points
    rate: Points
    plot: ProbabilityPlot


def law_curves(model: Model, sample: Sample, steps: Sequence[Step]) -> Curves:
    times = np.linspace(0, sample.longest, _POINTS + 1)[1:]
    hazards = model.hazard(times)
    with np.errstate(all="ignore"):
        log_density = model.log_density(times)
        return Curves(
            reliability=_pairs(times, np.exp(-hazards)),
            density=_pairs(times, np.exp(log_density)),
            rate=_pairs(times, np.exp(log_density + hazards)),
            plot=_probability_plot(model, steps, exact=sample.is_exact),
        )


def _probability_plot(model: Model, steps: Sequence[Step], *, exact: bool) -> ProbabilityPlot:
    name = model.law_type.name
    paper = {"exponential": "weibull", "dn": "lognormal"}.get(name, name)

    def height(failed: Array) -> Array:
        return np.log(-np.log1p(-failed)) if paper == "weibull" else ndtri(failed)

    times = np.array([step.time for step in steps])
    failed = 1 - np.array([step.reliability for step in steps])
    if exact:
        # An exact failure is plotted halfway up its step; an inspection shows the share itself.
        failed = (failed + np.append(0, failed[:-1])) / 2
    along = (np.linspace if paper == "normal" else np.geomspace)(times[0], times[-1], _POINTS)
    return ProbabilityPlot(
        paper=paper,
        log_time=paper != "normal",
        points=_pairs(times, height(failed)),
        line=_pairs(along, height(-np.expm1(-model.hazard(along)))),
        ticks=_pairs(np.array(_TICKS), height(np.array(_TICKS))),
    )


def _pairs(xs: Array, ys: Array) -> Points:
    return tuple((float(x), float(y)) for x, y in zip(xs, ys, strict=True) if np.isfinite(y))
