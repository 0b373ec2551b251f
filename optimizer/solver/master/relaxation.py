"""Linear lower bounds on the objective, with the switches set.

A vector here has the columns of the totals, less the problem's fixed parts, and then a column for
the hazard of each bundle's own slots.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import firsts
from ..core.criteria import Criteria
from ..core.curves import slope_at
from ..core.dominance import Dominance
from ..core.evaluate import CAPS, CHANGED, COST, HAZARD, innermost_first, system_hazard
from ..core.table import Table
from ..presolve.activity import Span
from .hull import Hull
from .multipliers import price_limits

# Under several limits a partial design is bounded best by other multipliers than the whole.
_FACTORS = np.array([1.05, 1.25, 2, 5, 50, 1 / 1.05, 0.8, 0.5, 0.2, 0])
_TANGENTS = (1.0, 0.96, 1.04, 0.8, 1.25, 0.5, 2.0)
_TANGENT_ROUNDS = 6


@dataclass(frozen=True)
class Space:
    """A table whose switches each have one state left, under an criteria."""

    table: Table
    criteria: Criteria
    spans: list[Span]

    @property
    def totals_width(self) -> int:
        return self.table.values.shape[1]

    @cached_property
    def states(self) -> list[int]:
        return self.table.option[self.table.starts[len(self.table.problem.slots) :]].tolist()

    @cached_property
    def vectors(self) -> Floats:
        if not self.spans:
            return self.table.values
        owner = self.table.bundle[self.table.slot, None]
        inner = self.table.values[:, [HAZARD]] * (owner == np.arange(len(self.spans)))
        vectors = np.hstack([self.table.values, inner])
        vectors[owner[:, 0] >= 0, HAZARD] = 0
        return vectors

    def dominance(self, typical: Floats) -> Dominance:
        capped = np.flatnonzero(self.criteria.rows.any(axis=0)).tolist()
        others = [column for column in capped if column >= CAPS or column == CHANGED]
        others += range(self.totals_width, len(typical))
        cost = abs(typical[COST]) + abs(self.table.problem.fixed_cost)
        return Dominance(cost or float(np.abs(self.vectors[:, COST]).max()) or 1.0, others)

    def totals(self, vectors: Floats) -> Floats:
        """Return the true totals of whole designs."""
        problem = self.table.problem
        totals = vectors[:, : self.totals_width].copy()
        totals[:, COST] += problem.fixed_cost
        totals[:, HAZARD] += problem.fixed_hazard
        if self.spans:
            totals[:, HAZARD] = [self._hazard(vector)[0] for vector in vectors]
        return totals

    def _hazard(self, vector: Floats) -> tuple[float, tuple[float, ...]]:
        sums = [*vector[self.totals_width :].tolist(), vector[HAZARD]]
        return system_hazard(self.table.problem, self.states, sums)

    def inner(self, vector: Floats) -> Floats:
        return np.array(self._hazard(vector)[1])

    def linear(self, points: Floats) -> tuple[Floats, Floats]:
        """Return forms · vector + constants, under the objective and then each row less its limit.

        Each bundle's curve, which must be convex, is replaced by its tangent at `points`.
        """
        problem, width = self.table.problem, self.totals_width
        matrix, offset = np.eye(width, width + len(self.spans)), np.zeros(width)
        offset[[COST, HAZARD]] = problem.fixed_cost, problem.fixed_hazard
        for index in reversed(innermost_first(problem)):
            bundle, span = problem.bundles[index], self.spans[index]
            (curve,), (high,) = span.curves.values(), span.high.values()
            point = min(max(points[index], span.low), high)
            slope = slope_at(curve, point, high - span.low)
            outer = 1.0 if bundle.parent is None else matrix[HAZARD, width + bundle.parent]
            # Lowered by more than the error of a numerical slope.
            matrix[HAZARD, width + index] = outer * slope * (1 - 1e-8)
            height = curve(point) * (1 - 1e-8) - slope * (point * (1 + 1e-8) - bundle.fixed_hazard)
            offset[HAZARD] += outer * height
        weights = np.vstack([self.criteria.ranks[0], self.criteria.rows])
        return weights @ matrix, weights @ offset - np.append(0.0, self.criteria.limits)


class Form(NamedTuple):
    """`weights` · vector + `constant`."""

    weights: Floats
    constant: float


@dataclass(frozen=True)
class Bounds:
    """Any design within the limits has an objective ≥ each of `weights` · vector + `constants`.

    The first is the Lagrangian at the best multipliers. The design also keeps each of
    `rows` · vector ≤ `limits`. `typical` is the relaxed optimum, and `value` its objective.
    `objective` has no multipliers, and `surrogate` is the limits summed at theirs.

    If nothing fits, `value` is infinite, and the only weights are a certificate of that: they give
    0 or less for any design within the limits.
    """

    weights: Floats
    constants: Floats
    rows: Floats
    limits: Floats
    typical: Floats
    value: float
    objective: Form
    surrogate: Form

    @property
    def feasible(self) -> bool:
        return self.value < np.inf

    def hull(self, groups: Ints, vectors: Floats) -> Hull:
        return Hull(groups, vectors @ self.surrogate.weights, vectors @ self.objective.weights)

    def completed(self, partial: Floats, hull: Hull, start: int) -> Floats:
        """Bound the objective of partial designs that lack the hull's groups from `start` on."""
        weights, constant = self.surrogate
        slack = 1e-13 * (weights @ np.abs(self.typical) + abs(constant))
        later = hull.least_cost(start, slack - constant - partial @ weights)
        return partial @ self.objective.weights + self.objective.constant + later

    @property
    def rounding(self) -> Floats:
        """More than the error that rounding can put into each bound."""
        return 1e-13 * (self.weights @ np.abs(self.typical) + np.abs(self.constants))


