"""Read one cell of a catalogue file. Each reader takes the text and the file's decimal mark."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from math import inf, isfinite
from typing import Any

from ...reliability.laws import parse_law
from ...tables.errors import InputError, suggest
from ...tables.money import currency_code
from ...tables.names import column_key
from ...tables.quantities import parse_flag, parse_number, parse_quantity

Reader = Callable[[str, str], Any]

_MOST_PIECES = 10**12
_VALUE_UNITS = ("Ω", "F", "H", "V", "Hz", "A", "W")
_DATE_FORMS = (
    *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y"),
    *("%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%b %d %Y", "%B %d %Y"),
)
# A spreadsheet reads the chip size 0603 as the number 603.
_CHIP_SIZES = {"201": "0201", "402": "0402", "603": "0603", "805": "0805"}


@dataclass(frozen=True)
class Figure:
    """A number within bounds, with or without the column's `unit` after it."""

    least: float = 0.0
    most: float = inf
    above: bool = False
    unit: str = ""

    def __call__(self, cell: str, decimal_mark: str) -> float:
        number = self._number(cell, decimal_mark)
        if number < 0 <= self.least:
            raise InputError(f"'{cell}' is negative", remedy=self._remedy)
        if not self.least <= number <= self.most or (self.above and number == self.least):
            raise InputError(f"'{cell}' is out of range", remedy=self._remedy)
        return number + 0.0  # Turns -0 into 0.

    def _number(self, cell: str, decimal_mark: str) -> float:
        if self.unit == "%":
            return parse_number(cell.lstrip("± ").rstrip("% "), decimal_mark)
        try:
            return parse_number(cell, decimal_mark)
        except InputError:
            for unit in _VALUE_UNITS if self.unit == "any" else filter(None, [self.unit]):
                with suppress(InputError):
                    return parse_quantity(cell, unit, decimal_mark)
            raise

    @property
    def _remedy(self) -> str:
        lower = f"above {self.least:g}" if self.above else f"of {self.least:g} or more"
        return f"Give a number {lower}{f', up to {self.most:g}' if self.most < inf else ''}."


def share(cell: str, decimal_mark: str) -> float:
    """Read a ratio, written 0.5 or 50%."""
    number = Figure(unit="%")(cell, decimal_mark)
    return float(f"{number / 100:.13g}") if cell.endswith("%") else number


def fit_from(convert: Callable[[float], float]) -> Reader:
    """Read a failure rate in another unit as FIT, without the noise of the multiplication."""

    def read(cell: str, decimal_mark: str) -> float:
        with suppress(ZeroDivisionError):
            if isfinite(fit := convert(Figure()(cell, decimal_mark))):
                return float(f"{fit:.13g}")
        raise InputError(f"'{cell}' gives no finite failure rate", remedy="Check the figure.")

    return read


def count(least: int) -> Reader:
    @lru_cache(maxsize=4096)
    def read(cell: str, decimal_mark: str) -> int:
        # Unless the file shows that this is its decimal mark, 5,000 and 5.000 are five thousand.
        grouped = re.fullmatch(r"[1-9]\d{0,2}([.,' \u00a0]\d{3})+", cell)
        digits = re.sub(r"\D", "", cell) if grouped and grouped[1][0] != decimal_mark else cell
        number = Figure(least, _MOST_PIECES)(digits, decimal_mark)
        if not number.is_integer():
            raise InputError(f"'{cell}' is not a whole number", remedy="Count whole pieces.")
        return int(number)

    return read


def text(cell: str, decimal_mark: str = "") -> str:
    """Keep text to one printable line, so that an export reads back the same."""
    if not cell.isprintable():
        cell = "".join(char if char.isprintable() else " " for char in cell)
    return " ".join(unicodedata.normalize("NFC", cell).split())


def names(cell: str, decimal_mark: str) -> str | None:
    return ";".join(dict.fromkeys(filter(None, map(text, cell.split(";"))))) or None


def package(cell: str, decimal_mark: str) -> str:
    return _CHIP_SIZES.get(cell) or text(cell).upper()


def lower(cell: str, decimal_mark: str) -> str:
    return text(cell).lower()


def choice(*words: str, synonyms: Mapping[str, str] | None = None) -> Reader:
    known = {word: word for word in words} | dict(synonyms or {})

    def read(cell: str, decimal_mark: str) -> str:
        if (word := known.get(column_key(cell))) is None:
            raise InputError(f"unknown value '{cell}'", remedy=suggest(cell, words))
        return word

    return read


def flag(cell: str, decimal_mark: str) -> bool | None:
    return parse_flag(cell) or None


def law(cell: str, decimal_mark: str) -> str:
    parse_law(cell)
    return text(cell)


def currency(cell: str, decimal_mark: str = "") -> str:
    return currency_code(cell.upper() if len(cell) == 3 and cell.isascii() else cell)


@lru_cache(maxsize=4096)
def day(cell: str, decimal_mark: str = "") -> str:
    """Read a date whose order is certain: 31/01/2026 is, but 01/02/2026 is not."""
    untimed = re.sub(r"[T ]\d\d?:\d.*", "", cell).replace(",", "")
    readings: set[date] = set()
    for form in _DATE_FORMS:
        with suppress(ValueError):
            readings.add(datetime.strptime(untimed, form).date())
    if len(readings) != 1:
        raise InputError(f"cannot be sure of the date '{cell}'", remedy="Write it as 2026-01-31.")
    return readings.pop().isoformat()
