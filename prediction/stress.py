"""Each part's stress against its rating: the derating report."""

from dataclasses import dataclass
from pathlib import Path

from ..design.circuit.claims import Rail
from ..design.circuit.survey import Survey
from ..design.file.layers import StressSource
from ..design.model import Design, Line
from ..design.stress import Finding, is_described
from .derating import Violation
from .predict import LineResult, predict

_NO_CIRCUIT = Finding(StressSource.ASSUMED, "no circuit shows it")


@dataclass(frozen=True)
class PartStress:
    """What is known of one designator. `line` is None for a simulated part that no BOM lists.

    stresses: those that are known or bounded. An assumption is not among them.
    load: the highest share of a rating that they take, and `loaded` the stress that takes it.
    violations: the limits that a known stress breaks.
    """

    ref: str
    line: Line | None
    source: StressSource
    reason: str
    stresses: dict[str, float]
    load: float | None = None
    loaded: str = ""
    rating: float | None = None
    violations: tuple[Violation, ...] = ()

    @property
    def is_rating_guessed(self) -> bool:
        return bool(self.line and self.loaded in self.line.guessed_ratings)


@dataclass(frozen=True)
class StressReport:
    """The rails and the parts, worst first: known stresses, then bounds, then the rest."""

    design: Design
    rails: tuple[Rail, ...]
    undeclared: tuple[str, ...]
    parts: tuple[PartStress, ...]

    @property
    def inputs(self) -> tuple[Path, ...]:
        return self.design.inputs

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.design.warnings


def stress(design: Design) -> StressReport:
    """Return the rails of a design, and each part's stress with where it came from."""
    survey = design.survey or Survey()
    parts = [
        _part(ref, result, survey.findings.get(ref, _NO_CIRCUIT))
        for result in predict(design).lines
        for ref in result.line.refs
    ]
    listed = {part.ref for part in parts}
    parts += [
        PartStress(ref, None, found.source, found.reason, dict(found.stresses))
        for ref, found in survey.findings.items()
        if found.source is StressSource.SIMULATED and ref not in listed
    ]
    return StressReport(design, survey.rails, survey.undeclared, tuple(sorted(parts, key=_rank)))


def _part(ref: str, result: LineResult, found: Finding) -> PartStress:
    line, use = result.line, result.unit.use
    sources = line.stress_sources
    # A line holds the highest figures of its parts, and no bound that is above the assumption.
    own = {
        name: amount
        for name, amount in line.stresses.items()
        if sources[name] is not StressSource.ASSUMED
        and not (sources[name] is found.source and name in found.stresses)
    }
    source = min((found.source, *(sources[name] for name in own)), key=lambda one: one.rank)
    if source is found.source:
        reason, stresses = found.reason, {**own, **found.stresses}
    else:
        reason = "given by the designer" if source is StressSource.STATED else "as the BOM records"
        stresses = {**found.stresses, **own} if found.source.is_known else own
    # Parts that share a load each take less than the line does.
    share = {name: use.stresses[name] / x for name, x in line.stresses.items() if x}
    # The typical rating of a class of semiconductors says nothing of this one.
    unchecked = () if is_described(line.family, line.matched_by) else line.guessed_ratings
    loads = [
        (amount * share.get(name, 1.0) / rating, name, rating)
        for name, amount in stresses.items()
        if (rating := use.part.allowed(name, use.temp_c)) and name not in unchecked
    ]
    load, loaded, rating = max(loads, default=(None, "", None))
    broken = tuple(one for one in result.violations if sources.get(one.stress, source).is_known)
    return PartStress(ref, line, source, reason, stresses, load, loaded, rating, broken)


def _rank(part: PartStress) -> tuple[object, ...]:
    is_overstressed = any(one.overstress for one in part.violations)
    is_loaded = part.load is not None
    sure = (not is_loaded, not part.source.is_known, not part.stresses)
    return not is_overstressed, not part.violations, sure, -(part.load or 0.0)
