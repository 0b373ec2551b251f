"""Read the cells in which distributors use words: "10+", "1,234 In Stock", "12 Weeks"."""

import re
from dataclasses import dataclass

from ....tables.errors import InputError
from ....tables.names import column_key
from .. import cells

_COUNT = r"\d+(?:[.,' ]\d{3})*"
_PIECE = r"(?:each|ea|pieces?|pcs?|units?|st|stk|stück|szt)\.?"
_PACK = "(?:pack|pk|reel|box|bag|tube|tray|set)"
_IN_STOCK = "(?:in stock|available|on hand|can (?:ship|dispatch) immediately)"
_NONE_IN_STOCK = re.compile(
    rf"(?:non|not|no longer)[- ]stock(?:ed)?\b.*|(?:out of|no|not in) stock\b.*|none|no|sold out"
    rf"|not available|unavailable|(?:{_COUNT} )?(?:on|available to) (?:back ?)?order|back ?order"
)
_LOT = re.compile(rf"(?:per |/ ?)?({_COUNT})?(?:[.,]00?)? ?({_PIECE})?")
_BLANK = re.compile(r"(?i)[-–—−_?\\/ ]*|n[/.]?a\.?|nan|null")
_NO_LEAST = re.compile(
    r"0|no(?:ne)?|nil|any|tb[acd]|unknown|no (?:min\w*\.?|moq)|not? \w+ed|not applicable"
)
_DAYS = {"d": 1, "w": 7, "m": 30}
_LIFECYCLES = {
    "active": "active|new|new_product|new_at_.+|(?:in_|volume_|mass_)?production|preliminary",
    "nrnd": "nrnd|nrfnd|not_(?:recommended_)?for_new_designs?(?:_nrnd)?",
    "eol": "eol|end_of_life(?:_.+)?|ltb|last_time_buy|life_?time_buy",
    "obsolete": "obsolete|discontinued|no_longer_manufactured",
}
# From the best to the worst.
LIFECYCLES = tuple(_LIFECYCLES)


@dataclass(frozen=True)
class SaleUnit:
    """What one price buys. `size` is None for a pack whose size the cell does not give.

    `named` is False for a bare number, which leaves open what the other quantities count.
    """

    size: int | None = 1
    multiple: int | None = None
    named: bool = True


def break_start(cell: str, decimal_mark: str) -> int:
    """Read "10", "10+" or "10 - 99". Digi-Key writes 0 for its price at the least quantity."""
    found = re.fullmatch(
        rf"(?:≥|>=)? ?({_COUNT}) ?(?:\+|[-–~] ?(?:{_COUNT})?)? ?(?:{_PIECE})?", cell.casefold()
    )
    return max(cells.count(0)(found[1] if found else cell, decimal_mark), 1)


def is_blank(cell: str) -> bool:
    return bool(_BLANK.fullmatch(cell))


def least_pieces(cell: str, decimal_mark: str) -> int | None:
    """Read a minimum, a multiple or a pack's size: "100", "100 pcs", or a way to say "none"."""
    words = cell.casefold().strip()
    if is_blank(words) or _NO_LEAST.fullmatch(words):
        return None
    return cells.count(1)(re.sub(rf"(?<=\d) ?{_PIECE}$", "", words), decimal_mark)


def moq_and_multiple(cell: str, decimal_mark: str) -> tuple[int | None, int | None]:
    words = re.sub(r"\bn/a\b", "-", cell.casefold())
    if _NO_LEAST.fullmatch(words):
        return None, None
    if len(halves := re.split(r"[\\/|]", words)) != 2:
        raise InputError(f"'{cell}' is not a minimum and a multiple", remedy="Write it as 100/50.")
    return least_pieces(halves[0], ""), least_pieces(halves[1], "")


def is_lot(cell: str) -> bool:
    return bool(_LOT.fullmatch(cell.casefold()))


def lot(cell: str, decimal_mark: str) -> int:
    """Read the number of pieces that a price is quoted for: "1000", "per 100 pcs", "each"."""
    found = _LOT.fullmatch(cell.casefold())
    if not found or not any(found.groups()):
        raise InputError(
            f"'{cell}' is not a number of pieces", remedy="Give the pieces that the price buys."
        )
    return cells.count(1)(found[1], decimal_mark) if found[1] else 1


def sale_unit(cell: str, decimal_mark: str) -> SaleUnit:
    """Read "Each (Supplied on Cut Tape)", "Each (In a Pack of 5)", "Pack of 50" or "50"."""
    words, count = cell.casefold(), cells.count(1)
    if re.fullmatch(rf"(?:1 )?{_PIECE}(?: ?\(.*\))?", words):
        within = re.search(rf"{_PACK} of ({_COUNT})\)", words)
        return SaleUnit(multiple=count(within[1], "") if within else None)
    if pack := re.fullmatch(rf"(?:1 )?{_PACK}(?: of ({_COUNT}))?", words):
        return SaleUnit(count(pack[1], "") if pack[1] else None)
    if bare := re.fullmatch(rf"({_COUNT})(?: ?{_PIECE})?", words):
        return SaleUnit(count(bare[1], decimal_mark), named=False)
    raise InputError(
        f"cannot tell how many pieces '{cell}' is", remedy="Write 'Each' or 'Pack of 50'."
    )


def stock(cell: str, decimal_mark: str) -> int | None:
    """Return the pieces that can be had now; None where there are some, but no number."""
    words = cell.casefold()
    if _NONE_IN_STOCK.fullmatch(words):
        return 0
    if re.fullmatch(f"{_IN_STOCK}|yes", words) or lifecycle_in(cell):
        return None
    # What follows the words is stock on order or at the factory.
    worded = re.fullmatch(
        rf"(?:{_IN_STOCK}:? |> ?)({_COUNT})|({_COUNT})(?:\+|\+? ?(?:{_PIECE}|{_IN_STOCK}\b.*))",
        words,
    )
    if worded:
        return cells.count(0)(worded[1] or worded[2], "")
    return cells.count(0)(cell, decimal_mark)


def lead_days(days_in_unit: int | None) -> cells.Reader:
    """Read "12 Weeks" or "8-10 weeks" (the longer). A bare number takes the column's unit."""

    def read(cell: str, decimal_mark: str) -> float:
        found = re.fullmatch(
            r"(?:\d+ ?(?:-|–|to) ?)?(\d[\d.,]*) ?(d|days?|w|wks?|weeks?|months?)?(?:\(s\)|\.)?",
            cell.casefold(),
        )
        days = found and (_DAYS[found[2][0]] if found[2] else days_in_unit)
        if not found or not days:
            remedy = "Write it as '12 weeks', or head the column 'Lead Weeks' or 'Lead Days'."
            raise InputError(f"'{cell}' is not a time in days or weeks", remedy=remedy)
        return cells.Figure(most=10_000)(found[1], decimal_mark) * days

    return read


def lifecycle_in(cell: str) -> str:
    key = column_key(cell)
    return next((name for name, words in _LIFECYCLES.items() if re.fullmatch(words, key)), "")


def lifecycle(cell: str, decimal_mark: str) -> str:
    if not (found := lifecycle_in(cell)):
        remedy = f"Use one of: {', '.join(LIFECYCLES)}."
        raise InputError(f"'{cell}' is not a life-cycle status", remedy=remedy)
    return found
