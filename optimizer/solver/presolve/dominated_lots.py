"""Find the lots that no best design needs, because another serves all their buyers as well.

Rows that share a tariff cannot be compared one by one: a dear part may come free with another
line's order. But all of a lot's buyers can move together, and a merged order never costs more.
"""

import numpy as np

from ...problem import Ints
from ..core.arrays import Mask, spread
from ..core.table import Table

# Beyond this many pairs of rows, comparing them costs more than it saves.
_MOST_PAIRS = 1_000_000


def dominated_rows(table: Table) -> Mask:
    """Mark the rows of each lot that another lot matches or beats in price and in every row."""
    rows, lots, pieces = table.purchases
    count, outsold = len(table.problem.tariffs), np.zeros(len(table.slot), dtype=bool)
    buyers = np.bincount(lots, minlength=count)
    single = np.bincount(rows)[rows] == 1
    rows, lots, pieces = rows[single], lots[single], pieces[single]
    slots = table.slot[rows]
    sizes = np.bincount(slots)[slots]
    if not 0 < sizes.sum() <= _MOST_PAIRS:
        return outsold
    old, place = spread(sizes)
    new = np.searchsorted(slots, slots)[old] + place
    for column in (*table.values[rows].T, pieces):
        no_worse = column[new] <= column[old]
        old, new = old[no_worse], new[no_worse]
    old, rival = np.divmod(np.unique(old * count + lots[new]), count)
    pairs, served = np.unique(lots[old] * count + rival, return_counts=True)
    loser, winner = np.divmod(pairs[served == buyers[pairs // count]], count)
    wins = (loser != winner) & table.mergeable[winner] & _no_dearer(table, winner, loser)
    loser, winner = loser[wins], winner[wins]
    # Of two lots that match each other, the first stays.
    dropped = loser[(winner < loser) | ~np.isin(winner * count + loser, loser * count + winner)]
    outsold[rows] = np.isin(lots, dropped)
    return outsold


def _no_dearer(table: Table, lots: Ints, rivals: Ints) -> Mask:
    """Mark the lots that have, for every tier of their rival, one that never costs more."""
    prices = table.prices
    sells = prices.sells
    matched = sells[:, None, lots] & (prices.step[:, rivals] % prices.step[:, None, lots] == 0)
    for price in (prices.unit, prices.unit * prices.least, prices.fee):
        matched &= price[:, None, lots] <= price[:, rivals]
    return (matched.any(axis=0) | ~sells[:, rivals]).all(axis=0)
