"""One schematic file, with what its wires join. A design may use it several times."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ....tables.errors import InputError, Place
from ....tables.text import read_text
from ...circuit import Pin
from .buses import is_bus
from .fields import pin_of, properties
from .geometry import Point, placed, point, wired
from .sexpr import Node, parse_sexpr

_LABELS = ("label", "hierarchical_label", "global_label")
_POWER_BY_VALUE = 20230221  # the format's version; before it, the pin's name names the net


@dataclass(frozen=True)
class LibraryPin:
    """Unit 0 and style 0 mean all of them. `functions` are the kinds of its alternative names."""

    pin: Pin
    unit: int
    style: int
    offset: Point
    is_hidden: bool
    functions: dict[str, str]


@dataclass(frozen=True)
class Contact:
    """A placed pin. `supply` is the global net that it makes, if it makes one."""

    pin: Pin
    wire: Hashable | None
    supply: str


class Sheet:
    def __init__(self, path: Path) -> None:
        self.path, self.file = path, str(path)
        self.root = root = parse_sexpr(read_text(path), Place(self.file))
        if root.tag != "kicad_sch":
            raise InputError("this is not a schematic of KiCad 6 or later", Place(self.file))
        version = root.said("version")
        self.version = int(version) if re.fullmatch("[0-9]{1,9}", version) else _POWER_BY_VALUE
        self.labels = list(root.all(*_LABELS))
        self.symbols = list(root.all("symbol"))
        self.sheets = list(root.all("sheet"))
        self._library = {one.word(): one for one in root.first("lib_symbols").all("symbol")}
        self._pins = {name: list(self._pins_of(one)) for name, one in self._library.items()}
        taps = {self._at(node) for node in (*self.labels, *root.all("junction"))}
        self._wires = wired(root.all("wire"), taps, self.file)
        self._buses = wired(root.all("bus"), taps, self.file)

    def wire_at(self, label: Node) -> Hashable:
        """Return what stands for the wire or bus under a label or a sheet's pin."""
        if is_bus(label.word()):
            return "bus", self._buses.root(self._at(label))
        return self._wires.root(self._at(label))

    def definition(self, symbol: Node) -> Node:
        name = symbol.said("lib_name") or symbol.said("lib_id")
        if name not in self._library:
            place, remedy = Place(self.file, symbol.line), "Update the symbols in KiCad, and save."
            raise InputError(f"the file lacks the pins of the symbol '{name}'", place, remedy)
        return self._library[name]

    def all_pins(self, symbol: Node) -> list[LibraryPin]:
        return self._pins[self.definition(symbol).word()]

    def contacts(self, symbol: Node, unit: str) -> Iterator[Contact]:
        style = symbol.said("convert") or symbol.said("body_style") or "1"
        shown = [
            one
            for one in self.all_pins(symbol)
            if str(one.unit) in ("0", unit) and str(one.style) in ("0", style)
        ]
        chosen = defaultdict(str, {pin.word(): pin.said("alternate") for pin in symbol.all("pin")})
        is_power = self.definition(symbol).find("power") is not None
        points = placed((one.offset for one in shown), symbol, self.file)
        for one, at in zip(shown, points, strict=True):
            pin, supply = one.pin, ""
            if (function := chosen[pin.number]) in one.functions:
                pin = replace(pin, name=function, kind=one.functions[function])
            if pin.kind == "power_in" and (is_power or one.is_hidden):
                by_value = is_power and self.version >= _POWER_BY_VALUE
                supply = properties(symbol).get("Value", "") if by_value else pin.name
            wire = None if pin.kind == "no_connect" else self._wires.root(at)
            yield Contact(pin, wire, supply)

    def _at(self, node: Node) -> Point:
        return point(node.find("at") or Node("at", node.line), self.file)

    def _pins_of(self, definition: Node) -> Iterator[LibraryPin]:
        for body in definition.all("symbol"):
            numbered = re.search(r"_([0-9]{1,4})_([0-9]{1,4})$", body.word())
            unit, style = map(int, numbered.groups()) if numbered else (0, 0)
            for pin in body.all("pin"):
                yield LibraryPin(
                    pin_of(pin.said("number"), "", pin.said("name"), pin.word()),
                    unit,
                    style,
                    self._at(pin),
                    "hide" in pin.words or pin.said("hide") == "yes",
                    {one.word(): one.word(1) for one in pin.all("alternate")},
                )
