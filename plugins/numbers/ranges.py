"""The values that a series is made in, as a type's `values` parameter lists them.

"1% (R) E24 1-10M not 9.1M; 0.5% (R) 10k" holds two ranges. Each opens with its tolerance and, if
the ordering code has one, its option. Values and runs of an E series follow, then any gaps.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from math import floor, log10

from ...tables.errors import InputError

_E24 = (
    10,
    11,
    12,
    13,
    15,
    16,
    18,
    20,
    22,
    24,
    27,
    30,
    33,
    36,
    39,
    43,
    47,
    51,
    56,
    62,
    68,
    75,
    82,
    91,
)
# The steps of one decade, in hundredths. Only from E48 up do they follow the formula.
STEPS = {
    **{f"E{n}": tuple(10 * step for step in _E24[:: 24 // n]) for n in (3, 6, 12, 24)},
    **{f"E{n}": tuple(round(100 * 10 ** (i / n)) for i in range(n)) for n in (48, 96)},
}
_PREFIXES = {"M": 1e6, "k": 1e3, "": 1.0, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12}
_VALUE = re.compile(r"(\d+(?:\.\d+)?)([Mkmunp]?)", re.ASCII)
_OPENING = re.compile(r"\s*(\d+(?:\.\d+)?)%(?:\s+\((\S*)\))?(.*)", re.ASCII | re.DOTALL)


@dataclass(frozen=True)
class Range:
    """The values that are made to one tolerance, and ordered with one option."""

    tolerance_pct: float
    option: str
    values: frozenset[float]


def rounded(value: float) -> float:
    """Drop what arithmetic has added to a value, so that it can be looked up."""
    return float(f"{value:.6g}")


def run(series: str, least: float, most: float) -> list[float]:
    """Return the values of an E series between two ends, both included."""
    decades = range(floor(log10(least)) - 2, floor(log10(most)))
    values = (float(f"{step}e{decade}") for decade in decades for step in STEPS[series])
    return [value for value in values if least <= value <= most]


def value_of(text: str) -> float:
    """Read "4.7u" or "10M"."""
    found = _VALUE.fullmatch(text)
    if not found:
        raise ValueError(text)
    return rounded(float(found[1]) * _PREFIXES[found[2]])


def value_text(value: float) -> str:
    """Write a value as `value_of` reads it, with no millifarads."""
    fitting = (p for p, scale in _PREFIXES.items() if p != "m" and value >= 0.999 * scale)
    prefix = next(fitting, "p") if value else ""
    return f"{value / _PREFIXES[prefix]:.6g}{prefix}"


@lru_cache(maxsize=2048)
def ranges(text: str) -> tuple[Range, ...]:
    """Read a `values` parameter."""
    try:
        return tuple(_range(part) for part in text.split(";") if part.strip())
    except (ValueError, KeyError) as error:
        raise InputError(
            f"cannot read param_values '{text}'",
            remedy="Write it as '1% (R) E24 1-10M not 9.1M', with ';' between tolerances.",
        ) from error


def _range(text: str) -> Range:
    opening = _OPENING.fullmatch(text)
    if not opening:
        raise ValueError(text)
    made, _, gaps = opening[3].partition(" not ")
    return Range(float(opening[1]), opening[2] or "", _values(made) - _values(gaps))


def _values(text: str) -> frozenset[float]:
    values: set[float] = set()
    series = ""
    for word in text.split():
        least, dash, most = word.partition("-")
        if word in STEPS:
            series = word
        else:
            values.update(
                run(series, value_of(least), value_of(most)) if dash else [value_of(word)]
            )
    return frozenset(values)
