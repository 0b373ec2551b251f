"""The Lagrangian relaxation of the subproblems in which a slot need not take exactly one option.

A slot is instead paid its dual for each option that it takes, so each lot picks its own buyers.
The duals plus the lots' values bound a cluster from below, whatever the duals are.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import argmin_by, firsts, place_in_run, spread
from .subproblems import MOST_CELLS, Subproblems, TooLargeError


class Relaxation:
    """The subproblems under one set of weights, with a cell for each unit that a lot could sell.

    An option's reduced cost is spread over the units of its first purchase. Further purchases are
    free to take or leave, and so is a part of a purchase: both only lower the bound.
    """

    def __init__(self, sub: Subproblems, weights: Floats) -> None:
        self.sub = sub
        self.costs, self.fixed = sub.vectors @ weights, sub.fixed @ weights
        options, lots, units = sub.purchases
        order = np.argsort(lots, kind="stable")
        purchase = order[spread(units[order])[0]]
        place = place_in_run(lots[purchase])
        self.width = int(place.max(initial=0)) + 2
        if len(sub.saturation) * self.width > MOST_CELLS:
            raise TooLargeError
        self.cells = lots[purchase] * self.width + place
        self.cell_option = options[purchase]
        self.cell_share = (firsts(options) / units)[purchase]
        self.sizes = np.bincount(lots[purchase], minlength=len(sub.saturation))
        self.every = np.arange(len(sub.saturation))
        needs = np.minimum(np.arange(self.width + 1), sub.surcharge.shape[1] - 1)
        self.surcharge = sub.weighted(weights)[:, needs]
        self.lot, self.units = sub.lots[:, 0], np.maximum(sub.units[:, 0], 1)
        self.unshared = np.flatnonzero(self.lot < 0)

    @cached_property
    def alone(self) -> Floats:
        """By option, the surcharge that it brings if it is its lot's only buyer."""
        extra = np.zeros(len(self.lot))
        buys = self.lot >= 0
        lots = self.lot[buys]
        extra[buys] = self.surcharge[lots, self.units[buys]] - self.surcharge[lots, 0]
        return extra

    def first_duals(self) -> Floats:
        """Return each slot's least cost, with every lot at the best average that it can reach."""
        needs = np.arange(1, self.width + 1)
        average = (self.surcharge[:, 1:] - self.surcharge[:, :1]) / needs
        best = np.where(needs <= self.sizes[:, None], average, np.inf).min(axis=1)
        costs = self.costs + np.append(np.where(best < np.inf, best, 0), 0.0)[self.lot] * self.units
        return np.minimum.reduceat(costs, self.sub.starts)

    def solved(self, duals: Floats) -> "Relaxed":
        sub = self.sub
        reduced = self.costs - duals[sub.slot]
        grid = np.full((len(self.every), self.width), np.inf)
        grid.ravel()[self.cells] = reduced[self.cell_option] * self.cell_share
        grid.sort(axis=1)
        sums = np.zeros(self.surcharge.shape)
        np.cumsum(grid, axis=1, out=sums[:, 1:])
        values = sums + self.surcharge
        sold = values.argmin(axis=1)
        least = values[self.every, sold]
        gains = np.minimum(reduced[self.unshared], 0)
        bound = self.fixed + np.bincount(sub.slot_cluster, duals, sub.count)
        bound += np.bincount(sub.lot_cluster, least, sub.count)
        bound += np.bincount(sub.cluster[self.unshared], gains, sub.count)
        return Relaxed(self, reduced, grid, sums, sold, least, bound)


@dataclass(frozen=True)
class Relaxed:
    """The relaxation's optimum at some duals.

    grid, sums: by lot, its units' reduced costs in rising order, and their running sums from 0.
    sold, least: by lot, the number of units that it sells, and its value.
    """

    relaxation: Relaxation
    reduced: Floats
    grid: Floats
    sums: Floats
    sold: Ints
    least: Floats
    bound: Floats

    @cached_property
    def _marginal(self) -> Floats:
        """By lot, the reduced cost of the last unit sold."""
        return np.where(self.sold > 0, self.grid[self.relaxation.every, self.sold - 1], -np.inf)

    def subgradient(self) -> Floats:
        """Return, by slot, 1 less the number of options that it takes."""
        relaxation, marginal = self.relaxation, self._marginal
        below = (self.grid < marginal[:, None]).sum(axis=1)
        tied = np.maximum((self.grid == marginal[:, None]).sum(axis=1), 1)
        share = np.append((self.sold - below) / tied, 0.5)[relaxation.lot]
        each = self.reduced * (1 / relaxation.units)
        threshold = np.append(marginal, 0.0)[relaxation.lot]
        taken = (each < threshold) + (each == threshold) * share
        return 1 - np.add.reduceat(taken, relaxation.sub.starts)

    def repaired(self) -> Ints:
        """Return an option for each slot: its best at the marginal prices of the open lots."""
        relaxation, sub = self.relaxation, self.relaxation.sub
        every, surcharge = relaxation.every, relaxation.surcharge
        saving = surcharge[every, self.sold] - surcharge[every, self.sold + 1]
        price = np.append(np.maximum(self._marginal, saving), 0.0)[relaxation.lot]
        is_open = np.append(self.sold > 0, True)[relaxation.lot]
        costs = self.reduced + np.where(is_open, -price * relaxation.units, relaxation.alone)
        return argmin_by(sub.slot, sub.starts, costs)

    def penalties(self) -> Floats:
        """Return, by option, how far the bound rises at least if its slot must take it."""
        relaxation, sub = self.relaxation, self.relaxation.sub
        taken, refused = np.maximum(self.reduced, 0), np.maximum(-self.reduced, 0)
        options = np.flatnonzero(relaxation.lot >= 0)
        lots, reduced, width = relaxation.lot[options], self.reduced[options], relaxation.width
        keys, kind = np.unique(lots * width + relaxation.units[options], return_inverse=True)
        with_it, in_use, without = self._forced(*np.divmod(keys, width))[:, kind]
        least = self.least[lots]
        taken[options] = np.maximum(with_it + reduced, in_use) - least
        left = np.minimum(without - reduced, relaxation.surcharge[lots, 0]) - least
        # The penalties of two options of one slot in one lot do not add up.
        _, claim, rivals = np.unique(sub.slot[options] * len(self.least) + lots, False, True, True)
        refused[options] = np.maximum(left, 0) * (rivals[claim] == 1)
        return taken + np.add.reduceat(refused, sub.starts)[sub.slot] - refused

    def _forced(self, lots: Ints, units: Ints) -> Floats:
        """Return three bounds on the value of lots, each with a purchase of so many units.

        With it, but for its reduced cost; with at least that many sold; and open without it, but
        for giving its reduced cost back.
        """
        surcharge, bounds = self.relaxation.surcharge, np.empty((3, len(lots)))
        # Most lots are far smaller than the largest, so they are taken in classes of size.
        classes = np.frexp(self.relaxation.sizes[lots] // 16)[1]
        for which in (np.flatnonzero(classes == each) for each in np.unique(classes)):
            lot, size = lots[which, None], units[which, None]
            sold = np.arange(self.relaxation.sizes[lot].max() + 2)
            more = np.minimum(sold + size, sold[-1])
            sums, paid = self.sums[lot, sold], surcharge[lot, sold]
            bounds[0, which] = (sums + surcharge[lot, more]).min(axis=1)
            bounds[1, which] = np.where(sold >= size, sums + paid, np.inf).min(axis=1)
            bounds[2, which] = (self.sums[lot, more] + paid)[:, 1:].min(axis=1)
        return bounds
