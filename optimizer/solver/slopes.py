"""Good combos for clusters too large to list: price each pool at its last order, and repeat."""

import numpy as np

from ..problem import Floats, Ints
from .arrays import argmin_by
from .evaluate import COST
from .table import Table

_ROUNDS = 12


def repriced_designs(table: Table, vectors: Floats, weights: Floats) -> list[Ints]:
    """Return a design, as a row for every slot, from each round."""
    rows, pools, pieces = table.purchases
    count, priced = len(table.problem.tariffs), vectors @ weights
    rates, designs = table.rates.copy(), list[Ints]()
    for _ in range(_ROUNDS):
        bought = np.bincount(rows, rates[pools] * pieces, len(priced))
        design = argmin_by(table.slot, table.starts, priced + weights[COST] * bought)
        if designs and (design == designs[-1]).all():
            break
        designs.append(design)
        needed = np.bincount(pools, pieces * np.isin(rows, design), count).astype(float)
        used = np.flatnonzero(needed)
        paid = table.prices.total(used, needed[used]) / needed[used]
        rates[used] = np.where(np.isfinite(paid), paid, 2 * rates[used])
    return designs
