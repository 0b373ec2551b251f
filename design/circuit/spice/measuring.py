"""A part's peak voltage, mean power and RMS current in one stretch of a simulation."""

import re
from collections.abc import Iterator
from math import isfinite, sqrt

import numpy as np

from .devices import GROUND, Device, Node, designator
from .raw import Trace
from .vetting import meter, metered_pins
from .window import Stretch

# What simulators call the currents into all but the last of a device's pins.
_CURRENTS = {"r": ("i",), "c": ("i",), "l": ("i",), "d": ("id",), "q": ("ic", "ib")}
_CURRENTS |= dict.fromkeys("mj", ("id", "ig"))
_SAVED_CURRENT = re.compile(r"i[cd]?\(@?((?:[^.:]+[.:])*[rcldqmj][^.:\[]*)(?:\[i[cd]?\])?\)")


def measure(device: Device, stretch: Stretch) -> dict[str, float]:
    """Return those of `voltage_v`, `power_w` and `current_a` that the saved traces give."""
    across = _voltages(device, stretch)
    currents = [_current(device, pin, stretch) for pin in metered_pins(device)]
    if across and device.ohms and currents[0] is None:
        currents = [across[0] / device.ohms]
    known = [current for current in currents if current is not None]
    found = {}
    if across:
        # A model's pins stand in any order, so its voltage is the widest between two of them.
        span = np.ptp([*across, 0 * across[0]], axis=0) if device.letter == "x" else across[0]
        found["voltage_v"] = float(np.abs(span).max())
    if currents and currents[0] is not None:
        through = [*known, np.sum(known, axis=0)] if device.letter == "x" else known[:1]
        found["current_a"] = sqrt(max(stretch.mean(current**2) for current in through))
        if across and device.letter not in "cl":
            pairs = zip(across, currents, strict=True)
            found["power_w"] = stretch.mean(
                np.sum([v * i for v, i in pairs if i is not None], axis=0)
            )
    # What an ideal capacitor or inductor takes in, it gives back.
    if found and device.letter in "cl" and not re.search(r"(?i)\br(?:ser|par)\b", device.card.text):
        found["power_w"] = 0.0
    return {name: value for name, value in found.items() if isfinite(value)}


def currents_alone(stretch: Stretch) -> Iterator[tuple[str, dict[str, float]]]:
    """Yield what a raw file says without its netlist."""
    for name in stretch.plot.traces:
        saved, current = _SAVED_CURRENT.fullmatch(name), stretch.trace(name)
        if saved and current is not None and isfinite(rms := sqrt(stretch.mean(current**2))):
            yield designator(tuple(re.split("[.:]", saved[1]))), {"current_a": rms}


def _spellings(path: tuple[str, ...]) -> tuple[str, ...]:
    """LTspice joins a path with colons, and may drop the X that it put before each instance."""
    return ".".join(path), ":".join(path), ":".join([*(one[1:] for one in path[:-1]), path[-1]])


def _voltages(device: Device, stretch: Stretch) -> list[Trace]:
    """Return each pin's voltage against the last pin; nothing if one of them was not saved."""
    found = [_potential(node, stretch) for node in device.nodes]
    saved = [one for one in found if one is not None]
    return [one - saved[-1] for one in saved[:-1]] if len(saved) == len(found) else []


def _potential(node: Node, stretch: Stretch) -> Trace | None:
    if node == GROUND:
        return np.zeros(len(next(iter(stretch.plot.traces.values()))[stretch.points]))
    return stretch.trace(*(f"v({name})" for name in _spellings(node)), ".".join(node))


def _current(device: Device, pin: int, stretch: Stretch) -> Trace | None:
    names = [f"i({'.'.join((*device.path[:-1], meter(device, pin)))})"]
    if device.letter in _CURRENTS:
        word = _CURRENTS[device.letter][pin]
        for name in _spellings(device.path):
            names += [f"i(@{name}[{word}])", f"@{name}[{word}]", f"{word}({name})"]
            names += [f"i({name})"] * (len(device.nodes) == 2)
    return stretch.trace(*names)
