"""The integer program: its variables and rows, scaled for a solver's tolerances."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf

import numpy as np

from ...problem import Floats, Ints
from ..core.arrays import firsts
from ..core.criteria import Criteria
from ..core.curves import pieces_under
from ..core.evaluate import CAPS, COST, HAZARD, innermost_first
from ..core.table import Table
from ..presolve.activity import Activity

Terms = list[tuple[int, float]]

# What the room under each limit is scaled to, far above a solver's tolerance of 1e-7 or so.
_ROOM = 1e4
# Each limit is eased by this share of its room. The exact check, not the solver, has the last word.
_EASE = 1e-8


@dataclass(frozen=True)
class Variable:
    name: str
    high: float
    integer: bool


@dataclass(frozen=True)
class Row:
    """Σ terms ≤ limit, or = limit."""

    name: str
    terms: Terms
    limit: float
    equal: bool = False


@dataclass
class Model:
    """Minimise `objective`. Variables start at 0, and the first are the table's rows.

    No design above `cutoff` is of interest, and one within `allowance` of the optimum will do.
    `totals` holds, for each column of the totals, the terms that it has above its floor.
    """

    variables: list[Variable] = field(default_factory=list[Variable])
    rows: list[Row] = field(default_factory=list[Row])
    objective: Terms = field(default_factory=Terms)
    cutoff: float = inf
    allowance: float = 0.0
    totals: list[Terms] = field(default_factory=list[Terms])

    def variable(self, name: str, high: float = 1.0, *, integer: bool = True) -> int:
        self.variables.append(Variable(name, high, integer))
        return len(self.variables) - 1

    def form(self, weights: Floats, scale: float, most: float = inf) -> Terms:
        """Return the terms of scale × weights · (totals − floor), none larger than `most`."""
        merged: dict[int, float] = {}
        for weight, terms in zip((weights * scale).tolist(), self.totals, strict=True):
            for index, value in terms if weight else ():
                merged[index] = merged.get(index, 0.0) + weight * value
        return [(index, min(value, most)) for index, value in merged.items()]


def model_of(
    table: Table, activity: Activity, criteria: Criteria, knots: Sequence[set[float]]
) -> Model:
    """Build the program, all but its objective. It is exact for a bundle at each of its knots."""
    model = Model()
    _define_choices(model, table)
    outside = table.bundle[table.slot] < 0
    for column, extra in enumerate(activity.extra.T):
        model.totals.append(_terms(extra * outside if column == HAZARD else extra))
    _define_switches(model, table)
    _define_lots(model, table)
    _define_bundles(model, table, activity, knots)
    for index, (weights, limit) in enumerate(
        zip(criteria.rows, criteria.limits.tolist(), strict=True)
    ):
        column = int(weights.argmax())
        name = ("cost", "hazard", "changes")[column] if column < CAPS else "cap"
        room = max(limit - float(weights @ activity.floor), 0.0) + 1e-14 * abs(limit)
        # A purchase far past the limit stays past it when clipped, and solvers refuse huge terms.
        terms = model.form(weights, _ROOM / room if room else 1.0, 1e3 * _ROOM)
        model.rows.append(Row(f"max_{name}_{index}", terms, _ROOM * (1 + _EASE) if room else 0.0))
    return model


def exclude(model: Model, weights: Floats, chosen: Ints) -> None:
    """Rule out every design with at least as many rows of each positive weight as `chosen` has.

    Counting by weight rules out in one cut all the ways to permute equal slots.
    """
    name = f"cut{len(model.rows)}"
    ways_out = []
    values, counts = np.unique(weights[chosen], return_counts=True)
    for value, count in zip(values[values > 0], counts[values > 0].tolist(), strict=True):
        alike = _terms((weights == value).astype(float))
        fewer = model.variable(f"{name}_{len(ways_out)}")
        terms = [*alike, (fewer, len(alike) - count + 1.0)]
        model.rows.append(Row(f"{name}_fewer_{len(ways_out)}", terms, len(alike)))
        ways_out.append((fewer, -1.0))
    model.rows.append(Row(name, ways_out, -1))


def _terms(coefficients: Floats) -> Terms:
    rows = np.flatnonzero(coefficients)
    return list(zip(rows.tolist(), coefficients[rows].tolist(), strict=True))


def _define_choices(model: Model, table: Table) -> None:
    """Σ x = 1 over the options of each slot and the states of each switch."""
    lines = len(table.problem.slots)
    names = [f"line{n}" if n < lines else f"switch{n - lines}" for n in range(table.slots)]
    terms: list[Terms] = [[] for _ in names]
    for slot, option in zip(table.slot.tolist(), table.option.tolist(), strict=True):
        terms[slot].append((model.variable(f"{names[slot]}_{option}"), 1.0))
    model.rows += [Row(f"one_{name}", t, 1, True) for name, t in zip(names, terms, strict=True)]


def _state_variables(table: Table, switch: int) -> dict[int, int]:
    rows = np.flatnonzero(table.slot == len(table.problem.slots) + switch)
    return dict(zip(table.option[rows].tolist(), rows.tolist(), strict=True))


def _define_switches(model: Model, table: Table) -> None:
    """Σ x over a slot's options that need a state ≤ x of that state."""
    for switch, needs in enumerate(table.needs.T):
        states = _state_variables(table, switch)
        groups: dict[tuple[int, int], Terms] = {}
        for row in np.flatnonzero((needs >= 0) & (table.slot < len(table.problem.slots))).tolist():
            groups.setdefault((int(table.slot[row]), int(needs[row])), []).append((row, 1.0))
        for (slot, state), terms in groups.items():
            allowed = [(states[state], -1.0)] if state in states else []
            model.rows.append(Row(f"needs_{slot}_{switch}_{state}", terms + allowed, 0))


