"""The units that lives are measured in."""

import re

from ..tables.errors import InputError, suggest
from ..tables.quantities import parse_number

HOURS_IN = {
    "s": 1 / 3600,
    "min": 1 / 60,
    "h": 1.0,
    "d": 24.0,
    "wk": 168.0,
    "mo": 730.0,
    "y": 8760.0,
}
_SPELLINGS = {
    "s": "sec secs second seconds с сек",
    "min": "mins minute minutes мин хв",
    "h": "hr hrs hour hours ч часы часов години годин",
    "d": "day days сут дни дні",
    "wk": "week weeks",
    "mo": "month months",
    "y": "yr yrs year years",
    "cycles": "cycle",
    "operations": "ops",
    "km": "",
    "miles": "",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
_RANGE = (1e-30, 1e30)


def known_unit(word: str) -> str:
    """Return the usual name of a unit, or "" if `word` is none."""
    return _UNITS.get(word.strip().casefold(), "")


def parse_unit(word: str) -> str:
    if word and not known_unit(word):
        raise InputError(f"unknown unit of time '{word}'", remedy=suggest(word, _SPELLINGS))
    return known_unit(word)


def split_unit(text: str) -> tuple[str, str]:
    """Split "500 h" into the number and the unit, which is "" if there is none."""
    word = re.search(r"(?<![^\W\d])[^\W\d]+(?=\.?$)", text)
    unit = known_unit(word[0]) if word else ""
    return (text[: word.start()].strip(), unit) if word and unit else (text, "")


def converted(time: float, unit: str, to: str) -> float:
    """Return a time in the unit `to`, checking that it is one that a life can have."""
    if time < 0:
        raise InputError(f"a time cannot be negative, got {time:g}", remedy="Correct it.")
    if time and not _RANGE[0] <= time <= _RANGE[1]:
        raise InputError(f"{time:g} is out of range for a time", remedy="Correct it.")
    if unit == to:
        return time
    if not (unit and to):
        raise InputError(
            "some times state a unit and others do not",
            remedy="Give the unit of the bare numbers with --time-unit.",
        )
    if unit not in HOURS_IN or to not in HOURS_IN:
        raise InputError(f"cannot convert {unit} to {to}", remedy="Use one unit throughout.")
    # Rounded, so that 0.1 d and 2.4 h are the same inspection.
    return float(f"{time * HOURS_IN[unit] / HOURS_IN[to]:.14g}")


def parse_time(text: str, unit: str) -> float:
    """Read a time from the command line into `unit`, which a bare number is already in."""
    number, own = split_unit(text.strip())
    return converted(parse_number(number), own or unit, unit)
