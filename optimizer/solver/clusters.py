"""Clusters: the sets of slots that shared tariffs tie together, and whole choices for them."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..problem import Floats, Ints
from .aim import ROUNDING
from .arrays import firsts
from .evaluate import CAPS, COST
from .table import Table


@dataclass(frozen=True)
class Clusters:
    """By slot: its cluster (−1 if it shares no tariff) and the first slot that is equal to it."""

    count: int
    cluster: Ints
    twin: Ints


@dataclass(frozen=True)
class Combos:
    """Choices for whole clusters, purchases included.

    Each entry says that in combo `owner`, `copies` equal slots take the table's `row`, which is a
    row of the first of them.
    """

    cluster: Ints
    vectors: Floats
    owner: Ints
    row: Ints
    copies: Ints

    def joined(self, other: "Combos") -> "Combos":
        return Combos(
            np.append(self.cluster, other.cluster),
            np.vstack([self.vectors, other.vectors]),
            np.append(self.owner, other.owner + len(self.cluster)),
            np.append(self.row, other.row),
            np.append(self.copies, other.copies),
        )

    def take(self, combos: Ints) -> "Combos":
        place = np.full(len(self.cluster), -1)
        place[combos] = np.arange(len(combos))
        owner = place[self.owner]
        kept = np.flatnonzero(owner >= 0)
        entries = owner[kept], self.row[kept], self.copies[kept]
        return Combos(self.cluster[combos], self.vectors.take(combos, axis=0), *entries)

    def by_cluster(self) -> "Combos":
        return self.take(np.argsort(self.cluster, kind="stable"))

    def options(self, table: Table, clusters: Clusters, chosen: Ints) -> Ints:
        """Return the option of each clustered slot, given one combo for each cluster."""
        taken = np.zeros(len(self.cluster), dtype=bool)
        taken[chosen] = True
        rows = np.sort(np.repeat(self.row[taken[self.owner]], self.copies[taken[self.owner]]))
        order = np.argsort(clusters.twin[clusters.cluster >= 0], kind="stable")
        options = np.empty(len(rows), dtype=np.int64)
        options[order] = table.option[rows]
        return options


def clusters_of(table: Table) -> Clusters:
    pools, slots, _ = table.claims
    label = np.arange(table.slots)
    first = firsts(pools)
    starts, pool_number = np.flatnonzero(first), np.cumsum(first) - 1
    # Each slot takes the lowest label among the slots that it shares a pool with, until stable.
    while len(pools):
        lowest = np.minimum.reduceat(label[slots], starts)[pool_number]
        if (lowest == label[slots]).all():
            break
        np.minimum.at(label, label[slots], lowest)
        np.minimum.at(label, slots, lowest)
        label = label[label]
    pooled = np.flatnonzero(np.bincount(slots, minlength=table.slots))
    names, numbers = np.unique(label[pooled], return_inverse=True)
    cluster, twin = np.full(table.slots, -1), np.arange(table.slots)
    cluster[pooled] = numbers
    seen: dict[tuple[int, bytes, bytes, bytes], int] = {}
    edges = [*table.starts.tolist(), len(table.slot)]
    for slot, bundle in zip(pooled.tolist(), table.bundle[pooled].tolist(), strict=True):
        span = slice(edges[slot], edges[slot + 1])
        values, bought, pieces = table.values[span], table.pools[span], table.pieces[span]
        key = (bundle, values.tobytes(), bought.tobytes(), pieces.tobytes())
        # Twins must number their options alike, because one's picks stand for the other's.
        twin[slot] = seen.setdefault((*key[:3], key[3] + table.option[span].tobytes()), slot)
    return Clusters(len(names), cluster, twin)


def cap_room(table: Table, clusters: Clusters) -> Floats:
    """By cluster and cap, the most that any part of a combo can use."""
    least = np.minimum.reduceat(table.values[:, CAPS:], table.starts)
    own = np.zeros((clusters.count + 1, least.shape[1]))
    np.add.at(own, clusters.cluster, np.maximum(least, 0))
    caps = np.array(table.problem.caps, dtype=float)
    return caps + 2 * ROUNDING * np.abs(caps) - least.sum(axis=0) + own[:-1]


def combos_in(table: Table, clusters: Clusters, vectors: Floats, designs: list[Ints]) -> Combos:
    """Split designs, each a row for every slot, into those of their combos that can be bought."""
    return reduce(Combos.joined, (_split(table, clusters, vectors, rows) for rows in designs))


def _split(table: Table, clusters: Clusters, vectors: Floats, design: Ints) -> Combos:
    slots = np.flatnonzero(clusters.cluster >= 0)
    twins = clusters.twin[slots]
    rows = design[slots] - table.starts[slots] + table.starts[twins]
    cluster = clusters.cluster[slots]
    sums = np.zeros((clusters.count, vectors.shape[1]))
    np.add.at(sums, cluster, vectors[rows])
    at, column = np.nonzero(table.pools[rows] >= 0)
    pools, first, number = np.unique(table.pools[rows[at], column], True, True)
    needed = np.bincount(number, table.pieces[rows[at], column], len(pools)).astype(float)
    np.add.at(sums[:, COST], cluster[at[first]], table.prices.total(pools, needed))
    possible = np.isfinite(sums[:, COST])
    inside = possible[cluster]
    owner = (np.cumsum(possible) - 1)[cluster[inside]]
    return Combos(
        np.flatnonzero(possible), sums[possible], owner, rows[inside], np.ones_like(owner)
    )
