"""The cells of a row, each with the weight that its words carry."""

import re
from typing import NamedTuple

from ..reading import PartText
from .knowledge import latin
from .numbers import series_of
from .words import in_english

VALUE, DESCRIPTION, FOOTPRINT, SYMBOL, REMARK = (
    "value",
    "description",
    "footprint",
    "symbol",
    "remark",
)
MPN, SKU = "part number", "order code"

# What follows these words is about some other part.
_OTHER_PART = re.compile(
    r"https?://\S+|\b(?:alt(?:ernat\w+)?|mating|replace\w*|substitute|замена|заміна|аналог\w*)\b.*",
    re.IGNORECASE | re.DOTALL,
)
_LIBRARY_SYMBOL = re.compile(r"\w+:[^\s:]+")
_ONE_NUMBER = re.compile(r"(?=.*\d)(?=.*[^\W\d])[\w./#,+-]{4,}")
_SELLERS_CODE = re.compile(r"\S+-ND")
# 2R5 is R5 of channel 2, but 24V and 3V3 are labels.
_PREFIX = re.compile(r"(?!\d+V(?![DTRL]\d))\d*([A-Z]+)")
# S_Y1 is Y1 of block S, but R_FB1 is a resistor with a role.
_AFTER_BLOCK = re.compile(r"(?![RCLDUQJ]_)\w+_([RCLDUQJYFKT]|FB|SW|IC|LED|CON)\d+")
_LONGEST_CELL = 600


class Cell(NamedTuple):
    role: str
    text: str


def cells_of(text: PartText) -> list[Cell]:
    """Return the cells that say something, the most telling first."""
    cells = [
        Cell(SKU if _SELLERS_CODE.fullmatch(text.value) else VALUE, text.value),
        Cell(SKU if _SELLERS_CODE.fullmatch(text.mpn) else MPN, text.mpn),
        Cell(DESCRIPTION, text.description),
        Cell(FOOTPRINT, text.package),
        Cell(SKU, text.sku),
        *(Cell(SYMBOL if _LIBRARY_SYMBOL.fullmatch(r) else REMARK, r) for r in text.remarks),
    ]
    own = ((role, _OTHER_PART.sub("", said[:_LONGEST_CELL]).strip(" ~?")) for role, said in cells)
    return _with_sole_number([Cell(role, in_english(said)) for role, said in own if said])


def _with_sole_number(cells: list[Cell]) -> list[Cell]:
    """Where the value is only "Diode", a symbol or field named BZT52C5V1 is the part's number."""
    if any(role == MPN or (role == VALUE and re.search(r"\d", said)) for role, said in cells):
        return cells
    for role, said in cells:
        name = re.sub(r"^\S+[: ]", "", said.upper())
        if role in (SYMBOL, REMARK) and _ONE_NUMBER.fullmatch(name) and series_of(name, "kinds"):
            return [*cells, Cell(MPN, name)]
    return cells


def prefix_of(ref: str) -> str:
    """Return a designator's letters, in Latin capitals."""
    ref = latin(ref.upper())
    found = _AFTER_BLOCK.fullmatch(ref) or _PREFIX.match(ref)
    return found[1] if found else ""
