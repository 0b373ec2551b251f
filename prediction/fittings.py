"""The hazard of what stands at one designator: a part, a wired group, spares, or a shared load."""

from dataclasses import dataclass
from math import fsum

from ..design.model import Fitting, Line
from ..reliability.redundancy import Modes, hot_spares, standby, standby_unlike, wired
from ..tables.errors import InputError
from .rating import Duty, Rater, Relief, UnitRate

WIRED = ("parallel", "series", "quad", "quad-bridged")
SHARED = "share-"


def duty_of(line: Line, arrangement: str, units: int, modes: tuple[str, ...] = ()) -> Duty | None:
    """Return what each unit bears, or None if the family cannot share its load that way.

    A spare must be able to work alone, so only sharing lowers the stress.
    """
    if not arrangement.startswith(SHARED):
        return Duty(line.stresses, line.value, modes)
    ways = line.family.share(line.stresses, line.value, units) if line.family.share else ()
    for way in ways:
        if SHARED + way.wiring == arrangement:
            return Duty(way.stresses, way.value, modes)
    return None


@dataclass(frozen=True)
class RatedFitting:
    """A fitting with the rate of each of its units."""

    line: Line
    fitting: Fitting
    units: tuple[UnitRate, ...]

    @property
    def in_series(self) -> bool:
        """Tell whether every unit is needed."""
        return len(self.units) == 1 or self.fitting.arrangement.startswith(SHARED)

    @property
    def is_constant(self) -> bool:
        return self.in_series and not any(unit.law for unit in self.units)

    def hazard(self, hours: float) -> float:
        hazards = [unit.hazard(hours) for unit in self.units]
        rules, arrangement = self.line.rules, self.fitting.arrangement
        if self.in_series:
            return fsum(hazards)
        if arrangement == "active":
            return hot_spares(hazards)
        if arrangement == "standby":
            waiting, switch = rules.waiting_ratio, rules.switch_reliability
            if len(set(hazards)) > 1:
                return standby_unlike(hazards, waiting_ratio=waiting, switch_reliability=switch)
            return standby(
                hazards[0], len(hazards), waiting_ratio=waiting, switch_reliability=switch
            )
        units = [(h, _modes(unit, hours, h)) for h, unit in zip(hazards, self.units, strict=True)]
        return wired(arrangement, units, tolerates_drift=rules.tolerates_drift)

    def obstacle(self) -> str | None:
        """Say why this fitting cannot be worked out, if it cannot."""
        arrangement = self.fitting.arrangement
        for unit in self.units:
            part = unit.use.part
            if arrangement in WIRED and mode_shares(unit) is None:
                return (
                    f"type {part.id} has no open and short split, which a {arrangement} group needs"
                )
            if arrangement == "standby" and unit.law:
                return (
                    f"standby needs a constant failure rate, and {part.id} follows a lifetime law"
                )
        return None


def mode_shares(unit: UnitRate) -> Modes | None:
    """Return the part's split. What the catalogue leaves unsaid counts as drift."""
    part = unit.use.part
    if part.open_pct is None and part.short_pct is None and part.drift_pct is None:
        return None
    open_pct, short_pct = part.open_pct or 0.0, part.short_pct or 0.0
    total = max(100.0, open_pct + short_pct + (part.drift_pct or 0.0))
    return Modes(open_pct / total, short_pct / total, max(0.0, 1 - (open_pct + short_pct) / total))


def _modes(unit: UnitRate, hours: float, hazard: float) -> Modes:
    """Return the split of a part together with its joints, which fail open."""
    modes = mode_shares(unit)
    assert modes is not None
    own = min(1.0, unit.part_hazard(hours) / hazard) if hazard > 0 else 1.0
    return Modes(modes.open * own + (1 - own), modes.short * own, modes.drift * own)


def rate_fitting(rater: Rater, line: Line, fitting: Fitting, relief: Relief) -> RatedFitting:
    duty = duty_of(line, fitting.arrangement, len(fitting.parts), fitting.modes)
    if duty is None:
        raise InputError(
            f"this {line.family.name} cannot be arranged as {fitting.arrangement}",
            line.place,
            "Use another arrangement.",
        )
    return RatedFitting(
        line, fitting, tuple(rater.unit(line, part, duty, relief) for part in fitting.parts)
    )
