"""The designer's goal, in the solver's terms."""

from math import log

from ..design.model import FIT_PER_HOUR, Design
from ..prediction.predict import Prediction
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
    if not design.goal.is_set:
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
