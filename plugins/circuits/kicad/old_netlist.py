"""The netlist that KiCad wrote up to 2013, and its twin in OrCAD's PCB II format."""

import re
from dataclasses import replace
from pathlib import Path

from ....tables.errors import InputError, Place
from ...circuit import Circuit, Component, Pin
from .. import limits
from ..assembly import assemble
from ..files import read_lines

_PIN = re.compile(r"\(\s*+(\S++)\s++(\S.*)\)")
# ( /stamp footprint designator value {Lib=symbol}
_PART = re.compile(r"\(\s*+\S++\s++(\S++)\s++(\S++)\s*+([^{]*+)(?:\{Lib=([^}]*+)\})?")


def read(path: Path) -> Circuit:
    parts: list[tuple[Component, list[Pin]]] = []
    in_part = False
    for number, line in enumerate(map(str.strip, read_lines(path)), 1):
        if line == ")" and not in_part:
            return assemble([replace(one, pins=tuple(pins)) for one, pins in parts], [path])
        if line == ")":
            in_part = False
        elif in_part and (pin := _PIN.fullmatch(line)):
            parts[-1][1].append(Pin(pin[1], pin[2].strip().removeprefix("?")))
        elif not line or (not parts and re.match(r"#|\(\s*(?:\{|$)", line)):
            continue
        elif not in_part and (part := _PART.match(line)):
            in_part = True
            parts.append((_component(part, number), []))
            limits.check(len(parts), limits.COMPONENTS, "parts", path)
        else:
            raise InputError("this is not a part or a pin", Place(str(path), number))
    raise InputError("the file ends inside a bracket", Place(str(path)), "Export it again.")


def _component(part: re.Match[str], line: int) -> Component:
    package, ref, value, symbol = part.groups("")
    package = "" if package == "$noname" else package
    return Component(
        ref=ref, pins=(), value=value.strip(), package=package, symbol=symbol, line=line
    )
