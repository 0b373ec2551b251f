"""The lowest and highest voltage that each node can reach."""

from collections.abc import Collection, Iterable
from math import inf
from typing import NamedTuple

from .board import flood, islands
from .parts import DIODES, TRANSISTORS, Kind, Part
from .supplies import LOGIC_V, Supplies

_CONDUCTING = tuple(set(Kind) - {Kind.CAPACITOR, Kind.IC, Kind.CONNECTOR, Kind.CRYSTAL})
_PASSIVE = (Kind.RESISTOR, Kind.VARIABLE, Kind.INDUCTOR, Kind.OTHER, Kind.LED, *DIODES)
_PUMPS_UP_TO_V = 16.0


class Range(NamedTuple):
    low: float
    high: float

    @property
    def width(self) -> float:
        return self.high - self.low

    def apart(self, other: "Range") -> float:
        """Return the largest difference between this voltage and another."""
        return max(self.high - other.low, other.high - self.low)


ANY = Range(-inf, inf)
# The most that the standard lets a driver put on a loaded line, from either end of the cable.
_RS232 = Range(-15.0, 15.0)


def hull(ranges: Iterable[Range]) -> Range:
    """Return the range that holds all of these, and ground."""
    ends = [0.0, *(end for one in ranges for end in one)]
    return Range(min(ends), max(ends))


class Ranges:
    """A node stays between ground, the rails that it can reach, and the supplies of its ICs.

    Where it reaches an unknown supply, or nothing at all, it may be at any voltage.
    """

    def __init__(self, supplies: Supplies, undeclared: Collection[str]) -> None:
        self._supplies, self._board = supplies, supplies.board
        self.mains = self._mains()
        self._unknown = {*undeclared, *self.mains}
        self._spans = {part.ref: self._span(part) for part in self._board.of(Kind.IC)}
        self._pumping = self._pumps()
        self._ranges = {node: Range(supplies[node], supplies[node]) for node in supplies.rails}
        loose = [node for node in self._board.nets if node not in supplies]
        for group in islands(loose, lambda node: self._board.beyond(node, *_CONDUCTING)):
            reach = hull(one for node in group for one in self._reached(node))
            self._ranges |= dict.fromkeys(group, reach if reach.width else ANY)
        self._ranges |= dict.fromkeys(self._outside(loose), ANY)

    def __getitem__(self, node: str) -> Range:
        return self._ranges[node]

    def narrow(self, node: str, reach: Range) -> None:
        self._ranges[node] = reach

    def span(self, ic: Part) -> Range:
        """Return the range of an IC's supplies."""
        return self._spans[ic.ref]

    def driven(self, node: str) -> Range:
        """Return what the ICs on a node can drive it to. With logic on it, it is a logic line."""
        spans = [self.span(ic) for ic in self._board.on(node, Kind.IC)]
        return hull([span for span in spans if 0 < span.width <= LOGIC_V] or spans)

    def swing(self, node: str) -> Range:
        """Return a node's range with what a capacitor from a switch node adds to it."""
        reach, supplies = self[node], self._supplies
        coupled = [] if node in supplies else self._board.beyond(node, Kind.CAPACITOR)
        step = max((self[far].width for far in coupled if supplies.is_switched(far)), default=0.0)
        return Range(reach.low - step, reach.high + step)

    def is_settled(self, node: str) -> bool:
        """Tell whether a node does go to both ends of its range: the parts on it take it there."""
        supplies, board = self._supplies, self._board
        if node in supplies:
            return True
        if self.swing(node) != self[node] or board.on(node, Kind.ZENER):
            return False
        if supplies.is_switched(node) and board.on(node, Kind.INDUCTOR):
            return self[node] != ANY
        loads = board.beyond(node, Kind.RESISTOR)
        if len(loads) > 1 and not supplies.is_switched(node):
            return False
        near = [supplies[far] for far in board.beyond(node, *_CONDUCTING) if far in supplies]
        return bool(near) and (min(near), max(near)) == self[node]

    def _span(self, ic: Part) -> Range:
        supplies = self._supplies
        nodes = (*ic.ends, *supplies.converted(ic))
        if not self._unknown.isdisjoint(nodes):
            return ANY
        return hull(Range(supplies[node], supplies[node]) for node in nodes if node in supplies)

    def _reached(self, node: str) -> list[Range]:
        supplies, board = self._supplies, self._board
        if node in self._unknown or self._is_unclamped(node):
            return [ANY]
        rails = (far for far in board.beyond(node, *_CONDUCTING) if far in supplies)
        driven, ics = self.driven(node), board.on(node, Kind.IC)
        pumps = len(ics) == 1 and ics[0] in self._pumping
        if len(ics) == 1 and ics[0].says("rs232") and not (pumps and self.is_private(node)):
            driven = hull([driven, _RS232])
        elif pumps:
            driven = Range(driven.low - 2 * driven.width, driven.high + driven.width)
        return [driven, *(Range(supplies[far], supplies[far]) for far in rails)]

    def _is_unclamped(self, node: str) -> bool:
        """A winding that is switched off drives its node as far as it is let."""
        board = self._board
        if board.on(node, Kind.TRANSFORMER):
            return True
        coils = (part for part in board.on(node, Kind.OTHER) if part.says("coil"))
        is_wound = any(coils) or bool(board.on(node, Kind.INDUCTOR))
        is_cut_off = is_wound and len(board.channels(node)) == 1
        return is_cut_off and not board.on(node, Kind.IC, Kind.ARRAY, *DIODES)

    def _pumps(self) -> set[Part]:
        """Return the ICs that may double or invert a low supply: those with a flying capacitor."""
        board = self._board
        flying = (c for c in board.of(Kind.CAPACITOR) if all(map(self.is_private, c.ends)))
        owners = ({ic for end in c.ends for ic in board.on(end, Kind.IC)} for c in flying)
        ics = (own.pop() for own in owners if len(own) == 1)
        return {ic for ic in ics if self.span(ic).width <= _PUMPS_UP_TO_V}

    def is_private(self, node: str) -> bool:
        """Tell whether a node holds nothing but capacitors and the pins of one IC."""
        board = self._board
        return (
            node not in self._supplies
            and board.has_only(node, Kind.IC, Kind.CAPACITOR)
            and len(board.on(node, Kind.IC)) == 1
        )

    def _outside(self, loose: Iterable[str]) -> list[str]:
        """Return the nodes that a connector may drive and that nothing on the board holds."""
        supplies, board = self._supplies, self._board

        def is_free(node: str) -> bool:
            if node in supplies or board.on(node, Kind.IC, *TRANSISTORS):
                return False
            return not any(map(supplies.is_live, board.beyond(node, Kind.RESISTOR, Kind.ARRAY)))

        starts = (node for node in loose if board.on(node, Kind.CONNECTOR) and is_free(node))
        return flood(starts, lambda node: filter(is_free, board.beyond(node, *_PASSIVE)))

    def _mains(self) -> set[str]:
        supplies, board = self._supplies, self._board
        named = [node for node in board.nets if supplies.is_called(node, "mains")]
        pair = [n for n in board.nets if {"L", "N"} & set(board.names[n])]
        passing = (Kind.RESISTOR, Kind.VARIABLE, Kind.INDUCTOR, Kind.CAPACITOR, *DIODES)
        return set(
            flood(
                named + (pair if len(pair) > 1 else []),
                lambda node: (far for far in board.beyond(node, *passing) if far not in supplies),
            )
        )
