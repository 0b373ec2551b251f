"""What the heading of a price column says: its currency, and how many pieces a price buys."""

import re
from dataclasses import dataclass

from ....tables.money import currency_in
from ..columns import key_of

_PIECES = r"(?:pcs?|pieces?|units?|ea|each)"
_NUMBER = r"[1-9]\d{0,2}(?:[., ]\d{3}){1,2}|[1-9]\d{0,8}k?|hundred|thousand"
_LOT = re.compile(rf"(?:(?<![a-z])per|/)[ _]*({_NUMBER})(?![^\W_])(?![.,]\d| ?\+)", re.I)
_LOT_OF_PIECES = re.compile(rf"(?<=\d)(?={_PIECES}\b)", re.I)
_START = re.compile(rf"(?<![\w.,])({_NUMBER}) ?\+|@ ?({_NUMBER})(?![\w.,])", re.I)
_PRICE = re.compile(
    r"(?:(?:your|net|list|unit|piece|pack)_)*pric(?:e|ing)"
    rf"(?:_(?:breaks|net|in|each|ea|pcs?|pieces?|per_(?:{_PIECES}|pack)|ex(?:cl[a-z]*)?_(?:vat|tax)))*"
    r"(?:_inc(?:l[a-z]*)?_(?P<included>.+))?"
)


@dataclass(frozen=True)
class PriceHeading:
    """`start`: the break that it heads. `lot`: the pieces a price buys. `sign`: as written.

    Of several price columns, that of the lowest `rank` is read.
    """

    start: int | None = None
    lot: int | None = None
    per: str = ""
    sign: str = ""
    included: str = ""
    rank: tuple[bool, ...] = ()


def price_heading(heading: str) -> PriceHeading | None:
    """Return None unless every word is understood: "Price VAT" and "Price 100" are no prices."""
    if bare := re.fullmatch(rf"({_NUMBER}) ?\+", heading):
        return PriceHeading(start=_number(bare[1]))
    if "pric" not in heading.casefold():
        return None
    rest = _LOT_OF_PIECES.sub(" ", heading)
    if sign := currency_in(heading):
        rest = re.sub(rf"(?<![^\W\d_]){re.escape(sign)}(?![^\W\d_])", " ", rest, count=1)
    lot, start = _LOT.search(rest), _START.search(rest)
    key = key_of(_START.sub(" ", _LOT.sub(" ", rest, count=1), count=1))
    # "Price/Unit" is a price, but "Price Unit" is the number of pieces that one buys.
    key = re.sub("price_unit", "price_per_unit", key) if "/" in rest else key
    if not (found := _PRICE.fullmatch(key)):
        return None
    included = (found["included"] or "").replace("_", " ")
    words = set(key.partition("_inc")[0].split("_"))
    per = "pack" if "pack" in words else "piece" if words & {"unit", "piece", "each", "ea"} else ""
    return PriceHeading(
        start=_number(start[1] or start[2]) if start else None,
        lot=_number(lot[1]) if lot else None,
        per=per,
        sign=sign,
        included=included,
        rank=(
            "breaks" not in words,
            bool(included),
            "list" in words,
            not words & {"net", "your"},
            per != "piece",
        ),
    )


def _number(text: str) -> int:
    word = text.casefold()
    named = {"hundred": 100, "thousand": 1000}.get(word)
    return named or int(re.sub(r"\D", "", word.replace("k", "000")))
