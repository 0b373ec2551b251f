"""Which types may stand in for a line's part without breaking the circuit."""

from dataclasses import dataclass
from functools import cache
from math import inf

from ...design.file.layers import short_name, stress_unit
from ...design.matching.grades import PLAIN_GRADES
from ...design.model import Design, Line
from ...plugins.makers_fit.figures import figure_of
from ...plugins.numbers.reading import read_number
from ...plugins.parts import ROUNDING, PartType
from ...plugins.reading import PartText
from ...plugins.recognise.expectations import size_is_critical
from ...purchasing.naming import features_of, tcr_ppm_of
from ...purchasing.one_off import changes_footprint
from ...tables.quantities import format_quantity

# Two chip sizes up. Past that a part no longer fits the layout, and its parasitics differ.
MOST_GROWTH = 4.1
# One size down. A part far larger than its steady load needs was chosen for pulses.
LEAST_GROWTH = 0.45
# X7R is X5R over a wider range of temperature.
_SAME_KIND = {"x5r": "x7r"}


@dataclass(frozen=True)
class Miss:
    """A type that a rule excluded. The later the `stage`, the nearer it came."""

    type_id: str
    rule: str
    stage: float


class Interchange:
    """Applies the rules of interchange that do not depend on temperature or price."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self._mounting_of = cache(self._read_mounting)

    def miss(self, line: Line, part: PartType, needed: list[str], *, is_same: bool) -> Miss | None:
        """Return the first rule that the part breaks.

        `needed` are ratings that it must state. `is_same`: it is another grade of the part.
        """
        free = part.id in line.rules.alternates
        fresh = free or line.is_open
        cautious = not free and is_cautious(line)
        method, built = self._design.method, line.built.part
        checks = (
            lambda: self._value(line, part),
            lambda: self._mounting(line, part),
            lambda: not fresh and self._unplaced(self._design.catalog.require(built.id), part),
            lambda: not free and self._pins(line, part),
            lambda: self._tolerance(line, part),
            lambda: not fresh and self._veto(line, part),
            lambda: not line.is_open and method.veto and method.veto(built, part, line.value),
            lambda: not fresh and self._make(line, part),
            lambda: cautious and self._inference(line, part),
            # Another grade of the part has its ratings, whatever they really are.
            lambda: not is_same and self._ratings(line, part, needed),
            lambda: self._footprint(line, part),
        )
        broken = (
            Miss(name_of(part), rule, at) for at, check in enumerate(checks) if (rule := check())
        )
        return next(broken, None)

    def _make(self, line: Line, part: PartType) -> str | None:
        """Keep what the designer chose this very part for."""
        built = line.built.part
        is_smaller = (part.area_mm2 or 0.0) <= (built.area_mm2 or inf) and changes_footprint(
            line, part
        )
        kinds = (built.technology, _SAME_KIND.get(built.technology))
        if line.role and (is_smaller or part.technology not in kinds):
            return f"it is {line.role}, so it keeps its kind and gets no smaller"
        if lost := features_of(built) - features_of(part):
            return f"the part as built is {' and '.join(sorted(lost))}, and this one is not"
        old, new = read_number(built.mpn), read_number(part.mpn)
        top_c = (new and new.max_temp_c) or part.max_temp_c
        if old and old.max_temp_c and top_c and top_c < old.max_temp_c:
            return f"rated to {top_c:g} °C, not {old.max_temp_c:g} °C"
        ripples = [figure_of(each, "rated_ripple_a") or 0.0 for each in (part, built)]
        if all(ripples) and ripples[0] * ROUNDING < ripples[1]:
            return "it takes less ripple current"
        before, after = tcr_ppm_of(built), tcr_ppm_of(part)
        if before and after and after > before:
            return f"drifts {after:g} ppm/K, not {before:g}"
        return None

    def _value(self, line: Line, part: PartType) -> str | None:
        if line.value is not None:
            if part.covers(line.value):
                return None
            return f"not made in {format_quantity(line.value, line.family.value_unit)}"
        built = line.built.part
        ends = [end for end in (built.value_min, built.value_max) if end is not None]
        if line.is_open or all(map(part.covers, ends)):
            return None
        return "the line gives no value, and this type covers fewer values"

    def _read_mounting(self, package: str, family: str) -> str:
        return self._design.registry.recognise(PartText(package=package), family).mounting

    def _mounting(self, line: Line, part: PartType) -> str | None:
        if part.package == line.package and part.mounting == line.mounting:
            return None
        before = line.mounting or (
            line.package and self._mounting_of(line.package, line.family.name)
        )
        after = part.mounting or (part.package and self._mounting_of(part.package, part.family))
        return (
            f"mounting is {after}, not {before}" if before and after and before != after else None
        )

    def _unplaced(self, original: PartType, part: PartType) -> str | None:
        silent = original.package and not (part.package or part.mounting)
        return "states no package or mounting" if silent else None

    def _pins(self, line: Line, part: PartType) -> str | None:
        stated = line.rules.pins
        differs = stated and part.pins and part.pins != stated
        return f"has {part.pins} pins, not {stated}" if differs else None

    def _tolerance(self, line: Line, part: PartType) -> str | None:
        if line.tolerance_pct is None:
            return None
        if part.tolerance_pct is None:
            # An open line's text may state a tolerance that its whole group is silent on.
            return None if line.built.part.tolerance_pct is None else "states no tolerance"
        if part.tolerance_pct > line.tolerance_pct * ROUNDING:
            return f"tolerance {part.tolerance_pct:g} % is wider than {line.tolerance_pct:g} %"
        return None

    def _veto(self, line: Line, part: PartType) -> str | None:
        return line.family.veto(line.built.part, part) if line.family.veto else None

    def _inference(self, line: Line, part: PartType) -> str | None:
        """Where the type is only read from the BOM's text, stay close to it."""
        built = line.built.part
        growth = part.area_mm2 / built.area_mm2 if built.area_mm2 and part.area_mm2 else 1.0
        if growth * ROUNDING < 1 and line.assumed:
            return f"{part.package or 'it'} is smaller, and the stress is only assumed"
        if growth < LEAST_GROWTH:
            return f"{part.package or 'it'} is much smaller, and takes less of a pulse"
        if growth > MOST_GROWTH:
            return f"{part.package or 'it'} is much larger than {built.package or 'the part'}"
        if changes_footprint(line, part) and may_tune(line):
            return "another size has other strays, and this value may tune the circuit"
        if growth > ROUNDING and changes_footprint(line, part) and not load_is_known(line):
            return "a larger case needs a new layout, and the stress is only a guess"
        asked = next((one for one in (line.spec.grade, built.grade) if one not in PLAIN_GRADES), "")
        if asked and part.grade in PLAIN_GRADES:
            return f"the row asks for the {asked} grade"
        if built.max_temp_c and part.max_temp_c and part.max_temp_c < built.max_temp_c:
            return f"rated to {part.max_temp_c:g} °C, not {built.max_temp_c:g} °C"
        return None

    def _ratings(self, line: Line, part: PartType, needed: list[str]) -> str | None:
        for name in (*needed, *line.built.part.ratings):
            if name not in part.ratings:
                return f"states no rated {short_name(name)}"
        for name, least in line.floors.items():
            if name in part.ratings and part.ratings[name] * ROUNDING < least:
                rated, kept = (
                    format_quantity(x, stress_unit(name)) for x in (part.ratings[name], least)
                )
                return f"rated {rated}; with no {short_name(name)} stated it must keep {kept}"
        return None

    def _footprint(self, line: Line, part: PartType) -> str | None:
        free = line.is_open and not line.package
        if self._design.limits.keep_footprint and not free and changes_footprint(line, part):
            if not (part.package or line.package):
                return f"has {part.pins} pins, not {line.built.part.pins}"
            return f"footprint {part.package or 'not stated'} is not {line.package or 'the same'}"
        return None


