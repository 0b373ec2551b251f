"""Drop the rows of a cluster that no combo under a ceiling can use."""

from dataclasses import dataclass

import numpy as np

from ..problem import Floats, Ints
from .arrays import firsts
from .clusters import Clusters
from .outsold import outsold_rows
from .shares import share_bounds
from .table import Table

_ROUNDS = 3


@dataclass(frozen=True)
class Narrowed:
    """The rows that are left; `origin` is their place in the whole table.

    A combo's value is its cluster's `floor`, its rows' `reduced` costs, and what its orders cost
    above the table's rates. No combo under the ceiling has a value below `bound`.
    """

    table: Table
    origin: Ints
    reduced: Floats
    floor: Floats
    bound: Floats


def narrow(
    table: Table,
    origin: Ints,
    clusters: Clusters,
    priced: Floats,
    cost_weight: float,
    ceilings: Floats,
    *,
    known: Floats | None = None,
) -> Narrowed:
    """Narrow the rows at `origin`, which cost `priced` beside their purchases.

    Fewer rows mean higher rates, so it repeats. Given the `known` best values it also uses the
    slower and much tighter bound from cost shares.
    """
    bound = np.full(clusters.count, -np.inf)
    steps = ["rates", *["orders"] * (_ROUNDS - 1)]
    if known is not None and cost_weight > 0:
        steps += ["outsold", "shares", "orders"]
    table = table.take(origin)
    for step in steps:
        cluster = clusters.cluster[table.slot]
        reduced, floor = _reduced(table, clusters, priced, cost_weight)
        least = floor[cluster] + reduced
        if step == "orders":
            least += cost_weight * _least_above_rates(table)
        elif step == "outsold":
            least[outsold_rows(table)] = np.inf
        elif step == "shares" and known is not None:
            bound, least = share_bounds(table, clusters, priced / cost_weight, known / cost_weight)
            bound, least = bound * cost_weight, least * cost_weight
        keep = least <= ceilings[cluster]
        # A slot keeps its best row even so: the search then finds that nothing fits.
        bare = ~np.logical_or.reduceat(keep, table.starts)[np.cumsum(firsts(table.slot)) - 1]
        keep |= bare & (reduced == 0)
        if not keep.all():
            table, origin, priced = table.take(keep), origin[keep], priced[keep]
    reduced, floor = _reduced(table, clusters, priced, cost_weight)
    return Narrowed(table, origin, reduced, floor, np.maximum(bound, floor))


def _reduced(
    table: Table, clusters: Clusters, priced: Floats, cost_weight: float
) -> tuple[Floats, Floats]:
    values = priced + cost_weight * table.least_purchase
    least = np.minimum.reduceat(values, table.starts)
    floor = np.bincount(clusters.cluster[table.slot[table.starts]], least, clusters.count)
    return values - least[np.cumsum(firsts(table.slot)) - 1], floor.astype(float)


def _least_above_rates(table: Table) -> Floats:
    rows, pools, pieces = table.purchases
    to_come = table.most_needed[pools] - pieces
    above = table.prices.above_rate(pools, pieces, table.rates[pools], to_come)
    return np.bincount(rows, above, len(table.slot)).astype(float)
