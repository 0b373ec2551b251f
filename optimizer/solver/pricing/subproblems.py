"""The pricing subproblems: for each cluster, a facility location problem in which lots are opened.

A cluster is a set of slots that shared lots tie together. All clusters are held in one set of
arrays, so that each step of an algorithm is one pass over them all.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import Mask, firsts, sum_by
from ..core.evaluate import COST
from ..core.table import Table

# Above this many cells, a table by lot and need would take too much memory.
MOST_CELLS = 20_000_000


class TooLargeError(Exception):
    """The needs of some lot have too many values to tabulate."""


@dataclass(frozen=True)
class Subproblems:
    """The options of the free slots, sorted by cluster and slot, and the lots that they buy from.

    Slots and lots are numbered afresh, in the order of their clusters. A need is counted in units,
    the largest number of pieces that divides all purchases from its lot.

    rows: each option's row in the table. `vectors` count its pieces at the lot's last price.
    lots, units: what each option buys; the first column is filled first, and −1 is no lot.
    surcharge: by lot and need, what the order costs beside that. The last column goes on for ever.
    saturation: by lot, the need from which its surcharge no longer changes.
    fixed: by cluster, the totals of the slots that have one option left, which are `fixed_rows`.
    """

    slot_cluster: Ints
    slot: Ints
    rows: Ints
    vectors: Floats
    lots: Ints
    units: Ints
    lot_cluster: Ints
    surcharge: Floats
    saturation: Ints
    fixed: Floats
    fixed_rows: Ints

    @property
    def count(self) -> int:
        return len(self.fixed)

    @cached_property
    def starts(self) -> Ints:
        return np.flatnonzero(firsts(self.slot))

    @cached_property
    def cluster(self) -> Ints:
        return self.slot_cluster[self.slot]

    @cached_property
    def purchases(self) -> tuple[Ints, Ints, Ints]:
        """The option, the lot and the units of every purchase, by option."""
        options, columns = np.nonzero(self.lots >= 0)
        return options, self.lots[options, columns], self.units[options, columns]

    def weighted(self, weights: Floats) -> Floats:
        """Return the surcharges in the units of `weights`. An unfilled order stays infinite."""
        return self.surcharge * max(float(weights[COST]), 1e-300)

    def needs(self, options: Ints) -> Ints:
        """Return each lot's need, up to its saturation, when these options are taken."""
        bought = self.lots[options].ravel() + 1
        units = np.bincount(bought, self.units[options].ravel(), len(self.saturation) + 1)
        return np.minimum(units[1:].astype(np.int64), self.saturation)

    def totals(self, options: Ints) -> Floats:
        """Return each cluster's totals, given an option for every slot."""
        totals = self.fixed + sum_by(self.slot_cluster, self.vectors[options], self.count)
        paid = self.surcharge[np.arange(len(self.saturation)), self.needs(options)]
        totals[:, COST] += np.bincount(self.lot_cluster, paid, self.count)
        return totals

    def rows_of(self, options: Ints) -> Ints:
        """Return the table rows of these options and of the fixed slots."""
        return np.append(self.fixed_rows, self.rows[options])

    def restricted(self, keep: Mask) -> "Subproblems":
        """Keep only these options. A slot left with one is fixed, and one with none is dropped."""
        left = np.bincount(self.slot[keep], minlength=len(self.slot_cluster))
        is_free = left > 1
        taken = np.flatnonzero(keep & ~is_free[self.slot])
        free = np.flatnonzero(keep & is_free[self.slot])
        fixed = self.fixed + sum_by(self.cluster[taken], self.vectors[taken], self.count)
        base, lots, units = self.needs(taken), self.lots[free], self.units[free]
        saturation = np.minimum(self.saturation - base, self.needs(free))
        is_live = saturation > 0
        paid = self.surcharge[~is_live, base[~is_live]]
        fixed[:, COST] += np.bincount(self.lot_cluster[~is_live], paid, self.count)
        live, saturation = np.flatnonzero(is_live), saturation[is_live]
        needs = np.minimum(np.arange(saturation.max(initial=0) + 1), saturation[:, None])
        lots = np.append(np.where(is_live, np.cumsum(is_live) - 1, -1), -1)[lots]
        units = np.minimum(units, np.append(saturation, 0)[lots])
        if lots.shape[1] > 1:
            order = np.argsort(lots < 0, axis=1, kind="stable")
            lots, units = (np.take_along_axis(part, order, axis=1) for part in (lots, units))
        return Subproblems(
            slot_cluster=self.slot_cluster[is_free],
            slot=(np.cumsum(is_free) - 1)[self.slot[free]],
            rows=self.rows[free],
            vectors=self.vectors[free],
            lots=lots,
            units=units,
            lot_cluster=self.lot_cluster[live],
            surcharge=self.surcharge[live[:, None], base[live, None] + needs],
            saturation=saturation,
            fixed=fixed,
            fixed_rows=np.append(self.fixed_rows, self.rows[taken]),
        )


