"""List the open clusters' combos, with more effort and tighter bounds for those that need it."""

from dataclasses import dataclass
from math import inf

import numpy as np

from ..problem import Floats, Ints
from .aim import Clock
from .arrays import Mask, least_by
from .clusters import cap_room
from .evaluate import COST
from .master import Master
from .narrowing import Narrowed, narrow
from .pooling import Listing
from .relaxation import Bounds

# The states that a cluster may make in one stage, attempt by attempt.
EFFORTS = (200, 800, 15_000, 300_000)


@dataclass(frozen=True)
class Listed:
    """The master with the new combos, and which clusters are now listed in full.

    `doubts` is how far each cluster's least value may lie below the least known. `easy` says that
    the first attempt did it all.
    """

    master: Master
    full: Mask
    doubts: Floats
    easy: bool

    @property
    def doubt(self) -> float:
        return float(self.doubts.sum())


def list_combos(master: Master, bounds: Bounds, gap: float, attempts: Ints, clock: Clock) -> Listed:
    """List the combos within `gap` of their cluster's least, in up to `attempts` for each."""
    pending, lowest = master.open, np.full(len(master.open), -inf)
    full, runs = np.zeros(len(pending), dtype=bool), 0
    # A cluster too hard to list within the gap may still yield its least value.
    for within in dict.fromkeys((gap, 0.0)):
        for attempt, effort in enumerate(EFFORTS):
            wanted = pending & (attempt < attempts + (within == 0))
            if not wanted.any() or (runs and clock.expired):
                break
            narrowed = narrowed_rows(master, bounds, within, wanted, tight=runs > 0)
            combos, missed = _listing(master, bounds, within, narrowed).run(effort, clock)
            master, runs = master.joined(combos), runs + 1
            lowest[wanted] = np.maximum(lowest, np.maximum(missed, narrowed.bound))[wanted]
            done = wanted & np.isinf(missed)
            pending, full = pending & ~done, full | (done & (within == gap))
    doubts = np.zeros(len(pending))
    doubts[pending] = np.maximum(least_known(master, bounds)[pending] - lowest[pending], 0)
    return Listed(master, full, doubts, runs == 1)


def narrowed_rows(
    master: Master, bounds: Bounds, gap: float, wanted: Mask, *, tight: bool
) -> Narrowed:
    table, clusters, weights = master.space.table, master.clusters, bounds.weights[0]
    rows = master.open_rows[wanted[clusters.cluster[table.slot[master.open_rows]]]]
    priced = master.space.vectors.take(rows, axis=0) @ weights
    ceilings = ceilings_of(master, bounds, gap)
    known = least_known(master, bounds) if tight else None
    return narrow(table, rows, clusters, priced, weights[COST], ceilings, known=known)


def least_known(master: Master, bounds: Bounds) -> Floats:
    values = master.combos.vectors @ bounds.weights[0]
    return least_by(master.combos.cluster, values, master.clusters.count)


def ceilings_of(master: Master, bounds: Bounds, gap: float) -> Floats:
    known = least_known(master, bounds)
    return known + 1e-13 * np.abs(known) + gap + bounds.rounding[0]


def _listing(master: Master, bounds: Bounds, gap: float, narrowed: Narrowed) -> Listing:
    return Listing(
        narrowed=narrowed,
        clusters=master.clusters,
        vectors=master.space.vectors,
        cost_weight=bounds.weights[0, COST],
        ceilings=ceilings_of(master, bounds, gap),
        cap_room=cap_room(master.space.table, master.clusters),
        gap=gap + bounds.rounding[0],
        dominance=master.space.dominance(bounds.typical),
    )
