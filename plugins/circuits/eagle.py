"""Schematics and boards of Eagle 6 and later, and of Fusion's electronics, which are XML."""

import re
from collections import defaultdict
from collections.abc import Iterator
from html import unescape
from pathlib import Path
from xml.etree.ElementTree import Element

from ...tables.errors import InputError, Place
from ...tables.limits import MARKUP_BYTES
from ...tables.markup import parse_xml
from ...tables.notices import some_of
from ...tables.text import read_text
from ..circuit import Circuit, Component, Pin
from . import limits
from .assembly import assemble, lines_of, with_symbols

_KINDS = {
    "pas": "passive", "in": "input", "out": "output", "io": "bidirectional", "pwr": "power_in",
    "sup": "power_out", "oc": "open_collector", "hiz": "tri_state", "nc": "no_connect",
}  # fmt: skip
_DRAWN_ONLY = ("NAME", "VALUE", "SPICEPREFIX", "SPICEMODEL", "SPICEEXTRA", "POPULARITY")


def read(path: Path, *, alone: bool = False) -> Circuit:
    text, place = read_text(path, MARKUP_BYTES), Place(str(path))
    root = parse_xml(text, place)
    if (design := root.find("drawing/schematic")) is not None:
        components = list(_Schematic(design, path).components(lines_of(r"<part\s", text)))
    elif (design := root.find("drawing/board")) is not None:
        components = list(_placed(design, lines_of(r"<element\s", text), path))
    else:
        raise InputError("this Eagle file is not a schematic or a board", place)
    circuit = assemble(components, [path], warnings=_of_variants(design, path))
    if alone or design.tag == "schematic":
        return circuit
    schematic = path.with_suffix(".fsch" if path.suffix == ".fbrd" else ".sch")
    return with_symbols(circuit, schematic, lambda other: read(other, alone=True))


def _of_variants(design: Element, path: Path) -> list[str]:
    names = [one.get("name", "") for one in design.iterfind("variantdefs/variantdef")]
    text = f"{path}: the default assembly is read, not its variants ({some_of(names)})"
    return [text] if names else []


def _named(parent: Element, path: str) -> dict[str, Element]:
    return {one.get("name", ""): one for one in parent.iterfind(path)}


def _attributes(*owners: Element) -> dict[str, str]:
    """Return the filled attributes; a later owner overrides an earlier one."""
    found = {
        one.get("name", ""): one.get("value", "").strip()
        for owner in owners
        for one in owner.iterfind("attribute[@value]")
    }
    return {name: text for name, text in found.items() if text and name not in _DRAWN_ONLY}


def _library_key(one: Element) -> tuple[str, str]:
    """Managed libraries may share a name."""
    if one.tag == "library":
        return one.get("name", ""), one.get("urn", "")
    return one.get("library", ""), one.get("library_urn", "")


def _pads(design: Element) -> dict[tuple[str, str, str], list[Pin]]:
    """Return the pads of each package. Frames, logos and supply symbols have none."""
    return {
        (*_library_key(library), name): [
            Pin(pad.get("name", ""), "") for pad in package if pad.tag in ("pad", "smd")
        ]
        for library in design.iterfind("libraries/library")
        for name, package in _named(library, "packages/package").items()
    }


def _placed(board: Element, lines: Iterator[int], path: Path) -> Iterator[Component]:
    pads = _pads(board)
    joined: dict[str, list[Pin]] = defaultdict(list)
    for signal in board.iterfind("signals/signal"):
        for contact in signal.iterfind("contactref"):
            pin = Pin(contact.get("pad", ""), signal.get("name", ""))
            joined[contact.get("element", "")].append(pin)
    count = 0
    for element in board.iterfind("elements/element"):
        ref, package = element.get("name", ""), element.get("package", "")
        pins = (*joined[ref], *pads.get((*_library_key(element), package), ()))
        count += len(pins)
        limits.check(count, 2 * limits.PINS, "pins", path)
        one = Component(
            ref=ref,
            pins=pins,
            value=element.get("value", "").strip(),
            package=package,
            fields=_attributes(element),
            fitted=element.get("populate") != "no",
            line=next(lines),
        )
        if pins:
            yield one


