"""Derating: how much of each rating a design may use."""

from collections.abc import Mapping
from dataclasses import dataclass
from operator import attrgetter

from ..design.file.derating import OTHER, SELECTORS, Curve, DeratingRules, TemperatureLimit
from ..plugins import CURRENT, POWER, VOLTAGE, PartType, Use
from ..plugins.parts import ROUNDING
from ..tables.quantities import format_quantity

TEMPERATURE = "temp_c"
_WORDS = {POWER: ("power", "W"), VOLTAGE: ("voltage", "V"), CURRENT: ("current", "A")}
_selected_by = attrgetter(*SELECTORS.values())


@dataclass(frozen=True)
class Violation:
    """A stress past its limit, in the stress's own unit. `overstress`: past the rating itself."""

    stress: str
    applied: float
    limit: float
    rating: float | None
    overstress: bool
    message: str


@dataclass(frozen=True)
class _Limits:
    shares: Mapping[str, float | Curve]
    temperature: TemperatureLimit


class Derating:
    """A set of rules. Of those that select a part, the last to limit a stress decides it."""

    def __init__(self, rules: DeratingRules) -> None:
        self.name, self._rules = rules.name, rules.rules
        self._banded = sorted({stress for rule in self._rules for stress in rule.rated_below})
        self._resolved: dict[object, _Limits] = {}

    def limit(self, use: Use, stress: str) -> float:
        """Return the allowed share of the rating that the part has at its temperature."""
        return _share(self._limits(use.part), use, stress)

    def violations(self, use: Use) -> tuple[Violation, ...]:
        """Check every stress that the part has a rating for, and its temperature."""
        part, limits = use.part, self._limits(use.part)
        found: list[Violation] = []
        for stress, applied in use.stresses.items():
            rating = part.allowed(stress, use.temp_c)
            if rating is not None:
                limit = rating * _share(limits, use, stress)
                if applied > limit * ROUNDING:
                    found.append(self._too_loaded(use, stress, limit, rating))
        limit_c = limits.temperature.under(part.max_temp_c)
        if use.junction_c > limit_c + 1e-9:
            found.append(self._too_hot(use, limit_c))
        return tuple(found)

    def _limits(self, part: PartType) -> _Limits:
        key = (_selected_by(part), *map(part.ratings.get, self._banded))
        if key not in self._resolved:
            shares: dict[str, float | Curve] = {}
            temperature = TemperatureLimit()
            for rule in self._rules:
                if rule.selects(part):
                    shares |= rule.shares
                    temperature = rule.temperature or temperature
            self._resolved[key] = _Limits(shares, temperature)
        return self._resolved[key]

    def _too_loaded(self, use: Use, stress: str, limit: float, rating: float) -> Violation:
        word, unit = _WORDS.get(stress, (stress, ""))
        applied = use.stresses[stress]
        applied_text, limit_text, rating_text = (
            format_quantity(figure, unit) if unit else f"{figure:.4g}"
            for figure in (applied, limit, rating)
        )
        if rating < use.part.ratings[stress]:
            rating_text += f" at {use.temp_c:.4g} °C"
        overstress = applied > rating * ROUNDING
        if overstress:
            bound = f"its rating of {rating_text}"
        else:
            share = f"{100 * limit / rating:.3g} % of {rating_text}"
            bound = f"the {self.name} limit of {limit_text} ({share})"
        message = f"{word} {applied_text} is above {bound}"
        return Violation(stress, applied, limit, rating, overstress, message)

    def _too_hot(self, use: Use, limit_c: float) -> Violation:
        temp_c, rated_c = use.junction_c, use.part.max_temp_c
        overstress = rated_c is not None and temp_c > rated_c + 1e-9
        if overstress:
            bound = f"its rating of {rated_c:.4g} °C"
        else:
            rated = "" if rated_c is None else f" (rated {rated_c:.4g} °C)"
            bound = f"the {self.name} limit of {limit_c:.4g} °C{rated}"
        word = "junction temperature" if temp_c > use.temp_c else "temperature"
        message = f"{word} {temp_c:.4g} °C is above {bound}"
        return Violation(TEMPERATURE, temp_c, limit_c, rated_c, overstress, message)


def _share(limits: _Limits, use: Use, stress: str) -> float:
    share = limits.shares.get(stress, limits.shares.get(OTHER, 1.0))
    if not isinstance(share, Curve):
        return share
    # A curve already falls with heat, so it is a share of the full rating, not of the fallen one.
    of_full = share.at(use.temp_c)
    rating = use.part.allowed(stress, use.temp_c)
    return min(1.0, of_full * (use.part.ratings[stress] / rating)) if rating else of_full
