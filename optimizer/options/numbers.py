"""The makers' numbers that a design's prices depend on, for a distributor to refresh."""

from itertools import chain, zip_longest

from ...design.model import Design, Line
from ...prediction.predict import Predictor
from ...purchasing.one_off import needs_layout
from ..tabulate import Menu, Tabulation

# A distributor answers about a thousand questions a day.
_MOST_FOR_A_LINE = 4

Number = tuple[str, str]


def numbers_of(design: Design, *, replacements: bool) -> list[Number]:
    """Return (number, maker) of the parts as built, and then of each line's best replacements."""
    predictor = Predictor(design)
    numbers: list[Number] = []
    for line in (line for line in design.lines if not line.is_open):
        part, text = predictor.prices.namer.as_built(line), line.row.text
        numbers.append((part.mpn or text.mpn, part.manufacturer or text.manufacturer))
    if replacements:
        menus = Tabulation(predictor, special=False).menus
        ranked = (_best(*pair) for pair in zip(design.lines, menus, strict=True))
        numbers += filter(None, chain.from_iterable(zip_longest(*ranked)))
    return [number for number in dict.fromkeys(numbers) if number[0]]


def _best(line: Line, menu: Menu) -> list[Number]:
    """Rank those that keep the footprint first, and then the most reliable."""
    options = sorted(
        zip(menu.fittings, menu.hazard.tolist(), strict=True),
        key=lambda option: (needs_layout(line, option[0]), option[1]),
    )
    parts = (fitting.part for fitting, _ in options if not line.holds(fitting.part))
    named = dict.fromkeys((part.mpn, part.manufacturer) for part in parts if part.mpn)
    return list(named)[:_MOST_FOR_A_LINE]
