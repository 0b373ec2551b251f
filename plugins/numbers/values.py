"""The ways in which part numbers spell a value."""

import re
from collections.abc import Callable
from dataclasses import dataclass

_POINTS = {"R": 0, "K": 3, "M": 6}
_LETTERED = re.compile(r"(\d*)([RKM])(\d*)")
_ROYAL_EXPONENTS = "MLKJ"


@dataclass(frozen=True)
class Spelling:
    """`read` gives None for text that fits `pattern` and still is no value."""

    pattern: str
    read: Callable[[str], float | None]
    write: Callable[[float], str]


def read_value(code: str) -> float | None:
    """Read "4K7", "R50", or digits with an exponent such as "104"."""
    if code.isdigit():
        return float(f"{code[:-1]}e{code[-1]}")
    found = _LETTERED.fullmatch(code)
    return float(f"0{found[1]}.{found[3]}e{_POINTS[found[2]]}") if found else None


def _read_ceramic(code: str) -> float | None:
    """Here the exponents 8 and 9 divide: 109 is 1.0 pF, where a tantalum's 108 is 1000 µF."""
    if code.isdigit() and code[-1] in "89":
        return float(f"{code[:-1]}e{int(code[-1]) - 10}")
    return read_value(code)


def _lettered(value: float) -> str:
    letter = "M" if value >= 1e6 else "K" if value >= 1e3 else "R"
    whole, _, fraction = f"{value / 10 ** _POINTS[letter]:.6g}".partition(".")
    return f"{whole}{letter}{fraction}"


def _with_exponent(value: float, figures: int) -> str:
    digits, exponent = _figures(value, figures)
    if exponent >= 0:
        return f"{digits}{exponent}"
    return _lettered(value).removeprefix("0").ljust(figures + 1, "0")


def _figures(value: float, figures: int) -> tuple[str, int]:
    """Return the leading digits, and the power of ten that they are multiplied by."""
    mantissa, _, exponent = f"{value:.{figures - 1}e}".partition("e")
    return mantissa.replace(".", ""), int(exponent) - figures + 1


def _read_royal(code: str) -> float | None:
    if code[-1] in _ROYAL_EXPONENTS:
        return float(f"{code[:-1]}e{_ROYAL_EXPONENTS.index(code[-1]) - 4}")
    return read_value(code)


def _royal(value: float) -> str:
    digits, exponent = _figures(value, 3)
    return f"{digits}{exponent if exponent >= 0 else _ROYAL_EXPONENTS[max(exponent, -4)]}"


SPELLINGS = {
    "digits3": Spelling(r"[\dR]{3}", read_value, lambda value: _with_exponent(value, 2)),
    "ceramic": Spelling(r"[\dR]{3}", _read_ceramic, lambda value: _with_exponent(value, 2)),
    "digits4": Spelling(r"[\dR]{3,4}", read_value, lambda value: _with_exponent(value, 3)),
    "letter": Spelling(r"\d+[RKM]\d*", read_value, _lettered),
    "letter4": Spelling(r"[\dRKM]{4}", read_value, lambda value: _lettered(value).ljust(4, "0")),
    "royal": Spelling(r"\d{3}[\dJKLM]", _read_royal, _royal),
}
