"""Recognise the parts whose exact make matters to the circuit."""

from collections import defaultdict
from collections.abc import Iterator

from .parts import TRANSISTORS, Kind, Part
from .ranges import Ranges
from .regulators import divider_at, is_regulator, passing_gain
from .supplies import POWER_INDUCTOR_H, Supplies

GATE = "a gate resistor"
SNUBBER = "part of a snubber"
RESERVOIR = "a regulator's input or output capacitor"
BARRIER = "a bridge between two grounds, or across an isolation barrier"
# These carry a current or a voltage that no steady solution shows.
PULSED = (GATE, SNUBBER)

_HAZARDOUS_V = 120.0
_GATE_OHMS, _SNUBBER_OHMS, _MATCHING_OHMS = 1000.0, 1000.0, 200.0
_TUNING_F, _TIMING_F, _BULK_F = 1.1e-9, 9e-8, 9e-7
_RESERVOIR_F, _MOST_SMALL = 4e-6, 3
_PASSIVES = (Kind.RESISTOR, Kind.SHUNT, Kind.CAPACITOR, Kind.INDUCTOR)

Found = Iterator[tuple[Part, str]]


def find_roles(supplies: Supplies, ranges: Ranges) -> dict[str, str]:
    """Return the role of each part that has one. The first rule to name a part decides."""
    roles: dict[str, str] = {}
    for rule in _RULES:
        for part, role in rule(supplies, ranges):
            roles.setdefault(part.ref, role)
    return roles


def _signals(supplies: Supplies, part: Part) -> list[str]:
    return [end for end in part.ends if end not in supplies]


def _safety(supplies: Supplies, ranges: Ranges) -> Found:
    board = supplies.board

    def is_earth(node: str) -> bool:
        if supplies.is_called(node, "ground") or supplies.is_called(node, "chassis"):
            return True
        # The shell of a connector, tied to ground by a capacitor or a large resistor.
        parts = [] if node in supplies else board.on(node, Kind.CAPACITOR, Kind.RESISTOR)
        is_tied = all(part.other(node) in supplies.grounds for part in parts)
        is_bare = board.has_only(node, Kind.CONNECTOR, Kind.CAPACITOR, Kind.RESISTOR)
        is_open = all(part.kind is Kind.CAPACITOR or (part.value or 0) >= 1e5 for part in parts)
        return bool(parts and is_tied and is_bare and is_open and board.on(node, Kind.CONNECTOR))

    for part in board.of(*_PASSIVES):
        if not ranges.mains.isdisjoint(part.ends):
            yield part, "a part on the mains"
        elif len(set(part.ends)) == 2 and all(map(is_earth, part.ends)):
            yield part, BARRIER
        elif any(abs(volts) >= _HAZARDOUS_V for volts in supplies.voltages(part)):
            yield part, "a part on a high-voltage rail"


def _power_stage(supplies: Supplies, _: Ranges) -> Found:
    board = supplies.board
    for part in board.of(Kind.SHUNT):
        yield part, "a current-sense resistor"

    def in_series(node: str) -> list[Part]:
        resistors = [] if node in supplies else board.on(node, Kind.RESISTOR)
        small = (part for part in resistors if (part.value or 0) <= _GATE_OHMS)
        return [part for part in small if part.other(node) not in supplies]

    for fet in board.of(Kind.FET):
        for part in in_series(fet.control):
            # Transistors in parallel have one each, and one more that they share.
            common = part.other(fet.control)
            shared = [] if board.on(common, Kind.IC) else in_series(common)
            yield from ((one, GATE) for one in (part, *shared))


def _damping(supplies: Supplies, _: Ranges) -> Found:
    """A small resistor in series with a capacitor, from a node that jumps."""
    board = supplies.board
    for part in board.of(Kind.RESISTOR):
        for node in _signals(supplies, part) if (part.value or 0) <= _SNUBBER_OHMS else ():
            pair = board.on(node)
            if len(pair) == 2 and board.on(node, Kind.CAPACITOR):
                ends = [one.other(node) for one in pair]
                if any(map(supplies.is_switched, ends)) and any(_is_pin(n, supplies) for n in ends):
                    yield from ((one, "part of a bootstrap supply") for one in pair)
                elif any(_is_chopped(end, supplies) for end in ends):
                    yield from ((one, SNUBBER) for one in pair)


def _pumping(supplies: Supplies, ranges: Ranges) -> Found:
    board = supplies.board
    for part in board.of(Kind.CAPACITOR):
        switched = [end for end in part.ends if supplies.is_switched(end)]
        if switched and part.other(switched[0]) in supplies:
            yield part, SNUBBER
        elif switched:
            is_boot = len(switched) == 1 and board.on(part.other(switched[0]), Kind.IC)
            yield part, "a bootstrap capacitor" if is_boot else "a flying capacitor"
        elif all(map(ranges.is_private, part.ends)) and (part.value or 0) > _TUNING_F:
            yield part, "a flying capacitor"


def _is_pin(node: str, supplies: Supplies) -> bool:
    is_steady = node in supplies or supplies.is_switched(node)
    return not is_steady and bool(supplies.board.on(node, Kind.IC))