def _define_lots(model: Model, table: Table) -> None:
    """Σ pieces·x ≤ the pieces bought, all at one tier and within that tier's range."""
    rows, lots, pieces = table.purchases
    order = np.argsort(lots, kind="stable")
    prices = table.prices
    for members in np.split(order, np.flatnonzero(firsts(lots[order])))[1:]:
        lot = int(lots[members[0]])
        cover = list(zip(rows[members].tolist(), pieces[members].tolist(), strict=True))
        tiers: Terms = []
        columns = (part[:, lot].tolist() for part in (prices.unit, prices.least, prices.step))
        for tier, (unit, least, step) in enumerate(zip(*columns, strict=True)):
            enough = max(-(-table.most_needed[lot] // step), least / step)
            steps = float(min(enough, np.floor(prices.most[tier, lot] / step))) - least / step
            if steps < 0:
                continue
            used = model.variable(f"tier{lot}_{tier}")
            tiers.append((used, 1.0))
            cover.append((used, -least))
            model.totals[COST].append((used, unit * least + float(prices.fee[tier, lot])))
            if steps:
                more = model.variable(f"more{lot}_{tier}", steps, integer=step > 1)
                model.rows.append(Row(f"range_{lot}_{tier}", [(more, 1.0), (used, -steps)], 0))
                cover.append((more, -step))
                model.totals[COST].append((more, unit * step))
        model.rows += [Row(f"one_tier_{lot}", tiers, 1), Row(f"cover_{lot}", cover, 0)]


def _define_bundles(
    model: Model, table: Table, activity: Activity, knots: Sequence[set[float]]
) -> None:
    """One piece of one curve is in use: it covers a copy's hazard, and gives the bundle's."""
    owner = table.bundle[table.slot]
    inner = [_terms(activity.extra[:, HAZARD] * (owner == n)) for n in range(len(activity.spans))]
    for index in innermost_first(table.problem):
        bundle, span = table.problem.bundles[index], activity.spans[index]
        outer = model.totals[HAZARD] if bundle.parent is None else inner[bundle.parent]
        for state, high in span.high.items():
            curve, choice = span.curves[state], []
            for piece in pieces_under(curve, span.low, high, knots[index]):
                name = f"{index}_{state}_{len(choice)}"
                used = model.variable(f"piece{name}")
                along = model.variable(f"along{name}", integer=False)
                rise = model.variable(f"rise{name}", inf, integer=False)
                choice.append((used, 1.0))
                base = curve(piece.low)
                height = curve(piece.high) - base
                inner[index] += (used, span.low - piece.low), (along, piece.low - piece.high)
                outer += (used, base - span.least_hazard), (rise, height)
                model.rows.append(Row(f"within_{name}", [(along, 1.0), (used, -1.0)], 0))
                for number, (start, end) in enumerate(piece.lines if height > 0 else ()):
                    terms = [(used, (start - base) / height), (along, (end - start) / height)]
                    model.rows.append(_scaled(f"curve_{name}_{number}", [*terms, (rise, -1.0)]))
            if bundle.switch is not None:
                choice.append((_state_variables(table, bundle.switch)[state], -1.0))
            model.rows.append(
                Row(f"one_piece_{index}_{state}", choice, bundle.switch is None, True)
            )
        model.rows.append(_scaled(f"copy_{index}", inner[index]))


def _scaled(name: str, terms: Terms) -> Row:
    """Return Σ terms ≤ 0, scaled and eased as the limits are."""
    largest = max((abs(value) for _, value in terms), default=0.0) or 1.0
    return Row(name, [(index, value * _ROOM / largest) for index, value in terms], _ROOM * 1e-10)
