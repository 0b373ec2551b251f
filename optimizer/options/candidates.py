"""Which types may stand in for a line's part without breaking the circuit."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from ...design.file.layers import short_name, stress_unit
from ...design.matching.grades import PLAIN_GRADES, is_same_part, regraded
from ...design.model import Design, Line
from ...plugins.parts import ROUNDING, PartType
from ...plugins.reading import PartText
from ...plugins.recognise.expectations import size_is_critical
from ...tables.quantities import format_quantity

# Two chip sizes up. Past that a part no longer fits the layout, and its parasitics differ.
MOST_GROWTH = 4.1
# One size down. A part far larger than its steady load needs was chosen for pulses.
LEAST_GROWTH = 0.45


@dataclass(frozen=True)
class Miss:
    """A type that a rule excluded. The later the `stage`, the nearer it came."""

    type_id: str
    rule: str
    stage: int


class Screen:
    """Applies the rules of interchange that do not depend on temperature or price."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self._mounting_of = cache(self._read_mounting)

    def candidates(self, line: Line) -> Iterator[PartType | Miss]:
        """Yield each other type in reach of the line, or why it is out."""
        catalog, rules, built = self._design.catalog, line.rules, line.built.part
        alternates = [catalog.require(type_id) for type_id in rules.alternates]
        # A figure given for this very part says nothing about the rest of its group.
        alone = (
            not line.matched_by.describes_part
            or rules.fit is not None
            or rules.law
            or not built.group
        )
        grouped = catalog.in_groups(rules.groups or (() if alone else (built.group,)))
        cautious = line.matched_by.is_inferred and not rules.groups
        original = catalog.require(built.id)
        # An open line has no part as built to say which rating a candidate must state.
        stated = line.stresses.keys() - line.assumed if line.is_open else ()
        needed = [
            name
            for name in line.family.stresses[:1]
            if name in stated and any(name in part.ratings for part in grouped)
        ]
        for part in {part.id: part for part in (*grouped, *alternates)}.values():
            if part.id == built.id and not line.is_open:
                continue
            declared = part.id in rules.alternates
            is_same = not line.is_open and is_same_part(line.family, original, part)
            if is_same:
                part = regraded(built, part)
            elif cautious and not declared and not line.family.interchangeable:
                continue
            checks = (
                self._value(line, part),
                self._mounting(line, part),
                None if declared or line.is_open else self._unplaced(original, part),
                None if declared else self._pins(line, part),
                self._tolerance(line, part),
                None if declared or line.is_open else self._veto(line, part),
                self._inference(line, part) if cautious and not declared else None,
                # Another grade of the part has its ratings, whatever they really are.
                None if is_same else self._ratings(line, part, needed),
                self._footprint(line, part),
            )
            misses = [Miss(part.id, rule, stage) for stage, rule in enumerate(checks) if rule]
            yield misses[0] if misses else part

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
        if changes_footprint(line, part) and size_is_critical(line.family.name, line.value):
            return "another size has other strays, and this value may tune the circuit"
        if part.grade in PLAIN_GRADES and built.grade not in PLAIN_GRADES:
            asked = self._design.registry.recognise(line.row.text, line.family.name).grade
            if asked:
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


def changes_footprint(line: Line, part: PartType) -> bool:
    if part.package or line.package:
        return part.package.casefold() != line.package.casefold()
    return not line.is_open and has_other_pins(line.built.part, part)


def has_other_pins(one: PartType, other: PartType) -> bool:
    """Where neither names a package, their pins are all that is known of their footprints."""
    return bool(one.pins and other.pins) and one.pins != other.pins
