"""A part at work, read as a model's inputs. Every assumption and every limit met is recorded."""

from math import inf

from ..families.inputs import PartInputs
from ..parts import CURRENT, POWER, ROUNDING
from ..rules import Rate, Use
from .handbook import COLDEST_C, Estimate, Style, hottest_c, within

# Factors that are rates say so, since results are otherwise in FIT.
_WITH_UNIT = {"lambda_b": "lambda_b_fpmh", "lambda_cyc": "lambda_cyc_fpmh"}


class Inputs(PartInputs):
    """Ask it for a model's inputs, then for the finished `Rate`. It reads by the plain handbook."""

    # Whether the tables go on past the sizes and pin counts that the handbook prints.
    extended = False

    def __init__(self, use: Use) -> None:
        super().__init__(use)
        self.environment = use.environment
        self._junction_c: float | None = None
        self.overstress = _past_ratings(use)

    def quality(self) -> str:
        if not self.part.mil_quality:
            self.assume("mil_quality commercial")
        return self.part.mil_quality or "commercial"

    def winding_rise_c(self) -> float:
        return self.number("rise_c", 10)

    def amended(self, estimate: Estimate, style: Style) -> Estimate:
        """Return the estimate with whatever a later standard changes in it."""
        return estimate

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
        return Rate(estimate.fit, factors, self.all_notes("MIL-HDBK-217F"), self.overstress)

    def _rise_c(self, power_w: float, usual_theta: float) -> float:
        theta = self.part.theta_c_per_w
        if theta is None:
            theta = min(usual_theta, self.theta_of_rating() or inf)
            self.assume(f"theta_c_per_w {theta:.3g}")
        return theta * power_w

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
