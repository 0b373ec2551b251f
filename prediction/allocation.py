"""Share a reliability target among blocks in series, and size each block's spares."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import exp, fsum, inf, isclose, log
from pathlib import Path

from ..design.file.goals import Goal
from ..design.file.parts import BlockRules
from ..design.file.settings import checked
from ..design.model import FIT_PER_HOUR
from ..reliability.redundancy import standby, units_needed
from ..tables.errors import InputError, Place, suggest
from .predict import BlockResult, Prediction
from .structure import equipment_fit

METHODS = ("equal", "count", "rate")
_FIGURES = {"fit": "fit", "mttf": "mttf_hours", "p": "reliability"}


@dataclass(frozen=True)
class Spares:
    """How spares wait: at `waiting_ratio` times the working rate, so 1 is hot and 0 is cold."""

    waiting_ratio: float = 1.0
    switch_reliability: float = 1.0

    @property
    def kind(self) -> str:
        return {0.0: "cold", 1.0: "hot"}.get(self.waiting_ratio, "warm")


@dataclass(frozen=True)
class Claim:
    """A block that takes a share of the target. What is not known of it is None.

    `unit_hazard` is −ln P of one copy over the mission. Of its `units` copies, `needed` must work.
    """

    name: str
    parts: int | None = None
    unit_hazard: float | None = None
    units: int = 1
    needed: int = 1
    spares: Spares = Spares()
    is_constant: bool = True

    def hazard(self, units: int) -> float | None:
        if self.unit_hazard is None:
            return None
        return standby(self.unit_hazard, units, needed=self.needed, **vars(self.spares))


@dataclass(frozen=True)
class _Allowance:
    """Rates and mean lives are those of a constant rate that gives the same P at `hours`."""

    hazard: float
    hours: float

    @property
    def reliability(self) -> float:
        return exp(-self.hazard)

    @property
    def failure_rate_fit(self) -> float:
        return self.hazard / self.hours * FIT_PER_HOUR

    @property
    def mttf_hours(self) -> float:
        return self.hours / self.hazard if self.hazard else inf


@dataclass(frozen=True)
class Allotment(_Allowance):
    """A block's share. `units_needed` is None if its P is unknown, or no spares are enough."""

    claim: Claim
    share: float
    units_needed: int | None

    @property
    def spares_needed(self) -> int | None:
        return None if self.units_needed is None else self.units_needed - self.claim.needed

    @property
    def predicted_reliability(self) -> float | None:
        hazard = self.claim.hazard(self.claim.units)
        return None if hazard is None else exp(-hazard)

    @property
    def reliability_with_spares(self) -> float | None:
        hazard = self.claim.hazard(self.units_needed) if self.units_needed else None
        return None if hazard is None else exp(-hazard)


