"""Find the words of the vocabulary in free text."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from .knowledge import Kind, load

_TOKEN = re.compile(r"[^\W_]+")
_LETTERS = re.compile(r"[^\W\d_]+")
_APOSTROPHE = re.compile("['’ʼ`]")
_SHORTEST_STEM = 3
_SECTIONS = ("kinds", "technologies", "special", "supplies")
# A word of these tables says what a thing is, and so a phrase takes its words' place.
_NAMING = ("kinds", "supplies")
_FULL_WIDTH = re.compile("[\u3300-\u33ff\uff00-\uffef]+")
_ACCENT = re.compile("(?<=[a-z])[\u0300-\u036f]+")


class Word(NamedTuple):
    """One meaning of a word. `section` is its table in words.toml."""

    text: str
    section: str
    kind: Kind
    weak: bool


@lru_cache(maxsize=4096)
def words_in(text: str) -> tuple[Word, ...]:
    """Return the meanings of the words of `text`, in their order.

    A phrase takes its words' place as evidence of the family: an "LED driver" is no LED.
    """
    meanings = _meanings()
    tokens = [_forms(token) for token in _TOKEN.findall(_folded(text))]
    found: list[Word] = []
    in_phrase = False
    for forms, following in pairwise([*tokens, ()]):
        phrases = [w for a in forms for b in following for w in meanings.get(f"{a}+{b}", ())]
        taken = in_phrase
        in_phrase = any(word.section in _NAMING for word in phrases)
        found += phrases
        singles = [word for form in forms for word in meanings.get(form, ())]
        found += [w for w in singles if not ((taken or in_phrase) and w.section in _NAMING)]
    return tuple(found)


def in_english(text: str) -> str:
    """Replace the words that matter of languages that have no spaces to find them by."""
    if text.isascii():
        return text
    pattern, english = _unspaced()
    text = _FULL_WIDTH.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return pattern.sub(lambda found: f" {english[found[0].replace(' ', '')]} ", text).strip()


@cache
def _unspaced() -> tuple[re.Pattern[str], dict[str, str]]:
    table = load("languages")["unspaced"]
    english = {word: meaning for meaning, listed in table.items() for word in listed.split()}
    longest_first = sorted(english, key=len, reverse=True)
    return re.compile("|".join(" ?".join(word) for word in longest_first)), english


def _folded(text: str) -> str:
    text = _APOSTROPHE.sub("", text.casefold())
    if text.isascii():
        return text
    bare = _ACCENT.sub("", unicodedata.normalize("NFD", text.replace("ł", "l")))
    return unicodedata.normalize("NFC", bare)


@cache
def precedence() -> dict[Kind, int]:
    """Rank the technologies: where a text names several of a family, the lowest is meant."""
    return {Kind.parse(name): rank for rank, name in enumerate(load("words")["precedence"].split())}


@cache
def built_in_families() -> frozenset[str]:
    """Return the families that the vocabulary covers."""
    return frozenset(Kind.parse(name).family for name in load("words")["kinds"])


@cache
def prefixes() -> dict[str, tuple[Kind, ...]]:
    """Return the kinds that each designator prefix may stand for, the likeliest first."""
    return {
        prefix: tuple(map(Kind.parse, kinds.split()))
        for kinds, listed in load("words")["prefixes"].items()
        for prefix in listed.split()
    }


@cache
def _meanings() -> dict[str, list[Word]]:
    meanings: dict[str, list[Word]] = {}
    for section in _SECTIONS:
        tables = (load(name).get(section, {}) for name in ("words", "languages"))
        for kind, listed in (pair for table in tables for pair in table.items()):
            for entry in listed.split():
                key = entry.lstrip("?")
                text = key.replace("*", "").replace("+", " ")
                word = Word(text, section, Kind.parse(kind), weak=key != entry)
                meanings.setdefault(key, []).append(word)
    return meanings


@cache
def _vocabulary() -> frozenset[str]:
    return frozenset(word for key in _meanings() for word in key.split("+"))


@lru_cache(maxsize=16384)
def _forms(token: str) -> tuple[str, ...]:
    """Return the entries that a token is a form of. "SOIC8" and "14SOIC" are forms of "soic"."""
    known = _vocabulary()
    if not token.isalpha() and token not in known:
        runs = _LETTERS.findall(token)
        if not runs or len(runs[0]) < _SHORTEST_STEM:
            return ()
        token = runs[0]
    stems = (f"{token[:end]}*" for end in range(min(len(token), 20), _SHORTEST_STEM - 1, -1))
    endings = (f"*{token[-size:]}" for size in range(min(len(token), 20), _SHORTEST_STEM, -1))
    return tuple(form for form in (token, *stems, *endings) if form in known)
