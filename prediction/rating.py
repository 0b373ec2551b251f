"""The failure rate of one part on a line, over every phase of the mission."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from ..design.mission import Stage
from ..design.model import FIT_PER_HOUR, Design, Line, part_key
from ..plugins.equipment import MAINTENANCE_FACTOR, SHOCK_MOUNT_FACTOR, rough
from ..plugins.parts import PartType
from ..plugins.rules import Rate, Use
from ..reliability.laws import Law, dn_from_rate, parse_law
from ..tables.errors import InputError
from .derating import Derating, Violation

# The top of the range that the λ-method gives, for types that state no ratio of their own.
USUAL_STORAGE_RATIO = 0.1
_MOST_REMEMBERED = 20_000


@dataclass(frozen=True)
class Relief:
    """What the equipment and the measures bought do for a part."""

    cooling_c: float = 0.0
    factor: float = 1.0


@dataclass(frozen=True)
class Duty:
    """What one part has to bear."""

    stresses: Mapping[str, float]
    value: float | None
    modes: tuple[str, ...] = ()


@dataclass(frozen=True)
class UnitRate:
    """One part with its joints. Rates are means over the mission.

    `use` and `rate` are those of the worst working phase. `law` is set if the rate is not constant.
    `stated_law` is that of the line or the type, as written, where it takes the place of λ0.
    `factors` are those that count: with a stated law, what speeds up its clock.
    """

    part_fit: float
    joints_fit: float
    storage_fit: float
    law: Law | None
    use: Use
    rate: Rate
    violations: tuple[Violation, ...]
    stated_law: str
    factors: Mapping[str, float]

    def part_hazard(self, hours: float) -> float:
        return self.law.hazard(hours) if self.law else self.part_fit * hours / FIT_PER_HOUR

    def hazard(self, hours: float) -> float:
        return self.part_hazard(hours) + self.joints_fit * hours / FIT_PER_HOUR


class Rater:
    """Rates parts under one design's conditions. `predict` and `choose` both go through it."""

    def __init__(self, design: Design) -> None:
        self.design = design
        conditions = design.conditions
        self._method = (
            rough(design.registry.method("lambda"), conditions.operating_factor)
            if conditions.depth == "rough"
            else design.method
        )
        self._derating = Derating(design.derating)
        self._known: dict[object, UnitRate] = {}

    def relief(self, block: str, bought: Iterable[str]) -> Relief:
        design = self.design
        measures = [design.measures[name] for name in design.measures_on(block) if name in bought]
        mounted = design.conditions.shock_mounts or any(m.shock_mounts for m in measures)
        factor = (SHOCK_MOUNT_FACTOR if mounted else 1.0) * (
            MAINTENANCE_FACTOR if design.conditions.maintenance else 1.0
        )
        return Relief(sum(measure.temp_drop_c for measure in measures), factor)

    def unit(self, line: Line, part: PartType, duty: Duty, relief: Relief) -> UnitRate:
        rules = line.rules
        own = (rules.fit, rules.law) if part.id == line.built.part.id else (None, "")
        key = (
            part_key(part), tuple(duty.stresses.items()), duty.value, duty.modes,
            relief, line.rise_c, rules.temp_c, own,
        )  # fmt: skip
        if key not in self._known:
            if len(self._known) == _MOST_REMEMBERED:
                self._known.clear()
            try:
                self._known[key] = self._rated(line, part, duty, relief, *own)
            except InputError as error:
                raise error.located(line.place) from None
        return self._known[key]

    def _use(self, line: Line, part: PartType, duty: Duty, relief: Relief, stage: Stage) -> Use:
        conditions, temp_c = self.design.conditions, stage.temp_c
        if stage.on:
            # A stated part temperature holds at the design's own ambient, and follows the phases.
            stated_c = line.rules.temp_c
            temp_c += (
                line.rise_c if stated_c is None else stated_c - conditions.temp_c
            ) - relief.cooling_c
        return Use(
            part=part,
            family=self.design.registry.family(part.family),
            stresses=duty.stresses,
            temp_c=temp_c,
            environment=stage.environment,
            value=duty.value,
            lambda0=conditions.lambda0,
            modes=duty.modes,
        )

    def _rated(
        self,
        line: Line,
        part: PartType,
        duty: Duty,
        relief: Relief,
        own_fit: float | None,
        own_law: str,
    ) -> UnitRate:
        idle = USUAL_STORAGE_RATIO if part.storage_ratio is None else part.storage_ratio
        part_fit = joints_fit = storage_fit = 0.0
        working: list[tuple[Use, Rate]] = []
        violations: dict[str, Violation] = {}
        for stage in self.design.stages:
            use = self._use(line, part, duty, relief, stage)
            rate = (
                self._method.rate(use)
                if own_fit is None
                else Rate(own_fit, {"stated_fit": own_fit})
            )
            joints = (
                part.pins * self._method.joint(use, self.design.joint_type(part)).fit
                if part.pins
                else 0.0
            )
            weight = stage.share * relief.factor
            part_fit += weight * rate.fit * (1.0 if stage.on else idle)
            joints_fit += weight * joints * (1.0 if stage.on else idle)
            storage_fit += weight * (rate.fit + joints) * idle
            if stage.on:
                working.append((use, rate))
            for violation in self._violations(use, rate, stage):
                worst = violations.setdefault(violation.stress, violation)
                if violation.applied - violation.limit > worst.applied - worst.limit:
                    violations[violation.stress] = violation
        use, rate = max(working, key=lambda pair: (pair[0].temp_c, pair[1].fit))
        law = self._law(part, part_fit, relief, own_law) if own_fit is None else None
        stated, factors = "", rate.factors
        if law and own_law:
            stated, factors = own_law, {}
        elif law and self._follows_law(part):
            stated, factors = part.law or "", _clock_factors(part, rate)
        found = tuple(violations.values())
        return UnitRate(part_fit, joints_fit, storage_fit, law, use, rate, found, stated, factors)

    def _violations(self, use: Use, rate: Rate, stage: Stage) -> list[Violation]:
        if not stage.on:
            found = [
                v for v in self._derating.violations(replace(use, stresses={})) if v.overstress
            ]
        else:
            found = list(self._derating.violations(use))
            if rate.overstress and not any(violation.overstress for violation in found):
                found.append(Violation("model", use.load or 0.0, 1.0, None, True, rate.overstress))
        if stage.name:
            return [replace(v, message=f"{v.message}, in {stage.name}") for v in found]
        return found

    def _law(self, part: PartType, fit: float, relief: Relief, own_law: str) -> Law | None:
        conditions = self.design.conditions
        if own_law:
            return parse_law(own_law).accelerated(relief.factor)
        if fit <= 0 or conditions.depth == "rough":
            return None
        if part.law and self._follows_law(part):
            # The law holds at reference conditions; what multiplies λ0 speeds up its clock.
            return parse_law(part.law).accelerated(fit / part.lambda0_fit)
        if conditions.law == "dn":
            return dn_from_rate(fit / FIT_PER_HOUR, conditions.dn_reference_hours, conditions.dn_cv)
        return None

    def _follows_law(self, part: PartType) -> bool:
        usable = part.lambda0_fit > 0 and part.maker_fit is None
        return bool(part.law) and usable and self._method.uses_ke_tables


def _clock_factors(part: PartType, rate: Rate) -> dict[str, float]:
    """Leave out λ0, which cancels; a bound of it counts only by its ratio to the mean."""
    factors = dict(rate.factors)
    ratio = factors.pop("lambda0_fit", part.lambda0_fit) / part.lambda0_fit
    return factors if ratio == 1 else {"lambda0_ratio": ratio, **factors}