@dataclass(frozen=True)
class Allocation(_Allowance):
    method: str
    blocks: tuple[Allotment, ...]
    inputs: tuple[Path, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def fit_per_part(self) -> float | None:
        """The mean rate that each part may have, where all the parts are counted."""
        counts = [block.claim.parts or 0 for block in self.blocks]
        return self.failure_rate_fit / sum(counts) if all(counts) else None

    @property
    def out_of_reach(self) -> list[str]:
        """The blocks that no number of spares brings up to their share."""
        known = [block for block in self.blocks if block.claim.unit_hazard is not None]
        return [block.claim.name for block in known if block.units_needed is None]


def allocate(claims: Sequence[Claim], goal: Goal, hours: float, method: str) -> Allocation:
    """Share the goal equally, by part count or by predicted rate. The shares' hazards add up."""
    if not claims:
        raise InputError("there is no block to share the target among")
    for name, count in Counter(claim.name for claim in claims).items():
        if count > 1:
            raise InputError(f"block '{name}' is given twice", remedy="Give each its own name.")
    hazard = _allowed_hazard(goal, hours)
    weights = [_weight(claim, method) for claim in claims]
    total = fsum(weights)
    if not 0 < total < inf:
        raise InputError("the predicted rates cannot be compared", remedy="Use --by equal.")
    blocks = (
        Allotment(hazard * share, hours, claim, share, _units(claim, hazard * share))
        for claim, share in zip(claims, (weight / total for weight in weights), strict=True)
    )
    return Allocation(hazard, hours, method, tuple(blocks))


def _allowed_hazard(goal: Goal, hours: float) -> float:
    """Return −ln P of the strictest target."""
    hazards = [
        goal.target and -log(goal.target),
        goal.mttf_hours and hours / goal.mttf_hours,
        goal.max_fit and goal.max_fit * hours / FIT_PER_HOUR,
    ]
    if not any(hazards):
        raise InputError(
            "there is no target to share", remedy="Give --target, --mttf or --max-fit."
        )
    return min(hazard for hazard in hazards if hazard)


def _weight(claim: Claim, method: str) -> float:
    if method not in METHODS:
        raise InputError(f"unknown way to share '{method}'", remedy=suggest(method, METHODS))
    if method == "equal":
        return 1.0
    weight = (claim.parts or None) if method == "count" else claim.hazard(claim.units)
    if weight is None:
        lacks = "part count" if method == "count" else "predicted rate"
        raise InputError(
            f"block '{claim.name}' has no {lacks}", remedy="Give it, or use --by equal."
        )
    return weight


def _units(claim: Claim, allowed: float) -> int | None:
    if claim.unit_hazard is None:
        return None
    if claim.spares != Spares() and not claim.is_constant:
        raise InputError(
            f"block '{claim.name}' has no constant rate, which standby spares need",
            remedy="Use hot spares.",
        )
    return units_needed(claim.unit_hazard, allowed, needed=claim.needed, **vars(claim.spares))


def design_claims(prediction: Prediction, spares: Spares | None = None) -> list[Claim]:
    """Return the design's outermost blocks, and one more for whatever is in no block.

    `spares` is for the blocks that do not yet have any; the others keep their own kind.
    """
    design = prediction.design
    claims = [_claim(prediction, block, spares) for block in prediction.blocks if not block.parent]
    loose = [result for result in prediction.lines if not result.line.block]
    equipment = equipment_fit(design, prediction.build.measures) * prediction.hours / FIT_PER_HOUR
    if loose or equipment:
        rest = Claim(
            "(rest)" if claims else "(whole design)",
            parts=sum(result.line.quantity * len(result.fitting.parts) for result in loose),
            unit_hazard=fsum([equipment, *(result.hazard for result in loose)]),
            spares=spares or Spares(),
            is_constant=all(result.rated.is_constant for result in loose),
        )
        claims.append(rest)
    return claims


def _claim(prediction: Prediction, result: BlockResult, spares: Spares | None) -> Claim:
    block = prediction.design.blocks[result.name]
    rules, one = block.rules, result.one_copy_hazard
    at_half_time = prediction.structure.one_copy(prediction.hours / 2, result.name)
    claim = Claim(
        result.name,
        result.parts,
        one,
        spares=spares or Spares(),
        is_constant=isclose(2 * at_half_time, one),
    )
    if rules.parallel:
        # Its own rules are for its branches; a spare is a copy of them all.
        return claim
    if block.is_standby:
        claim = replace(claim, spares=Spares(rules.waiting_ratio or 0.0, rules.switch_reliability))
    elif result.units > rules.needed:
        claim = replace(claim, spares=Spares())
    return replace(
        claim, parts=result.parts * rules.needed, units=result.units, needed=rules.needed
    )


def read_claim(text: str, hours: float, spares: Spares) -> Claim:
    """Read "psu=100,fit=2000"."""
    try:
        return _written_claim(text, hours, spares)
    except InputError as error:
        raise error.located(Place(f"--block {text}")) from None


def _written_claim(text: str, hours: float, spares: Spares) -> Claim:
    head, _, figure = text.partition(",")
    name, sign, parts = (word.strip() for word in head.partition("="))
    key, has_value, value = (word.strip() for word in figure.casefold().partition("="))
    counted = parts.isdecimal() and len(parts) < 12 and int(parts) > 0
    if not name or (sign and not counted) or (figure and not has_value) or "=" in value:
        remedy = "Write a name, its number of parts and one figure, as in psu=100,fit=2000."
        raise InputError("cannot read the block", remedy=remedy)
    if figure and key not in _FIGURES:
        raise InputError(f"unknown key '{key}'", remedy=suggest(key, _FIGURES))
    rules, hazard = checked(BlockRules, {_FIGURES[key]: value} if figure else {}), None
    if rules.fit is not None:
        hazard = rules.fit * hours / FIT_PER_HOUR
    elif rules.mttf_hours:
        hazard = hours / rules.mttf_hours
    elif rules.reliability:
        hazard = -log(rules.reliability)
    return Claim(name, int(parts) if parts else None, hazard, spares=spares)
