"""Clusters, the sets of slots that shared lots tie together, and all choices for the small ones."""

from dataclasses import dataclass

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import Mask, firsts, spread, sum_by
from ..core.evaluate import COST
from ..core.table import Table

# A cluster is enumerated if its choices times its slots are no more than this, and if all the
# smaller ones together leave room for it.
_MOST_CELLS_EACH = 20_000
_MOST_CELLS_IN_ALL = 300_000


def clusters_of(table: Table) -> Ints:
    """Return each slot's cluster. A slot that shares no lot is a cluster by itself."""
    lots, slots, _ = table.claims
    label = np.arange(table.slots)
    first = firsts(lots)
    starts, lot_number = np.flatnonzero(first), np.cumsum(first) - 1
    # Each slot takes the lowest label among the slots that it shares a lot with, until stable.
    while len(lots):
        lowest = np.minimum.reduceat(label[slots], starts)[lot_number]
        if (lowest == label[slots]).all():
            break
        np.minimum.at(label, label[slots], lowest)
        np.minimum.at(label, slots, lowest)
        label = label[label]
    return (np.cumsum(label == np.arange(table.slots)) - 1)[label]


def are_small(table: Table, cluster: Ints) -> Mask:
    """Mark the clusters that are quicker to enumerate than to price."""
    slots = np.bincount(cluster)
    bits = np.bincount(cluster, np.log2(np.bincount(table.slot)))
    cells = slots * np.exp2(np.minimum(bits, 60))
    cells[(slots == 1) | (bits == 0)] = 0
    order = np.argsort(cells, kind="stable")
    small = cells <= _MOST_CELLS_EACH
    small[order] &= np.cumsum(cells[order]) <= _MOST_CELLS_IN_ALL
    return small


@dataclass(frozen=True)
class Choices:
    """Choices for whole clusters, purchases included. Choice `owner[n]` takes `rows[n]`."""

    cluster: Ints
    vectors: Floats
    owner: Ints
    rows: Ints


def every_choice(table: Table, cluster: Ints, wanted: Mask, vectors: Floats) -> Choices:
    """Enumerate the wanted clusters. `vectors` are by row; what cannot be bought costs infinity."""
    slots = np.flatnonzero(wanted[cluster])
    slots = slots[np.argsort(cluster[slots], kind="stable")]
    opens, sizes = firsts(cluster[slots]), np.bincount(table.slot)[slots]
    first = np.flatnonzero(opens)
    # A choice's number has a digit for each slot, in the base of that slot's number of options.
    place_values, counts = [], []
    for is_first, size in zip(opens.tolist(), sizes.tolist(), strict=True):
        if is_first:
            counts.append(1)
        place_values.append(counts[-1])
        counts[-1] *= size
    which, number = spread(np.array(counts, dtype=np.int64))
    owner, place = spread(np.diff(first, append=len(slots))[which])
    at = first[which[owner]] + place
    digits = number[owner] // np.array(place_values, dtype=np.int64)[at] % sizes[at]
    rows = table.starts[slots[at]] + digits
    totals = sum_by(owner, vectors[rows], len(which))
    entry, column = np.nonzero(table.lots[rows] >= 0)
    lots = len(table.problem.tariffs)
    orders, order = np.unique(owner[entry] * lots + table.lots[rows[entry], column], False, True)
    needed = np.bincount(order, table.pieces[rows[entry], column]).astype(float)
    buyer, lot = np.divmod(orders, max(lots, 1))
    totals[:, COST] += np.bincount(buyer, table.prices.total(lot, needed), len(which))
    return Choices(cluster[slots[first]][which], totals, owner, rows)
