"""The steps that every reader ends with, so that one design reads alike from any of its files."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import repeat
from pathlib import Path

from ...tables.errors import InputError, Place
from ...tables.notices import some_of
from ..circuit import Circuit, Component, Pin
from . import limits
from .files import is_file

_MADE_UP_NET = re.compile(r"Net-\(|unconnected-\(|Net\w+_\w+$|N-\d+$|N\$\d+$|\$+\d+N?\d*$")


def assemble(
    components: Sequence[Component],
    files: Sequence[Path],
    *,
    has_values: bool = True,
    aliases: Mapping[str, tuple[str, ...]] | None = None,
    warnings: Sequence[str] = (),
) -> Circuit:
    """Return the circuit, with each pin once and in order, and no net on a pin left open."""
    path = files[0]
    if not components:
        remedy = "Export a BOM or a netlist if the design has parts that this file lacks."
        raise InputError("the design holds no parts", Place(str(path)), remedy)
    limits.check(len(components), limits.COMPONENTS, "parts", path)
    limits.check(sum(len(one.pins) for one in components), limits.PINS, "pins", path)
    distinct = [_distinct(one.pins) for one in components]
    on_net = Counter(pin.net for pins in distinct for pin in pins)
    unused = {net for net, count in on_net.items() if count == 1 and _MADE_UP_NET.match(net)}
    tidied = tuple(
        replace(one, pins=tuple(replace(pin, net="") if pin.net in unused else pin for pin in pins))
        for one, pins in zip(components, distinct, strict=True)
    )
    uses = Counter(one.ref for one in tidied if any(pin.net for pin in one.pins))
    if repeated := [ref for ref, count in uses.items() if count > 1]:
        warnings = [*warnings, f"{path}: several parts share the designator {some_of(repeated)}"]
    return Circuit(
        components=tidied,
        files=tuple(files),
        has_values=has_values,
        aliases={
            net: names
            for net, names in (aliases or {}).items()
            if names and net in on_net and net not in unused
        },
        warnings=tuple(warnings),
    )


def _distinct(pins: Iterable[Pin]) -> list[Pin]:
    """Several pads may share a number. One that is on no net says nothing beside one that is."""
    found = {(pin.number, pin.net): pin for pin in reversed(list(pins))}
    joined = {number for number, net in found if net}
    kept = [pin for pin in found.values() if pin.net or pin.number not in joined]
    return sorted(kept, key=lambda pin: (len(pin.number), pin.number, pin.net))


def with_symbols(board: Circuit, source: Path, read: Callable[[Path], Circuit]) -> Circuit:
    """Add the pin names and fields that a board lacks from the schematic or netlist beside it.

    That file may be of another revision, so a part takes them only if its value and fields agree
    and its pins are on the same nets.
    """
    if not is_file(source):
        return board
    try:
        other = read(source)
    except InputError as error:
        text = f"{error.place or source}: {error.problem}, so only the board is read"
        return replace(board, warnings=(*board.warnings, text))
    drawn = {one.ref: one for one in other.components}
    names = {name: net for net, aliases in other.aliases.items() for name in aliases}
    components, differing = [], []
    for one in board.components:
        twin = drawn.get(one.ref)
        if twin and _is_same(one, twin, names):
            components.append(_completed(one, twin))
        else:
            components.append(one)
            differing += [one.ref] if twin else []
    warnings = board.warnings
    if differing:
        text = f"differs from the board at {some_of(differing)}, where the board alone is read"
        warnings += (f"{source} {text}",)
    return replace(
        board, components=tuple(components), files=board.files + other.files, warnings=warnings
    )


def _is_same(placed: Component, drawn: Component, names: Mapping[str, str]) -> bool:
    nets = {pin.number: pin.net for pin in drawn.pins}
    return (
        placed.value == drawn.value
        and all(drawn.fields.get(name, text) == text for name, text in placed.fields.items())
        and all(
            nets.get(pin.number, pin.net) in (pin.net, names.get(pin.net)) for pin in placed.pins
        )
    )


def _completed(placed: Component, drawn: Component) -> Component:
    named = {pin.number: pin for pin in drawn.pins}
    return replace(
        placed,
        pins=tuple(replace(named.get(pin.number, pin), net=pin.net) for pin in placed.pins),
        description=drawn.description or placed.description,
        symbol=drawn.symbol,
        fields={**drawn.fields, **placed.fields},
        fitted=placed.fitted and drawn.fitted,
    )


def lines_of(pattern: str, text: str) -> Iterator[int]:
    """Yield the line of each match, and then the last one for ever. XML trees keep no lines."""
    line, position = 1, 0
    for found in re.finditer(pattern, text):
        line += text.count("\n", position, found.start())
        position = found.start()
        yield line
    yield from repeat(line)
