"""Raise the clusters' Lagrangian bounds by subgradient steps, and fix options by reduced cost."""

from dataclasses import dataclass

import numpy as np

from ...problem import Floats, Ints
from ..core.clock import Clock
from .lagrangian import Relaxation
from .subproblems import Subproblems

ROUNDS = (3, 6, 10, 12, 15, 15)
PATIENCE = 3
DEFLECTION = 0.6
EASY_BITS = 12
SHRINK = 0.7
CLOSE = 0.3
PACE = 1.0


@dataclass(frozen=True)
class Reduction:
    """What is left of the subproblems once the options that cannot be within the gap are gone.

    duals: by slot of `sub`. lower, upper: bounds on each cluster's least value.
    found: the best choices seen, each as the totals of all clusters and the table rows taken.
    """

    sub: Subproblems
    duals: Floats
    lower: Floats
    upper: Floats
    rounding: Floats
    found: list[tuple[Floats, Ints]]


def reduce(
    sub: Subproblems, weights: Floats, upper: Floats, gaps: Floats, clock: Clock
) -> Reduction:
    """Keep the options of every choice within `gaps` of its cluster's least, known ≤ `upper`."""
    relaxation = Relaxation(sub, weights)
    duals, count, found = relaxation.first_duals(), sub.count, []
    best_duals, heading, lower = duals, np.zeros(len(duals)), np.full(count, -np.inf)
    pace, stalled = np.full(count, PACE), np.zeros(count, dtype=np.int64)
    rounding = 1e-12 * (
        np.bincount(sub.slot_cluster, np.abs(duals), count) + np.abs(relaxation.fixed)
    )
    for steps in ROUNDS:
        sizes = np.maximum.reduceat(relaxation.units, sub.starts)
        for step in range(steps):
            relaxed = relaxation.solved(duals)
            rose = relaxed.bound > lower
            lower = np.maximum(lower, relaxed.bound)
            best_duals = np.where(rose[sub.slot_cluster], duals, best_duals)
            stalled = np.where(rose, 0, stalled + 1)
            pace[stalled % PATIENCE == PATIENCE - 1] *= SHRINK
            if step % 2 == 0:
                options = relaxed.repaired()
                totals = sub.totals(options)
                values = totals @ weights
                if (values < upper - rounding).any():
                    found.append((totals, np.append(sub.fixed_rows, sub.rows[options])))
                    upper = np.fmin(upper, values)
            short = np.where(upper < np.inf, np.maximum(upper - relaxed.bound, 0), 0.0)
            heading = DEFLECTION * heading + relaxed.subgradient()
            length = np.maximum(np.bincount(sub.slot_cluster, sizes * heading**2, count), 0.25)
            duals = duals + (pace * short / length)[sub.slot_cluster] * sizes * heading
        relaxed = relaxation.solved(best_duals)
        room = upper + gaps + rounding - relaxed.bound
        keep = relaxed.penalties() <= room[sub.cluster]
        left = np.bincount(sub.slot, keep)
        bits = np.bincount(sub.slot_cluster, np.log2(np.maximum(left, 1)), count)
        sub, free = sub.restricted(keep), left > 1
        duals, best_duals, heading = duals[free], best_duals[free], heading[free]
        if (
            (bits <= EASY_BITS) | (upper - lower <= CLOSE * gaps + rounding)
        ).all() or clock.expired:
            break
        relaxation = Relaxation(sub, weights)
    return Reduction(sub, best_duals, lower - rounding, upper, rounding, found)
