"""The price of reliability: the designs that no other beats on both cost and P(t)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import log

from ..design.file.goals import Goal as DesignGoal
from ..design.file.settings import checked
from ..design.model import Design
from ..prediction.predict import Prediction, Predictor
from ..tables.errors import InputError
from .changes import Change, board_changes, changes_between
from .choose import table_warnings, verified
from .conflicts import conflicting_limits
from .problem import Effort, Goal
from .solver.front import front
from .solver.solve import solve
from .tabulate import Stuck, Tabulation

MOST_POINTS = 1000


@dataclass(frozen=True)
class Point:
    """One design on the front. `changes` lead to it from the point before, or from as built.

    `cost_per_fit` is what the step pays for each FIT that it saves.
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
    def reliability(self) -> float:
        return self.prediction.reliability


@dataclass(frozen=True)
class TargetRow:
    """The cheapest design for a target; None if it is out of reach."""

    target: float
    prediction: Prediction | None


@dataclass(frozen=True, kw_only=True)
class Frontier:
    """Points by rising cost. There are none if a line is `blocked` or the limits conflict.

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
    design: Design, points: int = 30, targets: Sequence[float] = (), effort: Effort | None = None
) -> Frontier:
    """Trace the exact front within the design's limits, thinned to `points` with both ends kept."""
    if not 2 <= points <= MOST_POINTS:
        raise InputError(
            f"a frontier cannot have {points} points", remedy=f"Give 2 to {MOST_POINTS}."
        )
    for target in targets:
        checked(DesignGoal, {"target": target})
    effort = effort or Effort()
    predictor = Predictor(design)
    as_built = predictor.predict()
    table = Tabulation(predictor)
    warnings = table_warnings(table, predictor)
    solutions = [] if table.blocked else front(table.problem, effort, points)
    if not solutions:
        conflicts = conflicting_limits(replace(design, goal=DesignGoal()), effort)
        return Frontier(
            as_built=as_built, blocked=table.blocked, conflicts=conflicts, warnings=warnings
        )
    predictions = [verified(predictor, table, solution) for solution in solutions]
    answers = [solve(table.problem, Goal(max_hazard=-log(target)), effort) for target in targets]
    steps = zip([None, *predictions], predictions, strict=False)
    return Frontier(
        as_built=as_built,
        points=tuple(_point(as_built, *step) for step in steps),
        knee=knee([(p.priced_cost, p.hazard) for p in predictions]),
        targets=tuple(
            TargetRow(target, answer and verified(predictor, table, answer))
            for target, answer in zip(targets, answers, strict=True)
        ),
        exact=all(solution.optimal for solution in (*solutions, *filter(None, answers))),
        warnings=warnings,
    )


def _point(as_built: Prediction, previous: Prediction | None, prediction: Prediction) -> Point:
    start = previous or as_built
    extra_cost = cost_per_fit = None
    if previous:
        extra_cost = prediction.priced_cost - previous.priced_cost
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
