"""Predict the reliability and cost of a design, built one way."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import exp, expm1, fsum, inf, log

from ..design.matching.grades import is_same_part
from ..design.model import FIT_PER_HOUR, Build, Design, Fitting, Line
from ..plugins.makers_fit.wear import Life
from ..purchasing.order import Order, place_order
from ..purchasing.prices import Prices
from ..reliability.indicators import mean_life
from ..reliability.spread import plausible_factors
from ..tables.errors import InputError
from .derating import Violation
from .fittings import RatedFitting, rate_fitting
from .rating import Rater, UnitRate
from .structure import Structure, equipment_fit

Curve = tuple[tuple[float, float], ...]
_CURVE_STEPS = 20
_STAND_IN = "No type chosen yet: the lowest-rated type of its group stands in."


@dataclass(frozen=True)
class LineResult:
    """One line in one copy of its block. `cost` is per board, for all the copies."""

    rated: RatedFitting
    hazard: float
    failure_rate_fit: float
    copies: int
    cost: float | None

    @property
    def line(self) -> Line:
        return self.rated.line

    @property
    def fitting(self) -> Fitting:
        return self.rated.fitting

    @property
    def unit(self) -> UnitRate:
        return self.rated.units[0]

    @property
    def is_regraded(self) -> bool:
        """Tell whether it holds another grade of the very part that the line was built with."""
        line, part = self.line, self.fitting.part
        built = line.built.part
        return not line.is_open and part.id != built.id and is_same_part(line.family, built, part)

    @property
    def load_factor(self) -> float | None:
        load = self.unit.use.load
        return None if load == inf else load

    @property
    def life(self) -> Life | None:
        """The shortest life of the line's parts, where any is known to wear out."""
        lives = [unit.life for unit in self.rated.units if unit.life and unit.life.hours < inf]
        return min(lives, key=lambda life: life.hours, default=None)

    @property
    def wear_out_hours(self) -> float | None:
        return self.life.hours if self.life else None

    @property
    def violations(self) -> tuple[Violation, ...]:
        return tuple(dict.fromkeys(v for unit in self.rated.units for v in unit.violations))

    @property
    def assumptions(self) -> tuple[str, ...]:
        notes = [note for unit in self.rated.units for note in unit.rate.notes]
        notes += [note for unit in self.rated.units if unit.life for note in unit.life.notes]
        unchosen = self.line.is_open and self.fitting is self.line.built
        return tuple(dict.fromkeys([*[_STAND_IN] * unchosen, *self.line.assumptions, *notes]))


@dataclass(frozen=True)
class BlockResult:
    """A block with its spares. `parts` counts those of one copy, inner blocks included."""

    name: str
    parent: str
    units: int
    parts: int
    hazard: float
    one_copy_hazard: float
    failure_rate_fit: float

    @property
    def reliability(self) -> float:
        return exp(-self.hazard)


