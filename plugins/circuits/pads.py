"""PADS ASCII netlists, which PADS Logic, OrCAD, Altium and others export."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from ...tables.errors import InputError, Place
from ...tables.notices import some_of
from ..circuit import Circuit, Component, Pin
from . import limits
from .assembly import assemble
from .files import read_lines

_SECTION = re.compile(r"\*([A-Z_]+)\*\s*(\S*)")
_ATTRIBUTE = re.compile(r'(?:"([^"]*)"|(\S+))\s*(.*)')
_LAYOUT_ONLY = ("PCB", "SCH", "PARTDECAL", "PARTTYPE", "ROUTE")


def read(path: Path) -> Circuit:
    parts: list[tuple[int, str, str]] = []
    pins: dict[str, list[Pin]] = defaultdict(list)
    misc: list[str] = []
    count = 0
    for number, section, net, line in _lines(path):
        if section == "PART":
            ref, *kind = line.split(None, 1)
            parts.append((number, ref, "".join(kind)))
        elif section in ("SIGNAL", "SIG"):
            items = line.split()
            count += len(items)
            limits.check(count, 2 * limits.PINS, "pins on its nets", path)  # Each may stand twice.
            for item in items:
                ref, _, pin = item.rpartition(".")
                if not ref or not pin:
                    raise InputError(
                        f"'{item}' is not a pin such as R1.2", Place(str(path), number)
                    )
                pins[ref].append(Pin(pin, net))
        elif section == "MISC":
            misc.append(line)
    limits.check(len(parts), limits.COMPONENTS, "parts", path)
    attributes = _attributes(misc)
    components = [_component(*part, pins[part[1]], attributes) for part in parts]
    unlisted = sorted(pins.keys() - {one.ref for one in components})
    components += [Component(ref=ref, pins=tuple(pins[ref])) for ref in unlisted]
    warnings = [f"{path}: {some_of(unlisted)} stand on nets but not under *PART*"] * bool(unlisted)
    # Without attributes a part has only a type, which many programs fill with its footprint.
    has_values = any(one.value or one.description or one.symbol for one in components)
    return assemble(components, [path], has_values=has_values, warnings=warnings)


def _lines(path: Path) -> Iterator[tuple[int, str, str, str]]:
    """Yield each line of data with its number, its section and the word after that."""
    section = name = ""
    for number, line in enumerate(map(str.strip, read_lines(path)), 1):
        heading = _SECTION.match(line)
        if not heading:
            if line:
                yield number, section, name, line
        elif heading[1] == "END":
            return
        elif heading[1] in _LAYOUT_ONLY:
            remedy = "Export a netlist (with attributes) from the schematic, or IPC-D-356."
            raise InputError("this PADS file is a drawing, not a netlist", Place(str(path)), remedy)
        elif heading[1] != "REMARK":
            section, name = heading.groups()
    raise InputError("the file ends before *END*", Place(str(path)), "Export it again.")


def _attributes(misc: list[str]) -> dict[tuple[str, ...], dict[str, str]]:
    """Read the blocks such as `PART R1 { Value 10k }` under ATTRIBUTE VALUES."""
    found: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    titles: list[tuple[str, ...]] = []
    for before, line in zip(["", *misc], misc, strict=False):
        if line == "{":
            titles.append(tuple(before.split(None, 1)))
        elif line == "}":
            del titles[-1:]
        elif len(titles) == 2 and titles[0] == ("ATTRIBUTE", "VALUES"):
            said = _ATTRIBUTE.fullmatch(line)
            if said and (text := said[3].strip('" ')):
                found[titles[1]][said[1] or said[2] or ""] = text
    return found


def _component(
    line: int,
    ref: str,
    kind: str,
    pins: list[Pin],
    attributes: dict[tuple[str, ...], dict[str, str]],
) -> Component:
    kind, has_decal, decal = kind.partition("@")
    fields = {**attributes.get(("PARTTYPE", kind), {}), **attributes.get(("PART", ref), {})}
    spelled = {name.casefold(): name for name in fields}
    value, description, package = (
        fields.pop(spelled.get(name, ""), "") for name in ("value", "description", "pkg_type")
    )
    is_type = has_decal or value or description
    return Component(
        ref=ref,
        pins=tuple(pins),
        value=value or (kind if is_type else ""),
        package=decal or package or ("" if is_type else kind),
        description=description,
        symbol=kind if is_type else "",
        fields=fields,
        line=line,
    )