def subproblems_of(table: Table, cluster: Ints, vectors: Floats) -> Subproblems:
    """Tabulate the clusters. `cluster` is by slot, −1 to leave it out; `vectors` are by row."""
    rows = np.flatnonzero(cluster[table.slot] >= 0)
    rows = rows[np.argsort(cluster[table.slot[rows]], kind="stable")]
    claimed, claimant, _ = table.claims
    used, lot_cluster = claimed[firsts(claimed)], cluster[claimant[firsts(claimed)]]
    order = np.argsort(lot_cluster, kind="stable")
    order = order[lot_cluster[order] >= 0]
    used, lot_cluster = used[order], lot_cluster[order]
    number = np.full(len(table.problem.tariffs) + 1, -1)
    number[used] = np.arange(len(used))
    lots = number[table.lots[rows]]
    pieces = np.where(lots >= 0, table.pieces[rows], 0).astype(np.int64)
    unit = np.zeros(len(used) + 1, dtype=np.int64)
    np.gcd.at(unit, lots.ravel(), pieces.ravel())
    units = pieces // np.maximum(unit, 1)[lots]
    price, surcharge, saturation = _surcharges(table, used, unit[:-1])
    priced = vectors[rows]
    priced[:, COST] += (np.append(price, 0.0)[lots] * units).sum(axis=1)
    opens = firsts(table.slot[rows])
    whole = Subproblems(
        slot_cluster=cluster[table.slot[rows[opens]]],
        slot=np.cumsum(opens) - 1,
        rows=rows,
        vectors=priced,
        lots=lots,
        units=units,
        lot_cluster=lot_cluster,
        surcharge=surcharge,
        saturation=saturation,
        fixed=np.zeros((cluster.max() + 1, vectors.shape[1])),
        fixed_rows=rows[:0],
    )
    return whole.restricted(np.ones(len(rows), dtype=bool))


def _surcharges(table: Table, lots: Ints, unit: Ints) -> tuple[Floats, Floats, Ints]:
    """Return each lot's price for its last unit, its surcharges, and where they saturate."""
    linear_from = np.ceil(table.prices.linear_from[lots] / unit) + 1
    most = np.minimum(table.most_needed[lots] // unit, linear_from).astype(np.int64)
    if len(lots) * most.max() > MOST_CELLS:
        raise TooLargeError
    needs = np.minimum(np.arange(most.max() + 1), most[:, None])
    totals = table.prices.total(lots[:, None], (needs * unit[:, None]).astype(float))
    every, last = np.arange(len(lots)), totals[:, -1]
    price = np.subtract(last, totals[every, most - 1], out=np.zeros(len(lots)), where=last < np.inf)
    surcharge = totals - price[:, None] * needs
    rounding = 1e-14 * np.where(last < np.inf, last, 0.0) * most
    end = surcharge[:, -1:]
    differs = (surcharge < end - rounding[:, None]) | (surcharge > end + rounding[:, None])
    return price, surcharge, (differs * (needs + 1)).max(axis=1)
