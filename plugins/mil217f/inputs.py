"""A part at work, read as a model's inputs. Every assumption and every limit met is recorded."""

from functools import lru_cache
from math import inf

from ...tables.errors import InputError
from ...tables.quantities import format_quantity, parse_number
from ..parts import CURRENT, POWER, ROUNDING
from ..rules import Rate, Use
from .handbook import COLDEST_C, Estimate, hottest_c, within

ASSUMED_RATIO = 0.5
# Factors that are rates say so, since results are otherwise in FIT.
_WITH_UNIT = {"lambda_b": "lambda_b_fpmh", "lambda_cyc": "lambda_cyc_fpmh"}
_number = lru_cache(maxsize=1024)(parse_number)


class Inputs:
    """The reading of one `Use`: ask it for inputs, then for the finished `Rate`."""

    def __init__(self, use: Use) -> None:
        self.use, self.part = use, use.part
        self.environment = use.environment
        self.notes: list[str] = []
        self._assumed: list[str] = []
        self._junction_c: float | None = None
        self.overstress = _past_ratings(use)

    def assume(self, what: str) -> None:
        self._assumed.append(what)

    def quality(self) -> str:
        if not self.part.mil_quality:
            self.assume("mil_quality commercial")
        return self.part.mil_quality or "commercial"

    def text(self, name: str, usual: str) -> str:
        """Return the type's `param_<name>`, or assume the usual one."""
        given = self.part.parameters.get(name)
        if not given:
            self.assume(f"param_{name} {usual}")
        return given or usual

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
        """Return the stress over the full rating, as the handbook defines it, and at most 1."""
        applied, rating = self.use.stresses.get(stress), self.part.ratings.get(stress)
        if applied is None or not rating:
            self.assume(f"{stress.rpartition('_')[0]} at half its rating")
            return ASSUMED_RATIO
        return min(1.0, applied / rating)

    def held(self, what: str, value: float, least: float, most: float = inf) -> float:
        """Bring a figure that is no overstress into the handbook's table, with a note."""
        edge = min(max(value, least), most)
        if edge != value:
            side = "below" if value < edge else "beyond"
            self.notes.append(f"{what} is {side} the handbook's table; rated at {edge:.10g}.")
        return edge

    def exceeded(self, why: str) -> None:
        self.overstress = self.overstress or why

    def temperature(self, model: str, rise_c: float = 0.0) -> float:
        """Return the part's temperature, with a further rise that its rating allows for."""
        return self._in_model(self._in_rating(self.use.junction_c) + rise_c, model)

    def junction(self, model: str, usual_theta: float, forward_v: float | None = None) -> float:
        """Return the junction temperature: Tj = T + θ·P (sections 5.11 and 6.14)."""
        temp_c, stresses = self.use.temp_c, self.use.stresses
        if POWER in stresses:
            temp_c += self._rise_c(stresses[POWER], usual_theta)
        elif forward_v and CURRENT in stresses:
            power_w = stresses[CURRENT] * within(
                "forward_v", self.number("forward_v", forward_v), 0
            )
            # A current within its rating is no overstress, whatever an estimate makes of it.
            top_c = min(self.part.max_temp_c or inf, hottest_c(model))
            temp_c += min(self._rise_c(power_w, usual_theta), max(0.0, top_c - temp_c))
            if temp_c >= top_c - 1e-9:
                self.notes.append(f"The estimated junction temperature is held at {top_c:g} °C.")
        else:
            self.assume("no dissipation")
        self._junction_c = self._in_model(self._in_rating(temp_c), model)
        return self._junction_c

    def finish(self, estimate: Estimate) -> Rate:
        factors = {_WITH_UNIT.get(name, name): x for name, x in estimate.factors.items()}
        if self._junction_c is not None:
            factors["junction_c"] = self._junction_c
        assumed = [f"MIL-HDBK-217F assumes {', '.join(self._assumed)}."] if self._assumed else []
        return Rate(estimate.fit, factors, (*assumed, *self.notes), self.overstress)

    def _rise_c(self, power_w: float, usual_theta: float) -> float:
        theta = self.part.theta_c_per_w
        if theta is None:
            theta = min(usual_theta, self._theta_of_rating())
            self.assume(f"theta_c_per_w {theta:.3g}")
        return theta * power_w

    def _theta_of_rating(self) -> float:
        """The most that θ can be, given that the part survives its rated power."""
        part = self.part
        rated_w, knee_c = part.ratings.get(POWER), part.knee_temp_c
        span_c = (part.max_temp_c or 0.0) - (25.0 if knee_c is None else knee_c)
        return span_c / rated_w if rated_w and span_c > 0 else inf

    def _in_rating(self, temp_c: float) -> float:
        rated_c = self.part.max_temp_c
        if rated_c is None:
            return temp_c
        self.exceeded(_too_hot(temp_c, rated_c, "its rating"))
        return min(temp_c, rated_c)

    def _in_model(self, temp_c: float, model: str) -> float:
        top_c = hottest_c(model)
        self.exceeded(_too_hot(temp_c, top_c, "the model's limit"))
        return self.held("The temperature in °C", min(temp_c, top_c), COLDEST_C)


def _past_ratings(use: Use) -> str:
    rated_c = use.part.max_temp_c
    if rated_c is not None and (why := _too_hot(use.junction_c, rated_c, "its rating")):
        return why
    for stress in use.stresses:
        ratio = use.ratio(stress)
        if ratio is not None and ratio > ROUNDING:
            return f"{stress} is above its rating at {use.temp_c:.4g} °C"
    return ""


def _too_hot(temp_c: float, top_c: float, bound: str) -> str:
    return f"{temp_c:.4g} °C is above {bound} of {top_c:g} °C" if temp_c > top_c + 1e-9 else ""
