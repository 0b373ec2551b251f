"""Sellers' listings as parts that can replace others."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from math import inf, isclose, log

from ..design.matching.grades import PLAIN_GRADES, plain
from ..design.model import Design
from ..plugins.numbers.makers import maker_name
from ..plugins.numbers.reading import PartNumber, read_number
from ..plugins.numbers.writing import features_of
from ..plugins.parts import PartType
from ..plugins.supply import Listing
from .market import Market

Value = tuple[str, float]
_TELLING_PARAMETERS = ("tcr_ppm", "endurance_hours", "rated_ripple_a")


class ListedParts:
    """`pieces` are those that the order needs of each (family, value)."""

    def __init__(
        self,
        design: Design,
        market: Market,
        pieces: Mapping[Value, int],
        allows: Callable[[str], bool],
    ) -> None:
        self._design, self._market, self._pieces = design, market, pieces
        listings = design.catalog.listings
        found = listings.by_values(
            pieces, makers=list(filter(allows, listings.makers())), least_stock=min(pieces.values())
        )
        self._listings = defaultdict[tuple[Value, str], list[Listing]](list)
        for value, of_value in found.items():
            for listing in of_value:
                # Enough for every part of the value, so that lines may share it.
                if (listing.stock or 0) >= pieces[value]:
                    self._listings[value, listing.package].append(listing)
        self.parts = cache(self._cheapest)
        self._shelf = cache(self._read_shelf)

    def _cheapest(self, value: Value, package: str) -> tuple[PartType, ...]:
        """Return the cheapest part of each kind, the cheapest first."""
        listings = self._listings[value, package]
        prices = [self._market.price_of(listing, self._pieces[value]) for listing in listings]
        kinds: dict[object, PartType | None] = {}
        for price, listing in sorted(zip(prices, listings, strict=True), key=lambda way: way[0]):
            number = read_number(listing.mpn)
            if price == inf or (number and not _agrees(number, listing)):
                continue
            kind = (
                listing.technology, listing.tolerance_pct, listing.max_temp_c, listing.lifecycle,
                *sorted(listing.ratings.items()), *map(listing.parameters.get, _TELLING_PARAMETERS),
                _grade(listing, number), number and (number.features, number.tcr_ppm),
            )  # fmt: skip
            if kind not in kinds:
                kinds[kind] = self._part(listing, number)
        parts = tuple(filter(None, kinds.values()))
        sellers = defaultdict[str, list[Listing]](list)
        for listing in listings:
            sellers[listing.mpn].append(listing)
        for part in parts:
            self._market.remember(part, sellers[part.mpn])
        return parts

    def _read_shelf(self, family: str, technology: str, package: str, grade: str) -> list[PartType]:
        alike = [
            part
            for part in self._design.catalog.series(family)
            if part.package == package and part.technology == technology != "" and part.group
        ]
        graded = [part for part in alike if plain(part.grade) == grade]
        return graded or [part for part in alike if part.grade in PLAIN_GRADES]

    def _part(self, listing: Listing, number: PartNumber | None) -> PartType | None:
        """Return the listed part under the series whose reliability data fit it."""
        grade = _grade(listing, number)
        shelf = self._shelf(listing.family, listing.technology, listing.package, grade)
        main = self._design.registry.family(listing.family).stresses[:1]
        if not shelf or listing.tolerance_pct is None or set(main) - listing.ratings.keys():
            return None
        features = number.features if number else frozenset[str]()
        series = min(shelf, key=lambda part: _distance(part, listing, features))
        if (listing.max_temp_c or inf) < (series.max_temp_c or 0.0):
            return None
        # A list may give an overload figure, so only the main rating can exceed the series' own.
        ratings = {
            name: listing.ratings[name]
            if name in main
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


def _grade(listing: Listing, number: PartNumber | None) -> str:
    return plain(listing.grade or (number.spec.grade if number else ""))


def _agrees(number: PartNumber, listing: Listing) -> bool:
    """Tell whether the number bears its listing out, and is as stable as its series."""
    spec = number.spec
    is_value = isclose(spec.value or 0.0, listing.value or 0.0, rel_tol=1e-3)
    return is_value and spec.package in ("", listing.package) and not number.is_looser


def _distance(part: PartType, listing: Listing, features: frozenset[str]) -> tuple[object, ...]:
    shared = [name for name in part.ratings if listing.ratings.get(name)]
    return (
        not features_of(part) <= features,
        round(sum(abs(log(part.ratings[name] / listing.ratings[name])) for name in shared), 3),
        not part.covers(listing.value or 0.0),
        -part.lambda0_fit,
    )
