"""A quick design to start from, so that a time limit rarely ends with none."""

from collections.abc import Iterator
from itertools import islice, product

from ..core.arrays import argmin_by
from ..core.criteria import Criteria
from ..core.evaluate import CHANGED, COST, HAZARD, Design
from ..core.table import Table

_MOST_SETTINGS = 16


def settings(table: Table) -> Iterator[tuple[int, ...]]:
    """Yield every way to set the switches."""
    return product(*(range(len(switch.cost)) for switch in table.problem.switches))


def starting_design(table: Table, criteria: Criteria) -> Design | None:
    """Return the best of the designs that are as built, or least in one total, if any fits."""
    last = tuple(len(switch.cost) - 1 for switch in table.problem.switches)
    best = None
    for states in dict.fromkeys([*islice(settings(table), _MOST_SETTINGS), last]):
        part = table.under(states)
        if not part.viable:
            continue
        values = part.values.copy()
        values[:, COST] += part.least_purchase
        for column in sorted({COST, HAZARD, CHANGED, *criteria.rows.argmax(axis=1).tolist()}):
            rows = argmin_by(part.slot, part.starts, values[:, column])
            best = criteria.better(best, part.design(rows))
    return best
