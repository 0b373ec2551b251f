"""What the data show with no law assumed: P(t), f(t) and λ(t)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, floor, log2, log10

import numpy as np
from scipy.special import ndtri

from .likelihood import Array, columns
from .sample import Sample


@dataclass(frozen=True)
class Step:
    """P just after `time`, with two-sided bounds where they can be had."""

    time: float
    reliability: float
    lower: float | None = None
    upper: float | None = None


@dataclass(frozen=True)
class Bin:
    """One row of the life table. `reliability` is P at its end; `rate` is None if none enter."""

    start: float
    end: float
    failures: int
    reliability: float
    density: float
    rate: float | None


def failures_between(sample: Sample, edges: Array) -> Array:
    """Count the failures known by each edge that were not known by the one before."""
    _, ends, counts = columns(sorted(sample.failed, key=lambda each: each.end))
    return np.diff(np.append(0, np.cumsum(counts))[np.searchsorted(ends, edges, side="right")])


def at_risk(sample: Sample, times: Array) -> Array:
    """Count the units that could be found failed at each time."""
    lives = sorted(sample.lives, key=lambda each: each.last_seen)
    gone = np.append(0, np.cumsum([each.count for each in lives]))
    return sample.units - gone[np.searchsorted([each.last_seen for each in lives], times)]


def exposure(
    sample: Sample, edges: Array, clock: Callable[[Array], Array] = lambda times: times
) -> Array:
    """Return the time that all units spent between each pair of edges, as `clock` measures it."""
    lived = clock(np.array([each.middle for each in sample.lives], float))
    counts = np.array([each.count for each in sample.lives], float)
    return np.diff([np.sum(counts * np.minimum(lived, edge)) for edge in clock(edges)])


def kaplan_meier(sample: Sample, confidence: float) -> tuple[Step, ...]:
    """Return the product-limit estimate, with Greenwood's bounds on the ln(−ln P) scale."""
    times = np.unique([each.end for each in sample.failed]).astype(float)
    failed, watched = failures_between(sample, np.append(0, times)), at_risk(sample, times)
    survival = np.cumprod(1 - failed / watched)
    with np.errstate(all="ignore"):
        error = np.sqrt(np.cumsum(failed / watched / (watched - failed))) / -np.log(survival)
        power = np.exp(ndtri((1 + confidence) / 2) * error)
        rows = np.column_stack([times, survival, survival**power, survival ** (1 / power)])
    return tuple(Step(*row) if row[1] else Step(row[0], 0.0) for row in rows.tolist())


def turnbull(sample: Sample) -> tuple[Step, ...]:
    """Return the self-consistent estimate for intervals that overlap. Steps stand at their ends."""
    starts, ends, counts = columns([each for each in sample.lives if each.count])
    times = np.unique(ends)
    last = np.searchsorted(times, ends) + 1
    first = np.where(starts == ends, last - 1, np.searchsorted(times, starts, side="right"))
    # Only an end that directly follows some start can hold probability.
    mass = np.isin(np.arange(len(times)), first) / len(np.unique(first))
    for _ in range(20_000):
        below = np.append(0, np.cumsum(mass))
        weight = counts / (below[last] - below[first]) / sample.units
        edges = np.bincount(first, weight, len(below)) - np.bincount(last, weight, len(below))
        previous, mass = mass, mass * np.cumsum(edges)[:-1]
        if np.abs(mass - previous).max() < 1e-10:
            break
    left = np.append(np.cumsum(mass[::-1])[::-1][1:], 0.0)
    steps = zip(times.tolist(), left.tolist(), mass, strict=True)
    return tuple(Step(time, p) for time, p, drop in steps if time < np.inf and drop > 1e-7)


def life_table(sample: Sample, steps: Sequence[Step]) -> tuple[Bin, ...]:
    """Tabulate f = ΔP/Δt and λ = f/P(start), over the inspections or over equal bins.

    With no unit withdrawn these are Δn/(N0·Δt) and Δn/((N0 − n)·Δt).
    """
    if not steps:
        return ()
    edges = np.array(sample.inspections or _round_edges(sample), float)
    passed = np.searchsorted([step.time for step in steps], edges, side="right")
    survival = np.array([1.0, *(step.reliability for step in steps)])[passed].tolist()
    densities = (np.abs(np.diff(survival)) / np.diff(edges)).tolist()
    return tuple(
        Bin(
            start=float(edges[index]),
            end=float(edges[index + 1]),
            failures=int(failures),
            reliability=survival[index + 1],
            density=densities[index],
            rate=densities[index] / survival[index] if survival[index] else None,
        )
        for index, failures in enumerate(failures_between(sample, edges))
    )


def _round_edges(sample: Sample) -> list[float]:
    """Return about as many bins as Sturges' rule asks for, of a round width."""
    first, last = min(each.start for each in sample.failed), sample.longest
    least = ((last - first) or last) / (2 + log2(sample.failures))
    decade = 10.0 ** floor(log10(least))
    width = next(decade * step for step in (1, 2, 2.5, 5, 10) if decade * step >= least * 0.8)
    inner = (width * n for n in range(max(1, ceil(first / width) - 1), ceil(last / width)))
    # The last bin stops with the test, and takes in a sliver that would give a wild rate.
    return [0.0, *(float(f"{edge:.15g}") for edge in inner if edge < last - width / 2), last]
