"""Find the best design for a goal."""

from math import inf

from ...tables.errors import InputError, suggest
from ..problem import Effort, Goal, Problem, Solution, TimeLimitError
from .core.clock import Clock
from .core.criteria import Criteria, Outcome, criteria_of
from .core.evaluate import COST, HAZARD, evaluate
from .core.table import table_of
from .master.search import Decomposition
from .mip.checking import solve_mip
from .presolve.start import starting_design

SOLVERS = ("highs", "cbc")


def solve(problem: Problem, goal: Goal, effort: Effort) -> Solution | None:
    """Return the best design, or None if it is proven that none is within the limits.

    Raises TimeLimitError if the time runs out before any design is found.
    """
    clock = start_clock(effort)
    criteria = criteria_of(problem, goal)
    return solution_of(problem, criteria, search(problem, criteria, clock))


def start_clock(effort: Effort) -> Clock:
    """Check that the solver exists, whether or not presolve will leave it any work."""
    if effort.solver not in SOLVERS:
        raise InputError(
            f"unknown solver '{effort.solver}'", remedy=suggest(effort.solver, SOLVERS)
        )
    if effort.solver == "cbc":
        from .program import cbc_path

        cbc_path()
    return Clock(effort)


def search(problem: Problem, criteria: Criteria, clock: Clock) -> Outcome:
    clock.report(criteria, None, -inf)
    if "decomposition" not in problem.memo:
        problem.memo["decomposition"] = Decomposition(table_of(problem))
    decomposition: Decomposition = problem.memo["decomposition"]
    table = decomposition.table
    if not table.slots or not table.viable:
        only = criteria.better(None, evaluate(problem, ())) if table.viable else None
        return Outcome(only, criteria.value(only), True)
    if clock.effort.presolve:
        return decomposition.solve(criteria, clock)
    return solve_mip(table, criteria, clock, starting_design(table, criteria))


def solution_of(problem: Problem, criteria: Criteria, outcome: Outcome) -> Solution | None:
    design = outcome.design
    if design is None:
        if outcome.proven:
            return None
        raise TimeLimitError(
            "the time ran out before any design within the limits was found. Raise --time-limit."
        )
    value = criteria.value(design)
    return Solution(
        options=design.picks[: len(problem.slots)],
        states=design.picks[len(problem.slots) :],
        cost=float(design.totals[COST]),
        hazard=float(design.totals[HAZARD]),
        optimal=outcome.proven,
        bound=value if outcome.proven else min(float(outcome.bound), value),
    )
