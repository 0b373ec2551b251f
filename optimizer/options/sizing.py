"""Keep a replacement in proportion to its load, as a designer would.

A handbook rewards any larger part, and takes any rating that the derating rules allow.
"""

from collections.abc import Iterator, Sequence
from math import inf, nan

from ...design.circuit.roles import RESERVOIR
from ...design.model import Design, Line, StressSource
from ...plugins.parts import POWER, ROUNDING, VOLTAGE, PartType
from ...prediction.rating import Duty, UnitRate
from ...purchasing.naming import features_of
from ...purchasing.one_off import changes_footprint
from .interchange import is_cautious, load_is_known

# A larger case is for a part that works hard, and need not take its load far below that.
HARD_LOAD, LEAST_NEW_LOAD = 0.4, 0.15
# The designer's margin may be for DC bias or surges, so a lower rating must keep a wide one.
MOST_LOAD_ON_A_LOWER_RATING = 0.3
# Few ceramics stand on a higher rail, so half of a high rating says nothing of their stress.
_USUAL_RAIL_V = 12.0
_LOW_ESR = "low-esr"


def may_grow(line: Line, as_built: Sequence[UnitRate]) -> bool:
    """Tell whether a larger case is worth looking at."""
    if not is_cautious(line) or any(unit.violations for unit in as_built):
        return True
    return load_is_known(line) and any(_load(unit) >= HARD_LOAD for unit in as_built)


def may_only_gain(line: Line) -> bool:
    """A ceramic of a higher voltage keeps more of its capacitance, which no regulator minds."""
    is_ceramic = line.built.part.technology in ("x5r", "x7r")
    return line.role == RESERVOIR and is_ceramic and not line.rules.offers_choices


def is_hopeless(line: Line, part: PartType, duty: Duty) -> bool:
    """Tell, without the cost of rating it, that a part's main rating is far too low."""
    for name in line.family.stresses[:1]:
        if name in part.ratings and name in duty.stresses:
            is_weaker = part.ratings[name] < line.built.part.ratings.get(name, 0.0)
            is_held = is_weaker and is_cautious(line) and part.id not in line.rules.alternates
            most = MOST_LOAD_ON_A_LOWER_RATING if is_held else 1.0
            return duty.stresses[name] > most * part.ratings[name] * ROUNDING
    return False


def ill_sized(
    design: Design, line: Line, now: UnitRate, rates: Sequence[UnitRate]
) -> Iterator[str]:
    """Say why each valid part is out of proportion, if it is. `now` is the part as built."""
    built, limits = line.built.part, design.limits
    has_circuit = design.survey is not None
    wants_less = design.conditions.respin_cost == 0 or limits.max_area_mm2 or limits.max_mass_g
    fits = not all(changes_footprint(line, rate.use.part) for rate in rates)

    def is_larger(rate: UnitRate) -> bool:
        part = rate.use.part
        return (part.area_mm2 or 0.0) > (built.area_mm2 or inf) and changes_footprint(line, part)

    is_idle, must_gain = _is_idle(design, line, now), may_only_gain(line)
    old_rating = _rating(line, built)
    kept = features_of(built)
    larger = [is_larger(rate) for rate in rates]
    apt = [
        large and _load(rate) >= LEAST_NEW_LOAD for large, rate in zip(larger, rates, strict=True)
    ]
    if now.violations and all(larger):
        apt = apt if any(apt) else larger
    elif line.role or _load(now) < HARD_LOAD or (_is_ceramic_chip(line) and not now.violations):
        # A larger ceramic has more inductance, and cracks sooner when the board bends.
        apt = [False] * len(rates)
    for rate, is_large, is_apt in zip(rates, larger, apt, strict=True):
        part = rate.use.part
        gain = _rating(line, part) / old_rating
        is_optional = not (now.violations or line.holds(part))
        rules = {
            "larger than its load calls for": is_large and not is_apt,
            "another case is not worth a new layout while a part fits the old one": (
                fits and not (is_large or wants_less) and changes_footprint(line, part)
            ),
            f"it is {line.role}, so only a higher rating is worth a change": (
                must_gain and is_optional and gain <= ROUNDING
            ),
            "its load is light or only a guess, so a higher rating may buy nothing": (
                is_idle and is_optional and _is_uprated(line, part)
            ),
            "a lower rating would leave too little of the designer's margin": (
                gain < 1 and _load(rate) > MOST_LOAD_ON_A_LOWER_RATING
            ),
            "it has less ESR, and without the circuit a regulator may be relying on that": (
                _LOW_ESR in features_of(part) - kept and not (has_circuit or now.violations)
            ),
        }
        is_free = part.id in line.rules.alternates
        yield next((rule for rule, holds in rules.items() if holds and not is_free), "")


def _rating(line: Line, part: PartType) -> float:
    """Return the main rating, which is NaN if there is none, so that no comparison holds."""
    return next((part.ratings.get(name) or nan for name in line.family.stresses[:1]), nan)


def _is_heated(line: Line) -> bool:
    return line.family.stresses[:1] == (POWER,)


def _is_ceramic_chip(line: Line) -> bool:
    return line.built.part.package.isdigit() and not _is_heated(line)


def _is_idle(design: Design, line: Line, now: UnitRate) -> bool:
    """Tell whether the load is too light, or too much of a guess, to call for a higher rating."""
    is_light = _load(now) < LEAST_NEW_LOAD
    if _is_heated(line):
        return is_light or not load_is_known(line)
    return _is_ceramic_chip(line) and (is_light or _is_overguessed(design, line))


def _is_overguessed(design: Design, line: Line) -> bool:
    is_assumed = line.stress_sources.get(VOLTAGE) is StressSource.ASSUMED
    return is_assumed and not design.conditions.supply_v and line.stresses[VOLTAGE] > _USUAL_RAIL_V


def _is_uprated(line: Line, part: PartType) -> bool:
    floors = (line.floors.get(name, 0.0) for name in line.family.stresses[:1])
    enough = max(_rating(line, line.built.part), *floors, 0.0)
    return line.family.interchangeable and _rating(line, part) > enough * ROUNDING


def _load(rate: UnitRate) -> float:
    return rate.use.load or 0.0
