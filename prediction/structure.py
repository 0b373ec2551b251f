"""Combine the hazards of lines through the blocks that hold them."""

from collections import defaultdict
from collections.abc import Iterable
from math import fsum

from ..design.model import FIT_PER_HOUR, Block, Build, Design
from ..reliability.laws import Exponential
from ..reliability.redundancy import hot_spares, standby, standby_unlike
from ..tables.errors import InputError
from .fittings import RatedFitting
from .rating import Rater


def spared(block: Block, hazard: float, units: int) -> float:
    """Return the hazard of `units` copies of a block, given that of one."""
    rules = block.rules
    if rules.parallel:
        return hazard
    if units == rules.needed:
        return hazard * units
    if not block.is_standby:
        return hot_spares([hazard] * units, rules.needed)
    return standby(
        hazard,
        units,
        needed=rules.needed,
        waiting_ratio=rules.waiting_ratio or 0.0,
        switch_reliability=rules.switch_reliability,
    )


class Structure:
    """The hazard of a built design, or of any of its blocks, at any time."""

    def __init__(self, rater: Rater, build: Build, fittings: Iterable[RatedFitting]) -> None:
        self._design, self._rater, self._build = rater.design, rater, build
        design = self._design
        steady: defaultdict[str, list[float]] = defaultdict(list)
        self._varying: defaultdict[str, list[RatedFitting]] = defaultdict(list)
        for rated in fittings:
            if rated.is_constant:
                steady[rated.line.block].append(rated.line.quantity * rated.hazard(1.0))
            else:
                self._varying[rated.line.block].append(rated)
        steady[""] += [equipment_fit(design, build.measures) / FIT_PER_HOUR]
        self._per_hour = {block: fsum(rates) for block, rates in steady.items()}
        self._children = {name: design.children(name) for name in ("", *design.blocks)}
        for block in design.blocks.values():
            self._check_standby(block)

    def hazard(self, hours: float, block: str = "") -> float:
        """Return −ln P of a block with its spares; by default, of the whole design."""
        one = self.one_copy(hours, block)
        return spared(self._design.blocks[block], one, self._build.units[block]) if block else one

    def one_copy(self, hours: float, name: str) -> float:
        block = self._design.blocks.get(name)
        if block and block.figure:
            return block.figure.hazard(
                hours * self._rater.relief(name, self._build.measures).factor
            )
        members = [self.hazard(hours, child.name) for child in self._children[name]]
        if block and block.rules.parallel:
            rules = block.rules
            if not block.is_standby:
                return hot_spares(members, rules.needed)
            return standby_unlike(
                members,
                waiting_ratio=rules.waiting_ratio or 0.0,
                switch_reliability=rules.switch_reliability,
            )
        varying = [rated.line.quantity * rated.hazard(hours) for rated in self._varying[name]]
        return fsum([self._per_hour.get(name, 0.0) * hours, *varying, *members])

    def is_constant(self, name: str = "") -> bool:
        """Tell whether a block, with its spares, fails at a constant rate."""
        block = self._design.blocks.get(name)
        if block and (self._has_spares(block) or block.rules.parallel):
            return False
        return self._copy_is_constant(name)

    def _copy_is_constant(self, name: str) -> bool:
        block = self._design.blocks.get(name)
        if block and block.figure:
            return isinstance(block.figure, Exponential)
        return not self._varying[name] and all(
            self.is_constant(c.name) for c in self._children[name]
        )

    def _has_spares(self, block: Block) -> bool:
        return self._build.units[block.name] > block.rules.needed

    def _check_standby(self, block: Block) -> None:
        in_use = block.rules.parallel or self._has_spares(block) or block.rules.max_units
        if block.is_standby and in_use and not self._copy_is_constant(block.name):
            raise InputError(
                f"standby block '{block.name}' holds spares "
                "or lifetime laws, so its rate is not constant",
                block.place,
                'Use spares = "hot", or move them out of the block.',
            )


def equipment_fit(design: Design, measures: Iterable[str]) -> float:
    """Return what belongs to no line: switching on and off, and the measures' own failures."""
    return design.switching_fit + fsum(design.measures[name].fit for name in measures)