def _is_chopped(node: str, supplies: Supplies) -> bool:
    breakers = (*TRANSISTORS, Kind.DIODE, Kind.TRANSFORMER, Kind.SWITCH, Kind.OTHER)
    parts = [] if node in supplies else supplies.board.on(node, *breakers)
    return supplies.is_switched(node) or any(node in part.ends for part in parts)


def _tuned(supplies: Supplies, _: Ranges) -> Found:
    board = supplies.board
    for crystal in board.of(Kind.CRYSTAL):
        for node in _signals(supplies, crystal):
            for part in board.on(node, *_PASSIVES):
                is_load = part.kind is Kind.CAPACITOR
                yield part, "a crystal's load capacitor" if is_load else "part of an oscillator"
    for node in board.nets:
        if node in supplies:
            continue
        ports = board.on(node, Kind.CONNECTOR, Kind.TRANSFORMER, Kind.OTHER)
        coils = [
            part for part in board.on(node, Kind.INDUCTOR) if (part.value or 1) < POWER_INDUCTOR_H
        ]
        is_port = any(part.technology == "coaxial" or part.says("radio") for part in ports)
        if is_port or supplies.is_called(node, "radio") or (coils and not board.channels(node)):
            for part in board.on(node, *_PASSIVES):
                if part.kind is not Kind.RESISTOR or (part.value or 0) <= _MATCHING_OHMS:
                    yield part, "part of an RF or matched line"


def _regulation(supplies: Supplies, _: Ranges) -> Found:
    board = supplies.board
    for ic in board.of(Kind.IC):
        regulates = is_regulator(ic, supplies)
        named = ic.nets_of("feedback")
        for tap in _signals(supplies, ic):
            top = (divider_at(tap, supplies) or ("",))[0]
            if top and (tap in named or (regulates and not named)):
                role = "part of a regulator's feedback divider"
            elif top and supplies.is_called(top, "reference"):
                role = "part of a reference divider"
            else:
                continue
            yield from ((part, role) for part in board.on(tap, Kind.RESISTOR))
            for part in board.on(tap, Kind.CAPACITOR) if regulates else ():
                yield part, "a compensation capacitor"
        if regulates or passing_gain(ic):
            yield from _reservoirs(ic, supplies)


def _reservoirs(ic: Part, supplies: Supplies) -> Found:
    """The layout is not known, so take the largest capacitors of each make on the IC's own nets."""
    board = supplies.board
    stage = [ic]
    for node in filter(supplies.is_switched, ic.ends):
        stage += board.on(node, Kind.INDUCTOR, Kind.DIODE, Kind.FET)
    nets = {net for part in stage for net in board.as_drawn[part.ref].ends}
    for node in {board.node_of[net] for net in nets} - supplies.grounds:
        bulk = [
            part
            for part in board.on(node, Kind.CAPACITOR)
            if (part.value or 0) >= _BULK_F and part.other(node) in supplies.grounds
        ]
        own = nets.intersection(board.nets[node])
        makes: dict[bool, list[Part]] = defaultdict(list)
        for part in [one for one in bulk if own & set(board.as_drawn[one.ref].ends)] or bulk:
            makes[part.says("polarised")].append(part)
        for parts in makes.values():
            largest_f = max(part.value or 0 for part in parts)
            largest = [part for part in parts if (part.value or 0) >= largest_f / 3]
            # Many small ones are the decoupling of the loads.
            if largest_f >= _RESERVOIR_F or len(largest) <= _MOST_SMALL:
                yield from ((part, RESERVOIR) for part in largest)


def _shaping(supplies: Supplies, ranges: Ranges) -> Found:
    """What is left of the capacitors on signals, but for those that only steady a line."""
    board = supplies.board
    for part in board.of(Kind.CAPACITOR):
        signals, farads = _signals(supplies, part), part.value or 0.0
        if len(set(signals)) == 2:
            yield part, "a coupling, filter or compensation capacitor"
        for node in signals:
            ics = board.on(node, Kind.IC)
            if any(ic.says("timer") or node in ic.nets_of("timing") for ic in ics) or any(
                fet.control == node for fet in board.of(Kind.FET)
            ):
                yield part, "a timing or compensation capacitor"
            elif supplies.is_called(node, "reset") or supplies.is_called(node, "supply"):
                continue
            elif farads >= _BULK_F and ranges.is_private(node):
                yield part, "the capacitor of a regulator inside an IC"
            elif farads < _TIMING_F and (ranges.is_private(node) or _compensates(node, supplies)):
                yield part, "a timing or compensation capacitor"
            elif farads < _TUNING_F or part.technology in ("film", "mica"):
                yield part, "a filter capacitor"


def _compensates(node: str, supplies: Supplies) -> bool:
    """Tell whether a node is on a regulator's pin, or one resistor away from it."""
    board = supplies.board
    near = [node, *(far for far in board.beyond(node, Kind.RESISTOR) if far not in supplies)]
    return any(is_regulator(ic, supplies) for one in near for ic in board.on(one, Kind.IC))


_RULES = (_safety, _power_stage, _damping, _pumping, _tuned, _regulation, _shaping)
