"""The rails found so far, and the questions that the rules ask about them."""

from collections.abc import Mapping

from .board import DECOUPLING_F, Board
from .claims import Rail
from .names import is_named
from .parts import Kind, Part

# The highest supply of ordinary logic.
LOGIC_V = 5.6
# Below this an inductor tunes or biases a radio stage, and stores no energy for a converter.
POWER_INDUCTOR_H = 4.5e-7
_USUAL_F = 1e-7


class Supplies:
    """`rails` is by node. `droppers` are the resistors that feed a rail an unknown current."""

    def __init__(self, board: Board, claims: Mapping[str, Rail]) -> None:
        self.board = board
        self.rails = {node: claims[node] for node in board.nets if node in claims}
        self.droppers: set[str] = set()
        self._capacitance_f: dict[str, float] = {}
        self._wound = {end for part in board.of(Kind.INDUCTOR) for end in part.ends}
        self.grounds = {node for node, rail in self.rails.items() if rail.voltage_v == 0}
        for part in board.of(Kind.CAPACITOR):
            for end in part.ends:
                if part.other(end) in self.grounds:
                    farads = _USUAL_F if part.value is None else part.value
                    self._capacitance_f[end] = self.capacitance_f(end) + farads

    def __contains__(self, node: str) -> bool:
        return node in self.rails

    def __getitem__(self, node: str) -> float:
        return self.rails[node].voltage_v

    def capacitance_f(self, node: str) -> float:
        """Return the capacitance from a node to ground."""
        return self._capacitance_f.get(node, 0.0)

    def is_decoupled(self, node: str) -> bool:
        return self.capacitance_f(node) >= DECOUPLING_F

    def is_live(self, node: str) -> bool:
        """Tell whether a node is a rail other than ground."""
        return node in self.rails and self[node] != 0

    def is_called(self, node: str, key: str) -> bool:
        return is_named(self.board.names[node], key)

    def voltages(self, part: Part) -> set[float]:
        return {self[node] for node in part.ends if node in self.rails}

    def is_switched(self, node: str) -> bool:
        """Tell whether a node is that of a converter or a bridge, which jumps between rails."""
        if node in self.rails or self.is_decoupled(node):
            return False
        board = self.board
        coils = board.on(node, Kind.INDUCTOR, Kind.TRANSFORMER)
        far = {part.other(node) for part in board.channels(node)}
        if (len(far) > 1 and any(end in self.rails for end in far)) or (coils and far):
            return True
        stores = any(
            one.kind is Kind.INDUCTOR and (one.value or 1) >= POWER_INDUCTOR_H for one in coils
        )
        return stores and bool(board.on(node, Kind.IC, Kind.DIODE))

    def converted(self, part: Part) -> list[str]:
        """Return the nodes beyond the inductors that an IC switches."""
        switched = (n for n in part.ends if n in self._wound and self.is_switched(n))
        return [far for node in switched for far in self.board.beyond(node, Kind.INDUCTOR)]
