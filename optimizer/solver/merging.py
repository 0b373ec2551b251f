"""Merge each small cluster into one slot, whose options are the combos that no other beats.

This holds for every goal, so the points of a front share the work.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..problem import Floats, Ints, Problem, Slot
from .clusters import Clusters, Combos, cap_room, clusters_of
from .dominance import Dominance
from .evaluate import CAPS, CHANGED, COST, HAZARD, Design, evaluate
from .narrowing import narrow
from .outsold import outsold_rows
from .pooling import Listing
from .table import Table, table_of

# The states that a cluster may make, for each goal that will be solved and in all.
_EFFORT = 30_000
_MOST_EFFORT = 900_000
# In a larger table the Lagrangian bound is tight, and lists far fewer combos than this would.
_MOST_ROWS = 5_000


@dataclass(frozen=True)
class Merged:
    """`table` stands for `problem`. By its slot, `parts` has the slots that each stands for.

    With them come their options: a row for each of its own, or None if they are its own.
    """

    problem: Problem
    table: Table
    parts: list[tuple[Ints, Ints | None]]

    def restored(self, design: Design | None) -> Design | None:
        """Return a design of `table` as one of the problem, added up afresh."""
        if design is None or not self.parts:
            return design
        picks = np.zeros(len(self.problem.slots) + len(self.problem.switches), dtype=np.int64)
        for pick, (slots, options) in zip(design.picks, self.parts, strict=True):
            picks[slots] = pick if options is None else options[pick]
        return evaluate(self.problem, picks.tolist())


def merged(problem: Problem, goals: int) -> Merged:
    """Drop what no goal needs. More `goals` to come justify more work."""
    table = table_of(problem)
    if not table.slots or not table.viable or len(table.slot) > _MOST_ROWS:
        return Merged(problem, table, [])
    table = table.take(~outsold_rows(table))
    clusters = clusters_of(table)
    combos = _unbeaten(table, clusters, min(_EFFORT * goals, _MOST_EFFORT))
    if combos is None:
        return Merged(problem, table, [])
    done = np.unique(combos.cluster).tolist()
    others = np.flatnonzero(~np.isin(clusters.cluster, done))
    lines = others[others < len(problem.slots)].tolist()
    slots = [_slot(combos.vectors[combos.cluster == cluster]) for cluster in done]
    parts: list[tuple[Ints, Ints | None]] = [_options(table, clusters, combos, n) for n in done]
    smaller = table_of(replace(problem, slots=(*slots, *(problem.slots[n] for n in lines))))
    smaller = smaller.take(~outsold_rows(smaller))
    return Merged(problem, smaller, parts + [(slot, None) for slot in others[:, None]])


def _unbeaten(table: Table, clusters: Clusters, effort: int) -> Combos | None:
    """List the clusters with every price at zero, so that only dominance drops a combo."""
    # One that a switch or a bundle reaches stays as it is.
    reached = (table.bundle >= 0) | np.logical_or.reduceat(
        (table.needs >= 0).any(axis=1), table.starts
    )
    rows = np.flatnonzero(~np.isin(clusters.cluster, [-1, *clusters.cluster[reached]])[table.slot])
    if not len(rows):
        return None
    ceilings, width = np.ones(clusters.count), table.values.shape[1]
    least = np.minimum.reduceat(table.values[:, COST] + table.least_purchase, table.starts)
    typical_cost = abs(least.sum()) + abs(table.problem.fixed_cost)
    dominance = Dominance(typical_cost or 1.0, list(range(CAPS, width)))
    combos, _ = Listing(
        narrowed=narrow(table, rows, clusters, np.zeros(len(rows)), 0.0, ceilings),
        clusters=clusters,
        vectors=table.values,
        cost_weight=0.0,
        ceilings=ceilings,
        cap_room=cap_room(table, clusters),
        gap=1.0,
        dominance=dominance,
    ).run(effort, all_or_none=True)
    # The listing compares only combos that use equal amounts of every cap.
    each = [np.flatnonzero(combos.cluster == cluster) for cluster in np.unique(combos.cluster)]
    kept = [own[dominance.keep(combos.vectors[own])] for own in each]
    return combos.take(np.concatenate(kept)) if kept else None


def _slot(vectors: Floats) -> Slot:
    none = np.zeros((len(vectors), 1), dtype=np.int64)
    return Slot(
        name="",
        hazard=vectors[:, HAZARD],
        cost=vectors[:, COST],
        usage=vectors[:, CAPS:],
        changed=vectors[:, CHANGED].astype(np.int64),
        pools=none - 1,
        pieces=none,
    )


def _options(table: Table, clusters: Clusters, combos: Combos, cluster: int) -> tuple[Ints, Ints]:
    """Return the cluster's slots, and their options in each of its combos."""
    slots = np.flatnonzero(clusters.cluster == cluster)
    own = combos.cluster[combos.owner] == cluster
    owner, rows = (np.repeat(part[own], combos.copies[own]) for part in (combos.owner, combos.row))
    options = table.option[rows[np.lexsort((rows, owner))]].reshape(-1, len(slots))
    return slots[np.argsort(clusters.twin[slots], kind="stable")], options
