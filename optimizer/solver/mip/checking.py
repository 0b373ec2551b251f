"""Solve with PuLP, and check every answer exactly until one stands."""

from dataclasses import replace
from math import inf

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import argmin_by
from ..core.clock import Clock
from ..core.criteria import Criteria, Outcome, tie_share
from ..core.evaluate import CHANGED, COST, HAZARD, Design
from ..core.table import Table
from ..presolve.activity import Activity, propagated
from .formulation import Model, exclude, model_of

# What the objective's span, from its floor to the best design known, is scaled to.
_SPAN = 1e6
# A design that shrinks the span this many times calls for another solve, at a finer scale.
_RESCALE = 100
_CUTS_BEFORE_SPLIT = 6
# A row takes the solver about as long as this many states take presolve.
_STATES_PER_ROW = 1_000


def solve_mip(table: Table, criteria: Criteria, clock: Clock, best: Design | None) -> Outcome:
    """Minimise rank after rank, down to the number of changes. `best` is a design to beat."""
    first = minimise(table, criteria, clock, best)
    design, stage = first.design, criteria
    while first.proven and design and not stage.ranks[0][CHANGED]:
        stage = stage.among_ties(stage.value(design))
        if stage.ranks[0][CHANGED]:
            # Usually no tie has fewer changes, which is proven sooner with the first rank as guide.
            fewer = stage.limited(stage.ranks[0], stage.value(design) - 1)
            tie = minimise(table, replace(fewer, ranks=criteria.ranks), clock, None).design
            if tie is None:
                break
            design = tie
        design = minimise(table, stage, clock, design).design
    return replace(first, design=design)


def minimise(table: Table, criteria: Criteria, clock: Clock, best: Design | None) -> Outcome:
    """Minimise the first rank alone."""
    # Imported here because PuLP is slow to load, and most problems are solved without it.
    from ..program import run

    criteria = replace(criteria, ranks=criteria.ranks[:1])
    rank, bound = criteria.ranks[0], -inf
    knots: list[set[float]] = [
        set(best.inner[n : n + 1]) if best else set() for n in _bundles(table)
    ]
    refused: list[Design] = []
    gap = clock.effort.gap
    while kept := propagated(
        table, criteria.limited(rank, criteria.value(best)) if best else criteria
    ):
        table, activity = kept
        floor = float(rank @ activity.floor)
        bound = max(bound, floor)
        if len(table.slot) == table.slots:
            best = criteria.better(best, table.design(table.starts))
            break
        if _closed(criteria, best, bound):
            break
        clock.spend(_STATES_PER_ROW * len(table.slot))
        if clock.expired or clock.is_near(criteria.value(best), bound):
            return Outcome(best, bound, False)
        if len(refused) > _CUTS_BEFORE_SPLIT:
            return _split(table, activity, criteria, clock, best, refused[-1], bound)
        clock.report(criteria, best, bound)
        model = model_of(table, activity, criteria, knots)
        span = criteria.value(best) - floor if best else _widest(model, rank)
        model.objective = model.form(rank, _SPAN / span, 1e3 * _SPAN)
        model.cutoff = (_ceiling(criteria, best) - floor) * (1 + 1e-7) * _SPAN / span + 1e-3
        # With no design to measure the gap on, the solver may stop at its first.
        before = criteria.value(best)
        model.allowance = gap and min(0.99 * gap * abs(before) / span, 1e3) * _SPAN
        for design in refused:
            _refuse(model, table, activity, criteria, design)
        answer = run(model, clock)
        if answer.values is None:
            if answer.finished and best and model.allowance:
                return Outcome(best, max(bound, before - model.allowance * span / _SPAN), False)
            if answer.finished:
                break
            return Outcome(best, max(bound, floor + answer.bound * span / _SPAN), False)
        design = table.design(
            argmin_by(table.slot, table.starts, -answer.values[: len(table.slot)])
        )
        best = criteria.better(best, design)
        if not answer.finished:
            return Outcome(best, max(bound, floor + answer.bound * span / _SPAN), False)
        claimed = sum(answer.values[index] * value for index, value in model.objective)
        if model.allowance:
            bound = max(bound, floor + max(claimed - model.allowance, answer.bound) * span / _SPAN)
            if criteria.value(best) == before:
                gap = 0.0  # If the bound is still too far, only a full solve will do.
            continue
        if (criteria.value(best) - floor) * _RESCALE < span:
            continue
        bound = max(bound, floor + claimed * span / _SPAN)
        if _closed(criteria, best, bound):
            break
        if any(inner not in known for inner, known in zip(design.inner, knots, strict=True)):
            knots = [known | {inner} for inner, known in zip(design.inner, knots, strict=True)]
        elif _closed(criteria, best, bound + 1e-7 * span):
            break  # What is left is the solver's own tolerance.
        else:
            refused.append(design)
    return Outcome(best, criteria.value(best), True)


