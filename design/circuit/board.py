"""A board as a graph. Nets that links join are one node, named after one of them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from .names import own_name
from .parts import TRANSISTORS, Kind, Part

# The least capacitance that steadies a supply, rather than filtering a signal or damping an edge.
DECOUPLING_F = 9e-9
# Parts in series are followed no further, so that a long ladder takes no great time.
LONGEST_STRING = 16


class Board:
    """`as_drawn` holds each part with its own nets; `parts` and `on` hold it with nodes."""

    def __init__(self, parts: Sequence[Part], nodes: Mapping[str, str]) -> None:
        self.node_of = nodes
        self.as_drawn = {part.ref: part for part in parts}
        self.parts = [part.moved(nodes) for part in parts]
        self.nets: dict[str, list[str]] = defaultdict(list)
        self.names: dict[str, list[str]] = defaultdict(list)
        for net, node in nodes.items():
            self.nets[node].append(net)
            self.names[node] += filter(None, [own_name(net)])
        self._namesakes = Counter(own_name(net).casefold() for net in nodes)
        self._on: dict[str, list[Part]] = defaultdict(list)
        for part in self.parts:
            touched = {pin.net for pin in part.pins}
            for node in touched if len(touched) > 1 or part.kind is Kind.CONNECTOR else ():
                self._on[node].append(part)

    def label(self, node: str) -> str:
        """Name a node as a declaration would. A made-up name changes, so a pin stands for it."""
        if name := own_name(node):
            return name if self._namesakes[name.casefold()] == 1 else node
        pins = (
            (part.kind is not Kind.CONNECTOR, len(part.pins), f"{part.ref}.{pin.number}")
            for part in self._on[node]
            for pin in part.pins
            if pin.net == node
        )
        return min(pins, default=(node,))[-1]

    def on(self, node: str, *kinds: Kind) -> list[Part]:
        """Return the parts that lead away from a node: all of them, or those of some kinds."""
        return [part for part in self._on[node] if not kinds or part.kind in kinds]

    def of(self, *kinds: Kind) -> list[Part]:
        return [part for part in self.parts if part.kind in kinds]

    def has_only(self, node: str, *kinds: Kind) -> bool:
        return all(part.kind in kinds for part in self._on[node])

    def channels(self, node: str) -> list[Part]:
        """Return the transistors that switch a node, without those that it controls."""
        return [part for part in self.on(node, *TRANSISTORS) if node in part.ends]

    def beyond(self, node: str, *kinds: Kind) -> list[str]:
        """Return the far ends of the parts of some kinds on a node."""
        parts = (part for part in self.on(node, *kinds) if node in part.ends)
        return [end for part in parts for end in part.ends if end != node]


def flood(starts: Iterable[str], neighbours: Callable[[str], Iterable[str]]) -> list[str]:
    """Return the nodes that can be reached, in the order found."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for node in found:
        for neighbour in neighbours(node):
            if neighbour not in seen:
                seen.add(neighbour)
                found.append(neighbour)
    return found


def islands(
    nodes: Iterable[str], neighbours: Callable[[str], Iterable[str]]
) -> Iterator[list[str]]:
    """Split nodes into the groups that hang together. Neighbours outside `nodes` join nothing."""
    left = dict.fromkeys(nodes)
    for start in list(left):
        if start in left:
            group = flood([start], lambda node: (n for n in neighbours(node) if n in left))
            for node in group:
                del left[node]
            yield group
