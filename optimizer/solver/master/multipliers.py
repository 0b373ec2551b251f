"""Price the limits: the Lagrange multipliers that give the best lower bound."""

from dataclasses import dataclass

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import argmin_by

# The price of breaking a limit by all its room, in units of the objective's whole range.
_PENALTY = 1e7
_MOST_PIVOTS = 120


@dataclass(frozen=True)
class Duals:
    """Multipliers for the rows, and the designs whose mixture `shares` is the relaxed optimum.

    With no designs nothing fits: weighted by the multipliers, the rows exceed their limits.

    `units` are multipliers of a natural size, for rows whose own are zero.
    """

    multipliers: Floats
    units: Floats
    bound: float
    designs: list[Ints]
    shares: Floats


def price_limits(
    groups: Ints, starts: Ints, objective: Floats, rows: Floats, limits: Floats
) -> Duals:
    """Solve the linear relaxation of picking one item per group.

    This is the simplex method with whole designs as columns, so the basis is only one larger than
    the number of limits. Any multipliers give a valid bound: stopping early loses only speed.
    """
    floor = np.minimum.reduceat(objective, starts)
    objective = objective - floor[groups]
    least = np.minimum.reduceat(rows, starts, axis=1)
    room = limits - least.sum(axis=1) + 1e-14 * (np.abs(limits) + np.abs(least).sum(axis=1))
    if (room < 0).any():
        return _infeasible((room == room.min()).astype(float))
    room = np.maximum(room, 1e-200)
    rows = np.minimum((rows - least[:, groups]) / room[:, None], 1e9)
    scale = float(np.maximum.reduceat(objective, starts).sum()) or 1.0
    simplex = _Simplex(rows, objective, argmin_by(groups, starts, objective), _PENALTY * scale)
    best, bound = np.zeros(len(limits)), 0.0
    for _ in range(_MOST_PIVOTS if (simplex.costs > 0).any() else 0):
        prices, value = simplex.duals()
        if prices.min() < -1e-12 * np.abs(prices).max():
            moved = simplex.enter_slack(int(prices.argmin()))
        else:
            prices = np.maximum(prices, 0)
            priced = objective + prices @ rows
            design = argmin_by(groups, starts, priced)
            if (dual := priced[design].sum() - prices.sum()) > bound:
                best, bound = prices, dual
            if bound > 1.001 * scale:
                return _infeasible(best / room)  # Above the dearest design.
            moved = value - bound > 1e-7 * value and simplex.enter(design)
        if not moved:
            break
    units = np.where(best > 0, best, 0.05 * (bound or 1e-3 * scale))
    return Duals(best / room, units / room, float(floor.sum() + bound), *simplex.mixture())


def _infeasible(multipliers: Floats) -> Duals:
    return Duals(multipliers, multipliers, np.inf, [], np.zeros(0))


class _Simplex:
    """A basis for: Σ share·rows + slack − excess = 1, Σ share = 1."""

    def __init__(self, rows: Floats, objective: Floats, design: Ints, penalty: float) -> None:
        self.rows, self.objective = rows, objective
        used = rows[:, design].sum(axis=1)
        self.basis = np.diag(np.append(np.where(used > 1, -1.0, 1.0), 1.0))
        self.basis[:-1, -1] = used
        self.inverse = np.linalg.inv(self.basis)
        self.costs = np.append(penalty * (used > 1), 0.0)
        self.designs: list[Ints | None] = [*[None] * len(used), design]

    def duals(self) -> tuple[Floats, float]:
        duals = self.costs @ self.inverse
        return -duals[:-1], float(duals.sum())

    def enter(self, design: Ints) -> bool:
        column = np.append(self.rows[:, design].sum(axis=1), 1.0)
        return self._pivot(column, float(self.objective[design].sum()), design)

    def enter_slack(self, row: int) -> bool:
        return self._pivot(np.eye(len(self.costs))[row], 0.0, None)

    def mixture(self) -> tuple[list[Ints], Floats]:
        shares = np.maximum(self.inverse.sum(axis=1), 1e-12)
        shares = shares[[design is not None for design in self.designs]]
        return [design for design in self.designs if design is not None], shares / shares.sum()

    def _pivot(self, column: Floats, cost: float, design: Ints | None) -> bool:
        direction = self.inverse @ column
        rising = np.flatnonzero(direction > 1e-11)
        if not len(rising) or (column == self.basis.T).all(axis=1).any():
            return False
        leaving = rising[(self.inverse.sum(axis=1)[rising] / direction[rising]).argmin()]
        basis = self.basis.copy()
        basis[:, leaving] = column
        try:
            self.inverse = np.linalg.inv(basis)
        except np.linalg.LinAlgError:
            return False
        self.basis, self.costs[leaving], self.designs[leaving] = basis, cost, design
        return True
