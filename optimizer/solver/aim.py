"""A goal as linear forms over a design's totals, and the time that there is to reach it."""

from dataclasses import dataclass, replace
from math import inf, isfinite
from time import monotonic

import numpy as np

from ..problem import Effort, Floats, Goal, Problem
from .evaluate import CAPS, CHANGED, COST, HAZARD, Design

# Sums of the same numbers in another order differ by less than this share.
ROUNDING = 1e-12
# Costs that differ by less than this share are the same cost.
SAME_COST = 1e-9


@dataclass(frozen=True)
class Aim:
    """Minimise `ranks[0]` · totals, ties going to the later ranks, with `rows` · totals ≤ `limits`.

    The limits already allow for rounding.
    """

    ranks: tuple[Floats, ...]
    rows: Floats
    limits: Floats

    def value(self, design: Design | None) -> float:
        return inf if design is None else float(self.ranks[0] @ design.totals)

    def admits(self, design: Design) -> bool:
        finite = np.isfinite(design.totals).all()
        return bool(finite and (self.rows @ design.totals <= self.limits).all())

    def better(self, held: Design | None, offered: Design | None) -> Design | None:
        """Return `offered` if it is within the limits and beats `held`; otherwise `held`."""
        if offered is None or not self.admits(offered):
            return held
        if held is None:
            return offered
        for rank in self.ranks:
            old, new = float(rank @ held.totals), float(rank @ offered.totals)
            if abs(new - old) > tie_share(rank) * abs(old):
                return offered if new < old else held
        return held

    def limited(self, row: Floats, limit: float) -> "Aim":
        """Return this aim with one more limit."""
        return replace(self, rows=np.vstack([self.rows, row]), limits=np.append(self.limits, limit))

    def among_ties(self, value: float) -> "Aim":
        """Return the aim that chooses among the designs whose first rank is `value`."""
        first, *rest = self.ranks
        tied = self.limited(first, value + tie_share(first) * abs(value))
        return replace(tied, ranks=tuple(rest))


def tie_share(rank: Floats) -> float:
    """Return the relative difference up to which two values of this rank are a tie."""
    return SAME_COST if rank[COST] else ROUNDING


def aim_of(problem: Problem, goal: Goal, *, on_front: bool = False) -> Aim:
    """Restate the goal. On the front, equal costs go to the lower hazard before fewer changes."""
    unit = np.eye(CAPS + len(problem.caps))
    if goal.minimise == "hazard":
        ranks = (unit[HAZARD], unit[COST], unit[CHANGED])
    else:
        ties = (HAZARD, CHANGED) if on_front else (CHANGED, HAZARD)
        ranks = (unit[COST] + goal.hazard_price * unit[HAZARD], *unit[list(ties)])
    given = {COST: goal.max_cost, HAZARD: goal.max_hazard, **dict(enumerate(problem.caps, CAPS))}
    held = {column: cap for column, cap in given.items() if cap is not None and cap < inf}
    limits = np.array(list(held.values()), dtype=float)
    return Aim(ranks, unit[list(held)], limits + ROUNDING * np.abs(limits))


@dataclass(frozen=True)
class Outcome:
    """The best design found, and a lower bound on the first rank of any design.

    `proven` means that there is no better design, or with no design, that there is none at all.
    """

    design: Design | None
    bound: float
    proven: bool


class Clock:
    """The effort allowed for one request, counted from now."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self._end = monotonic() + (inf if effort.time_limit_s is None else effort.time_limit_s)
        self._states_left = inf if effort.most_states is None else effort.most_states

    @property
    def left_s(self) -> float | None:
        return max(self._end - monotonic(), 0.0) if isfinite(self._end) else None

    @property
    def expired(self) -> bool:
        return self._states_left < 0 or monotonic() >= self._end

    def spend(self, states: int) -> None:
        self._states_left -= states

    def tell(self, stage: str) -> None:
        if self.effort.progress:
            self.effort.progress(stage)
