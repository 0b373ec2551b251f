"""Numbers, quantities, times and flags, as people write them. Errors carry no place."""

import re
import unicodedata
from decimal import Decimal
from math import floor, isfinite, log10

from . import limits
from .cell_errors import cell_error, is_error
from .errors import InputError

HOURS_PER_YEAR = 8760

_PLAIN = re.compile(r"[-+]?(?:[0-9]+|0\.[0-9]+)")
_NUMBER = r"([-+]?)([0-9.,](?:[0-9.,]|[ '_](?=[0-9]{3}))*)(?:[eEеЕ]([-+]?[0-9]{1,3}))?"
_GROUPED = r"[1-9][0-9]{0,2}(?:(\D)[0-9]{3})(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"
_LOOK_ALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "⁄": "/"})

# Case matters only for m and M; `_exponent` deals with those.
_PREFIXES = {
    "": 0, "p": -12, "п": -12, "n": -9, "н": -9, "u": -6, "μ": -6, "мк": -6, "m": -3, "м": -3,
    "k": 3, "к": 3, "meg": 6, "g": 9, "г": 9,
    "pico": -12, "nano": -9, "micro": -6, "milli": -3, "kilo": 3, "mega": 6,
}  # fmt: skip
_UNITS = {
    "Ω": ("ohms", "ohm", "ом", "om", "ω", "r", "e"),
    "F": ("farads", "farad", "fd", "f", "ф"),
    "H": ("henry", "гн", "h"),
    "V": ("volts", "volt", "vdc", "vac", "v", "в"),
    "A": ("amps", "amp", "a", "а"),
    "W": ("watts", "watt", "вт", "w"),
    "Hz": ("hertz", "hz", "гц"),
}
_TIME_UNITS = {
    1 / 60: "min mins minute minutes хв мин",
    1: "h hr hrs hour hours год годин ч час часов",
    24: "d day days діб днів дн дней сут",
    168: "w wk week weeks",
    730: "mo month months міс мес",
    1000: "k kh",
    HOURS_PER_YEAR: "y yr yrs year years р рік роки років года лет",
}
_TRUE = frozenset(("1", "1.0", "true", "t", "yes", "y", "x", "on", "+", "✓", "✔", "так", "да",
                   "ja", "oui", "wahr", "истина", "істина", "是"))  # fmt: skip
_FALSE = frozenset(("", "0", "0.0", "false", "f", "no", "n", "off", "-", "ні", "нет", "nein",
                    "non", "falsch", "ложь", "хибність", "否"))  # fmt: skip


def parse_number(text: str, decimal_mark: str = "") -> float:
    """Read a finite number, with a decimal point or comma and any usual grouping of digits.

    `decimal_mark` settles "1,234" and "1.234". Without it the first is refused as ambiguous.
    """
    if len(text) < limits.NUMBER_CHARACTERS and _PLAIN.fullmatch(text):
        return float(text)
    number, rest = _leading_number(text, decimal_mark, "a number")
    if rest:
        raise _not(text, "a number")
    return _finite(number, text)


def parse_quantity(text: str, unit: str, decimal_mark: str = "") -> float:
    """Read "4k7", "4.7 kΩ", "3,3 кОм" or "1/4W" in SI units. Another unit is an error."""
    what = f"a quantity in {unit}" if unit else "a number"
    tidy = _tidy(text, what)
    if fraction := re.fullmatch(r"([0-9]+) ?/ ?([1-9][0-9]*) ?(\D*)", tidy):
        number, suffix = Decimal(fraction[1]) / Decimal(fraction[2]), fraction[3]
    elif coded := re.fullmatch(r"([-+]?[0-9]*)([^\W\d_]{1,2})([0-9]+) ?(\D*)", tidy):
        number, suffix = _coded(coded, unit, text)
    else:
        number, suffix = _leading_number(text, decimal_mark, what)
    exponent = _exponent(re.sub(r"[ -]", "", suffix), unit)
    if exponent is None:
        raise _not(text, what, f"Write it as in 4.7, 4k7 or 470 m{unit}.")
    return _finite(number.scaleb(exponent), text)


def parse_hours(text: str, decimal_mark: str = "") -> float:
    """Read a time above zero, such as 1000, 500h, 30d, 5y or 835:30, in hours."""
    clock = clock_hours(text)
    number, suffix = (
        _leading_number(text, decimal_mark, "a time") if clock is None else (Decimal(clock), "")
    )
    word = suffix.casefold().rstrip(".") or "h"
    for hours, spellings in _TIME_UNITS.items():
        if word in spellings.split():
            time_hours = _finite(number * Decimal(hours), text)
            if time_hours <= 0:
                raise InputError(f"the time '{text}' is not above zero")
            return time_hours
    raise _not(text, "a time", "Write hours, days or years, as in 1000, 500h, 30d or 5y.")


