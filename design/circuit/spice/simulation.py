"""Stresses from a SPICE netlist, which ngspice runs, or from the raw file of an earlier run."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ....plugins.circuit import Circuit, Component
from ....plugins.circuits.files import start_of
from ....tables.errors import InputError, Place
from ....tables.notices import some_of
from .deck import read_deck
from .devices import devices_of
from .vetting import left_out

_RAW = re.compile(rb"Title:.*\n(?:.*\n){0,3}Plotname:")
_DRAWING = re.compile(rb"Version 4\S*\s+SHEET ")
_COMMAND = re.compile(
    rb"(?im)^[ \t]*\.(?:end|tran|op|dc|ac|model|subckt|control|inc|include|lib|param|title)(?:\s|$)"
)
_NETLIST_BYTES = 1024 * 1024  # A netlist has some dot command this near its start.
_NETLIST_SUFFIXES = (".net", ".cir", ".sp", ".spi", ".spice", ".ckt")


@dataclass(frozen=True)
class Simulation:
    """`stresses` holds, by designator, those of these that are known.

    voltage_v: the peak magnitude. power_w: the mean. current_a: the RMS, with its DC part.
    """

    circuit: Circuit
    stresses: Mapping[str, Mapping[str, float]]
    files: tuple[Path, ...]
    warnings: tuple[str, ...]


def is_spice(path: Path) -> bool:
    """Tell a netlist, a raw file or an LTspice drawing by its content. A pipe is left unread."""
    start = start_of(path, _NETLIST_BYTES)
    return bool(_RAW.match(start) or _DRAWING.match(start) or _COMMAND.search(start))


def simulate(path: Path, *, window: str = "", netlist: Path | None = None) -> Simulation:
    """Run a netlist, or read a raw file with `netlist`, which by default is the one beside it."""
    # These bring in NumPy, and every design is asked whether it is a simulation.
    from .ngspice import run
    from .raw import read_raw
    from .results import worst
    from .window import parse_window

    place, span, start = Place(str(path)), parse_window(window), start_of(path)
    if _DRAWING.match(start):
        remedy = "Give its netlist (.net), or the raw file of a run with the netlist beside it."
        raise InputError("an LTspice drawing is not read", place, remedy)
    is_raw = bool(_RAW.match(start))
    source = (netlist or _netlist_beside(path)) if is_raw else path
    if source is None:
        stresses, warnings = worst(read_raw(path, place), None, span, place)
        warnings.append(f"{path}: only currents are known without its netlist, {path.stem}.net")
        parts = tuple(Component(ref=ref, pins=()) for ref in stresses)
        return Simulation(Circuit(components=parts, files=(path,)), stresses, (path,), (*warnings,))

    deck = read_deck(source)
    devices = devices_of(deck)
    if not devices:
        problem = "the netlist holds no parts, or is not for SPICE"
        raise deck.missing[0] if deck.missing else InputError(problem, Place(str(source)))
    plots = read_raw(path, place) if is_raw else run(deck, devices)
    stresses, warnings = worst(plots, devices, span, place)
    notes = [*deck.warnings, *(map(str, deck.missing) if is_raw else left_out(deck))]
    if models := [one.component.ref for one in devices if one.letter == "x"]:
        notes.append(f"{source}: the subcircuit of {some_of(models)} is taken as one part's model")
    circuit = Circuit(components=tuple(one.component for one in devices), files=tuple(deck.files))
    files = tuple(dict.fromkeys((path, *deck.files)))
    return Simulation(circuit, stresses, files, (*notes, *warnings))


def _netlist_beside(raw: Path) -> Path | None:
    stems = dict.fromkeys((raw.stem, raw.stem.removesuffix(".op")))
    beside = (raw.with_name(stem + suffix) for stem in stems for suffix in _NETLIST_SUFFIXES)
    return next((one for one in beside if one != raw and is_spice(one)), None)