def _bundles(table: Table) -> range:
    return range(len(table.problem.bundles))


def _ceiling(criteria: Criteria, best: Design | None) -> float:
    """Return the most that the objective may be, by the best design or by a limit on it."""
    return float(
        criteria.limits[(criteria.rows == criteria.ranks[0]).all(axis=1)].min(
            initial=criteria.value(best)
        )
    )


def _closed(criteria: Criteria, best: Design | None, bound: float) -> bool:
    value = criteria.value(best)
    return best is not None and value - bound <= tie_share(criteria.ranks[0]) * abs(value)


def _widest(model: Model, rank: Floats) -> float:
    return max((value for _, value in model.form(rank, 1.0)), default=0.0) or 1.0


def _chosen(table: Table, design: Design) -> Ints:
    return np.flatnonzero(table.option == np.array(design.picks)[table.slot])


def _broken_row(criteria: Criteria, design: Design) -> Floats:
    """Return the limit that the design breaks, or the objective if it breaks none."""
    broken = criteria.rows[criteria.rows @ np.nan_to_num(design.totals) > criteria.limits]
    return broken[0] if len(broken) else criteria.ranks[0]


def _refuse(
    model: Model, table: Table, activity: Activity, criteria: Criteria, design: Design
) -> None:
    """Cut off a design that the solver's tolerances let through, and where possible its like."""
    chosen = _chosen(table, design)
    if len(chosen) < table.slots:
        return
    row = _broken_row(criteria, design)
    additive = not (row[COST] and len(table.purchases[0])) and not (row[HAZARD] and activity.spans)
    if additive and np.isfinite(design.totals).all():
        exclude(model, activity.extra @ row, chosen)
    else:
        exclude(model, np.isin(np.arange(len(table.slot)), chosen).astype(float), chosen)


def _split(
    table: Table,
    activity: Activity,
    criteria: Criteria,
    clock: Clock,
    best: Design | None,
    design: Design,
    bound: float,
) -> Outcome:
    """Solve with and without the option that weighs most in a design that keeps coming back.

    Once that option is fixed it leaves the row, whose small terms then get a scale of their own.
    """
    row = _broken_row(criteria, design)
    weights = activity.extra @ row + row[COST] * table.least_purchase
    weights[table.slot >= len(table.problem.slots)] = inf
    chosen = np.isin(np.arange(len(weights)), _chosen(table, design))
    free = np.bincount(table.slot)[table.slot] > 1
    pivot = np.lexsort((weights, chosen, free))[-1]
    is_pivot = np.arange(len(weights)) == pivot
    outcomes = []
    for keep in (is_pivot | (table.slot != table.slot[pivot]), ~is_pivot):
        outcomes.append(minimise(table.take(keep).folded(), criteria, clock, best))
        best = outcomes[-1].design
    least = max(bound, min(outcome.bound for outcome in outcomes))
    return Outcome(best, least, all(outcome.proven for outcome in outcomes))
