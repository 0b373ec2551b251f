"""The parts in a netlist, with its subcircuits opened out."""

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ....plugins.circuit import Component, Pin
from ....plugins.circuits import limits
from ....tables.errors import InputError
from ....tables.limits import NESTING
from ....tables.quantities import format_quantity
from .deck import Card, Deck
from .numbers import evaluate

Node = tuple[str, ...]  # the instances that it lies in, and its name
GROUND: Node = ("0",)

# By an element's first letter: its pins' names, the unit of its value, and what it is.
_KINDS = {
    "r": (("", ""), "Ω", "Resistor"),
    "c": (("", ""), "F", "Capacitor"),
    "l": (("", ""), "H", "Inductor"),
    "d": (("A", "K"), "", "Diode"),
    "q": (("C", "B", "E"), "", "Bipolar transistor"),
    "m": (("D", "G", "S"), "", "MOSFET"),
    "j": (("D", "G", "S"), "", "JFET"),
}
# Schematic editors put SPICE's letter before a designator that lacks it.
_PREFIXED = re.compile(r"(?:x(?=(?:[rcldqu]|ic)\d+$)|[mj](?=q\d+$))")
_CONTROLLED_SOURCES = "abefgh"


@dataclass(frozen=True)
class Device:
    """`path` is the instances that it lies in, and its name. `ohms` is a plain resistor's."""

    component: Component
    path: tuple[str, ...]
    nodes: tuple[Node, ...]
    card: Card
    ohms: float | None = None

    @property
    def letter(self) -> str:
        return self.path[-1][0]


@dataclass
class _Block:
    """The whole netlist, or a subcircuit with its `.subckt` card."""

    head: Card | None
    outer: "_Block | None"
    cards: list[Card] = field(default_factory=list[Card])
    inner: dict[str, "_Block"] = field(default_factory=dict[str, "_Block"])

    def find(self, name: str) -> "_Block | None":
        return self.inner.get(name) or (self.outer and self.outer.find(name))


@dataclass(frozen=True)
class _Instance:
    path: tuple[str, ...]
    ports: Mapping[str, Node]
    parameters: ChainMap[str, float | None]
    line: int = 0


def devices_of(deck: Deck) -> list[Device]:
    devices: dict[str, Device] = {}
    for device in _Opener(deck).open(_blocks(deck), _Instance((), {}, ChainMap())):
        ref = device.component.ref
        if devices.setdefault(ref, device) is not device:
            raise InputError(f"several parts have the name '{ref}'", device.card.place)
        limits.check(len(devices), limits.COMPONENTS, "parts", deck.path)
    return list(devices.values())


def designator(path: tuple[str, ...]) -> str:
    name = path[-1][1:] if _PREFIXED.match(path[-1]) else path[-1]
    return ".".join((*path[:-1], name)).upper()


def _blocks(deck: Deck) -> _Block:
    stack = [_Block(None, None)]
    for card in deck.cards:
        if card.name == ".subckt" and len(card.words) > 1:
            stack.append(_Block(card, stack[-1]))
            stack[-2].inner.setdefault(card.words[1].lower(), stack[-1])
            limits.check(len(stack), NESTING, "subcircuits inside each other", deck.path)
        elif card.name == ".ends" and len(stack) > 1:
            stack.pop()
        else:
            stack[-1].cards.append(card)
    if head := stack[-1].head:
        raise InputError("the subcircuit has no .ends", head.place)
    return stack[0]


def _positional(card: Card) -> list[str]:
    return [word for word in card.words[1:] if "=" not in word and word.lower() != "params:"]


def _assigned(card: Card) -> dict[str, str]:
    pairs = (word.lower().removeprefix("params:").partition("=") for word in card.words[1:])
    return {name: text for name, has_value, text in pairs if has_value}


