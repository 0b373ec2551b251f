"""Put a maker's number to a type: from a seller's list where there is one, else from its series."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from math import inf

from ..design.matching.grades import PLAIN_GRADES
from ..design.model import Design, Line, part_key
from ..plugins.numbers.makers import is_established, maker_name
from ..plugins.numbers.ranges import rounded
from ..plugins.numbers.reading import read_number
from ..plugins.numbers.writing import features_of as series_features
from ..plugins.numbers.writing import write_number
from ..plugins.parts import POWER, ROUNDING, PartType
from ..plugins.supply import number_key
from .listed import ListedParts, Value
from .market import Market

ANY_MAKER = "any"
_CLOSE_TOLERANCE_PCT = 1.0


def is_coded(part: PartType) -> bool:
    """Tell whether the type is a series that is sold only in the values that it can name."""
    return "code" in part.parameters


def features_of(part: PartType) -> frozenset[str]:
    """Return what sets the part apart from the plain series, such as a soft termination."""
    if number := part.mpn and read_number(part.mpn):
        return number.features
    return series_features(part)


def tcr_ppm_of(part: PartType) -> float | None:
    number = read_number(part.mpn) if part.mpn else None
    listed = part.parameters.get("tcr_ppm", "")
    return (number and number.tcr_ppm) or (float(listed) if listed.isdecimal() else None)


class Namer:
    """Names the parts of one design."""

    def __init__(self, design: Design, market: Market) -> None:
        self._design, self._catalog, self._market = design, design.catalog, market
        self._makers = {maker_name(name).casefold() for name in design.limits.makers}
        self._in_series: dict[object, PartType | None] = {}
        self._as_built: dict[Line, PartType] = {}

    def allows(self, maker: str) -> bool:
        """Tell whether the designer takes replacements from this maker."""
        return not self._makers or bool({ANY_MAKER, maker_name(maker).casefold()} & self._makers)

    def is_listed(self, line: Line) -> bool:
        """Tell whether a seller's whole list says which parts there are for the line."""
        covers = self._catalog.listings.covers(line.family.name, line.built.part.technology)
        return covers and value_of(line) in self._pieces

    def pieces(self, line: Line) -> int:
        """Return how many parts of the line's value the order needs."""
        alone = line.quantity * self._design.conditions.quantity
        return self._pieces.get(value_of(line), alone)

    def in_series(self, line: Line, part: PartType, value: float | None) -> PartType | None:
        """Return the type with its number for this value, or None if it can name none."""
        key = (part_key(part), value, line.tolerance_pct)
        if key not in self._in_series:
            number = write_number(part, value, line.tolerance_pct)
            self._in_series[key] = number and replace(
                part,
                mpn=number.mpn,
                manufacturer=number.manufacturer,
                tolerance_pct=number.tolerance_pct,
            )
        return self._in_series[key]

    def as_built(self, line: Line) -> PartType:
        """Return the line's part. If its row gives no number but leaves no doubt, it gets one."""
        if line not in self._as_built:
            self._as_built[line] = self._suggested(line) or line.built.part
        return self._as_built[line]

    def _suggested(self, line: Line) -> PartType | None:
        part = line.built.part
        if line.row.text.mpn or line.row.text.sku or line.price is not None or part.mpn:
            return None
        if not is_settled(line):
            return None
        stored = self._catalog.require(part.id)
        named = self.in_series(line, stored, line.value) if _is_as_good(stored, part) else None
        for found in filter(None, [*self.alike(line), named]):
            if self.allows(found.manufacturer) and _suits_role(line, found):
                return replace(part, mpn=found.mpn, manufacturer=found.manufacturer)
        return None

    def series_of(self, line: Line) -> list[PartType]:
        """Return the series of the line's group that are made in its value and are as good."""
        built = line.built.part
        return [
            part
            for part in self._catalog.in_groups(filter(None, [built.group]))
            if is_coded(part) and part.covers(line.value or 0.0) and _is_as_good(part, built)
        ]

    def alike(self, line: Line) -> list[PartType]:
        """Return the listed parts that are at least as good as the line's, the cheapest first."""
        built, tolerance_pct = line.built.part, (line.tolerance_pct or inf) * ROUNDING
        return [
            part
            for part in self.listed(line, [built.package])
            if _is_as_good(part, built) and (part.tolerance_pct or inf) <= tolerance_pct
        ]

    def listed(self, line: Line, packages: Iterable[str]) -> list[PartType]:
        """Return the cheapest listed part of each kind, in the line's value and these packages."""
        if not self.is_listed(line):
            return []
        return [part for package in packages for part in self._list.parts(value_of(line), package)]

    @cached_property
    def _pieces(self) -> dict[Value, int]:
        pieces = Counter[Value]()
        for line, count in pieces_as_built(self._design).items():
            if line.family.interchangeable and line.value is not None:
                pieces[value_of(line)] += count
        return pieces

    @cached_property
    def _list(self) -> ListedParts:
        wanted = self.allows if self._makers else is_established
        return ListedParts(self._design, self._market, self._pieces, wanted)


def pieces_as_built(design: Design) -> dict[Line, int]:
    units, boards = design.as_built.units, design.conditions.quantity
    return {
        line: line.quantity * design.copies(line.block, units) * len(line.built.parts) * boards
        for line in design.lines
    }


def is_settled(line: Line) -> bool:
    """Tell whether the row says enough of its part for that part to be ordered from it."""
    ratings = line.built.part.ratings
    return (
        line.family.interchangeable
        and line.matched_by.describes_part
        and not (line.is_open or line.package_guessed)
        and not line.guessed_ratings & set(line.family.stresses[:1])
        and all(least <= ratings.get(name, 0.0) * ROUNDING for name, least in line.floors.items())
    )


def _suits_role(line: Line, part: PartType) -> bool:
    """Where the circuit depends on the make, the row itself must state all that tells makes apart.

    A part that is rated by its case has no dielectric, and 1 % does where no tolerance is asked.
    """
    if not (line.role and line.matched_by.is_inferred):
        return True
    spec = line.spec
    if POWER in line.family.stresses[:1]:
        is_stated = spec.tolerance_pct or (part.tolerance_pct or inf) <= _CLOSE_TOLERANCE_PCT
    else:
        is_stated = spec.tolerance_pct and spec.technology
    return bool(is_stated) and features_of(part) == features_of(line.built.part)


def own_code(line: Line, part: PartType, value: float | None) -> str:
    """Return the seller's code that the line's row gives, if it is for this part."""
    is_same = number_key(part.mpn) == number_key(line.built.part.mpn) and value == line.value
    return line.row.text.sku if is_same and line.priced_type == part.id else ""


def value_of(line: Line) -> Value:
    """Make 0.1 µF and 100 nF one value, though their floats differ."""
    return line.family.name, -1.0 if line.value is None else rounded(line.value)


def _is_as_good(part: PartType, wanted: PartType) -> bool:
    return (
        (part.technology, part.package) == (wanted.technology, wanted.package)
        and (wanted.grade in PLAIN_GRADES or part.grade == wanted.grade)
        and all(part.ratings.get(name, 0.0) * ROUNDING >= x for name, x in wanted.ratings.items())
        and features_of(wanted) <= features_of(part)
    )
