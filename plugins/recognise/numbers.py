"""Tell a part's series from how its part number begins."""

import re
from functools import cache, lru_cache

from .knowledge import latin, load

_SEPARATOR = re.compile(r"[\s;:_]+|,(?!\d)|(?<!\d),")
# Mouser puts a maker's code before the part number.
_MOUSER_CODE = re.compile(r"\d{2,3}-(?=\w*[A-Z])(?!.*-ND$)")
# Lists often part Yageo's value from its series: RC0805JR-07 10K.
_SPLIT_YAGEO = re.compile(r"(?<=R[-DE]07) (?=\d+[RKM])")
# Some makers put letters of their own before a common number: NSVBC847, LBZT52C5V1.
_MAKERS_PREFIX = re.compile(
    r"(?:SZ|NSV|NRV|[SL])(?=(?:BC|BZ[TX]|BA[STVW]|BSS|MMB[TDZ]|MM[S35]Z|M?MUN|DT[AC]|UDZ|1SM[AB]|2N)\d)"
)
_LITERAL_START = re.compile(r"\w{1,2}(?![?*{])")
_SHORTEST, _LONGEST = 2, 48


def numbers_in(text: str, *, sku: bool = False) -> list[str]:
    """Return the pieces of `text` that could be part numbers, in upper case."""
    pieces = [
        latin(piece).strip("()[]\"'")
        for piece in _SEPARATOR.split(_SPLIT_YAGEO.sub("", text.upper()))
    ]
    if sku:
        pieces = [
            piece[code.end() :] if (code := _MOUSER_CODE.match(piece)) else piece
            for piece in pieces
        ]
    pieces += [piece[own.end() :] for piece in pieces if (own := _MAKERS_PREFIX.match(piece))]
    return [piece for piece in pieces if _SHORTEST <= len(piece) <= _LONGEST]


@lru_cache(maxsize=8192)
def series_of(number: str, section: str) -> str:
    """Return the entry of that section of numbers.toml that matches most of `number`, or ""."""
    best, longest = "", 0
    for start in (number[:2], number[:1], ""):
        for name, pattern in _compiled(section, start):
            if (found := pattern.match(number)) and found.end() > longest:
                best, longest = name, found.end()
    return best


@cache
def _by_start(section: str) -> dict[str, list[tuple[str, str]]]:
    """File the patterns under their first letters, so that a number compiles only a few."""
    filed: dict[str, list[tuple[str, str]]] = {}
    for name, listed in load("numbers")[section].items():
        for pattern in latin(listed).split():
            start = _LITERAL_START.match(pattern)
            filed.setdefault(start[0] if start else "", []).append((name, pattern))
    return filed


@lru_cache(maxsize=2048)
def _compiled(section: str, start: str) -> list[tuple[str, re.Pattern[str]]]:
    return [(name, re.compile(pattern)) for name, pattern in _by_start(section).get(start, ())]
