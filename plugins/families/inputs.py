"""A part at work, read as a model's inputs, with a record of every assumption."""

from collections.abc import Collection
from functools import lru_cache
from math import inf

from ...tables.errors import InputError, suggest
from ...tables.quantities import format_quantity, parse_number
from ..parts import CURRENT, POWER
from ..rules import Use

ASSUMED_RATIO = 0.5
# Where a type states no highest temperature.
_HOTTEST_JUNCTION_C = 200.0
# Estimates, by technology or else family, that turn a known current into dissipation.
_FORWARD_V = {
    "schottky": 0.5, "bridge": 2.0, "tvs": 0.0, "diode": 1.0, "thyristor": 1.5, "led": 2.0,
}  # fmt: skip
_number = lru_cache(maxsize=1024)(parse_number)


class PartInputs:
    """The reading of one `Use`. What had to be assumed gathers in `assumed`."""

    def __init__(self, use: Use) -> None:
        self.use, self.part = use, use.part
        self.notes: list[str] = []
        self.assumed: list[str] = []

    def assume(self, what: str) -> None:
        self.assumed.append(what)

    def all_notes(self, model: str) -> tuple[str, ...]:
        assumed = [f"{model} assumes {', '.join(self.assumed)}."] if self.assumed else []
        return (*assumed, *self.notes)

    def text(self, name: str, usual: str) -> str:
        """Return the type's `param_<name>`, or assume the usual one."""
        given = self.part.parameters.get(name)
        if not given:
            self.assume(f"param_{name} {usual}")
        return given or usual

    def choice(self, name: str, known: Collection[str], usual: str = "") -> str:
        """Return the type's `param_<name>` as `known` spells it, or assume the usual one."""
        given = self.text(name, usual) if usual else self.part.parameters.get(name, "")
        if not given or given in known:
            return given
        for spelling in known:
            if spelling.casefold() == given.strip().casefold():
                return spelling
        raise InputError(f"unknown param_{name} '{given}'", remedy=suggest(given, known))

    def number(self, name: str, usual: float) -> float:
        given = self.optional(name)
        if given is None:
            self.assume(f"param_{name} {usual}")
        return usual if given is None else given

    def optional(self, name: str) -> float | None:
        given = self.part.parameters.get(name)
        try:
            return _number(given, "" if "," in given else ".") if given else None
        except InputError as error:
            raise InputError(f"param_{name}: {error.problem}", remedy=error.remedy) from error

    def within(self, name: str, least: float, most: float) -> float | None:
        """Return the type's `param_<name>` if it has one, which must lie in a range."""
        given = self.optional(name)
        if given is not None and not least <= given <= most:
            span = f"at least {least:g}" if most == inf else f"{least:g} to {most:g}"
            raise InputError(f"param_{name} must be {span}, got {given:g}", remedy="Correct it.")
        return given

    def bounded(self, name: str, usual: float, least: float, most: float) -> float:
        given = self.within(name, least, most)
        return self.number(name, usual) if given is None else given

    def value(self, usual: float, unit: str) -> float:
        if not self.use.value:
            self.assume(f"value {format_quantity(usual, unit)}")
        return self.use.value or usual

    def rating(self, stress: str, usual: float) -> float:
        rating = self.part.ratings.get(stress)
        if not rating:
            self.assume(f"rated_{stress} {usual:g}")
        return rating or usual

    def ratio(self, stress: str) -> float:
        """Return the stress over the full rating, as handbooks define it, and at most 1."""
        applied, rating = self.use.stresses.get(stress), self.part.ratings.get(stress)
        if applied is None or not rating:
            self.assume(f"{stress.rpartition('_')[0]} at half its rating")
            return ASSUMED_RATIO
        return min(1.0, applied / rating)

    def own_temp_c(self, usual_theta: float | None = None) -> float:
        """Return the temperature inside the part, up to its rating. A guess does not heat it."""
        part, temp_c, power_w = self.part, self.use.temp_c, self._dissipation_w()
        if power_w is None:
            if self.use.family.dissipates:
                self.assume("no dissipation")
        elif part.theta_c_per_w is not None:
            temp_c += part.theta_c_per_w * power_w
        elif theta := min(filter(None, (usual_theta, self.theta_of_rating())), default=None):
            self.assume(f"theta_c_per_w {theta:.3g}")
            temp_c += theta * power_w
        else:
            self.assume("theta_c_per_w 0")
        return min(temp_c, part.max_temp_c or max(self.use.temp_c, _HOTTEST_JUNCTION_C))

    def theta_of_rating(self) -> float | None:
        """The most that θ can be, given that the part survives its rated power."""
        part = self.part
        rated_w, knee_c = part.ratings.get(POWER), part.knee_temp_c
        span_c = (part.max_temp_c or 0.0) - (25.0 if knee_c is None else knee_c)
        return span_c / rated_w if rated_w and span_c > 0 else None

    def _dissipation_w(self) -> float | None:
        power_w, current_a = self.use.known(POWER), self.use.known(CURRENT)
        if power_w is not None or current_a is None or self.part.family not in _FORWARD_V:
            return power_w
        usual = _FORWARD_V.get(self.part.technology, _FORWARD_V[self.part.family])
        return current_a * self.bounded("forward_v", usual, 0, 1000)
