"""Join a schematic's wires by their labels, across its sheets, and name the nets as KiCad does."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...circuit import Pin
from .. import limits
from .buses import is_bus, members
from .joins import Joins

# Of a net's names, KiCad keeps a global one, else the one highest in the hierarchy.
_RANKS = ("global_label", "power", "label", "hierarchical_label")
_GLOBAL = _RANKS[:2]


class Scope(NamedTuple):
    """One use of a sheet: its uuids from the root down, and the path that prefixes its labels."""

    uuids: tuple[str, ...]
    prefix: str


class Nets:
    def __init__(self, file: str) -> None:
        self._file, self._joins, self._items = file, Joins(), 0
        self._names: list[tuple[Hashable, tuple[int, int, int], str]] = []
        self._bus_labels: list[tuple[Scope, Hashable, str, str]] = []

    def count(self, items: int) -> None:
        self._items += items
        limits.check(self._items, limits.SHEET_ITEMS, "items on its sheets", self._file)

    def label(self, scope: Scope, wire: Hashable, kind: str, text: str) -> None:
        """On one sheet, labels of every kind join by their text."""
        text = _escaped(text)
        self._joins.join((scope, wire), (scope, "label", text))
        if kind in _GLOBAL:
            self._joins.join((scope, wire), ("global", text))
        elif kind == "hierarchical_label":
            self._joins.join((scope, wire), (scope, "port", text))
        if is_bus(text):
            self._bus_labels.append((scope, wire, kind, text))
        else:
            self._name(scope, wire, kind, text)

    def sheet_pin(self, scope: Scope, wire: Hashable, inner: Scope, text: str) -> None:
        self._joins.join((scope, wire), (inner, "port", _escaped(text)))

    def pin(self, scope: Scope, wire: Hashable, ref: str, number: str) -> None:
        self._joins.join((scope, wire), ("pin", ref, number))

    def join_buses(self, aliases: Mapping[str, Sequence[str]]) -> None:
        """Each member of a bus acts as a label on the sheet where the bus is labelled."""
        labels = [(self._joins.root(one[:2]), *one) for one in self._bus_labels]
        for bus, scope, _, kind, text in labels:
            found = members(text, aliases, self._file)
            self.count(len(found))
            for key, name in found.items():
                wire = ("member", bus, key)
                self._joins.join((scope, wire), wire)
                self.label(scope, wire, kind if kind in _GLOBAL else "label", name)

    def _name(self, scope: Scope, wire: Hashable, kind: str, text: str) -> None:
        is_local = kind not in _GLOBAL
        rank = (is_local, is_local * len(scope.uuids), _RANKS.index(kind))
        self._names.append(((scope, wire), rank, scope.prefix + text if is_local else text))

    def named(
        self, pins: Sequence[tuple[str, str, Pin]], *, by_pin_name: bool
    ) -> dict[tuple[str, str], tuple[str, ...]]:
        """Return the names of each pin's net, the one that KiCad uses first.

        `pins` holds each pin with its designator and the letter of its unit.
        """
        ranked: dict[Hashable, list[tuple[tuple[int, ...], str]]] = defaultdict(list)
        for wire, rank, name in self._names:
            ranked[self._joins.root(wire)].append((rank, name))
        labelled = set(ranked)
        nets = {}
        for ref, letter, pin in pins:
            nets[ref, pin.number] = net = self._joins.root(("pin", ref, pin.number))
            if net not in labelled:
                ranked[net] += _made_up_names(ref, letter, pin, by_pin_name)
        names = {
            net: tuple(dict.fromkeys(name for _, name in sorted(found)))
            for net, found in ranked.items()
        }
        _keep_apart(names)
        return {pin: names[net] for pin, net in nets.items()}


def _escaped(text: str) -> str:
    return text.replace("/", "{slash}")


def _made_up_names(
    ref: str, letter: str, pin: Pin, by_pin_name: bool
) -> Iterator[tuple[tuple[int, ...], str]]:
    yield (1,), f"Net-({ref}-Pad{pin.number})"
    if pin.name not in ("", pin.number):
        name = f"Net-({ref}{letter}-{_escaped(pin.name)}"
        yield (0 if by_pin_name else 2,), f"{name})"
        yield (3,), f"{name}-Pad{pin.number})"


def _keep_apart(names: dict[Hashable, tuple[str, ...]]) -> None:
    """Two pins of a part may have one name, and so may two sheets. Their nets must not merge."""
    users: dict[str, int] = defaultdict(int)
    for name in (name for found in names.values() for name in found):
        users[name] += 1
    for at, (net, found) in enumerate(names.items()):
        names[net] = tuple(name for name in found if users[name] == 1) or (f"{found[0]}_{at}",)
