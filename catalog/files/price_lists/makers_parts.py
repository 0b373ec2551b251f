"""Make a maker's part from its description, under the series whose reliability data fit it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import inf, log

from ....plugins.parts import PartType
from ....plugins.reading import PartSpec
from ....plugins.registry import Registry
from ....plugins.rules import Family
from ....tables.errors import InputError
from ...lookup import Catalog
from ...storage.records import RATED, Record
from .quotes import Quote

# What makes these fit a circuit (element count, curve, safety class, taper) is not read.
_NEVER_GROUPED = frozenset(
    {"array", "thermistor", "potentiometer", "safety", "trimmer", "supercap"}
)


def makers_part(
    type_id: str, quotes: Sequence[Quote], catalog: Catalog, registry: Registry
) -> Record:
    """Return the record of the part that the quotes describe, read from the fullest of them."""
    readings = [(registry.recognise(quote.text), quote) for quote in quotes]
    spec, quote = max(readings, key=lambda reading: _fullness(reading[0]))
    if not spec.family:
        raise InputError("the kind of part is not recognised")
    family = registry.family(spec.family)
    spec = replace(spec, grade=spec.grade or max(other.grade for other, _ in readings))
    series = _in_grade(_series_for(spec, family, catalog), spec, catalog)
    pins = spec.pins or quote.pins
    words = " ".join(f"{one.text.description} {one.text.mpn}" for one in quotes)
    joins = (
        _may_join(spec, pins, family, series)
        and _is_up_to(series, words)
        and not any(_contradicts(spec, other) for other, _ in readings)
    )
    record = {
        "id": type_id,
        "family": spec.family,
        "series": series.id,
        "group": series.group if joins else "",
        "name": quote.text.description,
        "technology": spec.technology,
        "grade": spec.grade,
        "mpn": quote.name,
        "manufacturer": quote.manufacturer,
        "value_min": _number(spec.value),
        "value_max": _number(spec.value),
        "tolerance_pct": _number(spec.tolerance_pct),
        "package": spec.package,
        "mounting": spec.mounting,
        "pins": pins,
        **{RATED + stress: float(rating) for stress, rating in spec.ratings.items() if rating > 0},
        "source": f"Description in {quote.offer['source']}",
    }
    return {name: value for name, value in record.items() if value not in (None, "")}


def _number(figure: float | None) -> float | None:
    return None if figure is None else float(f"{figure:.12g}")


def _fullness(spec: PartSpec) -> tuple[bool, int]:
    stated = (spec.technology, spec.value, spec.tolerance_pct, spec.package)
    return bool(spec.family), len(spec.ratings) + sum(one not in (None, "") for one in stated)


def _contradicts(spec: PartSpec, other: PartSpec) -> bool:
    pairs = [(spec.value, other.value), (spec.tolerance_pct, other.tolerance_pct)]
    pairs += [(rating, other.ratings.get(stress)) for stress, rating in spec.ratings.items()]
    # Sellers round: one writes 1/16 W where another writes 63 mW.
    return bool(other.special) or any(a and b and abs(a / b - 1) > 0.02 for a, b in pairs)


def _series_for(spec: PartSpec, family: Family, catalog: Catalog) -> PartType:
    """Return the nearest commercial series in the part's package, or else its class."""
    fitting = [
        series
        for series in catalog.series(family.name)
        if series.package == spec.package != ""
        and series.grade in ("", "commercial")
        and (spec.value is None or series.covers(spec.value))
    ]
    alike = [series for series in fitting if series.technology in ("", spec.technology)]
    own_class = catalog.get(f"{family.name}-{spec.technology}-other")
    if not alike and not own_class and family.interchangeable and spec.value is not None:
        # The technology is unsaid or vague ("ceramic"), so any that is made this way may be it.
        alike = [series for series in fitting if series.technology not in _NEVER_GROUPED]
    nearest = min(alike, key=lambda one: (_distance(spec, one), -one.lambda0_fit), default=None)
    found = nearest or own_class or catalog.get(f"{family.name}-other")
    if found is None:
        raise InputError(f"the catalogue has no {family.name} series that fits it")
    return found


def _in_grade(commercial: PartType, spec: PartSpec, catalog: Catalog) -> PartType:
    """Return the sibling of the commercial type in the part's grade, if the catalogue has one.

    Starting from the commercial type keeps a twin and its plain number apart by grade alone.
    """
    if spec.grade in ("", "commercial"):
        return commercial
    siblings = [
        series
        for series in catalog.series(commercial.family)
        if series.grade == spec.grade
        and (series.technology, series.package) == (commercial.technology, commercial.package)
        and (spec.value is None or series.covers(spec.value))
    ]
    named = [series for series in siblings if series.id == f"{commercial.id}-{spec.grade}"]
    grouped = [series for series in siblings if series.group == commercial.group != ""]
    return min(
        named or grouped,
        key=lambda one: (_distance(spec, one), one.ratings != commercial.ratings, -one.lambda0_fit),
        default=commercial,
    )


def _distance(spec: PartSpec, series: PartType) -> tuple[float, float]:
    def apart(stated: float | None, made: float | None) -> float:
        return 0.0 if not stated else abs(log(stated / made)) if made else inf

    shared = spec.ratings.keys() & series.ratings.keys()
    ratings = sum(apart(spec.ratings[stress], series.ratings[stress]) for stress in sorted(shared))
    return ratings, apart(spec.tolerance_pct, series.tolerance_pct) if spec.technology else 0.0


def _may_join(spec: PartSpec, pins: int | None, family: Family, series: PartType) -> bool:
    """A part may replace others only if all that a swap depends on was read, not assumed."""
    return (
        family.interchangeable
        and not spec.warnings
        and not spec.special
        and spec.value is not None
        and spec.tolerance_pct is not None
        and all(stress in spec.ratings for stress in family.stresses[:1])
        and spec.technology == series.technology != ""
        and spec.technology not in _NEVER_GROUPED
        and spec.package == series.package != ""
        and pins in (None, series.pins)
    )


def _is_up_to(series: PartType, words: str) -> bool:
    """Tell whether the part's own words put it no lower than its series.

    A recogniser rounds a dielectric up (Y5V to X5R), which is safe for a part that is to be
    replaced but not for its replacement. So a dielectric counts only where it is spelt out.
    """
    spelt = re.sub("np[0o]|cog", "c0g", words.casefold())
    if re.fullmatch(r"[a-z]\d[a-z]", series.technology) and series.technology not in spelt:
        return False
    stated_c = [int(top) for top in re.findall(r"(?<![\w.-])(\d{2,3}) ?(?:°|deg)?(?:c\b|℃)", spelt)]
    return not stated_c or max(stated_c) >= (series.max_temp_c or 0)
