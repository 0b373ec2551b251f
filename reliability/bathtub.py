"""The periods of a bathtub curve: run-in, normal work and wear-out.

ln λ(t) is fitted as a line that falls, stays level and rises, with the two corners wherever the
counts make them most likely. A corner is kept only if it gains enough likelihood.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from scipy.special import chdtrc

from .bounds import RateEstimate, chi_square_bounds
from .empirical import exposure, failures_between
from .likelihood import Array
from .sample import Sample

_LEAST_FAILURES = 20
_LEAST_BINS = 4
_MOST_CORNERS = 40
# The log-likelihood that a corner must gain, so that chance seldom puts one in a constant rate.
_CORNER_PRICE = 4.0


@dataclass(frozen=True)
class Periods:
    """Each field is None where the data do not show that period."""

    run_in_end: float | None
    wear_out_start: float | None
    flat: RateEstimate | None


def find_periods(sample: Sample, confidence: float) -> Periods | None:
    """Find the periods; None if the data are too few, or inspected at unlike times."""
    edges = np.array(sample.inspections, float)
    if sample.is_exact:
        edges = np.linspace(0, sample.longest, min(_MOST_CORNERS, sample.failures // 4) + 1)
    if sample.failures < _LEAST_FAILURES or len(edges) <= _LEAST_BINS:
        return None
    times = exposure(sample, edges)
    edges = edges[: np.count_nonzero(times > 0) + 1]
    failures, times = failures_between(sample, edges), times[: len(edges) - 1]
    corners = np.unique(np.linspace(0, len(times), _MOST_CORNERS + 1).round().astype(int))
    first, last = max(
        combinations_with_replacement(corners.tolist(), 2),
        key=lambda pair: _score(edges / edges[-1], failures, times, *pair),
    )
    flat = None
    if _is_flat(failures[first:last], times[first:last]):
        total = int(failures[first:last].sum()), float(times[first:last].sum())
        flat = chi_square_bounds(*total, confidence)
    return Periods(
        run_in_end=float(edges[first]) if first else None,
        wear_out_start=float(edges[last]) if last < len(times) else None,
        flat=flat,
    )


def _score(edges: Array, failures: Array, times: Array, first: int, last: int) -> float:
    """Return the Poisson log-likelihood with corners at two edges, less their price."""
    middles = (edges[:-1] + edges[1:]) / 2
    slopes = [np.maximum(edges[first] - middles, 0), np.maximum(middles - edges[last], 0)]
    terms = np.column_stack([np.ones(len(times)), *(s / s.max() for s in slopes if s.any())])
    # Iteratively reweighted least squares, from the counts themselves.
    expected, weights = failures + 0.5, np.zeros(1)
    for _ in range(25):
        aim = np.log(expected / times) + failures / expected - 1
        weighted = terms.T * expected
        previous, weights = (
            weights,
            np.linalg.lstsq(weighted @ terms, weighted @ aim, rcond=None)[0],
        )
        expected = times * np.exp(np.clip(terms @ weights, -200, 200))
        if np.abs(weights - previous).max() < 1e-4:
            break
    if (weights[1:] <= 0).any():
        return -np.inf
    return float(failures @ np.log(expected) - expected.sum()) - _CORNER_PRICE * (len(weights) - 1)


def _is_flat(failures: Array, times: Array) -> bool:
    """Tell whether the stretch is long enough to call, and one rate explains its counts."""
    if len(times) < 3:
        return False
    if not failures.any():
        return True
    expected = times * failures.sum() / times.sum()
    seen = failures > 0
    deviance = 2 * np.sum(failures[seen] * np.log(failures[seen] / expected[seen]))
    return bool(chdtrc(len(times) - 1, max(deviance, 0.0)) > 0.001)