class _Schematic:
    def __init__(self, design: Element, path: Path) -> None:
        self._design, self._path, self._pads = design, path, _pads(design)
        libraries = [(_library_key(one), one) for one in design.iterfind("libraries/library")]
        self._sets = {key: _named(one, "devicesets/deviceset") for key, one in libraries}
        self._kinds = {
            (key, symbol, name): _KINDS.get(pin.get("direction", "io"), "")
            for key, library in libraries
            for symbol, drawn in _named(library, "symbols/symbol").items()
            for name, pin in _named(drawn, "pin").items()
        }
        self._nets = {
            (pin.get("part"), pin.get("gate"), pin.get("pin")): net.get("name", "")
            for net in design.iterfind("sheets/sheet/nets/net")
            for pin in net.iterfind("segment/pinref")
        }
        instances = design.iterfind("sheets/sheet/instances/instance")
        self._drawn = {(one.get("part"), one.get("gate")) for one in instances}
        self._work = 0

    def components(self, lines: Iterator[int]) -> Iterator[Component]:
        if self._design.find("sheets/sheet/moduleinsts/moduleinst") is not None:
            problem = "an Eagle schematic with modules is not read"
            raise InputError(problem, Place(str(self._path)), "Give its board (.brd).")
        own = set(self._design.iterfind("parts/part"))  # Unused modules have parts too.
        for part, line in zip(self._design.iter("part"), lines, strict=False):
            if part in own and (one := self._component(part, line)):
                yield one

    def _component(self, part: Element, line: int) -> Component | None:
        ref, family = part.get("name", ""), part.get("deviceset", "")
        variant, technology = part.get("device", ""), part.get("technology", "")
        device_set = self._sets.get(_library_key(part), {}).get(family, Element(""))
        devices = _named(device_set, "devices/device")
        if variant not in devices:
            place = Place(str(self._path), line)
            raise InputError(f"the file lacks the device of {ref}", place, "Give its board (.brd).")
        device = devices[variant]
        package = device.get("package", "")
        pads = self._pads.get((*_library_key(part), package), ())
        pins = (*self._pins(part, device_set, device), *pads)
        self._work += len(devices) + len(pins)
        limits.check(self._work, limits.SHEET_ITEMS, "items on its sheets", self._path)
        if not pins:
            return None
        made = _named(device, "technologies/technology").get(technology, Element(""))
        name = _filled(_filled(family, "*", technology), "?", variant)
        return Component(
            ref=ref,
            pins=pins,
            value=part.get("value", "" if device_set.get("uservalue") == "yes" else name).strip(),
            package=package,
            description=_first_line(device_set.findtext("description", "")),
            symbol=name,
            fields=_attributes(made, part),
            line=line,
        )

    def _pins(self, part: Element, device_set: Element, device: Element) -> Iterator[Pin]:
        ref, gates = part.get("name"), _named(device_set, "gates/gate")
        for connect in device.iterfind("connects/connect"):
            gate, pin = connect.get("gate", ""), connect.get("pin", "")
            symbol = gates.get(gate, connect).get("symbol", "")
            kind, name = self._kinds.get((_library_key(part), symbol, pin), ""), pin.split("@")[0]
            # The supply pins of a gate that is not drawn join the nets of their names.
            implied = name if kind == "power_in" and (ref, gate) not in self._drawn else ""
            for pad in connect.get("pad", "").split():
                yield Pin(pad, self._nets.get((ref, gate, pin), implied), name, kind)


def _filled(name: str, mark: str, text: str) -> str:
    return name.replace(mark, text, 1) if mark in name else name + text


def _first_line(markup: str) -> str:
    """A library's description is a page of HTML that starts with a title."""
    text = re.sub(r"(?i)<(?:p|br|/h\d)\b[^<>]*>", "\n", markup[:2000])
    return unescape(re.sub(r"<[^<>]*>", "", text)).strip().split("\n")[0].strip()
