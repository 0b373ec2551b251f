"""The choices that reach beyond one line: measures, and the copies of a block."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import prod

import numpy as np

from ...design.model import Block, Build, Design
from ...prediction.structure import spared
from ...tables.errors import InputError
from ..problem import Bundle, Ints, Switch

MOST_SCENARIOS = 256


@dataclass(frozen=True)
class Scenario:
    """A state for some of the switches, with the others as built."""

    states: dict[int, int]
    measures: frozenset[str]
    units: dict[str, int]


class Board:
    """Numbers the switches and bundles of a design."""

    def __init__(self, design: Design) -> None:
        self._design, self._built = design, design.as_built
        self._measures = [name for name, measure in design.measures.items() if not measure.fitted]
        free = [block for block in design.blocks.values() if not self.held_by(block.parent)]
        self._counts = {
            block.name: list(range(block.rules.needed, block.rules.max_units + 1))
            for block in free
            if block.rules.max_units and not any(b.rules.lock for b in design.around(block.name))
        }
        self._switch_of_block = {
            name: len(self._measures) + i for i, name in enumerate(self._counts)
        }
        spare = [
            block.name for block in free if block.name in self._counts or block.rules.units > 1
        ]
        self._bundle_of_block = {name: index for index, name in enumerate(spare)}

    def held_by(self, block: str) -> Block | None:
        """Return the outermost block around whose hazard is no sum of its lines' hazards."""
        opaque = [b for b in self._design.around(block) if b.figure or b.rules.parallel]
        return opaque[-1] if opaque else None

    def in_standby(self, block: str) -> bool:
        return any(
            b.is_standby and b.name in self._bundle_of_block for b in self._design.around(block)
        )

    def bundle(self, block: str) -> int | None:
        numbers = (self._bundle_of_block.get(outer.name) for outer in self._design.around(block))
        return next((number for number in numbers if number is not None), None)

    def refuse_free_copies(self, block: str, unpriced: str) -> None:
        """Refuse to choose the copies of a block that holds something with no price."""
        for outer in self._design.around(block):
            if len(self._counts.get(outer.name, ())) > 1:
                raise InputError(
                    f"spares of block '{outer.name}' cannot be chosen: {unpriced} has no price",
                    outer.place,
                    "Give it a price (a block's is `cost`), or remove max_units.",
                )

    def scenarios(self, block: str, measures: Iterable[str]) -> list[Scenario]:
        """Return every combination of these measures and of the copies of the blocks around."""
        numbers = [self._measures.index(name) for name in measures if name in self._measures]
        numbers += [
            self._switch_of_block[b.name]
            for b in self._design.around(block)
            if b.name in self._counts
        ]
        sizes = [2] * len(self._measures) + [len(counts) for counts in self._counts.values()]
        if prod(sizes[number] for number in numbers) > MOST_SCENARIOS:
            raise InputError(
                f"the measures and spares around {block or 'the board'} "
                f"combine in more than {MOST_SCENARIOS} ways",
                remedy="Offer fewer, or tie each measure to its block.",
            )
        choices = product(*(range(sizes[number]) for number in numbers))
        return [self.scenario(dict(zip(numbers, states, strict=True))) for states in choices]

    def scenario(self, states: dict[int, int]) -> Scenario:
        bought = {name for number, name in enumerate(self._measures) if states.get(number)}
        units = dict(self._built.units)
        for name, number in self._switch_of_block.items():
            if number in states:
                units[name] = self._counts[name][states[number]]
        return Scenario(states, self._built.measures | bought, units)

    def build(self, scenario: Scenario) -> Build:
        return Build(self._built.fittings, scenario.measures, scenario.units)

    def switches(self, caps: Sequence[str]) -> tuple[Switch, ...]:
        """Return the switches. What a state costs is left to the slots that need that state."""
        changes = [np.array([0, 1]) for _ in self._measures]
        changes += [
            np.array(counts) != self._built.units[name] for name, counts in self._counts.items()
        ]
        return tuple(
            Switch(
                name=name,
                cost=np.zeros(len(changed)),
                usage=np.outer(changed, [cap == "max_changes" for cap in caps]).astype(np.float64),
                changed=changed.astype(np.int64),
            )
            for name, changed in zip([*self._measures, *self._counts], changes, strict=True)
        )

    def bundles(self) -> tuple[Bundle, ...]:
        blocks = [self._design.blocks[name] for name in self._bundle_of_block]
        for block in blocks:
            if block.name in self._counts and self.in_standby(block.parent):
                raise InputError(
                    f"block '{block.name}' cannot take spares inside a standby block",
                    block.place,
                    "Remove its max_units, or make the outer spares hot.",
                )
        return tuple(
            Bundle(
                name=block.name,
                curves=tuple(
                    partial(spared, block, units=units)
                    for units in self._counts.get(block.name, [block.rules.units])
                ),
                switch=self._switch_of_block.get(block.name),
                parent=self.bundle(block.parent),
            )
            for block in blocks
        )


def needs_of(scenarios: Sequence[Scenario]) -> dict[int, Ints]:
    """Return the state of each switch that options in these scenarios need."""
    return {
        number: np.array([scenario.states[number] for scenario in scenarios], dtype=np.int64)
        for number in scenarios[0].states
    }
