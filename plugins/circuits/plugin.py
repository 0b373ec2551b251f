"""Register the built-in circuit readers. The start of a file tells its format, never its name."""

import re
from functools import partial
from importlib import import_module
from pathlib import Path

from ...tables.errors import InputError, Place
from ..circuit import Circuit, CircuitReader
from ..hookspecs import hookimpl

_START_BYTES = 4096
# For each reader: how a file starts, and the module whose `read` takes it.
_FORMATS = {
    "kicad": {
        rb"\(\s*kicad_pcb\b": ".kicad.board",
        rb"\(\s*export\s*\(|(?=<).*<export[\s>]": ".kicad.netlist",
    },
}
# For each reader: how a file starts, what it is, and what to give instead.
_REFUSED = {
    "kicad": {
        rb"EESchema Schematic": (
            "a schematic of KiCad 5 or older",
            "Give the board (.kicad_pcb) or a netlist (.net), or save it with KiCad 6 or later.",
        ),
        rb"\(\s*kicad_sch\b": ("a schematic", "Export a BOM or a netlist."),
        rb"PCBNEW-BOARD": (
            "a board of KiCad from before 2013",
            "Give its netlist (.net), or save it as .kicad_pcb with a later KiCad.",
        ),
    },
}


@hookimpl(trylast=True)
def relopt_circuit_readers() -> list[CircuitReader]:
    return [CircuitReader(name, partial(read_as, name)) for name in _FORMATS]


def read_as(reader: str, path: Path) -> Circuit | None:
    """Return the circuit in a file of this reader's formats, and None for any other file."""
    start = start_of(path)
    for pattern, module in _FORMATS[reader].items():
        if re.match(pattern, start, re.DOTALL):
            return import_module(module, __package__).read(path)
    for pattern, (what, remedy) in _REFUSED.get(reader, {}).items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"this is {what}, which is not read", Place(str(path)), remedy)
    return None


def start_of(path: Path) -> bytes:
    """Return a file's first bytes, less those of a wide encoding. A pipe is left unread."""
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return (
                file.read(_START_BYTES).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
            )
    except (OSError, ValueError):
        return b""  # Whoever reads the file next says what is wrong with it.
