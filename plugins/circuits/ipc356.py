"""IPC-D-356 test netlists, which nearly every layout program exports. They hold no values."""

import re
from collections import defaultdict
from pathlib import Path

from ...tables.errors import InputError, Place
from ...tables.notices import some_of
from ..circuit import Circuit, Component, Pin
from .assembly import assemble
from .files import read_lines

_PADS = ("317", "327")  # through a hole, and on the surface
_NET, _REF, _PIN = slice(3, 17), slice(20, 26), slice(27, 31)
_LONG_NAME = re.compile(r"P\s+NNAME(\S+)\s+(\S.*)")


def read(path: Path) -> Circuit:
    lines = read_lines(path)
    if not any(line.startswith("999") for line in lines):
        raise InputError(
            "the file lacks its last record, 999", Place(str(path)), "Export it again."
        )
    names = {"N/C": ""}
    for found in filter(None, map(_LONG_NAME.match, lines)):
        names[found[1]] = names[f"NNAME{found[1]}"] = found[2].strip()
    pins: dict[str, list[Pin]] = defaultdict(list)
    for line in lines:
        ref, net = line[_REF].strip(), line[_NET].strip()
        if line.startswith(_PADS) and ref not in ("", "VIA") and (pin := line[_PIN].strip()):
            pins[ref].append(Pin(pin, names.get(net, net)))
    # Designators are cut to six letters and pins to four, so two may have become one.
    merged = {ref for ref, own in pins.items() if len(ref) == 6 and _has_clash(own)}
    components = [Component(ref=ref, pins=tuple(pins[ref])) for ref in pins if ref not in merged]
    text = f"{path}: designators cut short to {some_of(sorted(merged))} cannot be told apart"
    return assemble(components, [path], has_values=False, warnings=[text] * bool(merged))


def _has_clash(pins: list[Pin]) -> bool:
    return len(set(pins)) > len({pin.number for pin in pins})
