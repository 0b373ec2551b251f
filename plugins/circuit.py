"""A design with its connections, as circuit readers hand it over."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Pin:
    """A pin and its net, which is empty if it has none.

    `name` (such as "FB") and `kind` are set where the file gives them. The kinds are KiCad's:
    passive, input, output, bidirectional, power_in, power_out, open_collector and so on.
    """

    number: str
    net: str
    name: str = ""
    kind: str = ""


@dataclass(frozen=True, kw_only=True)
class Component:
    """One designator. `symbol` is its name in the CAD library; `fields` holds its other text.

    `fitted` and `in_bom` are the CAD program's own flags. A mark in a value or a field, such as
    "DNP", is left for the BOM reader to judge. `line` is in the first of the circuit's files.
    """

    ref: str
    pins: tuple[Pin, ...]
    value: str = ""
    package: str = ""
    description: str = ""
    symbol: str = ""
    fields: Mapping[str, str] = field(default_factory=dict[str, str])
    fitted: bool = True
    in_bom: bool = True
    line: int = field(default=0, compare=False)


@dataclass(frozen=True, kw_only=True)
class Circuit:
    """Components and the nets that join them.

    files: every file that was read.
    has_values: the components say enough to stand in for a BOM.
    aliases: the other names of a net, by the name that the pins use.
    """

    components: tuple[Component, ...]
    files: tuple[Path, ...]
    has_values: bool = True
    aliases: Mapping[str, tuple[str, ...]] = field(default_factory=dict[str, tuple[str, ...]])
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class CircuitReader:
    """Reads one kind of design file or folder. `read` returns None for other kinds."""

    name: str
    read: Callable[[Path], Circuit | None]
