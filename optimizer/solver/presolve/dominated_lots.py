"""Find the lots that no best design needs, because another serves all their buyers as well.

Rows that share a lot cannot be compared one by one: a dear part may come free with another line's
order. But all of a lot's buyers can move together, if a merged order never costs more.
"""

import numpy as np

from ...problem import Ints
from ..core.arrays import Mask, firsts, place_in_run, spread, sum_by
from ..core.table import Table

# Beyond this many pairs of rows, comparing them costs more than it saves.
_MOST_PAIRS = 3_000_000
# Each lot is held against only its likeliest rivals.
_RIVALS = 3


def dominated_rows(table: Table) -> Mask:
    """Mark the rows of each lot that another matches or beats in price and in every row.

    The table's switches must be set.
    """
    rows, lots, pieces = table.purchases
    count, dominated = len(table.problem.tariffs), np.zeros(len(table.slot), dtype=bool)
    buyers = np.bincount(lots, minlength=count)
    single = np.bincount(rows)[rows] == 1
    rows, lots = rows[single], lots[single]
    slots, values = table.slot[rows], np.column_stack([table.values[rows], pieces[single]])
    by_lot = np.argsort(lots, kind="stable")
    leading = by_lot[firsts(lots[by_lot])]
    sizes = np.bincount(slots)[slots[leading]]
    if not 0 < sizes.sum() <= _MOST_PAIRS:
        return dominated
    # A lot gives way only to one that is earlier in this order, so no ring drops all its members.
    rank = np.zeros(count, dtype=np.int64)
    used = lots[leading]
    price = table.prices.total(used, table.most_needed[used])
    sums = sum_by(lots, values, count)[used]
    rank[used[np.lexsort((price, *sums.T, -buyers[used]))]] = np.arange(len(used))
    least = np.zeros(count)
    least[used] = table.prices.total(used, table.fewest_taken[used])

    owner, place = spread(sizes)
    old = leading[owner]
    new = np.searchsorted(slots, slots[leading])[owner] + place
    for column in (rank[lots], least[lots], *values.T):
        no_worse = (column[new] <= column[old]) & (new != old)
        old, new = old[no_worse], new[no_worse]
    loser, winner = lots[old], lots[new]
    order = np.lexsort((least[winner], loser))
    order = order[((loser != winner) & table.mergeable[winner])[order]]
    order = order[place_in_run(loser[order]) < _RIVALS]
    order = order[_no_dearer(table, winner[order], loser[order])]
    loser, winner = loser[order], winner[order]

    pair, place = spread(np.bincount(lots, minlength=count)[loser])
    old = by_lot[np.searchsorted(lots[by_lot], loser)[pair] + place]
    keys = (lots * table.slots + slots)[by_lot]
    wanted = winner[pair] * table.slots + slots[old]
    at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    served = (keys[at] == wanted) & (values[by_lot[at]] <= values[old]).all(axis=1)
    beaten = np.zeros(count, dtype=bool)
    beaten[loser[np.bincount(pair, served, len(loser)) == buyers[loser]]] = True
    dominated[rows] = beaten[lots]
    return dominated


def _no_dearer(table: Table, lots: Ints, rivals: Ints) -> Mask:
    """Mark the lots that have, for each tier of their rival, one that fills its orders for no more.

    Over those orders the rival's cost is linear and the lot's convex, so the two ends decide.
    """
    prices = table.prices
    step, sells = prices.step[:, rivals], prices.sells
    matched = sells[:, None, lots] & (step % prices.step[:, None, lots] == 0)
    unit, least, fee = (part[:, None, lots] for part in (prices.unit, prices.least, prices.fee))
    for needed in (table.fewest_taken[rivals], table.most_needed[rivals]):
        bought = np.maximum(np.ceil(needed / step) * step, prices.least[:, rivals])
        paid = prices.unit[:, rivals] * bought + prices.fee[:, rivals]
        matched &= unit * np.maximum(bought, least) + fee <= paid
    return (matched.any(axis=0) | ~sells[:, rivals]).all(axis=0)
