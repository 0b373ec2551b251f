"""The cells of a row, each with the weight that its words carry."""

import re
from functools import cache
from typing import NamedTuple

from ..reading import PartText
from .knowledge import latin, load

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
_PREFIX = re.compile(r"\d*([A-Z]+)")
# S_Y1 is Y1 of block S, but R_FB1 is a resistor with a role.
_AFTER_BLOCK = re.compile(r"(?![RCLDUQJ]_)\w+_([RCLDUQJYFKT]|FB|SW|IC|LED|CON)\d+")
_LONGEST_CELL = 600


class Cell(NamedTuple):
    role: str
    text: str


def cells_of(text: PartText) -> list[Cell]:
    """Return the cells that say something, the most telling first."""
    cells = [
        Cell(VALUE, text.value),
        Cell(MPN, text.mpn),
        Cell(DESCRIPTION, text.description),
        Cell(FOOTPRINT, text.package),
        Cell(SKU, text.sku),
        *(Cell(SYMBOL if _LIBRARY_SYMBOL.fullmatch(r) else REMARK, r) for r in text.remarks),
    ]
    own = ((role, _OTHER_PART.sub("", said[:_LONGEST_CELL]).strip(" ~?")) for role, said in cells)
    return [Cell(role, _in_english(said)) for role, said in own if said]


def _in_english(text: str) -> str:
    """Chinese has no spaces to find its words by, so those that matter are replaced."""
    if text.isascii():
        return text
    return _chinese().sub(lambda found: f" {load('words')['chinese'][found[0]]} ", text).strip()


@cache
def _chinese() -> re.Pattern[str]:
    return re.compile("|".join(sorted(load("words")["chinese"], key=len, reverse=True)))


def prefix_of(ref: str) -> str:
    """Return a designator's letters, in Latin capitals."""
    ref = latin(ref.upper())
    found = _AFTER_BLOCK.fullmatch(ref) or _PREFIX.match(ref)
    return found[1] if found else ""
