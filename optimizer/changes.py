"""What differs between two builds, and why the optimiser wanted it."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ..design.model import FIT_PER_HOUR, Fitting
from ..plugins.numbers.twins import twin_rule
from ..prediction.predict import LineResult, Prediction
from ..purchasing.one_off import needs_layout
from ..purchasing.order import OrderItem
from .problem import Problem, Slot, Solution
from .tabulate import Tabulation


@dataclass(frozen=True)
class RunnerUp:
    """A line's next best fitting with all else unchanged, as differences from the chosen one."""

    fitting: Fitting
    extra_cost: float
    extra_fit: float
    meets_goal: bool


@dataclass(frozen=True)
class Change:
    index: int
    before: LineResult
    after: LineResult
    old_item: OrderItem
    new_item: OrderItem
    runner_up: RunnerUp | None = None

    @property
    def fit_saved(self) -> float:
        return self.before.failure_rate_fit - self.after.failure_rate_fit

    @property
    def extra_cost(self) -> float | None:
        if self.before.cost is None or self.after.cost is None:
            return None
        return self.after.cost - self.before.cost

    @property
    def fit_saved_per_cost(self) -> float | None:
        """FIT saved for each unit of money, where the change both saves and costs."""
        extra = self.extra_cost
        return self.fit_saved / extra if extra and extra > 0 and self.fit_saved > 0 else None

    @property
    def changes_footprint(self) -> bool:
        line, after = self.after.line, self.after.fitting
        return needs_layout(
            line if line.is_open else replace(line, built=self.before.fitting), after
        )

    @property
    def is_twin(self) -> bool:
        """Tell whether the new part is paired with the old only by its maker's naming."""
        line, new = self.after.line, self.after.fitting.part
        old = line.built.part
        is_free = line.is_open or line.family.interchangeable or new.id in line.rules.alternates
        return not is_free and bool(twin_rule(old.mpn, new.mpn, new.manufacturer))

    @property
    def is_estimated(self) -> bool:
        """Tell whether the saving rests on a guessed stress or rating, or on an estimated λ0."""
        line, old, new = self.after.line, self.before.fitting.part, self.after.fitting.part
        sources = (line.stress_sources.get(name) for name in line.family.stresses[:1])
        is_guessed = any(source and not source.is_known for source in sources)
        is_guessed |= bool(line.guessed_ratings.intersection(line.family.stresses[:1]))
        rerated = "lambda0_fit" in (*old.estimated, *new.estimated)
        return (is_guessed and old.ratings != new.ratings) or (
            rerated and old.lambda0_fit != new.lambda0_fit
        )

    @property
    def reason(self) -> str:
        before, after = self.before, self.after
        old, new = before.fitting, after.fitting
        if after.line.is_open and old is after.line.built:
            return "fills an open line"
        if before.violations and not after.violations:
            return f"repairs: {before.violations[0].message}"
        if before.cost is None:
            return "the part as built has no price, or none within the limits"
        if self.fit_saved <= 0:
            if len(self.new_item.lines) > len(self.old_item.lines):
                return "one part fewer to buy" if len(self.old_item.lines) == 1 else "shares a part"
            return (
                "cheaper" if (self.extra_cost or 0) < 0 else "needed for a limit or a price break"
            )
        reasons = {
            "the same part": after.is_regraded or self.is_twin,
            "shares the load": len(new.parts) > len(old.parts) and after.rated.in_series,
            "adds spares": len(new.parts) > len(old.parts) and not after.rated.in_series,
            "higher rating": any(
                new.part.ratings.get(k, 0) > v for k, v in old.part.ratings.items()
            ),
            f"{new.part.grade} grade": bool(new.part.grade) and new.part.grade != old.part.grade,
            "paired by its maker's naming": self.is_twin,
            f"{' and '.join(new.modes)} mode": not set(new.modes) <= set(old.modes),
            "cheaper": (self.extra_cost or 0) < 0,
        }
        return ", ".join(text for text, holds in reasons.items() if holds) or "more reliable series"


