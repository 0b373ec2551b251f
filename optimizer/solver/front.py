"""The cost–hazard front: the designs that no other beats on both."""

from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import count
from math import inf, log, sqrt

from ..problem import Effort, Goal, Problem, Solution
from .core.criteria import ROUNDING, SAME_COST, criteria_of
from .solve import search, solution_of, start_clock

# Limits this far under a design's hazard or cost shut it out, rounding allowance and all.
_JUST_SAFER = 1 - 3 * ROUNDING
_JUST_CHEAPER = 1 - 2 * SAME_COST
# A point this much nearer to another than the widest gap is wide adds nothing to the picture.
_TOO_NEAR = 8


@dataclass(frozen=True)
class _Gap:
    """Two neighbours on the front. Any point between them has a hazard above `empty_to`."""

    cheaper: Solution
    dearer: Solution
    empty_to: float

    def holds(self, point: Solution) -> bool:
        safer = point.hazard <= self.cheaper.hazard * (1 - ROUNDING)
        return safer and point.cost <= self.dearer.cost * (1 - SAME_COST)


def front(
    problem: Problem, effort: Effort, points: int, *, safer_than: float | None = None
) -> list[Solution]:
    """Return up to `points` designs of the front by rising cost, both ends always among them.

    The widest gap is split first, so a front with more points is thinned evenly along its length.
    `safer_than` starts the front at the cheapest design under that hazard.
    The list is empty if no design is within the caps. If the time runs out, the points found so
    far are returned, none marked optimal.
    """
    clock = start_clock(effort)

    def best(goal: Goal, *, needed: bool = False) -> Solution | None:
        criteria = criteria_of(problem, goal, on_front=True)
        outcome = search(problem, criteria, clock)
        point = solution_of(problem, criteria, outcome) if needed or outcome.design else None
        if point and goal.minimise == "hazard":
            # Every point's bound is on its cost.
            return replace(point, bound=point.cost if point.optimal else 0.0)
        return point

    start = Goal(max_hazard=None if safer_than is None else safer_than * _JUST_SAFER)
    cheapest = best(start, needed=True)
    safest = best(Goal(minimise="hazard"), needed=True) if cheapest else None
    if cheapest is None or safest is None:
        return []
    ends, serial = (cheapest, safest), count()
    # Each point comes with its distance from the nearer of the two that it was found between.
    found = [(inf, cheapest), (inf, safest)]
    gaps: list[tuple[float, int, _Gap]] = []

    def queue(gap: _Gap) -> None:
        if gap.empty_to < gap.cheaper.hazard * _JUST_SAFER:
            heappush(gaps, (-_width(gap.cheaper, gap.dearer, *ends), next(serial), gap))

    def kept() -> int:
        return sum(apart * _TOO_NEAR >= -gaps[0][0] for apart, _ in found)

    queue(_Gap(*ends, safest.hazard))
    while gaps and kept() < points and not clock.expired:
        clock.task = f"point {kept() + 1} of up to {points}"
        gap = heappop(gaps)[-1]
        limit = min((gap.empty_to + gap.cheaper.hazard) / 2, gap.cheaper.hazard * _JUST_SAFER)
        point = best(Goal(max_hazard=limit))
        if point and gap.holds(point):
            queue(_Gap(point, gap.dearer, gap.empty_to))
            queue(_Gap(gap.cheaper, point, limit))
        else:
            # The front takes a long step to the dearer end. Find where that step starts.
            point = best(Goal(minimise="hazard", max_cost=gap.dearer.cost * _JUST_CHEAPER))
            if not point or not gap.holds(point):
                continue
            queue(_Gap(gap.cheaper, point, point.hazard))
        apart = min(_width(gap.cheaper, point, *ends), _width(point, gap.dearer, *ends))
        found.append((apart, point))
    found.sort(key=lambda entry: -entry[0])
    chosen = _undominated([point for _, point in found[:points]])
    return [replace(point, optimal=False) for point in chosen] if clock.expired else chosen


def _width(cheaper: Solution, dearer: Solution, cheapest: Solution, safest: Solution) -> float:
    """Measure a step on logarithmic axes. One that moves along both counts most: it is the knee."""
    across = _share(cheaper.cost, dearer.cost, cheapest.cost, safest.cost)
    down = _share(dearer.hazard, cheaper.hazard, safest.hazard, cheapest.hazard)
    return (sqrt(across) + sqrt(down)) ** 2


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
