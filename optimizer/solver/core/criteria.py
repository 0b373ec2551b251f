"""A goal as linear forms over a design's totals."""

from dataclasses import dataclass, replace
from math import inf

import numpy as np

from ...problem import Floats, Goal, Problem
from .arrays import Mask
from .evaluate import CAPS, CHANGED, COST, HAZARD, Design

# Sums of the same numbers in another order differ by less than this share.
ROUNDING = 1e-12
# Costs that differ by less than this share are the same cost.
SAME_COST = 1e-9


@dataclass(frozen=True)
class Criteria:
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

    def limited(self, row: Floats, limit: float) -> "Criteria":
        """Return this criteria with one more limit."""
        return replace(self, rows=np.vstack([self.rows, row]), limits=np.append(self.limits, limit))

    def keeping(self, held: Mask) -> "Criteria":
        """Return these criteria with only some of their limits."""
        return replace(self, rows=self.rows[held], limits=self.limits[held])

    def among_ties(self, value: float) -> "Criteria":
        """Return the criteria that chooses among the designs whose first rank is `value`."""
        first, *rest = self.ranks
        tied = self.limited(first, value + tie_share(first) * abs(value))
        return replace(tied, ranks=tuple(rest))


def tie_share(rank: Floats) -> float:
    """Return the relative difference up to which two values of this rank are a tie."""
    return SAME_COST if rank[COST] else ROUNDING


def criteria_of(problem: Problem, goal: Goal, *, on_front: bool = False) -> Criteria:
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
    return Criteria(ranks, unit[list(held)], limits + ROUNDING * np.abs(limits))


@dataclass(frozen=True)
class Outcome:
    """The best design found, and a lower bound on the first rank of any design.

    `proven` means that there is no better design, or with no design, that there is none at all.
    """

    design: Design | None
    bound: float
    proven: bool


class Incumbent:
    """The best design that a search has found. Its totals are not yet checked."""

    def __init__(self, criteria: Criteria) -> None:
        self.criteria = criteria
        self.design: Design | None = None

    @property
    def value(self) -> float:
        return self.criteria.value(self.design)

    @property
    def cutoff(self) -> float:
        """The highest objective that ties with the design."""
        return self.value + tie_share(self.criteria.ranks[0]) * abs(self.value)

    def offer(self, design: Design) -> None:
        self.design = self.criteria.better(self.design, design)
