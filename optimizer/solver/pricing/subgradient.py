"""Raise the clusters' Lagrangian bounds by subgradient steps, and fix options by reduced cost."""

from dataclasses import dataclass

import numpy as np

from ...problem import Floats, Ints
from ..core.clock import Clock
from .lagrangian import Relaxation
from .subproblems import Subproblems

# The steps of each round. Options are fixed after each, which makes the next one cheaper.
_ROUNDS = (3, 6, 10, 12, 15, 15)
# A cluster's steps shrink whenever this many in a row have not raised its bound.
_PATIENCE, _SHRINK = 3, 0.7
_DEFLECTION = 0.6
# A cluster is ready for listing with 2 to this power of choices, or a bound this near in gaps.
_EASY_BITS, _CLOSE = 24, 0.3


@dataclass(frozen=True)
class Reduction:
    """What is left of the subproblems once the options that cannot be within the gap are gone.

    duals: by slot of `sub`.
    lower: by cluster, a bound on its least value. Every choice under its `ceilings` is left.
    found: good choices seen on the way, each as the totals of all clusters and the table rows.
    """

    sub: Subproblems
    duals: Floats
    lower: Floats
    ceilings: Floats
    found: list[tuple[Floats, Ints]]


# An order that no tier can fill costs infinity, and differences of those are NaN: never kept.
@np.errstate(invalid="ignore")
def reduce(
    sub: Subproblems, weights: Floats, upper: Floats, gaps: Floats, clock: Clock
) -> Reduction:
    """Keep the options of every choice within `gaps` of its cluster's least, which is ≤ `upper`."""
    relaxation, count = Relaxation(sub, weights), sub.count
    best_duals = duals = relaxation.first_duals()
    heading, lower, found = np.zeros(len(duals)), np.full(count, -np.inf), []
    pace, stalled = np.ones(count), np.zeros(count, dtype=np.int64)
    size = np.bincount(sub.slot_cluster, np.abs(duals), count) + np.abs(relaxation.fixed)
    rounding = 1e-12 * np.where(size < np.inf, size, 0.0)
    for steps in _ROUNDS:
        # A slot moves its dual in proportion to what it buys.
        bulk = np.maximum.reduceat(relaxation.units, sub.starts)
        for step in range(steps):
            relaxed = relaxation.solved(duals)
            rose = relaxed.bound > lower
            lower = np.fmax(lower, relaxed.bound)
            best_duals = np.where(rose[sub.slot_cluster], duals, best_duals)
            stalled = np.where(rose, 0, stalled + 1)
            pace[stalled % _PATIENCE == _PATIENCE - 1] *= _SHRINK
            if step % 2 == 0:
                options = relaxed.repaired()
                totals = sub.totals(options)
                if (totals @ weights < upper - rounding).any():
                    found.append((totals, sub.rows_of(options)))
                    upper = np.fmin(upper, totals @ weights)
            short = np.where(upper < np.inf, np.fmax(upper - relaxed.bound, 0), 0.0)
            heading = _DEFLECTION * heading + relaxed.subgradient()
            length = np.maximum(np.bincount(sub.slot_cluster, bulk * heading**2, count), 0.25)
            duals = duals + (pace * short / length)[sub.slot_cluster] * bulk * heading
        relaxed = relaxation.solved(best_duals)
        keep = relaxed.penalties() <= (upper + gaps + rounding - relaxed.bound)[sub.cluster]
        left = np.bincount(sub.slot, keep)
        bits = np.bincount(sub.slot_cluster, np.log2(np.maximum(left, 1)), count)
        sub, free = sub.restricted(keep), left > 1
        duals, best_duals, heading = duals[free], best_duals[free], heading[free]
        ready = (bits <= _EASY_BITS) | (upper - lower <= _CLOSE * gaps + rounding)
        if ready.all() or clock.expired:
            break
        relaxation = Relaxation(sub, weights)
    return Reduction(sub, best_duals, lower - rounding, upper + gaps + rounding, found)
