"""A component as the circuit rules see it: its kind, its value and what each pin does."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from ...plugins.circuit import Component, Pin
from .facts import facts, pattern

# Below this a resistor drops next to nothing, and is there to measure a current.
SHUNT_BELOW_OHMS = 1.0
_IC_FROM_NETS = 4
_LONGEST_TEXT = 400


class Kind(StrEnum):
    RESISTOR = "resistor"
    VARIABLE = "variable"
    SHUNT = "shunt"
    LINK = "link"
    CAPACITOR = "capacitor"
    INDUCTOR = "inductor"
    DIODE = "diode"
    ZENER = "zener"
    CLAMP = "clamp"
    LED = "led"
    FET = "fet"
    BIPOLAR = "bipolar"
    SWITCH = "switch"
    TRANSFORMER = "transformer"
    CRYSTAL = "crystal"
    IC = "ic"
    CONNECTOR = "connector"
    # Several resistors, diodes or transistors in one package.
    ARRAY = "array"
    OTHER = "other"


TRANSISTORS = (Kind.FET, Kind.BIPOLAR)
DIODES = (Kind.DIODE, Kind.ZENER, Kind.CLAMP)
_TWO_ENDED = (Kind.RESISTOR, Kind.LINK, Kind.CAPACITOR, Kind.INDUCTOR, Kind.LED, *DIODES)


@dataclass(frozen=True)
class Identity:
    """What the BOM says that a component is. `text` holds its value, number and description."""

    family: str
    technology: str
    value: float | None
    text: str


@dataclass(frozen=True, eq=False)
class Part:
    """A fitted component.

    ends: the nets that its current can flow between; the anode first, if `is_directed`.
    control: the net of a transistor's gate or base.
    """

    ref: str
    kind: Kind
    technology: str
    value: float | None
    text: str
    pins: tuple[Pin, ...]
    ends: tuple[str, ...]
    control: str = ""
    is_directed: bool = False

    def other(self, end: str) -> str:
        return self.ends[-1] if end == self.ends[0] else self.ends[0]

    def says(self, key: str) -> bool:
        """Tell whether its text holds a pattern of the table [parts]."""
        return bool(pattern("parts", key).search(self.text))

    def nets_of(self, function: str | re.Pattern[str]) -> list[str]:
        """Return the nets on the pins whose names fit a pattern, or one of the table [pins]."""
        wanted = pattern("pins", function) if isinstance(function, str) else function
        if wanted not in self._nets_of:
            pins = (pin for pin in self.pins if any(map(wanted.fullmatch, (pin.name, pin.number))))
            self._nets_of[wanted] = list(dict.fromkeys(pin.net for pin in pins))
        return self._nets_of[wanted]

    @cached_property
    def _nets_of(self) -> dict[re.Pattern[str], list[str]]:
        """The answers so far: each of a large IC's nets asks about all of its pins."""
        return {}

    def moved(self, nodes: Mapping[str, str]) -> "Part":
        """Return the part with each net replaced by the node that it belongs to."""
        ends = tuple(nodes[net] for net in self.ends)
        return replace(
            self,
            pins=tuple(replace(pin, net=nodes[pin.net]) for pin in self.pins),
            ends=ends if len(ends) == 2 else tuple(dict.fromkeys(ends)),
            control=nodes.get(self.control, ""),
        )


def part_of(component: Component, identity: Identity) -> Part | None:
    """Return None for what takes no part in the circuit, such as a test point."""
    pins = tuple(pin for pin in component.pins if pin.net)
    nets = tuple(dict.fromkeys(pin.net for pin in pins))
    said = (identity.text, component.value, component.symbol, component.package, identity.family)
    text = " ".join(one[:_LONGEST_TEXT] for one in said)
    part = Part(component.ref, Kind.OTHER, identity.technology, identity.value, text, pins, nets)
    kind = _kind(part, identity.family)
    if kind is None or len(nets) < (1 if kind is Kind.CONNECTOR else 2):
        return None
    part = replace(part, kind=kind)
    if kind in TRANSISTORS:
        return _with_control(part, component.package)
    if kind in _TWO_ENDED and len(nets) > 2:
        is_array = kind in (Kind.RESISTOR, *DIODES)
        return replace(part, kind=Kind.ARRAY if is_array else Kind.OTHER)
    return _directed(part) if kind in (Kind.LED, *DIODES) else part


def _kind(part: Part, family: str) -> Kind | None:
    kinds = facts("kinds")
    name = kinds.get(f"{family}/{part.technology}") or kinds.get(family)
    kind = Kind(name) if name else None
    if part.says("tie") and len(part.ends) == 2 and kind is not Kind.SWITCH:
        return Kind.LINK
    if part.says("inert") and len(part.ends) <= (1 if kind else 3):
        return None
    if kind is Kind.RESISTOR:
        is_small = part.value is not None and part.value < SHUNT_BELOW_OHMS
        if part.value == 0:
            return Kind.LINK
        if is_small or (part.technology == "shunt" and part.value is None):
            return Kind.SHUNT
        return Kind.VARIABLE if part.value is None else kind
    if kinds.get(family) == Kind.INDUCTOR:
        # A bead has no inductance to state, and an inductor may have a ferrite core.
        is_bead = (kind is Kind.LINK or part.says("bead")) and part.value is None
        return Kind.LINK if is_bead else Kind.INDUCTOR
    return kind or (Kind.IC if len(part.ends) >= _IC_FROM_NETS else Kind.OTHER)


def _directed(part: Part) -> Part:
    """Only names tell a diode's ends apart: libraries number them both ways."""
    anodes, cathodes = part.nets_of("anode"), part.nets_of("cathode")
    if len(anodes) == len(cathodes) == 1 and anodes != cathodes:
        return replace(part, ends=(*anodes, *cathodes), is_directed=True)
    return part


def _with_control(part: Part, package: str) -> Part:
    """Where pins have no names, the gate or base is where the package usually has it."""
    numbers = {pin.number: pin.net for pin in part.pins}
    usual = "4" if "5" in numbers else "2" if re.search("to.?92", package, re.I) else "1"
    controls = part.nets_of("control") or [numbers.get(usual, "")]
    ends = tuple(net for net in part.ends if net not in controls)
    if len(controls) != 1 or len(ends) != 2 or not controls[0]:
        return replace(part, kind=Kind.ARRAY)
    return replace(part, ends=ends, control=controls[0])
