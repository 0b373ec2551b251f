"""One name for each maker, whatever a seller or a BOM calls it."""

import re
import unicodedata
from functools import cache, lru_cache

from .tables import load


@lru_cache(maxsize=4096)
def maker_name(spelling: str) -> str:
    """Return the maker's usual name. One that is not known keeps its spelling."""
    # "International Rectifier (Infineon)" and "Fairchild/onsemi" each name a maker twice.
    for named in (spelling, *re.split(r"[/()（）]", spelling)):
        if name := _names().get(_key(named)):
            return name
    return " ".join(spelling.split())


def is_established(spelling: str) -> bool:
    """Tell whether the maker is one that the large franchised distributors have long carried."""
    return maker_name(spelling) in load("makers")["established"]


def _key(spelling: str) -> str:
    """Drop case, accents, punctuation and the words that any company's name may end in."""
    letters = unicodedata.normalize("NFKD", spelling.casefold()).encode("ascii", "ignore").decode()
    words = re.findall(r"[a-z0-9]+", letters)
    while len(words) > 1 and words[-1] in _endings():
        words.pop()
    return "".join(words)


@cache
def _endings() -> frozenset[str]:
    return frozenset(load("makers")["endings"].split())


@cache
def _names() -> dict[str, str]:
    makers = load("makers")["established"] | load("makers")["other"]
    return {
        _key(spelling): name
        for name, spellings in makers.items()
        for spelling in (name, *spellings)
    }
