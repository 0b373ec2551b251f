"""The stresses of a line: those stated, those found from its circuit, and those assumed.

Also what they prove about ratings that are guesses, and about those of a replacement.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..plugins.parts import CURRENT, POWER, ROUNDING, VOLTAGE, PartType
from ..plugins.reading import PartText
from ..plugins.recognise.facts import has_unknown_number
from ..plugins.rules import Family
from ..tables.quantities import format_quantity
from .file.layers import Layer, StressSource, short_name, stress_unit
from .matching.match import Match
from .matching.nearness import rerated
from .matching.trust import MatchedBy

ASSUMED_SHARE = 0.5
# A designer who knew the stress left at least this margin.
_USUAL_SHARE = 0.8
# A written BOM holds its stresses to six figures.
_AS_WRITTEN = 1.001


@dataclass(frozen=True)
class Finding:
    """What a circuit or a simulation shows of one part. With no stresses, `reason` says why not.

    is_safe: no supply that could break a bound is left undeclared.
    """

    source: StressSource
    reason: str
    stresses: Mapping[str, float] = field(default_factory=dict[str, float])
    role: str = ""
    is_safe: bool = True


@dataclass(frozen=True)
class Loading:
    """`assumed` holds the stresses that prove nothing: guesses, and bounds that are not safe."""

    stresses: Mapping[str, float]
    sources: Mapping[str, StressSource]
    assumed: frozenset[str]
    notes: tuple[str, ...] = ()

    @property
    def known(self) -> dict[str, float]:
        return {name: x for name, x in self.stresses.items() if self.sources[name].is_known}


def stated_stresses(layers: Sequence[Layer], family: Family, value: float | None) -> Loading:
    """Merge the layers, the last winning, and add what follows by the family's own law."""
    stresses: dict[str, float] = {}
    sources: dict[str, StressSource] = {}
    assumed: set[str] = set()
    for layer in layers:
        if layer.stresses and family.complete:
            # Its stresses depend on each other, so those of two layers would contradict.
            stresses, sources, assumed = {}, {}, set()
        stresses |= layer.stresses
        assumed = (assumed - set(layer.stresses)) | (layer.assumed & set(layer.stresses))
        for name in layer.stresses:
            usual = StressSource.ASSUMED if name in assumed else StressSource.STATED
            sources[name] = layer.sources.get(name, usual)
    if family.complete and stresses:
        stresses = dict(family.complete(stresses, value))
    weakest = max(sources.values(), key=lambda one: one.rank, default=StressSource.STATED)
    sources = {name: sources.get(name, weakest) for name in stresses}
    assumed |= {name for name in sources if sources[name] is StressSource.ASSUMED}
    return Loading(stresses, sources, frozenset(assumed))


def with_finding(given: Loading, finding: Finding, family: Family, value: float | None) -> Loading:
    """Put what is known from the circuit in place of all that has no stronger source."""
    found = _carried(finding, family, value)
    if not finding.source.is_known:
        return _without_stale_bounds(given, found)
    stronger = {name for name, one in given.sources.items() if one.rank < finding.source.rank}
    if stronger and family.complete:
        return given
    found = {name: stress for name, stress in found.items() if name not in stronger}
    return Loading(
        {**given.stresses, **found},
        {**given.sources, **dict.fromkeys(found, finding.source)},
        given.assumed.difference(found),
    )


def _without_stale_bounds(given: Loading, found: Mapping[str, float]) -> Loading:
    """A written BOM may record a bound that the circuit has since outgrown."""
    outgrown = any(
        given.sources.get(name) is StressSource.BOUND and bound > given.stresses[name] * _AS_WRITTEN
        for name, bound in found.items()
    )
    kept = {
        name: source
        for name, source in given.sources.items()
        if not (outgrown and source is StressSource.BOUND)
    }
    return Loading(
        {name: given.stresses[name] for name in kept}, kept, given.assumed.intersection(kept)
    )


