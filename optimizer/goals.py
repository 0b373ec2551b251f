"""The designer's goal, in the solver's terms."""

from math import log

from ..design.model import FIT_PER_HOUR, Design
from ..design.predict import Prediction
from ..tables.errors import InputError
from .problem import Goal
from .tabulate import Tabulation


def allowed_hazard(design: Design) -> float | None:
    """Return the most −ln P that meets every target given, or None if none is."""
    goal, hours = design.goal, design.conditions.hours
    limits = [
        None if goal.target is None else -log(goal.target),
        None if goal.mttf_hours is None else hours / goal.mttf_hours,
        None if goal.max_fit is None else goal.max_fit * hours / FIT_PER_HOUR,
    ]
    return min((limit for limit in limits if limit is not None), default=None)


def has_goal(design: Design) -> bool:
    return any(value is not None for value in vars(design.goal).values())


def solver_goal(design: Design) -> Goal:
    goal, boards = design.goal, design.conditions.quantity
    max_hazard = allowed_hazard(design)
    return Goal(
        minimise="hazard" if max_hazard is None and goal.failure_cost is None else "cost",
        max_hazard=max_hazard,
        max_cost=None if goal.budget is None else goal.budget * boards,
        hazard_price=(goal.failure_cost or 0.0) * boards,
    )


def check_solvable(as_built: Prediction, table: Tabulation) -> None:
    """Refuse a goal that would be met only approximately."""
    design = as_built.design
    if not has_goal(design):
        raise InputError(
            "there is no goal", remedy="Give a target, a budget or a cost per failure."
        )
    constant = as_built.structure.is_constant() and all(menu.is_constant for menu in table.menus)
    spares = any(bundle.switch is not None for bundle in table.problem.bundles)
    if design.goal.mttf_hours is not None and (spares or not constant):
        raise InputError(
            "an MTTF target cannot be solved exactly with spares or lifetime laws, "
            "because MTTF is then no sum over the lines",
            remedy="Give --target with --hours; the result shows the MTTF that it reaches.",
        )


def meets_targets(prediction: Prediction) -> bool | None:
    """Tell whether a prediction meets its design's targets, or None if it has none."""
    goal, slack = prediction.design.goal, 1 + 1e-11
    checks = [
        None if goal.target is None else prediction.hazard <= -log(goal.target) * slack,
        None if goal.mttf_hours is None else prediction.mttf_hours * slack >= goal.mttf_hours,
        None if goal.max_fit is None else prediction.failure_rate_fit <= goal.max_fit * slack,
    ]
    stated = [check for check in checks if check is not None]
    return all(stated) and not prediction.is_overstressed if stated else None
