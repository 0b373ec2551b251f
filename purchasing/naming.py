"""Put a maker's number to a type: from a seller's list where there is one, else from its series."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import inf, log

from ..design.matching.grades import PLAIN_GRADES, plain
from ..design.model import Design, Line
from ..plugins.numbers.makers import is_established, maker_name
from ..plugins.numbers.reading import read_number
from ..plugins.numbers.writing import features_of as series_features
from ..plugins.numbers.writing import write_number
from ..plugins.parts import ROUNDING, PartType
from ..plugins.supply import Listing
from .market import Market, offer_of

ANY_MAKER = "any"

_Value = tuple[str, float]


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
        self._listed: dict[_Value, tuple[PartType, ...]] = {}
        self._shelves: dict[str, dict[tuple[str, str], list[PartType]]] = {}
        self._in_series: dict[object, PartType | None] = {}
        self._as_built: dict[Line, PartType] = {}

    def allows(self, maker: str) -> bool:
        """Tell whether the designer takes replacements from this maker."""
        return not self._makers or bool({ANY_MAKER, maker_name(maker).casefold()} & self._makers)

    def is_listed(self, line: Line) -> bool:
        """Tell whether a seller's whole list says which parts there are for the line."""
        covers = self._catalog.listings.covers(line.family.name, line.built.part.technology)
        return covers and _value_of(line) in self._pieces

    def pieces(self, line: Line) -> int:
        """Return how many parts of the line's value the order needs."""
        alone = line.quantity * self._design.conditions.quantity
        return self._pieces.get(_value_of(line), alone)

    def in_series(self, line: Line, part: PartType, value: float | None) -> PartType | None:
        """Return the type with its number for this value, or None if it can name none."""
        key = (part.id, value, line.tolerance_pct)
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
        if not is_settled(line) or (line.role and line.matched_by.is_inferred):
            return None
        if self.is_listed(line) and (alike := self.alike(line)):
            return replace(part, mpn=alike[0].mpn, manufacturer=alike[0].manufacturer)
        stored = self._catalog.require(part.id)
        named = self.in_series(line, stored, line.value) if _is_as_good(stored, part) else None
        return named and replace(part, mpn=named.mpn, manufacturer=named.manufacturer)

    def alike(self, line: Line) -> list[PartType]:
        """Return the listed parts that are at least as good as the line's, the cheapest first."""
        tolerance_pct = (line.tolerance_pct or inf) * ROUNDING
        return [
            part
            for part in self.listed(line)
            if _is_as_good(part, line.built.part) and (part.tolerance_pct or inf) <= tolerance_pct
        ]

    def listed(self, line: Line) -> tuple[PartType, ...]:
        """Return the cheapest listed part of each kind in the line's value, the cheapest first.

        Each is in stock for every part of that value, so that lines may share it.
        """
        key = _value_of(line)
        if not self.is_listed(line):
            return ()
        if key not in self._listed:
            self._listed[key] = self._cheapest(key)
        return self._listed[key]

    @cached_property
    def _pieces(self) -> dict[_Value, int]:
        design, pieces = self._design, Counter[_Value]()
        units = design.as_built.units
        for line in design.lines:
            if line.family.interchangeable and line.value is not None:
                copies = design.copies(line.block, units) * len(line.built.parts)
                pieces[_value_of(line)] += line.quantity * copies * design.conditions.quantity
        return pieces

    @cached_property
    def _listings(self) -> dict[_Value, tuple[Listing, ...]]:
        listings, wanted = self._catalog.listings, self.allows if self._makers else is_established
        return listings.by_values(
            self._pieces,
            makers=list(filter(wanted, listings.makers())),
            least_stock=min(self._pieces.values()),
        )

    def _cheapest(self, key: _Value) -> tuple[PartType, ...]:
        pieces, best = self._pieces[key], dict[object, tuple[float, str, Listing]]()
        for listing in self._listings.get(key, ()):
            if (listing.stock or 0) < pieces or (
                listing.technology,
                listing.package,
            ) not in self._shelf(key[0]):
                continue
            number = read_number(listing.mpn)
            if number and number.is_looser:
                continue
            if (
                number
                and number.spec.value is not None
                and f"{number.spec.value:.4g}" != f"{key[1]:.4g}"
            ):
                continue
            kind = (
                listing.technology, listing.package, listing.tolerance_pct, listing.max_temp_c,
                *sorted(listing.ratings.items()), listing.grade, listing.lifecycle,
                listing.parameters.get("tcr_ppm"), listing.parameters.get("endurance_hours"),
                number and (number.spec.grade, number.features, number.tcr_ppm),
            )  # fmt: skip
            price = self._market.tariff([offer_of(listing, "")]).total(pieces)
            if (price, listing.sku) < best.get(kind, (inf, ""))[:2]:
                best[kind] = price, listing.sku, listing
        parts = [
            (self._part(one), one) for *_, one in sorted(best.values(), key=lambda way: way[:2])
        ]
        for part, listing in parts:
            if part:
                self._market.remember(part, [listing])
        return tuple(part for part, _ in parts if part)

    def _shelf(self, family: str) -> dict[tuple[str, str], list[PartType]]:
        """Return the family's series by technology and package."""
        if family not in self._shelves:
            shelf = self._shelves[family] = defaultdict[tuple[str, str], list[PartType]](list)
            for part in self._catalog.series(family):
                if part.group and part.technology and part.package:
                    shelf[part.technology, part.package].append(part)
        return self._shelves[family]

    def _part(self, listing: Listing) -> PartType | None:
        """Return the listed part under the series whose reliability data fit it."""
        number = read_number(listing.mpn)
        grade = plain(listing.grade or (number.spec.grade if number else ""))
        shelf = self._shelf(listing.family)[listing.technology, listing.package]
        graded = [one for one in shelf if plain(one.grade) == grade]
        series = _nearest(listing, graded or [one for one in shelf if one.grade in PLAIN_GRADES])
        needed = self._design.registry.family(listing.family).stresses[:1]
        if not series or listing.tolerance_pct is None or set(needed) - listing.ratings.keys():
            return None
        if (listing.max_temp_c or inf) < (series.max_temp_c or 0.0):
            return None
        # A list may give an overload figure, so only the main rating can exceed the series' own.
        ratings = {
            name: listing.ratings[name]
            if name in needed
            else min(own, listing.ratings.get(name, own))
            for name, own in series.ratings.items()
        }
        for name, rating in number.spec.ratings.items() if number else ():
            ratings[name] = min(rating, ratings.get(name, rating))
        return replace(
            series,
            mpn=listing.mpn,
            manufacturer=maker_name(listing.manufacturer),
            lifecycle=listing.lifecycle or series.lifecycle,
            value_min=listing.value,
            value_max=listing.value,
            tolerance_pct=listing.tolerance_pct,
            ratings=ratings,
            parameters={**series.parameters, "features": "", **listing.parameters},
        )