@dataclass(frozen=True, eq=False)
class Prediction:
    """The indicators of one build. Where the rate is not constant, rates are means over `hours`."""

    design: Design
    build: Build
    lines: tuple[LineResult, ...]
    structure: Structure
    order: Order

    @property
    def hours(self) -> float:
        return self.design.conditions.hours

    @cached_property
    def hazard(self) -> float:
        """−ln P over the mission."""
        return self.structure.hazard(self.hours)

    @property
    def reliability(self) -> float:
        return exp(-self.hazard)

    @property
    def failure_probability(self) -> float:
        """1 − P, with all its digits."""
        return -expm1(-self.hazard)

    def reliability_at(self, hours: float) -> float:
        return exp(-self.structure.hazard(hours))

    @cached_property
    def curve(self) -> Curve:
        """P(t) at even steps over the mission."""
        times = [self.hours * step / _CURVE_STEPS for step in range(_CURVE_STEPS + 1)]
        return tuple((hours, self.reliability_at(hours) if hours else 1.0) for hours in times)

    @property
    def failure_rate_fit(self) -> float:
        return self.hazard / self.hours * FIT_PER_HOUR

    @cached_property
    def failure_rate_range_fit(self) -> tuple[float, float]:
        """A plausible range of the rate. It is a convention, not a confidence interval."""
        design, hours = self.design, self.hours
        groups: defaultdict[str, float] = defaultdict(float)
        for result in self.lines:
            groups[result.fitting.part.family] += result.hazard * result.copies
        for name, block in design.blocks.items():
            if block.figure:
                copies = design.copies(name, self.build.units)
                groups[f"block {name}"] = self.structure.one_copy(hours, name) * copies
        groups["equipment"] = equipment_fit(design, self.build.measures) * hours / FIT_PER_HOUR
        # Rates that are k times as high do in the mission what these would in k missions.
        low, high = (self.structure.hazard(hours * k) for k in plausible_factors(groups))
        return low / hours * FIT_PER_HOUR, high / hours * FIT_PER_HOUR

    @cached_property
    def wearing(self) -> tuple[LineResult, ...]:
        """The lines that wear out, the first to do so first."""
        lines = (result for result in self.lines if result.life)
        return tuple(sorted(lines, key=lambda result: result.wear_out_hours or 0.0))

    @cached_property
    def mttf_hours(self) -> float:
        if not self.structure.is_constant():
            return mean_life(self.structure.hazard)
        return self.hours / self.hazard if self.hazard else inf

    @property
    def currency(self) -> str:
        return self.order.currency

    @property
    def priced_cost(self) -> float:
        """The cost per board of all that has a price."""
        return self.order.priced_total / self.order.boards

    @property
    def one_off_cost(self) -> float:
        """The one-off costs, spread over the boards."""
        return self.order.one_off_cost

    @cached_property
    def unpriced(self) -> tuple[str, ...]:
        """The lines and bought-in blocks that have no price."""
        lines = (result.line.label for result in self.lines if result.cost is None)
        return (*lines, *self.design.unpriced_blocks)

    @property
    def cost(self) -> float | None:
        """The cost per board, or None if anything has no price: a missing price is not zero."""
        return None if self.unpriced else self.priced_cost

    @property
    def is_overstressed(self) -> bool:
        """Tell whether a part is past a rating, so that the real P(t) is lower than this one."""
        return any(v.overstress for result in self.lines for v in result.violations)

    @property
    def meets_targets(self) -> bool | None:
        """Tell whether it meets its design's targets, or None if it has none."""
        goal, slack = self.design.goal, 1 + 1e-11
        checks = [
            None if goal.target is None else self.hazard <= -log(goal.target) * slack,
            None if goal.mttf_hours is None else self.mttf_hours * slack >= goal.mttf_hours,
            None if goal.max_fit is None else self.failure_rate_fit <= goal.max_fit * slack,
        ]
        stated = [check for check in checks if check is not None]
        return all(stated) and not self.is_overstressed if stated else None

    @cached_property
    def blocks(self) -> tuple[BlockResult, ...]:
        design, hours = self.design, self.hours
        parts = dict.fromkeys(design.blocks, 0)
        for result in self.lines:
            count = result.line.quantity * len(result.fitting.parts)
            for outer in design.around(result.line.block):
                parts[outer.name] += count
                count *= self.build.units[outer.name]
        results: list[BlockResult] = []
        for name, block in design.blocks.items():
            hazard, one = self.structure.hazard(hours, name), self.structure.one_copy(hours, name)
            fit = hazard / hours * FIT_PER_HOUR
            results.append(
                BlockResult(
                    name, block.parent, self.build.units[name], parts[name], hazard, one, fit
                )
            )
        return tuple(results)

    def share(self, result: LineResult) -> float:
        """Return a line's share of all part failures, spares included."""
        return result.hazard * result.copies / self._part_failures if self._part_failures else 0.0

    @cached_property
    def _part_failures(self) -> float:
        return fsum(result.hazard * result.copies for result in self.lines)

    def total_of(self, measure: str) -> float | None:
        """Return the board's `mass_g` or `area_mm2`, or None if a part does not state it."""
        design, build = self.design, self.build
        amounts: list[float] = [getattr(design.measures[name], measure) for name in build.measures]
        for name, block in design.blocks.items():
            amounts.append(
                (getattr(block.rules, measure) or 0.0) * design.copies(name, build.units)
            )
        for result in self.lines:
            each = fitting_total(result.fitting, measure)
            if each is None:
                return None
            amounts.append(each * result.line.quantity * result.copies)
        return fsum(amounts)


def fitting_total(fitting: Fitting, measure: str) -> float | None:
    amounts = [getattr(part, measure) for part in fitting.parts]
    return None if None in amounts else fsum(amounts)


class Predictor:
    """Predicts builds of one design, remembering the rates and prices that they share."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.rater = Rater(design)
        self.prices = Prices(design)

    def rated(self, build: Build, lines: Iterable[int] | None = None) -> list[RatedFitting]:
        design = self.design
        reliefs = {
            block: self.rater.relief(block, build.measures) for block in ("", *design.blocks)
        }
        fittings: list[RatedFitting] = []
        for index in range(len(design.lines)) if lines is None else lines:
            line = design.lines[index]
            rated = rate_fitting(self.rater, line, build.fittings[index], reliefs[line.block])
            if obstacle := rated.obstacle():
                raise InputError(
                    obstacle, line.place, "Complete the type or change the arrangement."
                )
            fittings.append(rated)
        return fittings

    def predict(self, build: Build | None = None) -> Prediction:
        design = self.design
        build = build or design.as_built
        hours = design.conditions.hours
        fittings = self.rated(build)
        order = place_order(design, self.prices, build, [r.units[0].use.value for r in fittings])
        lines: list[LineResult] = []
        for rated, cost in zip(fittings, order.line_costs, strict=True):
            hazard = rated.line.quantity * rated.hazard(hours)
            copies = design.copies(rated.line.block, build.units)
            lines.append(LineResult(rated, hazard, hazard / hours * FIT_PER_HOUR, copies, cost))
        return Prediction(
            design, build, tuple(lines), Structure(self.rater, build, fittings), order
        )


def predict(design: Design) -> Prediction:
    """Return the indicators and the cost of the design as built."""
    return Predictor(design).predict()
