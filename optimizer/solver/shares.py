"""A tight bound for a large cluster, from giving each slot a share of the cluster's cost.

Drop the rule that a slot takes one option, and pay it its share for each that it takes. Each pool
then picks its own buyers, and the shares plus the pools' losses bound the cluster's value from
below, whatever the shares are. Subgradient steps move them towards the best bound.
"""

import numpy as np

from ..problem import Floats
from .arrays import firsts, least_by
from .clusters import Clusters
from .table import Table

_STEPS = 90
_PATIENCE = 5


def share_bounds(
    table: Table, clusters: Clusters, costs: Floats, known: Floats
) -> tuple[Floats, Floats]:
    """Return a bound for each cluster, and for each row one on the combos that use it.

    `costs` are the rows' own, and `known` the value of a good combo of each cluster.
    """
    market = _Market(table, clusters, costs)
    shares = np.minimum.reduceat(costs + table.least_purchase, table.starts)
    # A slot moves its share in proportion to what its purchases cost.
    sizes = np.maximum(np.minimum.reduceat(market.list_prices, table.starts), 1e-100)
    count, cluster = clusters.count, market.slot_cluster
    best, rows = np.full(count, -np.inf), np.full(len(costs), -np.inf)
    pace, stalled, heading = np.ones(count), np.zeros(count), np.zeros(len(shares))
    for step in range(_STEPS):
        bound, forced, taken = market.clear(shares)
        np.maximum(rows, bound[cluster][market.slot] + forced, out=rows)
        stalled = np.where(bound > best, 0, stalled + 1)
        pace[stalled % _PATIENCE == _PATIENCE - 1] *= 0.6
        best = np.maximum(best, bound)
        short = np.where(np.isfinite(known), known - bound, 0.0).clip(min=0)
        if step % 8 == 7 and (known - best <= 1e-6 * np.abs(best))[cluster].all():
            break
        heading = 0.6 * heading + (1 - taken)
        length = np.maximum(np.bincount(cluster, sizes * heading**2, count), 1e-200)
        length = np.maximum(length, least_by(cluster, sizes, count) / 4)
        shares = shares + (pace * short / length)[cluster] * sizes * heading
    return best - 1e-12 * np.abs(best), rows - 1e-12 * np.abs(rows)


class _Market:
    """The rows by pool. A row's first purchase is its pool; any others count at their rates."""

    def __init__(self, table: Table, clusters: Clusters, costs: Floats) -> None:
        self.slot = np.cumsum(firsts(table.slot)) - 1
        self.slot_cluster = clusters.cluster[table.slot[table.starts]]
        self.count = clusters.count
        rows, pools, pieces = table.purchases
        first = firsts(rows)
        further = pools[~first]
        rows, pools, pieces = rows[first], pools[first], pieces[first]
        order = np.argsort(pools, kind="stable")
        self.rows, pools, self.pieces = rows[order], pools[order], pieces[order]
        self.costs = costs + table.least_purchase
        self.costs[self.rows] -= table.rates[pools] * self.pieces
        self.list_prices = np.abs(costs) * 1e-3 + table.least_purchase
        self.unpooled = np.setdiff1d(np.arange(len(costs)), rows)
        self.pool, self.starts = np.cumsum(firsts(pools)) - 1, np.flatnonzero(firsts(pools))
        self.pool_cluster = self.slot_cluster[self.slot[self.rows[self.starts]]]
        prices, named = table.prices, pools[self.starts]
        self.unit, self.least = prices.unit[:, named], prices.least[:, named]
        self.unsold = np.where(self.least > prices.most[:, named], np.inf, 0.0)
        # Pieces that rows buy here as a further purchase may help to reach a break.
        helped = np.isin(named, further)
        self.unsold += np.where(helped, 0.0, prices.fee[:, named])
        self.unit = np.where(helped, table.rates[named], self.unit)
        self.least = np.where(helped, 0.0, self.least)
        self.volume = np.add.reduceat(self.pieces, self.starts)
        self.before = np.cumsum(self.volume) - self.volume

    def clear(self, shares: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the clusters' bounds, what forcing each row adds, and each slot's rows taken."""
        gains = shares[self.slot] - self.costs
        offers = gains[self.rows] / self.pieces
        order = np.lexsort((-offers, self.pool))
        filled = np.cumsum(self.pieces[order])
        # A tier's price falls to that of the buyer who just fills its minimum order.
        marginal = np.searchsorted(filled, self.before + np.clip(self.least, 0.5, self.volume))
        offered = np.where(self.least <= self.volume, offers[order][marginal], 0.0)
        price = np.clip(offered, 0, self.unit)
        losses = (price[:, self.pool] - offers) * self.pieces
        tiers = np.add.reduceat(np.minimum(losses, 0), self.starts, axis=1)
        tiers += (self.unit - price) * self.least + self.unsold
        tier, loss = tiers.argmin(axis=0), np.minimum(tiers.min(axis=0), 0)
        forced, taken = np.maximum(-gains, 0), (gains > 0).astype(float)
        forced[self.rows] = (tiers[:, self.pool] + np.maximum(losses, 0)).min(axis=0)
        forced[self.rows] -= loss[self.pool]
        chosen = losses[tier[self.pool], np.arange(len(offers))]
        taken[self.rows] = (chosen <= 0) & (loss < 0)[self.pool]
        alone = np.bincount(self.slot[self.unpooled], gains[self.unpooled].clip(0), len(shares))
        bound = np.bincount(self.slot_cluster, shares - alone, self.count)
        bound += np.bincount(self.pool_cluster, loss, self.count)
        return bound.astype(float), forced, np.bincount(self.slot, taken).astype(float)
