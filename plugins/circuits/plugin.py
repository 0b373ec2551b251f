"""Register the built-in circuit readers. The start of a file tells its format, never its name."""

import re
from functools import partial
from importlib import import_module
from pathlib import Path

from ...tables.errors import InputError, Place
from ..circuit import Circuit, CircuitReader
from ..hookspecs import hookimpl
from .files import start_of

# For each reader: how a file starts, and the module whose `read` takes it.
_FORMATS = {
    "kicad": {
        rb"\(\s*kicad_pcb\b": ".kicad.board",
        rb"\(\s*kicad_sch\b": ".kicad.schematic",
        rb"\(\s*export\s*\(|(?=<).*<export[\s>]": ".kicad.netlist",
        rb"(?:#|\(\s*\{)\s*(?i:EESchema Netlist)": ".kicad.old_netlist",
    },
    "eagle": {rb"(?=<).*<eagle[\s>]": ".eagle"},
    "pads": {rb"[!*]PADS[-0-9]": ".pads"},
    "altium": {rb"\xd0\xcf\x11\xe0": ".altium"},
    "ipc-d-356": {rb"(?:(?:C\b[^\n]*)?\n)*+(?:P  (?:JOB|UNITS|CODE|VER|TITLE)\b)": ".ipc356"},
}
# For each reader: how a file starts, what it is, and what to give instead.
_REFUSED = {
    "kicad": {
        rb"EESchema Schematic": (
            "a schematic of KiCad 5 or older",
            "Give the board (.kicad_pcb) or a netlist (.net), or save it with KiCad 6 or later.",
        ),
        rb"PCBNEW-BOARD": (
            "a board of KiCad from before 2013",
            "Give its netlist (.net), or save it as .kicad_pcb with a later KiCad.",
        ),
    },
    "eagle": {
        rb"\x10(?:\x80|.{0,24}\x11)": (
            "a binary file of Eagle 5 or older",
            "Save it with Eagle 6 or later, which writes XML, or export a parts list.",
        ),
    },
    "altium": {
        rb"\|(?i:HEADER=Protel for Windows|RECORD=Board)": (
            "an Altium file saved as text",
            "Give the BOM, and with --circuit the binary .PcbDoc or an IPC-D-356 netlist.",
        ),
    },
}


@hookimpl(trylast=True)
def relopt_circuit_readers() -> list[CircuitReader]:
    return [CircuitReader(name, partial(read_as, name)) for name in _FORMATS]


def read_as(reader: str, path: Path) -> Circuit | None:
    """Return the circuit in a file of this reader's formats, and None for any other file."""
    if reader == "kicad":
        from .kicad.project import design_file

        path = design_file(path)
    start = start_of(path)
    for pattern, module in _FORMATS[reader].items():
        if re.match(pattern, start, re.DOTALL):
            return import_module(module, __package__).read(path)
    for pattern, (what, remedy) in _REFUSED.get(reader, {}).items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"this is {what}, which is not read", Place(str(path)), remedy)
    return None
