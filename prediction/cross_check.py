"""Rate a build, and the one it replaces, under the methods that did not choose it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import exp

from ..design.mission import known_environment, stages_of, with_profile
from ..design.model import FIT_PER_HOUR, Build, Design, Line
from ..plugins.rules import Method
from ..tables.errors import InputError, ReloptError
from .predict import Prediction, Predictor
from .structure import Structure

# A change helps if it takes at least this share off its line's rate.
LEAST_GAIN = 0.01


@dataclass(frozen=True)
class Totals:
    failure_rate_fit: float
    reliability: float


@dataclass(frozen=True)
class Opinion:
    """What one method makes of the builds. `problem` says why it gives no totals, if it does not.

    `design` is the design under that method. `gains` holds, for each changed line that it can
    rate, the share of the line's rate that the change takes off.
    """

    method: Method
    design: Design | None = None
    before: Totals | None = None
    after: Totals | None = None
    gains: Mapping[Line, float] = field(default_factory=dict[Line, float])
    problem: str = ""


@dataclass(frozen=True)
class CrossCheck:
    """The opinion of each method, that of the design first. A lone build has no `before`."""

    opinions: tuple[Opinion, ...]
    changed: tuple[Line, ...]

    def helps_under(self, line: Line) -> list[str]:
        return [o.method.name for o in self.opinions if o.gains.get(line, 0.0) >= LEAST_GAIN]

    def is_unconfirmed(self, line: Line) -> bool:
        """Tell whether a change helps under the choosing method, and under no independent one."""
        own, *others = self.opinions
        checks = [
            other.gains[line]
            for other in others
            if line in other.gains and _root(other.method) != _root(own.method)
        ]
        return own.gains.get(line, 0.0) >= LEAST_GAIN > max(checks, default=LEAST_GAIN)

    @property
    def unconfirmed(self) -> tuple[Line, ...]:
        return tuple(filter(self.is_unconfirmed, self.changed))


def cross_check(after: Prediction, before: Prediction | None = None) -> CrossCheck:
    """Rate under every method. Both predictions must be of one design."""
    design = after.design
    old = before.build if before else None
    changed = [
        index
        for index, line in enumerate(design.lines)
        if old and not line.is_open and old.fittings[index].key != after.build.fittings[index].key
    ]
    others = [m for m in design.registry.methods.values() if m.name != design.method.name]
    opinions = [_opinion(design, m, old, after.build, changed) for m in (design.method, *others)]
    return CrossCheck(tuple(opinions), tuple(design.lines[index] for index in changed))


def under(design: Design, method: Method) -> Design:
    """Return the design as another method would take it, with the same parts.

    A method may have a temperature of its own, and assumed stresses follow the temperature.
    """
    environment = known_environment(design.conditions.environment, method, design.catalog)
    changes = {"method": method.name, "environment": environment, "depth": "refined"}
    conditions = with_profile(
        design.conditions.model_copy(update=changes), design.phases, design.registry
    )
    stages = stages_of(design.phases, conditions, method, design.catalog)
    hottest_c = max(stage.temp_c for stage in stages if stage.on)
    lines = tuple(_restressed(line, conditions.temp_c, hottest_c) for line in design.lines)
    return replace(design, method=method, conditions=conditions, stages=stages, lines=lines)


def _restressed(line: Line, ambient_c: float, hottest_c: float) -> Line:
    found = line.loading_at(ambient_c, hottest_c)
    return replace(
        line, stresses=found.stresses, stress_sources=found.sources, assumed=found.assumed
    )


def _root(method: Method) -> str:
    return method.variant_of or method.name


def _opinion(
    design: Design, method: Method, old: Build | None, new: Build, changed: Sequence[int]
) -> Opinion:
    opinion = Opinion(method)
    try:
        predictor = Predictor(design if method is design.method else under(design, method))
        gains = _gains(predictor, old, new, changed) if old else {}
        by_line = {design.lines[index]: gain for index, gain in gains.items()}
        opinion = Opinion(method, predictor.design, gains=by_line)
        before = _totals(predictor, old) if old else None
        return replace(opinion, before=before, after=_totals(predictor, new))
    except ReloptError as error:
        problem = error.problem if isinstance(error, InputError) else str(error)
        return replace(opinion, problem=problem)


def _totals(predictor: Predictor, build: Build) -> Totals:
    hours = predictor.design.conditions.hours
    hazard = Structure(predictor.rater, build, predictor.rated(build)).hazard(hours)
    return Totals(hazard / hours * FIT_PER_HOUR, exp(-hazard))


def _gains(
    predictor: Predictor, old: Build, new: Build, changed: Sequence[int]
) -> dict[int, float]:
    design = predictor.design
    # Both sides get the same measures, so that a fan's merit is not taken for a line's.
    builds = (replace(old, measures=new.measures), new)
    gains: dict[int, float] = {}
    for index in changed:
        try:
            was, now = (
                predictor.rated(build, [index])[0].hazard(design.conditions.hours)
                for build in builds
            )
        except ReloptError:
            continue  # The totals meet the same fault, and report it.
        gains[index] = 1 - now / was if was else 0.0
    return gains
