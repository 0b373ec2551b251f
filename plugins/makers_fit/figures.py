"""The makers' figures of a type, read from its `param_*` columns, and those of a line."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from ...tables.errors import InputError
from ...tables.quantities import parse_hours, parse_number, parse_quantity
from ..parts import PartType

_CELSIUS = (-65.0, 300.0)
_HOURS = (1.0, 1e15)
# The least and the most that each figure can be.
RATE_FIGURES = {
    "fit_temp_c": _CELSIUS,
    "fit_ea_ev": (0.0, 2.0),
    "fit_voltage_ratio": (0.01, 10.0),
    "fit_voltage_exponent": (0.0, 20.0),
    "test_device_hours": _HOURS,
    "test_failures": (0.0, 1e9),
    "test_temp_c": _CELSIUS,
    "test_confidence": (0.5, 0.9999),
}
LIFE_FIGURES = {
    "endurance_hours": _HOURS,
    "endurance_temp_c": _CELSIUS,
    "rated_ripple_a": (1e-6, 1e4),
    "rated_rise_c": (0.0, 50.0),
    "b10_operations": (1.0, 1e15),
    "operations_per_hour": (0.0, 1e15),
    "l10_hours": _HOURS,
    "l10_temp_c": _CELSIUS,
}
_RANGES = RATE_FIGURES | LIFE_FIGURES
# On a line, `rated_ripple_a` would be the rating of a plugin's stress.
_LINE_NAMES = {"endurance_ripple_a": "rated_ripple_a"}


@dataclass(frozen=True)
class Figures:
    """Makers' figures by name; the failure rate is `fit`. `on_line` names those of the line."""

    part: PartType
    values: Mapping[str, float] = field(default_factory=dict[str, float])
    on_line: frozenset[str] = frozenset()
    source: str = ""

    def is_estimated(self, name: str) -> bool:
        marks = self.part.estimated
        return name not in self.on_line and (f"param_{name}" in marks or name in marks)

    def error(self, name: str, problem: str, remedy: str) -> InputError:
        """Blame a figure, by the name that it has where it was written."""
        keys = {own: key for key, own in _LINE_NAMES.items()}
        of_type = f"param_{name} of type {self.part.id}"
        what = keys.get(name, name) if name in self.on_line else of_type
        return InputError(f"{what} {problem}", remedy=remedy)

    def require(self, name: str, *others: str) -> None:
        """Refuse a figure that lacks the others, without which it means nothing."""
        if name in self.values and (missing := [one for one in others if one not in self.values]):
            prefix = "" if name in self.on_line else "param_"
            listed = " and ".join(prefix + one for one in missing)
            raise self.error(name, f"needs {listed}", "Give them all, or none.")


def figures_of(part: PartType, line: Mapping[str, float | str]) -> Figures | None:
    """Put what a line states over what its type does. Return None if neither states anything."""
    if not line and _RANGES.keys().isdisjoint(part.parameters) and part.maker_fit is None:
        return None
    values = {
        name: _parameter(part, name, text)
        for name, text in part.parameters.items()
        if name in _RANGES and text
    }
    source = part.parameters.get("fit_source", "")
    if "fit" in line or "test_device_hours" in line:
        values, source = {name: x for name, x in values.items() if name in LIFE_FIGURES}, ""
    elif part.maker_fit is not None:
        values["fit"] = part.maker_fit
    own = {_LINE_NAMES.get(key, key): x for key, x in line.items() if not isinstance(x, str)}
    figures = Figures(part, values | own, frozenset(own), str(line.get("fit_source", source)))
    for name, value in figures.values.items():
        least, most = _RANGES.get(name, (value, value))
        if not least <= value <= most:
            span = f"at least {least:g}" if most >= 1e9 else f"from {least:g} to {most:g}"
            raise figures.error(name, f"cannot be {value:g}", f"It must be {span}.")
    return figures


def figure_of(part: PartType, name: str) -> float | None:
    """Return one of a type's figures, which may be written with its unit."""
    text = part.parameters.get(name)
    return _parameter(part, name, text) if text else None


def _parameter(part: PartType, name: str, text: str) -> float:
    try:
        return _read(name, text)
    except InputError as error:
        problem = f"param_{name} of type {part.id}: {error.problem}"
        raise InputError(problem, remedy=error.remedy or "Give a number.") from None


@lru_cache(maxsize=4096)
def _read(name: str, text: str) -> float:
    mark = "" if "," in text else "."
    if name.endswith("_a"):
        return parse_quantity(text, "A", mark)
    if name.endswith("_hours"):
        return parse_hours(text, mark)
    return parse_number(text.removesuffix("C").rstrip("° ") if name.endswith("_c") else text, mark)
