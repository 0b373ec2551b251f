"""Solve the resistor networks whose ends are known."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .board import islands
from .parts import DIODES, Kind
from .ranges import ANY, Range, Ranges
from .supplies import Supplies

_MOST_NODES = 60
_DRIVING_PINS = ("output", "open_collector", "open_emitter", "tri_state", "power_out")
_LISTENING = (Kind.RESISTOR, Kind.CAPACITOR, Kind.IC, Kind.CONNECTOR, Kind.FET)
_CLAMP_MARGIN_V = 0.5
_NOTHING = 1e-9

Shares = Mapping[str, float]


@dataclass(frozen=True)
class Solved:
    """A node's voltage, as shares of those of its network's ends. Exact if the ends are."""

    shares: Shares
    is_exact: bool
    is_steady: bool


class Networks:
    """Pins on a divider are taken to draw no current, unless the file says that they drive."""

    def __init__(self, supplies: Supplies, ranges: Ranges) -> None:
        self._supplies, self._board, self._ranges = supplies, supplies.board, ranges
        self.solved: dict[str, Solved] = {}
        board = self._board
        free = [node for node in board.nets if node not in supplies and self._listens(node)]
        for group in islands(free, lambda node: board.beyond(node, Kind.RESISTOR)):
            if len(group) <= _MOST_NODES:
                self.solved |= self._solve(group)
        for node, solved in self.solved.items():
            ranges.narrow(node, self._reach(solved.shares))

    def across(self, one: str, other: str) -> float:
        """Return the largest voltage between two nodes, where their networks may share ends."""
        shares: dict[str, float] = defaultdict(float)
        for node, sign in ((one, 1), (other, -1)):
            own = self.solved[node].shares if node in self.solved else {node: 1.0}
            for end, share in own.items():
                shares[end] += sign * share
        return max(map(abs, self._reach(shares)))

    def _reach(self, shares: Shares) -> Range:
        ends = [
            sorted(share * volts for volts in self._ranges[end])
            for end, share in shares.items()
            if abs(share) > _NOTHING
        ]
        return Range(sum(low for low, _ in ends), sum(high for _, high in ends))

    def _listens(self, node: str) -> bool:
        board = self._board
        ics = board.on(node, Kind.IC)
        if any(pin.net == node and pin.kind in _DRIVING_PINS for ic in ics for pin in ic.pins):
            return False
        # Diodes on an IC's input are there to protect it, and do not conduct.
        guards = (*DIODES, Kind.ARRAY) if ics else ()
        for part in board.on(node, *guards) if guards else ():
            if part.kind is Kind.ARRAY and part.value is not None:
                return False
            if any(end != node and end not in self._supplies for end in part.ends):
                return False
        is_quiet = board.has_only(node, *_LISTENING, *guards) and not board.channels(node)
        return is_quiet and bool(board.on(node, Kind.RESISTOR))

    def _solve(self, group: Sequence[str]) -> dict[str, Solved]:
        board, supplies, ranges = self._board, self._supplies, self._ranges
        near = (far for node in group for far in board.beyond(node, Kind.RESISTOR))
        ends = [end for end in dict.fromkeys(near) if end not in group]
        moving = [end for end in ends if end not in supplies]
        taps = [node for node in group if board.on(node, Kind.IC, Kind.CONNECTOR)]
        if not ends or any(ranges[end] == ANY for end in ends):
            return {}
        if taps and not self._is_divider(taps, ends, moving):
            return {}
        shares = self._shares(group)
        if any(self._is_clamped(tap, self._reach(shares[tap])) for tap in taps):
            return {}
        is_exact = all(map(ranges.is_settled, moving))
        return {node: Solved(shares[node], is_exact, not moving) for node in group}

    def _is_divider(self, taps: Sequence[str], ends: Sequence[str], moving: Sequence[str]) -> bool:
        """Tell a network that its pins measure from one that they may drive."""
        board, ranges = self._board, self._ranges
        if len({ranges[end] for end in ends}) < 2:
            return False
        leaves = [tap for tap in taps if len(board.on(tap, Kind.RESISTOR)) == 1]
        if any(board.on(tap, Kind.CONNECTOR) for tap in (taps if len(taps) > 1 else leaves)):
            return False
        # An amplifier's output, fed back to its input.
        for leaf in leaves:
            if any(set(ic.ends) & set(taps) - {leaf} for ic in board.on(leaf, Kind.IC)):
                return False
        highest_v = max(ranges.driven(tap).high for tap in taps)
        return all(
            (board.channels(end) or board.on(end, Kind.SWITCH, Kind.INDUCTOR))
            and ranges[end].high > highest_v > 0
            for end in moving
        )

    def _is_clamped(self, tap: str, reach: Range) -> bool:
        limits = [part.value for part in self._board.on(tap, Kind.ZENER) if part.value]
        if self._board.on(tap, *DIODES, Kind.ARRAY):
            limits.append(self._ranges.driven(tap).high + _CLAMP_MARGIN_V)
        return any(reach.high > limit for limit in limits)

    def _shares(self, group: Sequence[str]) -> dict[str, Shares]:
        """Each node is the mean of its neighbours, weighted by conductance. Eliminate in turn."""
        rows: dict[str, dict[str, float]] = {node: defaultdict(float) for node in group}
        for node, row in rows.items():
            for part in self._board.on(node, Kind.RESISTOR):
                row[part.other(node)] += 1 / (part.value or 1.0)
        for node, row in rows.items():
            row.pop(node, None)
            total = sum(row.values())
            for far in row:
                row[far] /= total
            for other in rows.values():
                weight = other.pop(node, 0.0)
                for far, share in row.items() if weight else ():
                    other[far] += weight * share
        return dict(rows)