def bounds_of(space: Space, groups: Ints, vectors: Floats) -> Bounds:
    """Bound the choice of one vector from each group."""
    starts = np.flatnonzero(firsts(groups))
    points = np.array([(span.low + max(span.high.values())) / 2 for span in space.spans])
    tries = []
    for turn in range(_TANGENT_ROUNDS if space.spans else 1):
        forms, constants = space.linear(points)
        values = forms @ vectors.T
        duals = price_limits(groups, starts, values[0], values[1:], -constants[1:])
        if not duals.designs:
            ray, some = duals.multipliers[None], vectors[starts].sum(axis=0)
            rows, limits = forms[1:], -constants[1:]
            proof = Form(ray[0] @ rows, -ray[0] @ limits)
            objective = Form(forms[0], constants[0])
            return Bounds(ray @ rows, -ray @ limits, rows, limits, some, np.inf, objective, proof)
        typical = duals.shares @ [vectors[design].sum(axis=0) for design in duals.designs]
        tries.append((duals.bound + constants[0], points, duals, typical))
        reached = space.inner(typical)
        if (np.abs(reached - points) <= 0.005 * points).all():
            break
        points = np.sqrt(points * reached) if turn else reached
    value, points, duals, typical = max(tries, key=lambda tried: tried[0])
    mixes = _multiplier_grid(duals.multipliers, duals.units)
    lines = [space.linear(points * share) for share in _TANGENTS[: None if space.spans else 1]]
    forms, constants = lines[0]
    prices = duals.multipliers if duals.multipliers.any() else duals.units
    return Bounds(
        weights=np.vstack([mixes @ forms for forms, _ in lines]),
        constants=np.concatenate([mixes @ constants for _, constants in lines]),
        rows=np.vstack([forms[1:] for forms, _ in lines]),
        limits=-np.concatenate([constants[1:] for _, constants in lines]),
        typical=typical,
        value=float(value),
        objective=Form(forms[0], constants[0]),
        surrogate=Form(prices @ forms[1:], prices @ constants[1:]),
    )


def _multiplier_grid(multipliers: Floats, units: Floats) -> Floats:
    """Return rows of (1, multipliers): the best first, then with each of several scaled alone."""
    grids = [multipliers[None]]
    for row, unit in enumerate(units if len(units) > 1 else ()):
        grids.append(np.tile(multipliers, (len(_FACTORS), 1)))
        grids[-1][:, row] = unit * _FACTORS
    grid = np.vstack(grids)
    return np.column_stack([np.ones(len(grid)), grid])
