"""Find the best design for a goal."""

from dataclasses import replace

from ...tables.errors import InputError, suggest
from ..problem import Effort, Goal, Problem, Solution, TimeLimitError
from .aim import Aim, Clock, Outcome, aim_of
from .evaluate import COST, HAZARD, evaluate
from .guess import first_guess
from .merging import Merged, merged
from .plain import solve_plain
from .presolve import presolve
from .table import table_of

SOLVERS = ("highs", "cbc")


def solve(problem: Problem, goal: Goal, effort: Effort) -> Solution | None:
    """Return the best design, or None if it is proven that none is within the limits.

    Raises TimeLimitError if the time runs out before any design is found.
    """
    clock = start_clock(effort)
    aim = aim_of(problem, goal)
    return solution_of(problem, aim, search(prepared(problem, effort), aim, clock))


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


def prepared(problem: Problem, effort: Effort, goals: int = 1) -> Merged:
    return merged(problem, goals) if effort.presolve else Merged(problem, table_of(problem), [])


def search(ready: Merged, aim: Aim, clock: Clock) -> Outcome:
    table = ready.table
    if not table.slots or not table.viable:
        only = aim.better(None, evaluate(table.problem, ())) if table.viable else None
        return Outcome(only, aim.value(only), True)
    if not clock.effort.presolve:
        return solve_plain(table, aim, clock, first_guess(table, aim))
    outcome = presolve(table, aim, clock)
    return replace(outcome, design=ready.restored(outcome.design))


def solution_of(problem: Problem, aim: Aim, outcome: Outcome) -> Solution | None:
    design = outcome.design
    if design is None:
        if outcome.proven:
            return None
        raise TimeLimitError(
            "the time ran out before any design within the limits was found. Raise --time-limit."
        )
    value = aim.value(design)
    return Solution(
        options=design.picks[: len(problem.slots)],
        states=design.picks[len(problem.slots) :],
        cost=float(design.totals[COST]),
        hazard=float(design.totals[HAZARD]),
        optimal=outcome.proven,
        bound=value if outcome.proven else min(float(outcome.bound), value),
    )