def is_settled(line: Line) -> bool:
    """Tell whether the row says enough of its part for that part to be ordered from it."""
    ratings = line.built.part.ratings
    return (
        line.family.interchangeable
        and line.matched_by.describes_part
        and not (line.is_open or line.package_guessed)
        and all(least <= ratings.get(name, 0.0) * ROUNDING for name, least in line.floors.items())
    )


def _value_of(line: Line) -> _Value:
    """Make 0.1 µF and 100 nF one value, though their floats differ."""
    return line.family.name, -1.0 if line.value is None else float(f"{line.value:.9g}")


def _is_as_good(part: PartType, wanted: PartType) -> bool:
    return (
        (part.technology, part.package) == (wanted.technology, wanted.package)
        and (wanted.grade in PLAIN_GRADES or part.grade == wanted.grade)
        and all(part.ratings.get(name, 0.0) * ROUNDING >= x for name, x in wanted.ratings.items())
        and features_of(wanted) <= features_of(part)
    )


def _nearest(listing: Listing, series: Sequence[PartType]) -> PartType | None:
    number = read_number(listing.mpn)
    features = number.features if number else frozenset[str]()

    def distance(part: PartType) -> tuple[object, ...]:
        shared = [name for name in part.ratings if listing.ratings.get(name)]
        return (
            bool(features_of(part) - features),
            round(sum(abs(log(part.ratings[name] / listing.ratings[name])) for name in shared), 3),
            not part.covers(listing.value or 0.0),
            -part.lambda0_fit,
        )

    return min(series, key=distance, default=None)
