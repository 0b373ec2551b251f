"""Decode the figures that makers spell in the part numbers of resistors and capacitors."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from ..parts import POWER, VOLTAGE
from ..reading import PartSpec
from .knowledge import load
from .packages import CHIP_SIZES

_UNITS = {"resistor": 1.0, "capacitor": 1e-12}
_POINTS = {"R": 0, "K": 3, "M": 6}
_LETTERED = re.compile(r"(\d*)([RKM])(\d*)")
# Under 10 pF the tolerance letter stands for picofarads, not per cent.
_PICOFARAD_LETTERS = "WABCD"

_Series = Mapping[str, Any]


@lru_cache(maxsize=4096)
def decode(number: str) -> PartSpec | None:
    """Return what the part number states, or None if it is of no known series."""
    for family, series in _by_first_letter().get(number[0], ()):
        if number.startswith(series["starts"]) and (found := re.match(series["pattern"], number)):
            spec = _spec(family, series, found.groupdict(""))
            if spec.value is not None:
                return spec
    return None


def _spec(family: str, series: _Series, codes: dict[str, str]) -> PartSpec:
    size = codes.get("size", "")
    package = _meaning(series.get("size", ""), size) or (size if "size" not in series else "")
    value = _number(codes["value"], series)
    if value is not None:
        value = float(f"{value * series.get('unit', _UNITS[family]):.12g}")
    ratings: dict[str, float] = {}
    if "volts" in codes:
        listed = _meaning(series.get("volts", ""), codes["volts"])
        volts = float(listed or 0) if "volts" in series else _number(codes["volts"], series)
        ratings |= {VOLTAGE: volts} if volts else {}
    if watts := _meaning(series.get("watts", ""), codes.get("watts", package)):
        ratings[POWER] = float(watts)
    unnamed = "ceramic" if family == "capacitor" else ""
    return PartSpec(
        family=family,
        technology=series.get("technology") or _meaning(series["kind"], codes["kind"]) or unnamed,
        value=value,
        ratings=ratings,
        tolerance_pct=_tolerance(family, codes.get("tol", ""), value),
        package=package if package in CHIP_SIZES or package.startswith("CASE") else "",
        mounting=series.get("mounting", "smd" if package else ""),
    )


def _number(code: str, series: _Series) -> float | None:
    """Read "4K7", "R50", or digits with an exponent such as "104"."""
    digits, last = code[:-1], code[-1]
    if shift := _meaning(series.get("exponents", ""), last):
        return float(f"{digits}e{shift}")
    if code.isdigit():
        # In three-digit codes 8 and 9 divide: 109 is 1.0.
        exponent = int(last) - 10 if len(code) == 3 and last in "89" else int(last)
        return float(f"{digits}e{exponent}")
    found = _LETTERED.fullmatch(code)
    return float(f"0{found[1]}.{found[3]}e{_POINTS[found[2]]}") if found else None


def _tolerance(family: str, letter: str, value: float | None) -> float | None:
    figure = _meaning("tol", letter)
    if not figure or not value:
        return None
    if family == "capacitor" and letter in _PICOFARAD_LETTERS:
        return round(100e-12 * float(figure) / value, 6) if value <= 10e-12 else float(figure)
    return float(figure)


def _meaning(pairs: str, code: str) -> str:
    return _pairs(pairs).get(code, "")


@cache
def _pairs(text: str) -> dict[str, str]:
    listed = load("codes")["maps"].get(text, text)
    return dict(pair.split(":") for pair in listed.split())


@cache
def _by_first_letter() -> dict[str, list[tuple[str, _Series]]]:
    filed: dict[str, list[tuple[str, _Series]]] = {}
    for family in _UNITS:
        for series in load("codes")[family]:
            starts = tuple(series["starts"].split())
            for letter in {start[0] for start in starts}:
                filed.setdefault(letter, []).append((family, {**series, "starts": starts}))
    return filed