def _carried(finding: Finding, family: Family, value: float | None) -> Mapping[str, float]:
    """Return the stresses that mean something for a family. Ripple and heat wear any part."""
    wanted = {*family.stresses}
    if finding.source is StressSource.SIMULATED and wanted:
        wanted |= {CURRENT, POWER} if family.dissipates else {CURRENT}
    stresses = {name: x for name, x in finding.stresses.items() if name in wanted}
    return family.complete(stresses, value) if family.complete and stresses else stresses


def with_assumptions(
    given: Loading,
    part: PartType,
    family: Family,
    value: float | None,
    temp_c: float,
    supply_v: float | None,
) -> Loading:
    """Take half of the as-built rating for each stress that is still unknown."""
    ceilings = {
        name: ASSUMED_SHARE * allowed
        for name in family.stresses
        if name not in given.stresses and (allowed := part.allowed(name, temp_c)) is not None
    }
    if supply_v is not None and VOLTAGE in family.stresses and VOLTAGE not in given.stresses:
        ceilings[VOLTAGE] = min(ceilings.get(VOLTAGE, supply_v), supply_v)
    guessed = ceilings if given.stresses else _consistent(ceilings, family, value)
    return Loading(
        {**guessed, **given.stresses},
        {**dict.fromkeys(guessed, StressSource.ASSUMED), **given.sources},
        given.assumed | frozenset(guessed),
    )


def within_bound(given: Loading, finding: Finding, family: Family, value: float | None) -> Loading:
    """Lower each assumed stress to its bound. A bound above the assumption proves nothing."""
    bounds = _carried(finding, family, value) if finding.source is StressSource.BOUND else {}
    lowered = {
        name: bound
        for name, bound in bounds.items()
        if name in given.assumed and bound <= given.stresses[name] * ROUNDING
    }
    return Loading(
        {**given.stresses, **lowered},
        {**given.sources, **dict.fromkeys(lowered, StressSource.BOUND)},
        given.assumed.difference(lowered) if finding.is_safe else given.assumed,
    )


def with_notes(loading: Loading) -> Loading:
    sources = loading.sources
    guessed = sorted(name for name in sources if sources[name] is StressSource.ASSUMED)
    notes: list[str] = []
    if guessed:
        listed = "stress" if len(guessed) == len(sources) else " or ".join(map(short_name, guessed))
        notes.append(f"No {listed} given: taken as up to half of the rating.")
    if StressSource.BOUND in sources.values():
        notes.append("Stress taken as the most that the known supplies allow.")
    return replace(loading, notes=tuple(notes))


def _consistent(
    ceilings: Mapping[str, float], family: Family, value: float | None
) -> Mapping[str, float]:
    """Return the highest stresses that obey the family's law and pass no ceiling.

    A 10 MΩ chip at half of its rated power would stand at ten times its rated voltage.
    """
    if family.complete:
        for name, ceiling in ceilings.items():
            implied = family.complete({name: ceiling}, value)
            if all(implied.get(other, 0.0) <= top * ROUNDING for other, top in ceilings.items()):
                return {**ceilings, **implied}
    return ceilings


def is_described(family: Family, matched_by: MatchedBy) -> bool:
    """Tell whether the type and the value say all that matters of the part."""
    return family.interchangeable and matched_by.describes_part


def guessed_ratings(
    part: PartType, match: Match, family: Family, declared: Mapping[str, float], text: PartText
) -> frozenset[str]:
    """Return the ratings that neither the row nor its package settles."""
    if not match.by.is_inferred:
        return frozenset()
    guessed = part.ratings.keys() - declared.keys() - match.spec.ratings.keys()
    if is_described(family, match.by):
        guessed &= match.floors.keys()
    if _package_limits_power(match):
        if family.interchangeable:
            return frozenset()  # A resistor's voltage goes with its package too.
        # A numbered part may be rated for less than its footprint is.
        if not has_unknown_number(text):
            guessed -= {POWER}
    return frozenset(guessed)


