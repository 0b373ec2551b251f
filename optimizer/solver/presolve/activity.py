"""What the totals can activity, and the rows that break a limit whatever the other slots do."""

from dataclasses import dataclass
from math import fsum, inf

import numpy as np

from ...problem import Floats
from ..core.criteria import Criteria
from ..core.curves import Curve, inverse
from ..core.evaluate import COST, HAZARD, innermost_first
from ..core.table import Table

# Limits are widened by this share here, so that rounding never drops a row that fits.
_MARGIN = 1e-14


@dataclass(frozen=True)
class Span:
    """The hazard that one copy of a bundle can have: from `low`, to `high` in each state."""

    low: float
    least_hazard: float
    curves: dict[int, Curve]
    high: dict[int, float]


@dataclass(frozen=True)
class Activity:
    """`floor` is under every design's totals; `extra` is each row's values above its slot's least.

    `fits` marks the rows that may be part of a design within the limits.
    """

    floor: Floats
    extra: Floats
    spans: list[Span]
    fits: np.ndarray


def activity_of(table: Table, criteria: Criteria) -> Activity:
    """Measure a table in which every slot has an option. Shared purchases are left out."""
    problem = table.problem
    least = np.minimum.reduceat(table.values, table.starts)
    extra = table.values - least[table.slot]
    floor = np.array([fsum(column) for column in least.T.tolist()])
    floor[COST] += problem.fixed_cost
    curves = [_curves(table, index) for index in range(len(problem.bundles))]
    low = _nested(table, least[:, HAZARD], [lambda x, c=c: _lowest(c, x) for c in curves])
    floor[HAZARD] = low[-1]
    room = criteria.limits + _MARGIN * np.abs(criteria.limits) - criteria.rows @ floor
    weights = criteria.rows[:, HAZARD]
    ceiling = low[-1] + min(room[weights > 0] / weights[weights > 0], default=inf)
    spans = _spans(table, curves, low, ceiling)
    direct = extra.copy() if spans else extra
    fits = np.ones(len(extra), dtype=bool)
    for index, span in enumerate(spans):
        inside = table.bundle[table.slot] == index
        direct[inside, HAZARD] = 0
        top = max(span.high.values(), default=-1.0) * (1 + _MARGIN)
        fits[inside] = extra[inside, HAZARD] <= top - span.low
        if (switch := problem.bundles[index].switch) is not None:
            fits &= np.isin(table.needs[:, switch], [-1, *span.high])
    for row, spare in zip(criteria.rows, room, strict=True):
        fits &= direct @ row <= spare
    return Activity(floor, extra, spans, fits)


def propagated(table: Table, criteria: Criteria) -> tuple[Table, Activity] | None:
    """Drop the rows that cannot be within the limits. Return None if a slot is left with none."""
    while table.viable:
        activity = activity_of(table, criteria)
        if activity.fits.all():
            return table, activity
        table = table.take(activity.fits)
    return None


def _lowest(curves: dict[int, Curve], inner: float) -> float:
    return min(curve(inner) for curve in curves.values())


def _curves(table: Table, index: int) -> dict[int, Curve]:
    """Return the bundle's curve in each state still open."""
    bundle = table.problem.bundles[index]
    if bundle.switch is None:
        return {0: bundle.curves[0]}
    states = table.option[table.slot == len(table.problem.slots) + bundle.switch]
    return {state: bundle.curves[state] for state in states.tolist()}


def _nested(table: Table, by_slot: Floats, curves: list[Curve]) -> list[float]:
    """Return the hazard of one copy of each bundle, and last the whole hazard."""
    problem = table.problem
    sums = [fsum(by_slot[table.bundle == index].tolist()) for index in [*range(len(curves)), -1]]
    sums[-1] += problem.fixed_hazard
    for index in innermost_first(problem):
        bundle = problem.bundles[index]
        sums[index] += bundle.fixed_hazard
        sums[-1 if bundle.parent is None else bundle.parent] += curves[index](sums[index])
    return sums


def _spans(
    table: Table, curves: list[dict[int, Curve]], low: list[float], ceiling: float
) -> list[Span]:
    """Hand the ceiling on the whole hazard down to each bundle."""
    if not curves:
        return []
    most = np.maximum.reduceat(table.values[:, HAZARD], table.starts)
    high = _nested(table, most, [lambda x, c=c: max(f(x) for f in c.values()) for c in curves])
    spans: dict[int, Span] = {}
    for index in reversed(innermost_first(table.problem)):
        parent = table.problem.bundles[index].parent
        top = ceiling if parent is None else max(spans[parent].high.values(), default=-1.0)
        least = _lowest(curves[index], low[index])
        allowed = least + (top * (1 + _MARGIN) - low[-1 if parent is None else parent])
        ends = {
            state: inverse(curve, allowed, low[index], high[index])
            for state, curve in curves[index].items()
            if curve(low[index]) <= allowed
        }
        spans[index] = Span(low[index], least, curves[index], ends)
    return [spans[index] for index in range(len(curves))]