def changes_between(before: Prediction, after: Prediction) -> tuple[Change, ...]:
    """Return the lines that differ, those that save the most failures first."""
    changes = [
        Change(index, old, new, before.order.line_items[old.line], after.order.line_items[new.line])
        for index, (old, new) in enumerate(zip(before.lines, after.lines, strict=True))
        if old.fitting.key != new.fitting.key
        or (new.line.is_open and old.fitting is old.line.built is not new.fitting)
    ]
    return tuple(sorted(changes, key=lambda change: -change.fit_saved))


def board_changes(before: Prediction, after: Prediction) -> tuple[str, ...]:
    """Describe the measures and block copies that differ."""
    old, new = before.build, after.build
    return (
        *(f"add {name}" for name in sorted(new.measures - old.measures)),
        *(f"drop {name}" for name in sorted(old.measures - new.measures)),
        *(
            f"take block {name} from {old.units[name]} to {units} units"
            for name, units in new.units.items()
            if units != old.units[name]
        ),
    )


def with_runners_up(
    changes: tuple[Change, ...], table: Tabulation, solution: Solution, max_hazard: float | None
) -> tuple[Change, ...]:
    """Give each change the cheapest other option that keeps the goal, or else the most reliable."""
    problem = table.problem
    demand: Counter[int] = Counter()
    for slot, option in zip(problem.slots, solution.options, strict=True):
        demand.update(_purchases(slot, option))
    spare_hazard = 0.0 if max_hazard is None else max_hazard - solution.hazard
    quantities: Counter[int] = Counter()
    for index, line in enumerate(table.design.lines):
        quantities[table.slot_of(index)] += line.quantity

    def runner_up(change: Change) -> RunnerUp | None:
        at, lines = table.slot_of(change.index), table.design.lines
        slot, chosen = problem.slots[at], solution.options[at]
        share = lines[change.index].quantity / quantities[at]
        allowed = np.arange(len(slot.hazard)) != chosen
        for switch, states in slot.needs.items():
            allowed &= (states < 0) | (states == solution.states[switch])
        extra_hazard = slot.hazard - slot.hazard[chosen]
        # Inside a block with spares, what the design has to spare is not the line's to use.
        keeps = allowed & (extra_hazard <= (spare_hazard if slot.bundle is None else 0.0))
        extras = {
            int(o): _extra_cost(problem, demand, slot, chosen, int(o))
            for o in np.flatnonzero(keeps)
        }
        if extras:
            option = min(extras, key=lambda other: (extras[other], extra_hazard[other]))
        elif allowed.any():
            option = int(np.where(allowed, extra_hazard, np.inf).argmin())
        else:
            return None
        conditions = table.design.conditions
        extra_cost = (
            share * _extra_cost(problem, demand, slot, chosen, option) / conditions.quantity
        )
        extra_fit = share * float(extra_hazard[option]) / conditions.hours * FIT_PER_HOUR
        fitting = table.menus[change.index].fittings[option]
        return (
            RunnerUp(fitting, extra_cost, extra_fit, bool(extras))
            if np.isfinite(extra_cost)
            else None
        )

    return tuple(replace(change, runner_up=runner_up(change)) for change in changes)


def _purchases(slot: Slot, option: int) -> dict[int, int]:
    pairs = zip(slot.lots[option].tolist(), slot.pieces[option].tolist(), strict=True)
    return {lot: pieces for lot, pieces in pairs if lot >= 0}


def _extra_cost(
    problem: Problem, demand: Counter[int], slot: Slot, chosen: int, other: int
) -> float:
    shift = Counter(_purchases(slot, other))
    shift.subtract(_purchases(slot, chosen))
    return float(slot.cost[other] - slot.cost[chosen]) + sum(
        problem.tariffs[lot].total(demand[lot] + more) - problem.tariffs[lot].total(demand[lot])
        for lot, more in shift.items()
    )
