"""The rules that give a part its stress. The first that applies to a part decides."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from math import inf

from ...plugins.parts import CURRENT, POWER, VOLTAGE
from ..file.layers import StressSource
from ..stress import Finding
from .board import LONGEST_STRING
from .facts import facts
from .networks import Networks
from .parts import DIODES, TRANSISTORS, Kind, Part
from .ranges import Range, Ranges, hull
from .roles import BARRIER, PULSED
from .supplies import LOGIC_V, Supplies

# A smaller resistor terminates or feeds a line, and is not meant to take the whole supply.
_PULL_FROM_OHMS = 1000.0
_NEGLIGIBLE_V = 1e-6
_AT_MOST = "the most that its nets can be apart"


@dataclass(frozen=True)
class Scene:
    supplies: Supplies
    ranges: Ranges
    networks: Networks
    roles: Mapping[str, str]


def find_stress(part: Part, scene: Scene) -> Finding:
    found = (rule(part, scene) for kinds, rule in _RULES if part.kind in kinds)
    return next(filter(None, found), _unknown("the connections do not tell"))


def _unknown(reason: str) -> Finding:
    return Finding(StressSource.ASSUMED, reason)


def _finding(part: Part, volts: float, reason: str, *, exact: bool) -> Finding:
    if volts == inf:
        return _unknown("it reaches a voltage that is not known")
    stresses = {VOLTAGE: volts}
    if part.kind is Kind.RESISTOR and part.value:
        stresses |= {POWER: volts * volts / part.value, CURRENT: volts / part.value}
    source = StressSource.CIRCUIT if exact else StressSource.BOUND
    return Finding(source, reason, {name: float(f"{x:.6g}") for name, x in stresses.items()})


def _link(part: Part, _: Scene) -> Finding | None:
    if part.value == 0:
        return Finding(StressSource.CIRCUIT, "a link of 0 Ω", {VOLTAGE: 0.0, POWER: 0.0})
    return None


def _set_by_load(part: Part, scene: Scene) -> Finding | None:
    if part.kind is Kind.SHUNT or part.ref in scene.supplies.droppers:
        return _unknown("it depends on the load current")
    if scene.roles.get(part.ref) == BARRIER:
        return _unknown("it depends on the voltage between two grounds")
    return None


def _between_rails(part: Part, scene: Scene) -> Finding | None:
    supplies = scene.supplies
    if not all(end in supplies for end in part.ends):
        return None
    other, one = sorted(part.ends, key=supplies.__getitem__)
    volts = supplies[one] - supplies[other]
    is_series = supplies[one] * supplies[other] > 0
    if part.kind in (*DIODES, *TRANSISTORS) and is_series:
        highest_v = max(abs(supplies[one]), abs(supplies[other]))
        return _finding(part, highest_v, "in a supply, with one side off", exact=False)
    if volts < _NEGLIGIBLE_V:
        return _unknown("both ends are at one voltage, so it depends on the load")
    # A small resistor between two supplies drops what its load draws, whatever their names say.
    exact = not (is_series and part.kind is Kind.RESISTOR and (part.value or 0) < _PULL_FROM_OHMS)
    reason = f"between {supplies.board.label(one)} and {supplies.board.label(other)}"
    return _finding(part, volts, reason, exact=exact)


def _in_series_with_led(part: Part, scene: Scene) -> Finding | None:
    """A resistor and its LEDs share what is across the whole string."""
    string, ends, anodes = _string(part, scene.supplies)
    leds = [one for one in string if one.kind is Kind.LED]
    ohms = sum(one.value or 0.0 for one in string if one.kind is Kind.RESISTOR)
    if not leds or not ohms:
        return None
    volts, exact = _drive(ends, scene)
    for anode in anodes:
        forward_v = scene.ranges[ends[anode]].high - scene.ranges[ends[1 - anode]].low
        if forward_v <= 0 or len(anodes) > 1:
            return _unknown("it is connected backwards, so never lit") if part in leds else None
        if forward_v < volts:
            volts, exact = forward_v, False
    drops = [_led_drop(led) for led in leds]
    left_v = volts - sum(drop_v for drop_v, _ in drops)
    if left_v <= 0 or left_v == inf:
        return None
    # With little left over, a tenth of a volt in the LED changes the current by much.
    exact = exact and all(known for _, known in drops) and left_v >= 1
    if part.kind is Kind.RESISTOR:
        reason = f"in series with {leds[0].ref}, lit"
        return _finding(part, left_v * (part.value or 0) / ohms, reason, exact=exact)
    source = StressSource.CIRCUIT if exact else StressSource.BOUND
    return Finding(source, "lit through its resistor", {CURRENT: float(f"{left_v / ohms:.6g}")})


def _string(part: Part, supplies: Supplies) -> tuple[list[Part], list[str], set[int]]:
    """Return the resistors and LEDs in series with a part, and the two ends of that string.

    The set says which of the ends, 0 or 1, the anodes are known to face.
    """
    string, ends, board = [part], list[str](), supplies.board
    anodes = {0} if part.is_directed else set[int]()
    for side, start in enumerate(part.ends):
        node = start
        while node not in supplies and len(board.on(node)) == 2 and len(string) < LONGEST_STRING:
            onward = [one for one in board.on(node, Kind.RESISTOR, Kind.LED) if one not in string]
            if not onward:
                break
            string.append(onward[0])
            node = onward[0].other(node)
            if onward[0].is_directed:
                anodes.add(side if onward[0].ends[0] == node else 1 - side)
        ends.append(node)
    return string, ends, anodes


def _drive(ends: list[str], scene: Scene) -> tuple[float, bool]:
    """Return the most that stands across a load that is switched on, and whether it gets there."""
    supplies, ranges, board = scene.supplies, scene.ranges, scene.supplies.board
    rail, far = sorted(ends, key=lambda end: end not in supplies)
    if rail not in supplies or far in supplies:
        return ranges[rail].apart(ranges[far]), rail in supplies
    if switches := board.channels(far) or board.on(far, Kind.SWITCH):
        sources = [switch.other(far) for switch in switches]
        if all(source in supplies for source in sources):
            return max(abs(supplies[source] - supplies[rail]) for source in sources), True
    elif ics := board.on(far, Kind.IC):
        driven = ranges.driven(far)
        if supplies[rail] > 0:
            return supplies[rail] - (0.0 if driven.low == -inf else driven.low), driven.low == 0
        return driven.apart(ranges[rail]), all(len(supplies.voltages(ic)) == 2 for ic in ics)
    return ranges[rail].apart(ranges[far]), False


def _led_drop(led: Part) -> tuple[float, bool]:
    for section, is_known in (("led_drops_v", True), ("least_led_drops_v", False)):
        for colour, drop_v in facts(section).items():
            if re.search(rf"(?<![a-z])({colour})(?![a-z])", led.text, re.IGNORECASE):
                return drop_v, is_known
    return facts("drops_v")["led"], False


def _in_network(part: Part, scene: Scene) -> Finding | None:
    solved = [scene.networks.solved[end] for end in part.ends if end in scene.networks.solved]
    if not solved or scene.roles.get(part.ref) in PULSED:
        return None
    volts = scene.networks.across(*part.ends)
    if volts < _NEGLIGIBLE_V:
        return None
    if part.kind is Kind.RESISTOR:
        # A small resistor on a moving node mostly charges capacitance.
        if not solved[0].is_steady and (part.value or 0) < _PULL_FROM_OHMS:
            return None
    elif len(solved) + sum(end in scene.supplies for end in part.ends) < 2:
        return None
    exact = all(one.is_exact for one in solved)
    return _finding(part, volts, "in a divider" if exact else _AT_MOST, exact=exact)


def _pulled_up(part: Part, scene: Scene) -> Finding | None:
    """A pull-up takes its rail while the line is low, and the line's capacitor while it is high."""
    supplies, board = scene.supplies, scene.supplies.board
    rail, line = sorted(part.ends, key=lambda end: end not in supplies)
    if rail not in supplies or line in supplies:
        return None
    resistors = board.on(line, Kind.RESISTOR)
    pulls = [one for one in resistors if one.other(line) in supplies]
    if len(pulls) != 1 or (pulls[0].value or 0) < _PULL_FROM_OHMS:
        return None
    volts = supplies[pulls[0].other(line)]
    if volts <= 0 or scene.ranges[line].low not in (0, -inf) or scene.ranges.mains & {line}:
        return None
    sinks = (*board.channels(line), *board.on(line, Kind.SWITCH))
    is_grounded = any(sink.other(line) in supplies.grounds for sink in sinks)
    is_logic = volts <= LOGIC_V and any(
        len(supplies.voltages(ic)) > 1 and not ic.says("timer") for ic in board.on(line, Kind.IC)
    )
    is_analogue = board.on(line, Kind.VARIABLE, Kind.LED, Kind.ZENER, Kind.INDUCTOR) or any(
        (one.value or 0) * 10 > (pulls[0].value or 0) for one in resistors if one is not pulls[0]
    )
    if is_analogue or not (is_grounded or is_logic):
        return None
    if part is pulls[0]:
        is_amplifier = not is_logic and any(sink.kind is Kind.BIPOLAR for sink in sinks)
        return _finding(part, volts, "a pull-up, with its line low", exact=not is_amplifier)
    if part.kind is Kind.CAPACITOR and supplies[rail] == 0:
        return _finding(part, volts, f"on a line that {pulls[0].ref} pulls up", exact=True)
    return None


