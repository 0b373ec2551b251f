"""Read the value, ratings and tolerance that a row states in so many words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import inf

from ...tables.errors import InputError
from ...tables.quantities import parse_number, parse_quantity
from ..parts import CURRENT, POWER, VOLTAGE
from .cells import DESCRIPTION, FOOTPRINT, REMARK, VALUE, Cell
from .figures import BARE, PERCENT, SCALED, SPREAD, Figure, figures_in, without_model_codes
from .packages import CHIP_SIZES

VALUE_UNITS = {"resistor": "Ω", "capacitor": "F", "inductor": "H", "zener": "V", "crystal": "Hz"}
_RATING_UNITS = {POWER: "W", VOLTAGE: "V", CURRENT: "A"}
# Other families quote figures that are not ratings: an IC's output, a relay's coil, an LED's drop.
_RATINGS = {
    "resistor": (POWER, VOLTAGE),
    "capacitor": (VOLTAGE,),
    "inductor": (CURRENT,),
    "zener": (POWER,),
    "diode": (VOLTAGE, CURRENT),
    "transistor": (VOLTAGE, CURRENT, POWER),
    "fet": (VOLTAGE, CURRENT, POWER),
    "thyristor": (VOLTAGE, CURRENT),
    "fuse": (CURRENT,),
    "switch": (CURRENT,),
    "relay": (CURRENT,),
    "connector": (CURRENT,),
}
# A remark often names a rail ("3.3V supply"); a capacitor is made only in these voltages.
_CAPACITOR_VOLTS = frozenset(
    (2.5, 4, 6.3, 10, 16, 20, 25, 35, 50, 63, 80, 100, 160, 200, 250, 275, 350, 400, 450, 500, 630)
)
# Outside these a figure is a leakage, a threshold or a model's name (3296W).
_PLAUSIBLE_RATING = {VOLTAGE: (2.0, 1e5), CURRENT: (0.01, 1e3), POWER: (0.01, 1e3)}
_PLAUSIBLE = {
    "Ω": (0, 1e12),
    "F": (5e-14, 1e4),
    "H": (1e-10, 1e3),
    "V": (1, 1e3),
    "Hz": (1e3, 1e10),
}
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{3})+(?!\d)")
# Nobody writes 47 µF as 0.047 mF, but mF once stood for µF.
_OLD_MICROFARADS = re.compile(r"0?[.,]\d+ ?m", re.IGNORECASE)
_PPM = re.compile(r"(?<![\d.])(\d+(?:\.\d+)?)\s?ppm", re.IGNORECASE)


@dataclass
class Statement:
    """Reads one row as a part of `family`, noting what it cannot read in `warnings`."""

    cells: Sequence[Cell]
    family: str
    decimal_mark: str
    warnings: list[str] = field(default_factory=list[str])

    def value(self) -> float | None:
        """Return the value, from the most telling cell that has one."""
        unit = VALUE_UNITS.get(self.family)
        if unit is None:
            return None
        for cell in self.cells:
            if figure := self._value_figure(cell, unit):
                if unit == "Ω" and self._is_doubtful_resistance(figure):
                    return None
                if unit == "F" and _OLD_MICROFARADS.fullmatch(figure.number):
                    self.warnings.append(f"'{figure.number}F' may mean µF: write it with u or n.")
                    return None
                value = self._read(figure, unit, warn=True)
                least, most = _PLAUSIBLE[unit]
                if value is None or least <= value <= most:
                    return value
                self.warnings.append(f"'{figure.number}' is no value for a {self.family}.")
                return None
        return None

    def ratings(self) -> dict[str, float]:
        """Return the ratings. Where cells differ the highest holds, as the others are minimums."""
        ratings: dict[str, float] = {}
        for name in _RATINGS.get(self.family, ()):
            for cell in self.cells:
                if found := list(self._ratings_in(cell, name)):
                    # Beside the rated current, a list may give a surge or trip current.
                    rating = min(found) if name == CURRENT else max(found)
                    ratings[name] = max(rating, ratings.get(name, 0.0))
        return ratings

    def tolerance_pct(self, value: float | None) -> float | None:
        """Return the tightest tolerance stated, in per cent."""
        if self.family not in ("resistor", "capacitor", "inductor", "zener"):
            return None
        found: list[float] = []
        for cell in self.cells:
            if cell.role not in (VALUE, DESCRIPTION, REMARK):
                continue
            for figure in figures_in(cell.text):
                if figure.unit == PERCENT and (pct := self._read(figure, "")):
                    found.append(pct)
                    break
                if figure.unit == SPREAD and value and (spread := self._read(figure, "F")):
                    found.append(round(100 * spread / value, 6))
        return min((pct for pct in found if pct < 100), default=None)

    def _is_doubtful_resistance(self, figure: Figure) -> bool:
        number = figure.number
        if re.fullmatch(r"[2-9][eE]\d", number):
            doubt = f"an exponent or a point: write {number[0]}R{number[2]} or {float(number):g}"
        elif figure.unit == SCALED and re.fullmatch(r"[1-9](?:[.,]\d+)?[mм]\d*|10[mм]", number):
            if any("shunt" in text.casefold() for _, text in self.cells):
                return False
            doubt = "milli or mega: write mOhm or MOhm"
        else:
            return False
        self.warnings.append(f"The letter in '{number}' may be {doubt}.")
        return True

    def _value_figure(self, cell: Cell, unit: str) -> Figure | None:
        if cell.role not in (VALUE, DESCRIPTION, REMARK):
            return None
        figures = figures_in(cell.text)
        usable = [figure for figure in figures if figure.unit == unit]
        if cell.role != REMARK and unit != "V":
            usable = [
                f for f in figures if f.unit == unit or (f.unit == SCALED and _suits(f, unit))
            ]
            if cell.role == DESCRIPTION:
                usable.sort(key=lambda figure: figure.unit != unit)
        if usable or cell.role != VALUE:
            return usable[0] if usable else None
        return self._bare_value(cell.text, figures, unit)

    def _bare_value(self, text: str, figures: Sequence[Figure], unit: str) -> Figure | None:
        bare = [
            figure
            for figure in figures
            if figure.unit == BARE and (figure.number not in CHIP_SIZES or figure.number == text)
        ]
        # A number inside a part number or a name is not a value.
        if not bare or not re.search(
            rf"(?:^|[\s;,]|\d-){re.escape(bare[0].number)}(?:$|[\s;,/_±(])", text
        ):
            return None
        if unit in ("Ω", "V") or "e-" in bare[0].number.casefold():
            return None if re.match(r"0\d\d", bare[0].number) else bare[0]
        if unit != "Hz":
            self.warnings.append(f"The value '{bare[0].number}' has no unit: add one, as in 100n.")
        return None

    def _ratings_in(self, cell: Cell, name: str) -> Iterator[float]:
        passive = self.family in ("resistor", "capacitor")
        if cell.role not in (VALUE, DESCRIPTION, REMARK) and not (
            passive and cell.role == FOOTPRINT
        ):
            return
        unit = _RATING_UNITS[name]
        figures = figures_in(cell.text if passive else without_model_codes(cell.text))
        for figure in figures:
            is_fraction = name == POWER and figure.unit == BARE and figure.number.startswith("1/")
            if figure.unit != unit and not (is_fraction and cell.role == VALUE):
                continue
            rating = self._read(figure, unit, warn=cell.role == VALUE)
            if (
                rating is None
                or not _PLAUSIBLE_RATING[name][0] <= rating <= _PLAUSIBLE_RATING[name][1]
            ):
                continue
            if name != VOLTAGE or cell.role != REMARK or self._is_voltage_rating(rating, cell):
                yield rating

    def _is_voltage_rating(self, volts: float, remark: Cell) -> bool:
        if self.family == "capacitor":
            return volts in _CAPACITOR_VOLTS or volts >= 1000
        return volts >= 50 or len(remark.text) <= 6

    def _read(self, figure: Figure, unit: str, *, warn: bool = False) -> float | None:
        # The file's own mark is needed only where the other could be grouping thousands.
        mark = self.decimal_mark if _THOUSANDS.match(figure.number) else ""
        try:
            if not unit:
                return parse_number(figure.number, mark)
            written = (
                "" if figure.unit in (SCALED, BARE) or "v" in figure.number.casefold() else unit
            )
            return parse_quantity(figure.number + written, unit, mark)
        except InputError as error:
            if warn:
                self.warnings.append(f"Not read: {error.problem}. {error.remedy}".strip())
            return None


def tcr_ppm(cells: Sequence[Cell]) -> float:
    """Return the tightest temperature coefficient stated, or infinity."""
    return min((float(ppm) for _, text in cells for ppm in _PPM.findall(text)), default=inf)


def _suits(figure: Figure, unit: str) -> bool:
    """Tell whether a multiplier with no unit can belong to this unit: "10k" is no capacitance."""
    letters = re.sub(r"[\d\s.,/]", "", figure.number).casefold()
    if unit == "Ω":
        return letters not in ("p", "n", "п", "н")
    if unit == "Hz":
        return letters in ("k", "m", "к", "м")
    if unit == "H" and re.fullmatch(r"\d*r\d+", figure.number, re.IGNORECASE):
        return True
    return letters in ("p", "n", "u", "µ", "μ", "m", "п", "н", "мк")
