"""The largest designs that are read. Each is far above real use; past it the refusal is quick."""

from pathlib import Path

from ...tables.errors import InputError, Place
from ...tables.limits import BOM_ROWS, MIB

COMPONENTS = BOM_ROWS
PINS = 500_000
TOKENS = 2_000_000  # words and brackets of one KiCad file, drawings and tracks aside
TAGS = 1_000_000  # of an XML netlist
LINES = 1_000_000  # of a netlist that is read line by line
SHEET_USES = 2_000
SHEET_ITEMS = 2_000_000  # pins, wires, labels and bus members, over every use of every sheet
BUS_MEMBERS = 1_024

SPICE_LINES = 500_000  # over every use of every included file
SPICE_INCLUDES = 2_000
SPICE_WORDS = 1_000_000  # over every use of every subcircuit
SPICE_STEPS = 100
SPICE_SECONDS = 120  # for all the steps together
RAW_BYTES = 1024 * MIB
RAW_STEPS = 10_000


def check(count: int, limit: int, what: str, path: Path | str) -> None:
    if count > limit:
        raise InputError(f"the design is over the limit of {limit:,} {what}", Place(str(path)))
