"""The failure rate of one part on a line, over every phase of the mission."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from ..design.mission import Stage
from ..design.model import FIT_PER_HOUR, Design, Line, part_key
from ..plugins.equipment import MAINTENANCE_FACTOR, SHOCK_MOUNT_FACTOR, rough
from ..plugins.lambda_method import idle_ratio
from ..plugins.makers_fit.figures import Figures
from ..plugins.makers_fit.rates import has_conditions, quote_of, source_notes
from ..plugins.makers_fit.reading import checked_figures
from ..plugins.makers_fit.wear import STATED_LIVES, Life, Spell, life_of
from ..plugins.parts import PartType
from ..plugins.rules import Rate, Use
from ..reliability.laws import Law, dn_from_rate, parse_law
from ..tables.errors import InputError
from .derating import Derating, Violation
from .posts import Post, Posts
from .wear import judged, life_violations, replacement_violation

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
    `life` is set if the part is known to wear out.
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
    life: Life | None = None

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
        self._posts = Posts(design)
        self._joint_fits: dict[object, float] = {}

    def relief(self, block: str, bought: Iterable[str]) -> Relief:
        design = self.design
        measures = [design.measures[name] for name in design.measures_on(block) if name in bought]
        mounted = design.conditions.shock_mounts or any(m.shock_mounts for m in measures)
        factor = (SHOCK_MOUNT_FACTOR if mounted else 1.0) * (
            MAINTENANCE_FACTOR if design.conditions.maintenance else 1.0
        )
        return Relief(sum(measure.temp_drop_c for measure in measures), factor)

    def unit(self, line: Line, part: PartType, duty: Duty, relief: Relief) -> UnitRate:
        post = self._posts[line]
        built = line.built.part
        is_built = part.id == built.id and part.mpn == built.mpn
        key = (
            part_key(part), part.grade, tuple(duty.stresses.items()), duty.value, duty.modes,
            relief, post, is_built,
        )  # fmt: skip
        found = self._known.get(key)
        if found is None:
            if len(self._known) == _MOST_REMEMBERED:
                self._known.clear()
            try:
                found = self._known[key] = self._rated(post, part, duty, relief, is_built)
            except InputError as error:
                raise error.located(line.place) from None
        if is_built or line.is_open or not (found.life or post.wears):
            return found
        shortfall = replacement_violation(
            self.unit(line, built, duty, relief).life,
            found.life,
            is_alike=part.technology == built.technology,
            hours=self.design.conditions.hours,
        )
        return replace(found, violations=(*found.violations, shortfall)) if shortfall else found

    def _use(self, post: Post, part: PartType, duty: Duty, relief: Relief, stage: Stage) -> Use:
        return Use(
            part=part,
            family=self.design.registry.family(part.family),
            stresses=duty.stresses,
            temp_c=stage.temp_c + (post.rise_c - relief.cooling_c if stage.on else 0.0),
            environment=stage.environment,
            value=duty.value,
            lambda0=self.design.conditions.lambda0,
            modes=duty.modes,
            guessed=post.guessed,
            board_joints=post.board_joints,
            climate=stage.climate,
            practice=post.practice,
        )

    def _rated(
        self, post: Post, part: PartType, duty: Duty, relief: Relief, is_built: bool
    ) -> UnitRate:
        own = dict(post.own) if is_built else {}
        figures = checked_figures(part, own | dict(post.usage))
        idle = idle_ratio(part)
        part_fit = joints_fit = storage_fit = 0.0
        working: list[tuple[Use, Rate]] = []
        spells: list[Spell] = []
        violations: dict[str, Violation] = {}
        for stage in self.design.stages:
            use = self._use(post, part, duty, relief, stage)
            rate, follows_phases = self._rate(use, figures)
            joints = part.pins * self._joint_fit(use) if part.pins else 0.0
            weight = stage.share * relief.factor
            resting = 1.0 if stage.on or follows_phases else idle
            part_fit += weight * rate.fit * resting
            joints_fit += weight * joints * resting
            storage_fit += weight * (rate.fit + joints) * idle
            spells.append(Spell(stage.share, use, stage.on))
            if stage.on:
                working.append((use, rate))
            for violation in self._violations(use, rate, stage):
                worst = violations.setdefault(violation.stress, violation)
                if violation.applied - violation.limit > worst.applied - worst.limit:
                    violations[violation.stress] = violation
        use, rate = max(working, key=lambda pair: (pair[0].temp_c, pair[1].fit))
        law, stated, factors = None, "", rate.factors
        if "fit" not in own:
            follows = self._follows_law(part, figures)
            law = self._law(part, part_fit, relief, str(own.get("law", "")), follows)
            if law and "law" in own:
                stated, factors = str(own["law"]), {}
            elif law and follows:
                stated, factors = part.law, _clock_factors(part, rate)
        hours, life = self.design.conditions.hours, figures and life_of(figures, spells)
        if life:
            is_inferred = is_built and post.is_inferred and own.keys().isdisjoint(STATED_LIVES)
            life = judged(life, hours, is_inferred=is_inferred)
        found = (*violations.values(), *life_violations(life, hours))
        return UnitRate(
            part_fit, joints_fit, storage_fit, law, use, rate, found, stated, factors, life
        )

    def _joint_fit(self, use: Use) -> float:
        key = (use.part.mounting, use.temp_c, use.environment)
        fit = self._joint_fits.get(key)
        if fit is None:
            fit = self._method.joint(use, self.design.joint_type(use.part)).fit
            if self._method.joints_are_alike:
                self._joint_fits[key] = fit
        return fit

    def _rate(self, use: Use, figures: Figures | None) -> tuple[Rate, bool]:
        """Return the rate in one phase, and whether it allows for the product being off."""
        method = self._method
        if figures and has_conditions(figures):
            quote = quote_of(figures, use)
            if method.quoted is None:
                return quote.moved, False
            return method.quoted(use, quote), bool(method.profiles)
        if figures and "fit" in figures.on_line:
            fit = figures.values["fit"]
            return Rate(fit, {"stated_fit": fit}, source_notes(figures)), False
        rate = method.rate(use)
        if figures and figures.source and "fit" in figures.values:
            rate = replace(rate, notes=(*rate.notes, *source_notes(figures)))
        return rate, bool(method.profiles)

    def _violations(self, use: Use, rate: Rate, stage: Stage) -> list[Violation]:
        if not stage.on:
            if use.part.max_temp_c is None or use.temp_c <= use.part.max_temp_c:
                return []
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

    def _law(
        self, part: PartType, fit: float, relief: Relief, own_law: str, follows: bool
    ) -> Law | None:
        conditions = self.design.conditions
        if own_law:
            return parse_law(own_law).accelerated(relief.factor)
        if fit <= 0 or conditions.depth == "rough":
            return None
        if follows:
            # The law holds at reference conditions; what multiplies λ0 speeds up its clock.
            return parse_law(part.law).accelerated(fit / part.lambda0_fit)
        if conditions.law == "dn":
            return dn_from_rate(fit / FIT_PER_HOUR, conditions.dn_reference_hours, conditions.dn_cv)
        return None

    def _follows_law(self, part: PartType, figures: Figures | None) -> bool:
        is_quoted = part.maker_fit is not None or (figures and has_conditions(figures))
        usable = part.lambda0_fit > 0 and not is_quoted
        return bool(part.law) and usable and self._method.uses_ke_tables


def _clock_factors(part: PartType, rate: Rate) -> dict[str, float]:
    """Leave out λ0, which cancels; a bound of it counts only by its ratio to the mean."""
    factors = dict(rate.factors)
    ratio = factors.pop("lambda0_fit", part.lambda0_fit) / part.lambda0_fit
    return factors if ratio == 1 else {"lambda0_ratio": ratio, **factors}