def clock_hours(text: str) -> float | None:
    """Return the hours of a duration written as 835:30 or 835:30:15, or None for other text."""
    found = re.fullmatch(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]{1,9})?))?", text)
    return int(found[1]) + int(found[2]) / 60 + float(found[3] or 0) / 3600 if found else None


def parse_flag(text: str) -> bool:
    """Read yes or no in the usual spellings. A blank is no."""
    word = text.strip().casefold()
    if word not in _TRUE and word not in _FALSE:
        raise _not(text, "yes or no")
    return word in _TRUE


def format_quantity(value: float, unit: str) -> str:
    """Write a quantity to four figures, with an SI prefix: "4.7 kΩ"."""
    rounded = float(f"{value:.4g}")
    if rounded == 0 or not isfinite(rounded):
        return f"{rounded:g} {unit}".strip()
    step = min(max(floor(log10(abs(rounded)) / 3), -4), 3)
    prefix = ("p", "n", "µ", "m", "", "k", "M", "G")[step + 4]
    return f"{rounded / 1000.0**step:.4g} {prefix}{unit}".strip()


def _not(text: str, what: str, remedy: str = "") -> InputError:
    if is_error(text):
        return cell_error(text)
    shown = text if len(text) <= 40 else f"{text[:37]}..."
    return InputError(f"'{shown}' is not {what}", remedy=remedy)


def _tidy(text: str, what: str) -> str:
    # Normalising would turn 10³ into 103, and 1½ into 11/2.
    if len(text) > limits.NUMBER_CHARACTERS or re.search(r"[²³¹⁰-₉]|\d[¼-¾⅐-⅞]", text):
        raise _not(text, what)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).split())


def _finite(number: Decimal, text: str) -> float:
    value = float(number)
    if not isfinite(value):
        raise _not(text, "a finite number")
    return value


def _leading_number(text: str, decimal_mark: str, what: str) -> tuple[Decimal, str]:
    """Return the number that starts `text`, and the rest. Decimal keeps 4.7n equal to 4.7e-9."""
    tidy = _tidy(text, what)
    found = re.match(_NUMBER, tidy)
    digits = _with_point(found[2], decimal_mark) if found else None
    if not found or not digits:
        raise _not(text, what)
    return Decimal(f"{found[1]}{digits}e{found[3] or 0}"), tidy[found.end() :].strip()


def _with_point(digits: str, decimal_mark: str) -> str | None:
    """Return the digits with no grouping and a decimal point, or None if they are no number."""
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", digits):
        mark, whole, point = digits[-4], re.sub("[.,]", "", digits), digits.replace(",", ".")
        if mark == "," and not decimal_mark:
            raise InputError(
                f"'{digits}' is ambiguous: its comma may mark decimals or thousands",
                remedy=f"Write {whole} or {point}.",
            )
        return point if mark == (decimal_mark or ".") else whole
    if re.fullmatch(_GROUPED, digits):
        return re.sub(r"\D", "", digits)
    split = re.fullmatch(r"(.*?)(?:([.,])([0-9]*))?", digits)
    whole, mark, decimals = split.groups("") if split else ("", "", "")
    if (mark and mark in whole) or not (whole or decimals):
        return None
    if whole and not whole.isdigit() and not re.fullmatch(_GROUPED, whole):
        return None
    return re.sub(r"\D", "", whole) + "." + decimals


def _coded(found: re.Match[str], unit: str, text: str) -> tuple[Decimal, str]:
    """Read the RKM code, in which a prefix or the unit stands for the point: 4k7, R47, 3V3."""
    whole, letter, decimals, rest = found.groups()
    # 4E7 is 4.7 Ω on some drawings, but programs write 1e6 and 1E6 for a million.
    if letter in "eE" and whole.strip("+-"):
        return _leading_number(text, "", "a number")
    if letter.casefold() in _UNITS.get(unit, ()) or (letter in "rR" and unit in ("Ω", "H", "F")):
        # On a coil 4R7 is in microhenries, and on a capacitor in picofarads.
        implied = {"H": "u", "F": "p"}.get(unit, "") if letter in "rR" else ""
        return Decimal(f"{whole}.{decimals}"), rest or implied
    return Decimal(f"{whole}.{decimals}"), letter + rest


def _exponent(suffix: str, unit: str) -> int | None:
    """Return the power of ten that a prefix, with or without the unit, stands for."""
    spellings = _UNITS.get(unit, (unit.casefold(),))
    spelling = next((one for one in spellings if suffix.casefold().endswith(one)), "")
    prefix = suffix[: len(suffix) - len(spelling)]
    if prefix in ("M", "М"):
        # No part is rated in megavolts, so a capital there is only a text set in capitals.
        # Old lists write MF and MFD for microfarads.
        return {"F": -6, "H": -3, "V": -3, "A": -3, "W": -3}.get(unit, 6)
    if prefix in ("m", "м") and unit == "Hz":
        return 6
    if prefix == "m" and spelling == "fd":
        return -6
    return _PREFIXES.get(prefix.casefold())
