"""The outputs of regulators, from their numbers and their feedback dividers."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import isclose
from typing import Any

from .board import LONGEST_STRING
from .claims import Rail, RailSource
from .facts import table
from .parts import Kind, Part
from .supplies import Supplies

# A name is often a round figure for what the regulator gives. Further off, the name is trusted.
_NEAR_ITS_NAME, _AS_NAMED = 0.2, 0.02
_SET_PIN = re.compile("set", re.IGNORECASE)
_Entry = dict[str, Any]


@cache
def _entries(text: str) -> tuple[str, list[tuple[_Entry, re.Match[str]]]]:
    """Return the first section of the table that knows a part, and its entries that do."""
    for section, entries in table("regulators").items():
        found = [(entry, _number(entry["number"]).search(text)) for entry in entries]
        if matches := [(entry, match) for entry, match in found if match]:
            return section, matches
    return "", []


@cache
def _number(number: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z0-9])(?:{number})", re.IGNORECASE | re.VERBOSE)


def passing_gain(part: Part) -> float:
    """Return 1 for a load switch, -1 for an inverting charge pump, and 0 for any other part."""
    section, matches = _entries(part.text)
    return matches[0][0].get("gain", 1.0) if section == "passing" else 0.0


def is_mux(part: Part) -> bool:
    """Tell whether a part chooses between several supplies."""
    return any(entry.get("mux") for entry, _ in _entries(part.text)[1])


def is_regulator(part: Part, supplies: Supplies) -> bool:
    if part.kind is not Kind.IC or passing_gain(part) > 0:
        return False
    is_known = part.technology == "regulator" or _entries(part.text)[0]
    return bool(is_known or supplies.converted(part))


def regulated(supplies: Supplies) -> Iterator[Rail]:
    """Yield each output that is not known yet, or that is not quite what its name says."""
    for part in supplies.board.of(Kind.IC):
        section, matches = _entries(part.text)
        for entry, match in matches:
            outputs = _OUTPUTS[section](part, supplies, entry, match) if section in _OUTPUTS else []
            likely = [(node, volts) for node, volts in outputs if _may_be(node, volts, supplies)]
            named = [(node, volts) for node, volts in likely if node in supplies]
            if len(named or likely) == 1:
                node, volts = (named or likely)[0]
                if node not in supplies or _corrects(supplies.rails[node], volts):
                    reason = f"the output of {part.ref}, by its number"
                    how = " and its resistors" if section in ("adjustable", "programmed") else ""
                    yield Rail(node, round(volts, 4), RailSource.REGULATOR, reason + how)


def _may_be(node: str, volts: float, supplies: Supplies) -> bool:
    return node not in supplies or isclose(supplies[node], volts, rel_tol=_NEAR_ITS_NAME)


def _corrects(rail: Rail, volts: float) -> bool:
    return rail.source is RailSource.NAMED and not isclose(rail.voltage_v, volts, rel_tol=_AS_NAMED)


def _output_nodes(part: Part, supplies: Supplies, volts: float, pin: str = "") -> list[str]:
    """Return the nodes that could be the output of a regulator with no divider."""
    if converted := supplies.converted(part):
        # A step-up converter has its input there.
        sensed = part.nets_of("feedback") or part.nets_of("output")
        if steady := [node for node in sensed if supplies.is_decoupled(node)]:
            return steady
        return [node for node in converted if node in supplies or _is_fed(part, supplies, volts)]
    if named := part.nets_of(re.compile(pin, re.IGNORECASE) if pin else "output"):
        return named
    nodes = [node for node in part.ends if supplies.is_decoupled(node)]
    # With no pin names, an unknown node is the output only if the input is another.
    is_fed = _is_fed(part, supplies, volts) or len(part.ends) == 2
    return [node for node in nodes if node in supplies or is_fed]


def _is_fed(part: Part, supplies: Supplies, volts: float) -> bool:
    return any(known / volts > 1 + _AS_NAMED for known in supplies.voltages(part))


def _fixed(
    part: Part, supplies: Supplies, entry: _Entry, match: re.Match[str]
) -> list[tuple[str, float]]:
    volts = entry.get("output_v")
    if volts is None:
        volts = float(match[1].casefold().replace("v", ".")) * entry["step_v"]
    if not volts or not supplies.grounds & set(part.ends):
        return []
    return [(node, volts) for node in _output_nodes(part, supplies, volts, entry.get("pin", ""))]


def _programmed(
    part: Part, supplies: Supplies, entry: _Entry, _: re.Match[str]
) -> list[tuple[str, float]]:
    for node in part.nets_of(_SET_PIN):
        legs = _legs(node, supplies)
        if len(legs) == 1 and legs.keys() <= supplies.grounds:
            volts = entry["current_a"] * sum(legs.values())
            return [(output, volts) for output in part.nets_of("output")]
    return []


def _adjustable(
    part: Part, supplies: Supplies, entry: _Entry, _: re.Match[str]
) -> list[tuple[str, float]]:
    if supplies.grounds & set(supplies.converted(part)):
        return []  # Wired to invert: its reference does not stand on ground.
    if "pin" in entry:
        taps = part.nets_of(re.compile(entry["pin"], re.IGNORECASE))
    else:
        taps = part.nets_of("feedback") or part.ends
    outputs: list[tuple[str, float]] = []
    for tap in taps:
        if divider := divider_at(tap, supplies):
            top, ratio = divider
            gain = 1 + (1 / ratio if entry.get("floating") else ratio)
            outputs.append((top, entry["reference_v"] * gain))
    return outputs


_OUTPUTS = {"fixed": _fixed, "set": _fixed, "programmed": _programmed, "adjustable": _adjustable}


def divider_at(tap: str, supplies: Supplies) -> tuple[str, float] | None:
    """Return the supply that is divided down to `tap`, and the upper over the lower resistance."""
    if tap in supplies or not supplies.board.has_only(tap, Kind.RESISTOR, Kind.CAPACITOR, Kind.IC):
        return None
    legs = _legs(tap, supplies)
    lower = [ohms for node, ohms in legs.items() if node in supplies.grounds]
    tops = [node for node in legs if node not in supplies.grounds]
    if len(lower) == len(tops) == 1 and (supplies.is_decoupled(tops[0]) or tops[0] in supplies):
        return tops[0], legs[tops[0]] / lower[0]
    return None


def _legs(start: str, supplies: Supplies) -> dict[str, float]:
    """Return the resistance from a node to each that its resistors lead to, singly or in series."""
    board = supplies.board
    siemens: dict[str, float] = defaultdict(float)
    for part in board.on(start, Kind.RESISTOR):
        node, ohms = part.other(start), part.value or 0.0
        for _ in range(LONGEST_STRING):
            if node in supplies or node == start or len(board.on(node)) != 2:
                break
            part = next(one for one in board.on(node) if one is not part)
            if part.kind is not Kind.RESISTOR:
                break
            node, ohms = part.other(node), ohms + (part.value or 0.0)
        # A resistor in series with a capacitor carries no direct current.
        if part.kind is not Kind.CAPACITOR or supplies.is_decoupled(node):
            siemens[node] += 1 / ohms
    return {node: 1 / conductance for node, conductance in siemens.items()}
