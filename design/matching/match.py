"""Find the catalogue's type for what a BOM row says, and say what had to be assumed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import isclose

from ...catalog.store import Catalog
from ...plugins.numbers.makers import maker_name
from ...plugins.numbers.reading import read_number
from ...plugins.parts import PartType
from ...plugins.reading import PartSpec, PartText
from ...plugins.registry import Registry
from ...plugins.supply import Listing, number_key
from ...tables.errors import InputError
from ...tables.quantities import format_quantity
from ..file.layers import stress_unit
from .listings import belies, contradiction, listings_of, with_listed
from .nearness import SAME_RATING
from .series import NoFit, Shelf
from .trust import MatchedBy

# A number this short in the value cell is a value, whoever uses it as an order code.
_SHORTEST_PART_NUMBER = 4
_UNRECOGNISED = "generic"


@dataclass(frozen=True)
class Match:
    """The type that stands for a row.

    part: the catalogue's type; where inferred, with the figures that the row states put in.
    floors: for each guessed rating, the most that the part could have. A replacement must reach it.
    """

    part: PartType
    spec: PartSpec
    value: float | None
    by: MatchedBy
    floors: Mapping[str, float]
    assumptions: tuple[str, ...]
    package_guessed: bool = False


class Matcher:
    """Matches rows to one catalogue, remembering what it has matched."""

    def __init__(self, catalog: Catalog, registry: Registry) -> None:
        self._catalog, self._registry = catalog, registry
        self._shelves: dict[str, Shelf] = {}
        self._matches: dict[tuple[PartText, str], tuple[Match, str]] = {}

    def prepare(self, texts: Sequence[PartText]) -> None:
        """Ask the catalogue about all the rows at once."""
        numbers = {cell for text in texts for cell in (text.mpn, text.sku, text.value) if cell}
        self._catalog.prefetch({*numbers, *(cell.lower() for cell in numbers)})
        self._catalog.listings.by_numbers(numbers)

    def match(self, text: PartText, *, type_id: str = "", strict: bool = False) -> Match:
        """Match by catalogue id, else by part number, else by description, else to a class.

        With `strict`, a class estimate is an error.
        """
        # R1 and R2 with the same text are the same part.
        key = replace(text, ref=text.ref.rstrip("0123456789")), type_id
        if key not in self._matches:
            match, why_class = self._match(text, type_id)
            self._matches[key] = self._numbered(match, text), why_class
        match, why_class = self._matches[key]
        if strict and why_class:
            raise InputError(
                f"no catalogue type describes {_name(text)} ({why_class})",
                remedy="Name its `type`, add it to the catalogue, or drop --strict.",
            )
        return match

    def stand_in(self, text: PartText, groups: Sequence[str]) -> Match:
        """Stand the lowest-rated type of the groups in for a part that is not chosen yet."""
        types = self._catalog.in_groups(groups)
        spec = self._registry.recognise(text, types[0].family)
        suitable = [part for part in types if _suits(part, spec)] or types
        part = min(suitable, key=lambda part: (sorted(part.ratings.items()), -part.lambda0_fit))
        return Match(part, spec, spec.value, MatchedBy.OPEN, {}, ())

    def _match(self, text: PartText, type_id: str) -> tuple[Match, str]:
        if type_id:
            return self._named(self._catalog.require(type_id), text, MatchedBy.TYPE), ""
        if found := self._looked_up(text):
            return found, ""
        spec = self._registry.recognise(text)
        spec = with_listed(spec, self._listings(text, spec)[0], self._registry)
        shelf = self._shelf(spec.family or _UNRECOGNISED)
        value = spec.value if shelf.family.value_unit else None
        try:
            fit = shelf.describe(spec, has_footprint=bool(text.package.strip(" ~?-")))
        except NoFit as no_fit:
            why = str(no_fit)
            note = f"Class estimate, never replaced: {why}."
            part = self._class_type(shelf, spec, text)
            return Match(part, spec, value, MatchedBy.CLASS, {}, (*spec.warnings, note)), why
        notes = (*spec.warnings, *fit.assumptions)
        guessed = bool(fit.part.package) and not spec.package
        return Match(fit.part, spec, value, MatchedBy.DESCRIPTION, fit.floors, notes, guessed), ""

    def _listings(self, text: PartText, spec: PartSpec) -> tuple[Sequence[Listing], str]:
        """Return the listings of the row's part, or else how its number contradicts the row."""
        for number in (text.mpn, text.sku, "" if text.mpn or text.sku else _number_in(text.value)):
            found = (
                listings_of(self._catalog, number, text.manufacturer, spec.package)
                if number
                else ()
            )
            if number != text.sku:
                # A maker's number can be spelt like a seller's code for quite another part.
                found = [
                    one
                    for one in found
                    if number_key(one.mpn) == number_key(number) or one.family == spec.family
                ]
            if number == text.value:
                # A bare device name is sold in many packages, and a seller's code is no value.
                found = [
                    one
                    for one in found
                    if one.package == spec.package and one.sku != number.upper()
                ]
            # Many makers sell a common number, and the seller's code says whose part this is.
            makers = {one.manufacturer for one in found if one.sku == text.sku.upper()}
            found = [one for one in found if one.manufacturer in makers] or found
            if found:
                unit = self._registry.family(spec.family).value_unit if spec.family else ""
                doubt = contradiction(spec, found[0], unit)
                return () if doubt else found, doubt
        return (), ""

    def _numbered(self, match: Match, text: PartText) -> Match:
        """Give the part the number that it is ordered by, if the catalogue can use one."""
        part = match.part
        listings, doubt = ((), "") if part.mpn else self._listings(text, match.spec)
        if match.by is MatchedBy.TYPE and not part.mpn and belies(text.mpn, part, match.value):
            doubt = f"{text.mpn} is not a part of the type {part.id}"
        if doubt:
            return replace(match, assumptions=(f"{doubt}: check the number.", *match.assumptions))
        if listings:
            makers = {maker_name(one.manufacturer) for one in listings}
            mpn, maker = listings[0].mpn, makers.pop() if len(makers) == 1 else ""
        else:
            mpn = text.mpn if re.search(r"\d", text.mpn) and not self._by_id(text.mpn) else ""
            read = read_number(mpn or text.value)
            mpn = mpn or (text.value if read else "")
            maker = read.manufacturer if read else text.manufacturer
            # A class with no ordering code is priced as one part, whatever numbers its rows have.
            if part.mpn or not mpn or "code" not in part.parameters:
                return match
        return replace(match, part=replace(part, mpn=mpn, manufacturer=maker))

    def _looked_up(self, text: PartText) -> Match | None:
        if text.value and (part := self._by_id(text.value)):
            return self._named(part, replace(text, value=""), MatchedBy.TYPE)
        if text.mpn and (part := self._by_id(text.mpn)) and not part.mpn:
            return self._named(part, replace(text, mpn=""), MatchedBy.TYPE)
        # The value is often the bare device name, which a fuller part number overrules.
        for number in (text.mpn, text.sku, "" if text.mpn else _number_in(text.value)):
            if number and (part := self._catalog.by_mpn(number) or self._by_id(number)):
                return self._named(part, text, MatchedBy.MPN)
        return None

    def _by_id(self, cell: str) -> PartType | None:
        return self._catalog.get(cell) or self._catalog.get(cell.lower())

    def _named(self, part: PartType, text: PartText, by: MatchedBy) -> Match:
        spec = self._registry.recognise(text, part.family)
        family = self._registry.family(part.family)
        unit = family.value_unit
        value = spec.value if unit else None
        only = part.value_min
        if only is None or part.value_max is None or not isclose(only, part.value_max):
            only = None
        notes = list(spec.warnings)
        if value is not None and not part.covers(value):
            written = format_quantity(value, unit)
            notes.append(f"The row says {written} but its type is not made in that value.")
        notes += _shortfalls(part, spec) if family.interchangeable else ()
        return Match(part, spec, only if value is None else value, by, {}, tuple(notes))

    def _class_type(self, shelf: Shelf, spec: PartSpec, text: PartText) -> PartType:
        part = shelf.estimate(spec) or self._shelf(_UNRECOGNISED).estimate(PartSpec(pins=spec.pins))
        if part is None:
            lacking = f"has no {spec.family} type for" if spec.family else "cannot place"
            raise InputError(
                f"the catalogue {lacking} {_name(text)}",
                remedy="Name its `type`, or add one with `relopt catalog import`.",
            )
        return part

    def _shelf(self, family: str) -> Shelf:
        if family not in self._shelves:
            self._shelves[family] = Shelf(
                self._registry.family(family), self._catalog.series(family)
            )
        return self._shelves[family]


def _number_in(value: str) -> str:
    return value if len(value) >= _SHORTEST_PART_NUMBER and not value.isdigit() else ""


def _suits(part: PartType, spec: PartSpec) -> bool:
    rated = all(part.ratings.get(name, 0.0) >= rating for name, rating in spec.ratings.items())
    packaged = not spec.package or part.package in ("", spec.package)
    return rated and packaged and (spec.value is None or part.covers(spec.value))


def _shortfalls(part: PartType, spec: PartSpec) -> Iterator[str]:
    """Say where the row asks for more than the type that it names."""
    for name, asked in spec.ratings.items():
        if asked > part.ratings.get(name, asked) * (1 + SAME_RATING):
            row, own = (format_quantity(x, stress_unit(name)) for x in (asked, part.ratings[name]))
            yield f"The row says {row} but its type is rated {own}: {own} is used."
    asked, made = spec.tolerance_pct, part.tolerance_pct
    if asked and made and asked * (1 + SAME_RATING) < made:
        yield f"The row says {asked:.3g} % but its type is {made:g} %."


def _name(text: PartText) -> str:
    said = text.value or text.mpn or text.description
    return " ".join(filter(None, (text.ref, f"'{said}'" if said else ""))) or "this part"
