"""Find which limits stand in the way of a goal."""

from collections.abc import Iterable
from dataclasses import replace

from ..design.file.goals import Limits
from ..design.model import Design
from ..prediction.predict import Predictor
from .goals import solver_goal
from .problem import Effort
from .solver.solve import solve
from .tabulate import Tabulation

_NO_LIMITS = {"mix", "gap", "special_order"}


def conflicting_limits(design: Design, effort: Effort) -> tuple[str, ...]:
    """Return limits that cannot hold together with the goal, none of which is spare.

    Empty if the goal is out of reach even with no limit.
    """
    stated = design.limits.model_dump(exclude_defaults=True, exclude=_NO_LIMITS)
    needed = [*stated, *(["budget"] if design.goal.budget is not None else [])]
    if any(line.locked for line in design.lines):
        needed.append("lock")
    if not needed or not _is_feasible(_keeping(design, ()), effort):
        return ()
    for name in list(needed):
        others = [other for other in needed if other != name]
        if others and not _is_feasible(_keeping(design, others), effort):
            needed = others
    return tuple(needed)


def _keeping(design: Design, names: Iterable[str]) -> Design:
    kept = {*names, *_NO_LIMITS}
    limits = Limits.model_construct(**design.limits.model_dump(include=kept))
    goal = design.goal if "budget" in kept else design.goal.model_copy(update={"budget": None})
    lines = (
        design.lines
        if "lock" in kept
        else tuple(replace(line, locked=False) for line in design.lines)
    )
    return replace(design, limits=limits, goal=goal, lines=lines)


def _is_feasible(design: Design, effort: Effort) -> bool:
    special = design.limits.special_order != "never"
    table = Tabulation(Predictor(design), special=special, keep_unbought=True)
    return not table.blocked and solve(table.problem, solver_goal(design), effort) is not None
