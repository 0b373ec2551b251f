"""The cost–hazard front: the designs that no other beats on both."""

from dataclasses import dataclass, replace
from heapq import heappop, heappush
from math import hypot, inf, log

from ..problem import Effort, Goal, Problem, Solution
from .aim import ROUNDING, SAME_COST, aim_of
from .solve import prepared, search, solution_of, start_clock

# A limit this far under a design's hazard shuts it out, rounding allowance and all.
_JUST_UNDER = 1 - 3 * ROUNDING


@dataclass(frozen=True)
class _Gap:
    """Two neighbours on the front. Any point between them has a hazard above `empty_to`."""

    cheaper: Solution
    dearer: Solution
    empty_to: float

    @property
    def limit(self) -> float:
        """The hazard limit to try: halfway first, and if that finds nothing, the whole gap."""
        top = self.cheaper.hazard * _JUST_UNDER
        if self.empty_to > self.dearer.hazard:
            return top
        return min((self.empty_to + self.cheaper.hazard) / 2, top)


def front(problem: Problem, effort: Effort, points: int) -> list[Solution]:
    """Return up to `points` designs of the front by rising cost, both ends always among them.

    The widest gap is split first, so a front with more points is thinned evenly along its length
    on logarithmic axes. The list is empty if no design is within the caps. If the time runs out,
    the points found so far are returned, none marked optimal.
    """
    clock, ready = start_clock(effort), prepared(problem, effort)

    def best(goal: Goal) -> Solution | None:
        aim = aim_of(problem, goal, on_front=True)
        outcome = search(ready, aim, clock)
        if outcome.design is None and goal.max_hazard is not None:
            return None
        return solution_of(problem, aim, outcome)

    cheapest = best(Goal())
    safest = best(Goal(minimise="hazard")) if cheapest else None
    if cheapest is None or safest is None:
        return []
    # Every point's bound is on its cost.
    found = [cheapest, replace(safest, bound=safest.cost if safest.optimal else cheapest.bound)]
    gaps: list[tuple[float, float, _Gap]] = []

    def queue(gap: _Gap) -> None:
        if gap.empty_to < gap.cheaper.hazard * _JUST_UNDER:
            heappush(gaps, (-_width(gap, cheapest, safest), gap.empty_to, gap))

    queue(_Gap(*found, safest.hazard))
    while gaps and len(found) < points and not clock.expired:
        clock.tell(f"point {len(found) + 1} of up to {points}")
        gap = heappop(gaps)[-1]
        point = best(Goal(max_hazard=gap.limit))
        if point and point.hazard * _JUST_UNDER > gap.dearer.hazard:
            found.append(point)
            queue(_Gap(point, gap.dearer, gap.empty_to))
            queue(_Gap(gap.cheaper, point, gap.limit))
        elif gap.limit > gap.empty_to:
            queue(replace(gap, empty_to=gap.limit))
    cut_short = bool(gaps) and len(found) < points
    return [replace(point, optimal=False) if cut_short else point for point in _undominated(found)]


def _width(gap: _Gap, cheapest: Solution, safest: Solution) -> float:
    return hypot(
        _share(gap.cheaper.cost, gap.dearer.cost, cheapest.cost, safest.cost),
        _share(gap.dearer.hazard, gap.cheaper.hazard, safest.hazard, cheapest.hazard),
    )


def _share(low: float, high: float, lowest: float, highest: float) -> float:
    """Return the share of an axis that a step takes, logarithmic unless the axis starts at 0."""
    if highest <= lowest or high <= low:
        return 0.0
    if min(low, lowest) <= 0:
        return (high - low) / (highest - lowest)
    return log(high / low) / log(highest / lowest)


def _undominated(found: list[Solution]) -> list[Solution]:
    """Sort by rising cost. The two ends may be one design, and points cut short may be beaten."""
    kept: list[Solution] = []
    cost = inf
    for point in sorted(found, key=lambda point: (point.hazard, point.cost)):
        if point.cost + SAME_COST * abs(point.cost) < cost:
            kept.append(point)
            cost = point.cost
    return kept[::-1]
