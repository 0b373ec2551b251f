"""Turn a design's options into the numbers of a Problem, and a Solution back into a build."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from ..design.file.parts import BlockRules, Measure
from ..design.model import FIT_PER_HOUR, Block, Build, Fitting, Line
from ..prediction.predict import Predictor, fitting_total
from ..prediction.structure import Structure
from ..purchasing.lots import Lot
from ..purchasing.one_off import is_change, needs_layout
from ..purchasing.tariff import Tariff, Tier
from ..tables.errors import InputError
from . import worth
from .options.board import Board, Scenario, needs_of
from .options.candidates import likeness
from .options.interchange import Miss
from .options.levers import Levers
from .problem import Floats, Ints, Problem, Slot, Solution, Switch

_CAPS = {"max_mass_g": "mass_g", "max_area_mm2": "area_mm2", "max_changes": ""}


@dataclass(frozen=True)
class Menu:
    """The options of a line, with their hazards per designator. Lines that are alike share one."""

    fittings: tuple[Fitting, ...]
    values: tuple[float | None, ...]
    scenarios: tuple[Scenario, ...]
    hazard: Floats
    is_constant: bool
    misses: tuple[Miss, ...]

    def narrowed(self, kept: worth.Mask) -> "Menu":
        return replace(
            self,
            fittings=tuple(compress(self.fittings, kept)),
            values=tuple(compress(self.values, kept)),
            scenarios=tuple(compress(self.scenarios, kept)),
            hazard=self.hazard[kept],
        )


@dataclass(frozen=True)
class Stuck:
    """A line with no valid option, and the types that came nearest."""

    line: Line
    misses: tuple[Miss, ...]


class Tabulation:
    """A design as a Problem. Slot i is line i; slots for blocks and measures follow.

    If any line is `blocked` there is no problem to solve. `leaders` gives, for a line that is
    tied to an equal one, the slot that chooses for both. `trifling` lines have lost options that
    were not worth a review.
    """

    def __init__(self, predictor: Predictor, *, special: bool, keep_unbought: bool = False) -> None:
        self._predictor, self.design = predictor, predictor.design
        self.special = special
        design = self.design
        self.board = Board(design)
        self._levers = Levers(predictor, keep_unbought=keep_unbought, special=special)
        self._one_off = predictor.prices.one_off
        self._caps = [cap for cap in _CAPS if getattr(design.limits, cap) is not None]
        self._lots: dict[Lot, int] = {}
        switches = self.board.switches(self._caps)
        self._respin = len(switches)
        self._levers.prepare(design.lines)
        shared: dict[object, Menu] = {}
        self.menus: list[Menu] = []
        for line in design.lines:
            key = _likeness(line, counts=design.limits.in_stock)
            self.menus.append(shared.get(key) or shared.setdefault(key, self._menu(line)))
        pairs = list(zip(design.lines, self.menus, strict=True))
        self.blocked = tuple(Stuck(line, menu.misses) for line, menu in pairs if not menu.fittings)
        slots = [] if self.blocked else [self._line_slot(line, menu) for line, menu in pairs]
        slots += [
            self._block_slot(block) for block in design.blocks.values() if self._needs_slot(block)
        ]
        slots += map(self._measure_slot, design.measures)
        reviewed = [] if self.blocked else worth.reviewed_lines(design, self._one_off)
        slots, self.leaders = worth.tied(slots, {at: id(self.menus[at]) for at in reviewed})
        self.trifling = self._drop_trifles(slots, reviewed)
        self.problem = Problem(
            slots=tuple(slots),
            tariffs=tuple(_with_fee(lot.tariff, self._one_off.part_cost) for lot in self._lots),
            switches=(*switches, *self._respin_switch(slots)),
            bundles=self.board.bundles(),
            caps=tuple(float(getattr(design.limits, cap)) for cap in self._caps),
            fixed_hazard=design.switching_fit * design.conditions.hours / FIT_PER_HOUR,
        )

    @property
    def skipped(self) -> dict[str, str]:
        """Options that could not be rated, with the reason."""
        return self._levers.skipped

    @property
    def replaces_unbought(self) -> bool:
        """Whether some part as built is no option only for want of a price or of a supplier."""
        return self._levers.replaces_unbought

    @property
    def skips_special(self) -> bool:
        return self._levers.supply.skips_special

    def build(self, solution: Solution) -> Build:
        chosen = ((menu, solution.options[self.slot_of(at)]) for at, menu in enumerate(self.menus))
        board = self.board.build(self.board.scenario(dict(enumerate(solution.states))))
        return replace(board, fittings=tuple(menu.fittings[option] for menu, option in chosen))

    def slot_of(self, line_index: int) -> int:
        return self.leaders.get(line_index, line_index)

    def _drop_trifles(self, slots: list[Slot], reviewed: Sequence[int]) -> list[Line]:
        """Where failures have a price, that price says what is worth a change."""
        scenarios: dict[int, Sequence[object]] = {
            at: self.menus[at].scenarios
            for at in reviewed
            if at not in self.leaders and self.design.goal.failure_cost is None
        }
        marked = worth.trifles(slots, scenarios, list(self._lots), self._one_off.part_cost)
        for at, mask in marked.items():
            slots[at] = worth.narrowed(slots[at], ~mask)
        lines = [at for at in reviewed if self.slot_of(at) in marked]
        for at in lines:
            self.menus[at] = self.menus[at].narrowed(~marked[self.slot_of(at)])
        return [self.design.lines[at] for at in lines]

    def _menu(self, line: Line) -> Menu:
        design, board = self.design, self.board
        scenarios = board.scenarios(line.block, design.measures_on(line.block))
        reliefs = [
            self._predictor.rater.relief(line.block, scenario.measures) for scenario in scenarios
        ]
        holder = board.held_by(line.block)
        if holder and line.is_open:
            raise InputError(
                f"{line.label} has no type, and parts inside block '{holder.name}' are not chosen",
                line.place,
                "Give it a type.",
            )
        options = self._levers.options(
            line, reliefs, held=bool(holder), constant_only=board.in_standby(line.block)
        )
        rows = [
            (rated, s)
            for s, relief in zip(scenarios, reliefs, strict=True)
            for rated in options.by_relief[relief]
        ]
        hours = design.conditions.hours
        return Menu(
            fittings=tuple(rated.fitting for rated, _ in rows),
            values=tuple(rated.units[0].use.value for rated, _ in rows),
            scenarios=tuple(scenario for _, scenario in rows),
            # A held line's hazard is counted in the slot of the block that holds it.
            hazard=np.array([0.0 if holder else rated.hazard(hours) for rated, _ in rows]),
            is_constant=all(rated.is_constant for rated, _ in rows),
            misses=options.nearest_misses() if options.is_empty or options.last_resort else (),
        )

    def _line_slot(self, line: Line, menu: Menu) -> Slot:
        design, prices = self.design, self._predictor.prices
        boards = design.conditions.quantity
        count = len(menu.fittings)
        copies = [design.copies(line.block, scenario.units) for scenario in menu.scenarios]
        changed = np.array([is_change(line, fitting) for fitting in menu.fittings], dtype=np.int64)
        demands = [
            self._demand(line, *option) for option in zip(menu.fittings, menu.values, strict=True)
        ]
        width = max(1, *map(len, demands))
        lots, pieces = (
            np.full((count, width), -1, dtype=np.int64),
            np.zeros((count, width), dtype=np.int64),
        )
        for row, demand in enumerate(demands):
            for column, (lot, units) in enumerate(demand.items()):
                lots[row, column], pieces[row, column] = (
                    lot,
                    units * line.quantity * copies[row] * boards,
                )
        usage = np.zeros((count, len(self._caps)))
        for column, cap in enumerate(self._caps):
            if measure := _CAPS[cap]:
                each = [fitting_total(fitting, measure) or 0.0 for fitting in menu.fittings]
                usage[:, column] = np.multiply(each, copies) * line.quantity
            else:
                usage[:, column] = changed
        beside = [
            prices.fitting_cost(line, fitting, count)
            + prices.allowance(line, prices.lot(line, fitting.part, value)) * line.quantity * count
            for fitting, value, count in zip(menu.fittings, menu.values, copies, strict=True)
        ]
        layouts = [needs_layout(line, fitting) for fitting in menu.fittings]
        return Slot(
            name=line.label,
            hazard=menu.hazard * line.quantity,
            cost=np.array(beside, dtype=np.float64) * boards + changed * self._one_off.change_cost,
            usage=usage,
            changed=changed,
            lots=lots,
            pieces=pieces,
            needs=self._needs(menu.scenarios, layouts),
            bundle=self.board.bundle(line.block),
        )

    def _demand(self, line: Line, fitting: Fitting, value: float | None) -> dict[int, int]:
        """Return the units of a fitting by lot. One that costs nothing at all is left out."""
        demand: dict[int, int] = {}
        for part in fitting.parts:
            lot = self._predictor.prices.lot(line, part, value)
            if not lot.tariff.tiers:
                self.board.refuse_free_copies(line.block, line.label)
            if lot.tariff.tiers or self._one_off.part_cost:
                number = self._lots.setdefault(lot, len(self._lots))
                demand[number] = demand.get(number, 0) + 1
        return demand

    def _needs(self, scenarios: Sequence[Scenario], layouts: Sequence[bool]) -> dict[int, Ints]:
        """Return the states that options need. Only a new layout needs the respin; −1 is any."""
        needs = needs_of(scenarios)
        if self._one_off.respin_cost:
            adds = (self.design.adds_copies(scenario.units) for scenario in scenarios)
            respins = np.logical_or(layouts, list(adds))
            if respins.any():
                needs[self._respin] = np.where(respins, 1, -1)
        return needs

    def _respin_switch(self, slots: Sequence[Slot]) -> list[Switch]:
        switch = Switch(
            name="respin",
            cost=np.array([0.0, self._one_off.respin_cost]),
            usage=np.zeros((2, len(self._caps))),
            changed=np.zeros(2, dtype=np.int64),
        )
        return [switch] if any(self._respin in slot.needs for slot in slots) else []

    def _needs_slot(self, block: Block) -> bool:
        rules = block.rules
        return bool(block.figure or rules.parallel or rules.cost or rules.mass_g or rules.area_mm2)

    def _block_slot(self, block: Block) -> Slot:
        """Return a slot for what a block costs itself, and for its hazard if it holds its lines."""
        design, rules = self.design, block.rules
        if block.name in design.unpriced_blocks:
            self.board.refuse_free_copies(block.name, f"block '{block.name}'")
        holds = self.board.held_by(block.name) is block
        inside = (
            {name for name in design.blocks if block in design.around(name)}
            if holds
            else set[str]()
        )
        reach = {measure for name in inside for measure in design.measures_on(name)}
        scenarios = self.board.scenarios(
            block.name, [name for name in design.measures if name in reach]
        )
        lines = [index for index, line in enumerate(design.lines) if line.block in inside]
        hazards = [0.0] * len(scenarios)
        for row, scenario in enumerate(scenarios if holds else ()):
            build = self.board.build(scenario)
            structure = Structure(self._predictor.rater, build, self._predictor.rated(build, lines))
            hazards[row] = structure.one_copy(design.conditions.hours, block.name)
        copies = [design.copies(block.name, scenario.units) for scenario in scenarios]
        slot = self._plain_slot(block.name, rules, scenarios, copies, hazards)
        return replace(slot, bundle=self.board.bundle(block.name))

    def _measure_slot(self, name: str) -> Slot:
        measure = self.design.measures[name]
        scenarios = self.board.scenarios("", [name])
        counts = [int(name in scenario.measures) for scenario in scenarios]
        hazard = measure.fit * self.design.conditions.hours / FIT_PER_HOUR
        return self._plain_slot(
            name, measure, scenarios, counts, [hazard * count for count in counts]
        )

    def _plain_slot(
        self,
        name: str,
        item: BlockRules | Measure,
        scenarios: Sequence[Scenario],
        counts: Sequence[int],
        hazards: Sequence[float],
    ) -> Slot:
        """Return a slot with one option for each scenario, which buys `counts` of the item."""
        each = [(getattr(item, _CAPS[cap]) or 0.0) if _CAPS[cap] else 0.0 for cap in self._caps]
        none = np.zeros((len(counts), 1), dtype=np.int64)
        return Slot(
            name=name,
            hazard=np.array(hazards, dtype=np.float64),
            cost=np.array(counts, dtype=np.float64)
            * (item.cost or 0.0)
            * self.design.conditions.quantity,
            usage=np.outer(counts, each).astype(np.float64),
            changed=none[:, 0],
            lots=none - 1,
            pieces=none,
            needs=self._needs(scenarios, [False] * len(scenarios)),
        )


def _with_fee(tariff: Tariff, fee: float) -> Tariff:
    """A part with no price is a distinct part too, so it gets a tier that is all fee."""
    tiers = tariff.tiers or (Tier(0.0),)
    return Tariff(tuple(replace(tier, fee=tier.fee + fee) for tier in tiers)) if fee else tariff


def _likeness(line: Line, *, counts: bool) -> tuple[object, ...]:
    """Return all that a line's options depend on."""
    return (
        *likeness(line), line.block, tuple(line.stresses.values()), line.rise_c, line.locked,
        line.price, line.price_currency, line.priced_type, line.quantity if counts else 0,
    )  # fmt: skip
