"""Pair a diode, transistor or IC with its automotive version, by its maker's naming."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from .makers import maker_name
from .reading import read_number
from .tables import load

# A shorter prefix would find half of a catalogue.
_SHORTEST_PREFIX = 4


def twin_prefixes(mpn: str) -> tuple[str, ...]:
    """Return how the number of an automotive twin could begin, whoever makes the part."""
    prefixes = (
        stem.expand(prefix)
        for rule in load("twins")["rule"]
        if "stem" in rule and (stem := re.match(rule["stem"], _plain(mpn)))
        for prefix in rule["prefixes"]
    )
    found = {prefix for prefix in prefixes if len(prefix) >= _SHORTEST_PREFIX}
    return tuple(sorted(p for p in found if not p.startswith(tuple(found - {p}))))


def twin_rule(commercial: str, automotive: str, manufacturer: str) -> str | None:
    """Return the maker's naming rule, if by it the second number is the first's automotive twin."""
    if not manufacturer.strip() or is_automotive(commercial, manufacturer):
        return None
    both = f"{_plain(commercial)} {_plain(automotive)}"
    for rule in _marking(automotive, manufacturer):
        if "pair" in rule and re.fullmatch(rule["pair"], both):
            return rule["words"]
    return None


def is_automotive(mpn: str, manufacturer: str) -> bool:
    """Tell whether the number is marked as AEC-Q. One with no mark may be qualified too."""
    if number := read_number(mpn):
        return number.spec.grade == "automotive"
    return any(_marking(mpn, manufacturer))


def _marking(mpn: str, manufacturer: str) -> Iterator[Mapping[str, Any]]:
    """Yield the maker's rules whose mark the number has."""
    maker, number = maker_name(manufacturer), _plain(mpn)
    for rule in load("twins")["rule"]:
        applies = rule["maker"] == maker if maker else rule.get("telling")
        if applies and re.search(rule["mark"], number):
            yield rule


def _plain(mpn: str) -> str:
    return "".join(mpn.upper().split())
