"""Solve with PuLP, and check every answer exactly until one stands."""

from dataclasses import replace
from math import inf

import numpy as np

from ..problem import Floats, Ints
from .aim import Aim, Clock, Outcome, tie_share
from .arrays import argmin_by
from .evaluate import CHANGED, COST, HAZARD, Design
from .model import Model, exclude, model_of
from .reach import Reach, trimmed
from .table import Table

# What the objective's span, from its floor to the best design known, is scaled to.
_SPAN = 1e6
# A design that shrinks the span this many times calls for another solve, at a finer scale.
_RESCALE = 100
_CUTS_BEFORE_SPLIT = 6
# A row takes the solver about as long as this many states take presolve.
_STATES_PER_ROW = 1_000


def solve_plain(table: Table, aim: Aim, clock: Clock, best: Design | None) -> Outcome:
    """Minimise rank after rank, down to the number of changes. `best` is a design to beat."""
    first = minimise(table, aim, clock, best)
    design, stage = first.design, aim
    while first.proven and design and not stage.ranks[0][CHANGED]:
        stage = stage.among_ties(stage.value(design))
        if stage.ranks[0][CHANGED]:
            # Usually no tie has fewer changes, which is proven sooner with the first rank as guide.
            fewer = stage.limited(stage.ranks[0], stage.value(design) - 1)
            tie = minimise(table, replace(fewer, ranks=aim.ranks), clock, None).design
            if tie is None:
                break
            design = tie
        design = minimise(table, stage, clock, design).design
    return replace(first, design=design)


def minimise(table: Table, aim: Aim, clock: Clock, best: Design | None) -> Outcome:
    """Minimise the first rank alone."""
    # Imported here because PuLP is slow to load, and presolve settles most problems without it.
    from .program import run

    aim = replace(aim, ranks=aim.ranks[:1])
    rank, bound = aim.ranks[0], -inf
    knots: list[set[float]] = [
        set(best.inner[n : n + 1]) if best else set() for n in _bundles(table)
    ]
    refused: list[Design] = []
    while kept := trimmed(table, aim.limited(rank, aim.value(best)) if best else aim):
        table, reach = kept
        floor = float(rank @ reach.floor)
        bound = max(bound, floor)
        if len(table.slot) == table.slots:
            best = aim.better(best, table.design(table.starts))
            break
        if _closed(aim, best, bound):
            break
        clock.spend(_STATES_PER_ROW * len(table.slot))
        if clock.expired:
            return Outcome(best, bound, False)
        if len(refused) > _CUTS_BEFORE_SPLIT:
            return _split(table, reach, aim, clock, best, refused[-1], bound)
        clock.tell(f"solving for {len(table.slot):,} options")
        model = model_of(table, reach, aim, knots)
        span = aim.value(best) - floor if best else _widest(model, rank)
        model.objective = model.form(rank, _SPAN / span, 1e3 * _SPAN)
        model.cutoff = (_ceiling(aim, best) - floor) * (1 + 1e-7) * _SPAN / span + 1e-3
        for design in refused:
            _refuse(model, table, reach, aim, design)
        answer = run(model, clock)
        if answer.values is None:
            if answer.finished:
                break
            return Outcome(best, max(bound, floor + answer.bound * span / _SPAN), False)
        design = table.design(
            argmin_by(table.slot, table.starts, -answer.values[: len(table.slot)])
        )
        best = aim.better(best, design)
        if not answer.finished:
            return Outcome(best, max(bound, floor + answer.bound * span / _SPAN), False)
        if (aim.value(best) - floor) * _RESCALE < span:
            continue
        claimed = sum(answer.values[index] * value for index, value in model.objective)
        bound = max(bound, floor + claimed * span / _SPAN)
        if _closed(aim, best, bound):
            break
        if any(inner not in known for inner, known in zip(design.inner, knots, strict=True)):
            knots = [known | {inner} for inner, known in zip(design.inner, knots, strict=True)]
        elif _closed(aim, best, bound + 1e-7 * span):
            break  # What is left is the solver's own tolerance.
        else:
            refused.append(design)
    return Outcome(best, aim.value(best), True)


def _bundles(table: Table) -> range:
    return range(len(table.problem.bundles))


def _ceiling(aim: Aim, best: Design | None) -> float:
    """Return the most that the objective may be, by the best design or by a limit on it."""
    return float(aim.limits[(aim.rows == aim.ranks[0]).all(axis=1)].min(initial=aim.value(best)))


def _closed(aim: Aim, best: Design | None, bound: float) -> bool:
    value = aim.value(best)
    return best is not None and value - bound <= tie_share(aim.ranks[0]) * abs(value)


def _widest(model: Model, rank: Floats) -> float:
    return max((value for _, value in model.form(rank, 1.0)), default=0.0) or 1.0


def _chosen(table: Table, design: Design) -> Ints:
    return np.flatnonzero(table.option == np.array(design.picks)[table.slot])


def _broken_row(aim: Aim, design: Design) -> Floats:
    """Return the limit that the design breaks, or the objective if it breaks none."""
    broken = aim.rows[aim.rows @ np.nan_to_num(design.totals) > aim.limits]
    return broken[0] if len(broken) else aim.ranks[0]


def _refuse(model: Model, table: Table, reach: Reach, aim: Aim, design: Design) -> None:
    """Cut off a design that the solver's tolerances let through, and where possible its like."""
    chosen = _chosen(table, design)
    if len(chosen) < table.slots:
        return
    row = _broken_row(aim, design)
    additive = not (row[COST] and len(table.purchases[0])) and not (row[HAZARD] and reach.spans)
    if additive and np.isfinite(design.totals).all():
        exclude(model, reach.extra @ row, chosen)
    else:
        exclude(model, np.isin(np.arange(len(table.slot)), chosen).astype(float), chosen)


def _split(
    table: Table,
    reach: Reach,
    aim: Aim,
    clock: Clock,
    best: Design | None,
    design: Design,
    bound: float,
) -> Outcome:
    """Solve with and without the option that weighs most in a design that keeps coming back.

    Once that option is fixed it leaves the row, whose small terms then get a scale of their own.
    """
    row = _broken_row(aim, design)
    weights = reach.extra @ row + row[COST] * table.least_purchase
    weights[table.slot >= len(table.problem.slots)] = inf
    chosen = np.isin(np.arange(len(weights)), _chosen(table, design))
    free = np.bincount(table.slot)[table.slot] > 1
    pivot = np.lexsort((weights, chosen, free))[-1]
    is_pivot = np.arange(len(weights)) == pivot
    outcomes = []
    for keep in (is_pivot | (table.slot != table.slot[pivot]), ~is_pivot):
        outcomes.append(minimise(table.take(keep).folded(), aim, clock, best))
        best = outcomes[-1].design
    least = max(bound, min(outcome.bound for outcome in outcomes))
    return Outcome(best, least, all(outcome.proven for outcome in outcomes))