class _Opener:
    def __init__(self, deck: Deck) -> None:
        self._path, self._visited = deck.path, 0
        declared = (card.words[1:] for card in deck.cards if card.name == ".global")
        self._global = {name.lower() for names in declared for name in names}

    def open(self, block: _Block, instance: _Instance) -> Iterator[Device]:
        limits.check(len(instance.path), NESTING, "subcircuits inside each other", self._path)
        for card in block.cards:
            self._count(card)
            if card.name == ".param":
                self._define(card, instance.parameters)
        for card in block.cards:
            if card.name.startswith(".if"):
                remedy = "Keep only the parts that are fitted."
                raise InputError("parts under .if cannot be told apart", card.place, remedy)
            if card.name[:1] in _KINDS:
                yield self._primitive(card, instance)
            elif card.name.startswith("x"):
                yield from self._subcircuit(card, block, instance)

    def _count(self, card: Card) -> None:
        self._visited += len(card.words)
        limits.check(self._visited, limits.SPICE_WORDS, "words in its subcircuits", self._path)

    @staticmethod
    def _define(card: Card, parameters: ChainMap[str, float | None]) -> None:
        # An expression without braces may hold spaces, so it runs up to the next name.
        _, *said = re.split(r" (\w+) ?=", card.text.lower())
        for name, text in zip(said[::2], said[1::2], strict=True):
            parameters[name] = evaluate(text.rstrip(", "), parameters)

    def _primitive(self, card: Card, instance: _Instance) -> Device:
        pins, unit, description = _KINDS[card.name[0]]
        words = _positional(card)
        nodes, rest = words[: len(pins)], words[len(pins) :]
        if len(nodes) < len(pins):
            raise InputError(f"{card.words[0]} needs {len(pins)} nodes", card.place)
        if not unit:
            # The model's name follows any substrate node, and precedes any area.
            named = [word for word in rest if not re.fullmatch(r"(?i)[\d.]+|off|\{.*", word)]
            return self._device(card, instance, nodes, pins, "".join(named[-1:]), description)
        texts = [*rest, _assigned(card).get(card.name[0], "")]
        values = (evaluate(text, instance.parameters) for text in texts)
        value = next((value for value in values if value is not None), None)
        shown = texts[0] if value is None else format_quantity(value, unit)
        ohms = evaluate(texts[0], {}) if unit == "Ω" and len(card.words) == 4 else None
        return self._device(card, instance, nodes, pins, shown, description, ohms)

    def _subcircuit(self, card: Card, outer: _Block, instance: _Instance) -> Iterator[Device]:
        if not _positional(card):
            raise InputError(f"{card.words[0]} names no subcircuit", card.place)
        *nodes, name = _positional(card)
        block = outer.find(name.lower())
        if not block or not block.head or self._is_one_part(card, block, block.head):
            yield self._device(card, instance, nodes, ("",) * len(nodes), name, "")
            return
        self._count(block.head)
        ports = [port.lower() for port in _positional(block.head)[1:]]
        if len(ports) != len(nodes):
            raise InputError(f"{name} has {len(ports)} pins, not {len(nodes)}", card.place)
        given = {key: evaluate(text, instance.parameters) for key, text in _assigned(card).items()}
        parameters = instance.parameters.new_child(given)
        for key, text in _assigned(block.head).items():
            given.setdefault(key, evaluate(text, parameters))
        joined = {port: self._node(node, instance) for port, node in zip(ports, nodes, strict=True)}
        inner = _Instance(
            (*instance.path, card.name), joined, parameters, self._line(card, instance)
        )
        yield from self.open(block, inner)

    def _is_one_part(self, card: Card, block: _Block, head: Card) -> bool:
        """The resistors in a maker's model of an op-amp are not parts. Two signs tell a model."""
        signs = (
            head.place.file != str(self._path),
            bool(_PREFIXED.match(card.name)),
            any(one.name[:1] in tuple(_CONTROLLED_SOURCES) for one in block.cards),
        )
        return sum(signs) >= 2

    def _line(self, card: Card, instance: _Instance) -> int:
        return (card.place.row or 0) if card.place.file == str(self._path) else instance.line

    def _node(self, written: str, instance: _Instance) -> Node:
        name = written.lower()
        if name in ("0", "gnd"):
            return GROUND
        if name in self._global or name.startswith("_24_g_"):  # LTspice's $G_, spelled out
            return (name,)
        return instance.ports.get(name, (*instance.path, name))

    def _device(
        self,
        card: Card,
        instance: _Instance,
        written: list[str],
        pins: tuple[str, ...],
        value: str,
        description: str,
        ohms: float | None = None,
    ) -> Device:
        path = (*instance.path, card.name)
        nodes = tuple(self._node(one, instance) for one in written)
        nets = ("GND" if node == GROUND else ".".join(node).upper() for node in nodes)
        component = Component(
            ref=designator(path),
            pins=tuple(
                Pin(str(number), net, name)
                for number, (net, name) in enumerate(zip(nets, pins, strict=True), 1)
            ),
            value=value,
            description=description,
            line=self._line(card, instance),
        )
        return Device(component, path, nodes, card, ohms)