def _into_base(part: Part, scene: Scene) -> Finding | None:
    supplies, board = scene.supplies, scene.supplies.board
    for node in part.ends:
        driven = [one for one in board.on(node, Kind.BIPOLAR) if one.control == node]
        is_plain = len(driven) == 1 and board.has_only(node, Kind.RESISTOR, Kind.BIPOLAR)
        if node in supplies or not is_plain or not supplies.grounds & set(driven[0].ends):
            continue
        drop_v, far = facts("drops_v")["base"], scene.ranges[part.other(node)]
        if far.low >= 0 and far.high > 2 * drop_v and not board.channels(node):
            return _finding(
                part, far.high - drop_v, f"into the base of {driven[0].ref}", exact=False
            )
    return None


def _blocking(part: Part, scene: Scene) -> Finding | None:
    """A diode or a transistor that is off takes the whole swing of the node that it switches."""
    ranges, supplies = scene.ranges, scene.supplies
    one, other = (ranges.swing(end) for end in part.ends)
    on_rail = any(end in supplies for end in part.ends)
    if part.kind in TRANSISTORS:
        exact = on_rail and all(map(ranges.is_settled, part.ends))
        volts = hull([one, other]).width
        return _finding(part, volts, "switched off", exact=exact and volts == one.apart(other))
    volts = other.high - one.low if part.is_directed else one.apart(other)
    if volts < _NEGLIGIBLE_V:
        volts = hull([one, other]).width
    switched = [end for end in part.ends if supplies.is_switched(end) and ranges.is_settled(end)]
    exact = on_rail and bool(switched) and volts == one.apart(other)
    return _finding(part, volts, "in reverse", exact=exact and part.kind is Kind.DIODE)


