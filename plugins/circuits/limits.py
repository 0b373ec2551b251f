"""The largest designs that are read. Each is far above real use; past it the refusal is quick."""

from pathlib import Path

from ...tables.errors import InputError, Place
from ...tables.limits import BOM_ROWS

COMPONENTS = BOM_ROWS
PINS = 500_000
TOKENS = 4_000_000  # words and brackets of one KiCad file, drawings and tracks aside
LINES = 2_000_000  # of a PADS, IPC-D-356 or SPICE netlist
SHEET_USES = 2_000
SHEET_ITEMS = 2_000_000  # pins, wires, labels and bus members, over every use of every sheet
BUS_MEMBERS = 1_024


def check(count: int, limit: int, what: str, path: Path | str) -> None:
    if count > limit:
        raise InputError(f"the design is over the limit of {limit:,} {what}", Place(str(path)))