def is_cautious(line: Line) -> bool:
    """Tell whether the designer named a real part, and not the catalogue's type or group."""
    return not line.rules.groups and (line.matched_by.is_inferred or bool(line.built.part.mpn))


def may_tune(line: Line) -> bool:
    """Tell whether the value is one that loads a crystal or tunes RF, where the make counts."""
    return is_cautious(line) and size_is_critical(line.family.name, line.value)


def has_unknown_footprint(line: Line) -> bool:
    """Tell whether no number can be known to fit. A leaded part's size follows from its rating."""
    is_sized = line.spec.mounting == "tht" and bool(line.spec.ratings)
    return line.package_guessed and line.family.interchangeable and not is_sized


def has_unread_number(line: Line) -> bool:
    """Tell whether the row leaves its part's make to a number or a code that says nothing here."""
    text = line.row.text
    is_named = (text.mpn or text.sku) and line.matched_by.is_inferred
    is_vague = not line.spec.ratings.keys() >= set(line.family.stresses[:1])
    return bool(is_named and is_vague and line.family.interchangeable)


def is_ill_known(line: Line) -> bool:
    return has_unknown_footprint(line) or has_unread_number(line)


def is_within_case(line: Line, part: PartType) -> bool:
    """Tell whether the part is in the line's case, or a smaller one that its stress allows."""
    built = line.built.part
    if not (built.area_mm2 and part.area_mm2 and changes_footprint(line, part)):
        return True
    return not line.assumed and LEAST_GROWTH <= part.area_mm2 / built.area_mm2 <= 1


def load_is_known(line: Line) -> bool:
    sources = (line.stress_sources.get(name) for name in line.family.stresses[:1])
    return all(source and source.is_known for source in sources)


def name_of(part: PartType) -> str:
    """Name a listed part by its number, and any other by its type."""
    return part.mpn if part.mpn and part.value_min == part.value_max is not None else part.id
