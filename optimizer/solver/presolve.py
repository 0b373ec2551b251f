"""Solve by presolve, one setting of the switches at a time, with PuLP for whatever is left."""

from dataclasses import replace
from math import inf, prod

import numpy as np

from .aim import Aim, Clock, Outcome
from .curves import is_convex
from .evaluate import CAPS, COST, Design, evaluate
from .guess import first_guess, settings
from .plain import solve_plain
from .reach import Reach, trimmed
from .relaxation import Space
from .settle import Settled, Settler
from .table import Table

# With more settings than this, the solver's branching beats trying each.
_MOST_SETTINGS = 256


def presolve(table: Table, aim: Aim, clock: Clock) -> Outcome:
    """Return the best design. A cap joins the problem only once a best design breaks it."""
    if prod(len(switch.cost) for switch in table.problem.switches) > _MOST_SETTINGS:
        return solve_plain(table, aim, clock, first_guess(table, aim))
    held = ~aim.rows[:, CAPS:].any(axis=1) | (clock.left_s is not None)
    while True:
        outcome = _over_settings(table, Aim(aim.ranks, aim.rows[held], aim.limits[held]), clock)
        if outcome.design is None or aim.admits(outcome.design):
            break
        held |= aim.rows @ outcome.design.totals > aim.limits
    if outcome.proven:
        return outcome
    return replace(outcome, design=aim.better(outcome.design, first_guess(table, aim)))


def _over_settings(table: Table, aim: Aim, clock: Clock) -> Outcome:
    """Presolve every setting before PuLP gets any, so that it starts from the best design."""
    best, unsettled = None, []
    for states in settings(table):
        if best and clock.expired:
            unsettled.append(Settled(best, _floor(table, aim), table))
            break
        settled = _settle(table.under(states) if states else table, aim, clock, best)
        best = settled.design
        if settled.rest:
            unsettled.append(settled)
    if best:
        best = evaluate(table.problem, best.picks)
        if not aim.admits(best):
            # Presolve's sums and the exact ones fell on different sides of a limit.
            return solve_plain(table, aim, clock, first_guess(table, aim))
    bound, proven = inf, True
    for settled in unsettled:
        outcome = Outcome(best, settled.bound, False)
        near = (
            best and settled.bound >= aim.value(best) * (1 - clock.effort.gap) and clock.effort.gap
        )
        if settled.rest and not clock.expired and not near:
            outcome = solve_plain(settled.rest.folded(), aim, clock, best)
        best, proven = outcome.design, proven and outcome.proven
        bound = min(bound, max(settled.bound, outcome.bound))
    return Outcome(best, min(bound, aim.value(best)), proven)


def _floor(table: Table, aim: Aim) -> float:
    kept = trimmed(table, aim)
    return float(aim.ranks[0] @ kept[1].floor) if kept else inf


def _settle(table: Table, aim: Aim, clock: Clock, best: Design | None) -> Settled:
    kept = trimmed(table, aim)
    if kept is None:
        return Settled(best, aim.value(best), None)
    part, reach = kept
    floor = float(aim.ranks[0] @ reach.floor)
    if not aim.ranks[0][COST] and floor <= aim.value(best) and np.isfinite(floor):
        # The least hazard of all is often within the limits, and then only its cost is open.
        tied = _settle(part, aim.among_ties(floor), clock, None)
        if tied.design:
            return Settled(aim.better(best, tied.design), floor, tied.rest)
    if not _convex(reach):
        return Settled(best, floor, part)
    clock.tell(f"presolving {len(part.slot):,} options")
    return Settler(Space(part, aim, reach.spans), clock, best).run()


def _convex(reach: Reach) -> bool:
    return all(
        is_convex(span.curves[state], span.low, high)
        for span in reach.spans
        for state, high in span.high.items()
    )