def _supply_span(part: Part, scene: Scene) -> Finding | None:
    span, known = scene.ranges.span(part), scene.supplies.voltages(part)
    if len(known) < 2:
        return None
    exact = max(known) - min(known) == span.width
    return _finding(part, span.width, "the span of its supplies", exact=exact)


def _within_ranges(part: Part, scene: Scene) -> Finding | None:
    ranges: list[Range] = [scene.ranges[end] for end in part.ends]
    volts = ranges[0].apart(ranges[1]) if len(ranges) == 2 else hull(ranges).width
    if volts < _NEGLIGIBLE_V or len(set(part.ends)) < 2:
        return None
    return _finding(part, volts, _AT_MOST, exact=False)


_R, _C = Kind.RESISTOR, Kind.CAPACITOR
_RULES: tuple[tuple[tuple[Kind, ...], Callable[[Part, Scene], Finding | None]], ...] = (
    ((Kind.LINK,), _link),
    ((_R, _C, Kind.SHUNT), _set_by_load),
    ((_R, _C, *DIODES, *TRANSISTORS), _between_rails),
    ((_R, Kind.LED), _in_series_with_led),
    ((_R, _C), _in_network),
    ((_R, _C), _pulled_up),
    ((_R,), _into_base),
    ((*DIODES, *TRANSISTORS), _blocking),
    ((Kind.IC,), _supply_span),
    ((_R, _C, Kind.ARRAY), _within_ranges),
)


def reversed_capacitors(scene: Scene) -> Iterator[str]:
    """Say which polarised capacitors have their positive end always below the other."""
    ranges, label = scene.ranges, scene.supplies.board.label
    for part in scene.supplies.board.of(Kind.CAPACITOR):
        plus = part.nets_of("positive")
        if not plus and part.says("polarised"):
            plus = [pin.net for pin in part.pins if pin.number == "1"]
        if len(plus) == 1:
            low, high = plus[0], part.other(plus[0])
            if ranges[high].low - ranges[low].high > 0.5:
                yield (
                    f"{part.ref} is polarised and seems to be connected backwards: "
                    f"its positive end is on {label(low)}, which is below {label(high)}"
                )
