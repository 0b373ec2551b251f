"""The price of reliability: the designs that no other beats on both cost and P(t)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import log

import numpy as np

from ..design.file.goals import Goal as DesignGoal
from ..design.file.settings import checked
from ..design.model import Design
from ..prediction.predict import Prediction
from ..tables.errors import InputError
from .changes import Change, board_changes, changes_between
from .choose import table_warnings, verified
from .conflicts import conflicting_limits
from .deadline import Deadline
from .problem import Effort, Goal, Solution
from .problems import Problems
from .solver.front import front
from .solver.solve import solve
from .tabulate import Stuck, Tabulation

MOST_POINTS = 1000

_Found = tuple[Tabulation, Solution]


@dataclass(frozen=True)
class Point:
    """One design on the front. `changes` lead to it from the point before, or from as built.

    `extra_cost` is what the step costs a board, one-off costs included, and `cost_per_fit` what it
    pays for each FIT that it saves.
    """

    prediction: Prediction
    changes: tuple[Change, ...]
    board_changes: tuple[str, ...]
    extra_cost: float | None
    cost_per_fit: float | None

    @property
    def cost(self) -> float:
        return self.prediction.priced_cost

    @property
    def one_off_cost(self) -> float:
        return self.prediction.order.one_off_cost

    @property
    def whole_cost(self) -> float:
        return self.prediction.order.whole_cost

    @property
    def needs_special_order(self) -> bool:
        return bool(self.prediction.order.special_items)

    @property
    def reliability(self) -> float:
        return self.prediction.reliability


@dataclass(frozen=True)
class TargetRow:
    """The cheapest design for a target; None if it is out of reach."""

    target: float
    prediction: Prediction | None


@dataclass(frozen=True, kw_only=True)
class Frontier:
    """Points by rising cost, one-off costs included.

    There are none if a line is `blocked` or the limits conflict.
    `knee` is the index of the point past which reliability grows dear. `exact` is False if a time
    limit cut a solve short.
    """

    as_built: Prediction
    points: tuple[Point, ...] = ()
    knee: int | None = None
    targets: tuple[TargetRow, ...] = ()
    exact: bool = True
    blocked: tuple[Stuck, ...] = ()
    conflicts: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def frontier(
    design: Design,
    points: int = 30,
    targets: Sequence[float] = (),
    effort: Effort | None = None,
    problems: Problems | None = None,
) -> Frontier:
    """Trace the exact front within the design's limits, thinned to `points` with both ends kept."""
    if not 2 <= points <= MOST_POINTS:
        raise InputError(
            f"a frontier cannot have {points} points", remedy=f"Give 2 to {MOST_POINTS}."
        )
    for target in targets:
        checked(DesignGoal, {"target": target})
    effort = effort or Effort()
    deadline = Deadline(effort)
    if effort.progress:
        effort.progress("listing the options for the frontier")
    problems = problems or Problems(design)
    predictor, as_built = problems.predictor, problems.as_built
    effort = replace(effort, gap=design.limits.gap / 100)
    tables = list(problems)
    warnings = table_warnings(tables[-1], predictor)
    open_tables = [table for table in tables if not table.blocked]
    found = _fronts(open_tables, points, effort, deadline)
    if not found:
        conflicts = conflicting_limits(replace(design, goal=DesignGoal()), deadline.left(effort))
        blocked = tables[-1].blocked
        return Frontier(as_built=as_built, blocked=blocked, conflicts=conflicts, warnings=warnings)

    def cheapest(target: float) -> _Found | None:
        goal = Goal(max_hazard=-log(target))
        answers = (
            (table, solve(table.problem, goal, deadline.left(effort))) for table in open_tables
        )
        return next(((table, answer) for table, answer in answers if answer), None)

    answers = [cheapest(target) for target in targets]
    predictions = [verified(predictor, *each) for each in found]
    steps = zip([None, *predictions], predictions, strict=False)
    orderable = [p for p in predictions if not p.order.special_items] or predictions
    bend = knee([(p.order.whole_total, p.hazard) for p in orderable])
    return Frontier(
        as_built=as_built,
        points=tuple(_point(as_built, *step) for step in steps),
        knee=None if bend is None else predictions.index(orderable[bend]),
        targets=tuple(
            TargetRow(target, answer and verified(predictor, *answer))
            for target, answer in zip(targets, answers, strict=True)
        ),
        exact=all(solution.optimal for _, solution in (*found, *filter(None, answers))),
        warnings=warnings,
    )


def _fronts(
    tables: Sequence[Tabulation], points: int, effort: Effort, deadline: Deadline
) -> list[_Found]:
    """Trace the front of orderable parts, and go on from its end with special orders."""
    if not tables:
        return []
    first, last = tables[0], tables[-1]
    found = [(first, each) for each in front(first.problem, deadline.left(effort), points)]
    if last.special == first.special and (found or last is first):
        return found
    if not found:
        return [(last, each) for each in front(last.problem, deadline.left(effort), points)]
    end, room = found[-1][1], max(points - len(found), points // 3, 1)
    wider = front(last.problem, deadline.left(effort), max(room, 2), safer_than=end.hazard)
    beyond = _thinned([(last, each) for each in wider if each.cost > end.cost], room)
    # With room for one only, the cheapest design stays.
    kept = points - len(beyond)
    return [*(_thinned(found, kept) if kept > 1 else found[:1]), *beyond]


def _thinned(found: list[_Found], count: int) -> list[_Found]:
    """Keep `count` at even steps, the last among them, and the first too if there are two."""
    if len(found) <= count:
        return found
    steps = np.linspace(len(found) - 1, 0, count).round().astype(int)
    return [found[index] for index in reversed(steps)]


def _point(as_built: Prediction, previous: Prediction | None, prediction: Prediction) -> Point:
    start = previous or as_built
    extra_cost = cost_per_fit = None
    if previous:
        extra_cost = prediction.order.whole_cost - previous.order.whole_cost
        saved = previous.failure_rate_fit - prediction.failure_rate_fit
        cost_per_fit = extra_cost / saved if saved > 0 else None
    return Point(
        prediction,
        changes_between(start, prediction),
        board_changes(start, prediction),
        extra_cost,
        cost_per_fit,
    )


def knee(costs_and_hazards: Sequence[tuple[float, float]]) -> int | None:
    """Return the point farthest below the straight line between the two ends, if any is."""
    (first_cost, first_hazard), (last_cost, last_hazard) = (
        costs_and_hazards[0],
        costs_and_hazards[-1],
    )
    gains = [
        (first_hazard - hazard) * (last_cost - first_cost)
        - (cost - first_cost) * (first_hazard - last_hazard)
        for cost, hazard in costs_and_hazards[1:-1]
    ]
    return 1 + gains.index(max(gains)) if gains and max(gains) > 0 else None