def _package_limits_power(match: Match) -> bool:
    return POWER in match.part.ratings and match.by.describes_part and bool(match.spec.package)


def with_room(
    part: PartType,
    guessed: frozenset[str],
    known: Mapping[str, float],
    match: Match,
    family: Family,
) -> tuple[PartType, list[str]]:
    """Say which known stresses meet no real rating, and raise a class's where it is too near."""
    capped = guessed & {POWER} if _package_limits_power(match) else frozenset[str]()
    guessed -= capped
    raised = {
        name: stress / ASSUMED_SHARE
        for name, stress in known.items()
        if name in guessed and stress > ASSUMED_SHARE * part.ratings[name] * ROUNDING
    }
    # Where stresses follow from each other, one rating checks them all.
    rated_by = family.stresses[:1] if family.complete else family.stresses
    unrated = () if family.complete and part.ratings else set(rated_by) - part.ratings.keys()
    notes = [
        f"Rated {short_name(name)} not known, so the stress was not checked against it"
        f"{': taken as twice the stress' * (name in raised)}. Give rated_{short_name(name)}."
        for name in known
        if name in guessed or name in unrated
    ]
    if capped.intersection(known):
        notes.append(
            "Rated power not known, so the stress was checked only against what is usual for the "
            "package. Give rated_power."
        )
    return (rerated(part, raised) if raised else part), notes


def next_in_series(
    part: PartType,
    guessed: frozenset[str],
    known: Mapping[str, float],
    match: Match,
    series: Sequence[PartType],
) -> tuple[PartType, list[str]]:
    """Put a type that bears the known stress in place of a guess that does not."""
    wrong = [name for name in guessed if known.get(name, 0.0) > part.ratings[name] * ROUNDING]
    if not wrong:
        return part, []
    main = min(wrong)
    bearing = [
        other
        for other in series
        if _make(other) == _make(part)
        and (other.package == part.package or match.package_guessed)
        and (match.value is None or other.covers(match.value))
        and (other.tolerance_pct or 0.0) <= (part.tolerance_pct or 100.0) * ROUNDING
        and all(other.ratings.get(name, 0.0) >= rating for name, rating in part.ratings.items())
        and all(other.ratings[name] * _USUAL_SHARE * ROUNDING >= known[name] for name in wrong)
    ]
    if bearing:
        own = [other for other in bearing if other.package == part.package]
        raised = min(own or bearing, key=lambda one: (one.ratings[main], -(one.tolerance_pct or 0)))
    else:
        raised = rerated(part, {name: known[name] / _USUAL_SHARE for name in wrong})
    rating = format_quantity(raised.ratings[main], stress_unit(main))
    word = short_name(main)
    return raised, [
        f"Rated {word} not stated, so the stress was not checked against it: "
        f"taken as {rating}, to bear the stress. Give rated_{word}."
    ]


def _make(part: PartType) -> tuple[str, ...]:
    return part.group, part.technology, part.grade


def least_ratings(
    part: PartType,
    match: Match,
    declared: Mapping[str, float],
    loading: Loading,
    finding: Finding,
    supply_v: float | None,
) -> dict[str, float]:
    """Return the ratings that a replacement must keep, as no stress proves that less will do."""
    proven = loading.stresses.keys() - loading.assumed
    if match.by is MatchedBy.OPEN:
        asked = {**match.spec.ratings, **declared}
        return {name: rating for name, rating in asked.items() if name not in proven}
    floors = {name: rating for name, rating in part.ratings.items() if name not in proven}
    bounds = finding.stresses if finding.source is StressSource.BOUND else {}
    for name, highest in match.floors.items():
        if name in floors and name not in declared:
            if name == VOLTAGE and supply_v is not None:
                highest = min(highest, max(supply_v, bounds.get(name, 0.0)) / ASSUMED_SHARE)
            floors[name] = max(floors[name], highest)
    return floors
