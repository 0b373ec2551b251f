"""Ask PuLP which rows matter in a cluster that is too hard to list."""

from dataclasses import replace

import numpy as np

from ..problem import Floats, Goal, Problem, Slot
from .aim import Clock, aim_of
from .arrays import Mask
from .evaluate import COST
from .lister import EFFORTS, Listed, ceilings_of, least_known, list_combos, narrowed_rows
from .plain import minimise
from .relaxation import Bounds
from .table import Table, table_of

_ROUNDS = 6


def list_stubborn(listed: Listed, bounds: Bounds, gap: float, clock: Clock) -> Listed:
    """Remove each cluster's doubt, and list it within `gap` if that is quick."""
    for cluster in np.flatnonzero(listed.doubts).tolist() if bounds.weights[0, COST] else ():
        if not clock.expired:
            listed = _list_one(listed, cluster, bounds, gap, clock)
    return listed


def _list_one(listed: Listed, cluster: int, bounds: Bounds, gap: float, clock: Clock) -> Listed:
    """Add the rows of the best combo that needs a new row, until that is beyond the gap."""
    master, weights = listed.master, bounds.weights[0] / bounds.weights[0, COST]
    table, combos, unit = master.space.table, master.combos, bounds.weights[0, COST]
    wanted = np.arange(master.clusters.count) == cluster
    narrowed = narrowed_rows(master, bounds, gap, wanted, tight=True)
    rows, slots = narrowed.origin, narrowed.table.slot
    known, ceiling = least_known(master, bounds)[cluster], ceilings_of(master, bounds, gap)[cluster]
    near = (combos.cluster == cluster) & (combos.vectors @ bounds.weights[0] <= ceiling)
    # Equal slots may swap their picks, so a row counts for all of them.
    kinds = rows - table.starts[slots] + table.starts[master.clusters.twin[slots]]
    kept = np.isin(kinds, combos.row[near[combos.owner] & (combos.copies > 0)])
    costs, beyond, complete = master.space.vectors[rows] @ weights, -np.inf, False
    for turn in range(_ROUNDS):
        problem = _with_a_new_row(narrowed.table, costs, kept)
        aim = aim_of(problem, Goal(max_cost=ceiling / unit))
        outcome = minimise(table_of(problem), aim, clock, None)
        beyond = max(beyond, min(outcome.bound * unit, ceiling))
        if outcome.design is None:
            complete = outcome.proven
            break
        kept |= np.isin(kinds, kinds[narrowed.table.starts + outcome.design.picks])
        saved = max(known - aim.value(outcome.design) * unit, 0.0)
        known, ceiling = known - saved, ceiling - saved
        if beyond - known < gap * (turn - 1) / (4 * _ROUNDS):
            break  # At this pace the rounds would run out.
    if not np.logical_or.reduceat(kept, narrowed.table.starts).all():
        return listed
    part = replace(master, open=wanted, open_rows=rows[kept])
    inner = list_combos(part, bounds, gap, wanted * len(EFFORTS), clock)
    master = replace(master, combos=inner.master.combos)
    doubt = max(inner.doubts[cluster], least_known(master, bounds)[cluster] - beyond)
    doubts = np.where(wanted, np.minimum(doubt, listed.doubts), listed.doubts)
    return Listed(master, listed.full | (inner.full & complete), doubts, False)


def _with_a_new_row(table: Table, costs: Floats, kept: Mask) -> Problem:
    """Return the choice within one cluster, in which some slot must take a row not `kept`."""
    used, pools = np.unique(np.append(-1, table.pools), return_inverse=True)
    pools = pools[1:].reshape(table.pools.shape) - 1
    slots = tuple(
        Slot(
            name="",
            hazard=np.zeros(len(rows)),
            cost=costs[rows],
            usage=kept[rows, None].astype(float),
            changed=np.zeros(len(rows), dtype=np.int64),
            pools=pools[rows],
            pieces=table.pieces[rows].astype(np.int64),
        )
        for rows in np.split(np.arange(len(costs)), table.starts[1:])
    )
    tariffs = tuple(table.problem.tariffs[pool] for pool in used[1:])
    return Problem(slots=slots, tariffs=tariffs, cap_names=("kept",), caps=(len(slots) - 1,))
