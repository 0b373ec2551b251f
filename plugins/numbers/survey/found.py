"""Find the listed numbers that each type can write."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields

from ....seeds.build.steps import Step
from ...parts import PartType
from ..ranges import ranges
from ..writing import NO_CODE, code_of, is_same, spell
from .listings import Listing
from .runs import HABITS, summary

# A series' other tolerances count if they are within this factor of the type's, as their price is.
_NEAR_TOLERANCE = 2.0
# Below this a capacitor's tolerance is in picofarads, and its use is tuning.
_LEAST_F = 10e-12


@dataclass
class Surveyed:
    """A type, and what the survey has found out about it so far."""

    draft: Step
    part: PartType
    values: str = ""
    listings: list[Listing] = field(default_factory=list[Listing])


def surveyed(draft: Step) -> Surveyed:
    """Begin on a type of a ladder."""
    figures: Step = {own.name: draft[own.name] for own in fields(PartType) if own.name in draft}
    ratings, parameters = _prefixed(draft, "rated_"), _prefixed(draft, "param_")
    part = PartType(**figures, ratings=ratings, parameters=parameters, lambda0_fit=0)
    return Surveyed(draft, part)


def find_numbers(types: Iterable[Surveyed], listings: Iterable[Listing]) -> None:
    """Give each type its values. Where two differ only in their maker, the first has a value."""
    by_shape: defaultdict[tuple[str, str], list[Listing]] = defaultdict(list)
    for listing in listings:
        by_shape[listing.number.spec.technology, listing.package].append(listing)
    taken: defaultdict[str, set[float]] = defaultdict(set)
    for type_ in types:
        part = type_.part
        if part.parameters["code"] != NO_CODE:
            usual = re.compile(type_.draft.get("options", ".*")).fullmatch
            alike = by_shape[part.technology, part.package]
            own = [listing for listing in _own(part, alike) if usual(listing.number.option)]
            traits = [part.parameters.get(name) for name in ("features", "endurance_hours")]
            twin = (
                part.technology,
                part.package,
                part.ratings,
                part.grade,
                part.max_temp_c,
                traits,
            )
            _sum_up(type_, own, taken[repr(twin)])


def _own(part: PartType, listings: Iterable[Listing]) -> Iterator[Listing]:
    """Yield the listings of numbers that the type writes to the letter."""
    maker = code_of(part)[0].maker
    for listing in listings:
        spec = listing.number.spec
        tolerance_pct, usual_pct = spec.tolerance_pct or 0.0, part.tolerance_pct or 0.0
        if (
            part.covers(listing.value)
            and listing.number.manufacturer == maker
            and listing.value >= _LEAST_F
            and usual_pct / _NEAR_TOLERANCE <= tolerance_pct <= usual_pct * _NEAR_TOLERANCE
            and all(is_same(rating, part.ratings[name]) for name, rating in spec.ratings.items())
            and (spec.grade or "commercial") == part.grade
            and (number := spell(part, listing.value, tolerance_pct, listing.number.option))
            and number.mpn == listing.mpn
        ):
            yield listing


def _sum_up(type_: Surveyed, own: Sequence[Listing], taken: set[float]) -> None:
    part = type_.part
    weak = {listing.mpn for listing in own if _is_weaker(listing, part)}
    kinds: defaultdict[tuple[float, str], list[Listing]] = defaultdict(list)
    for listing in own:
        kinds[listing.number.spec.tolerance_pct or 0.0, listing.number.option].append(listing)

    def order(kind: tuple[float, str]) -> tuple[object, ...]:
        in_stock = sum(listing.stock > 0 for listing in kinds[kind])
        return kind[0] != part.tolerance_pct, kind[0], -in_stock, kind[1]

    texts: list[str] = []
    for kind in sorted(kinds, key=order):
        barred = {listing.value for listing in kinds[kind] if listing.mpn in weak}
        new = {listing.value for listing in kinds[kind]} - barred - taken
        if new and (words := summary(new, barred, HABITS[part.family])):
            tolerance_pct, option = kind
            texts.append(
                " ".join(filter(None, (f"{tolerance_pct:g}%", option and f"({option})", words)))
            )
            made = ranges(texts[-1])[0].values
            type_.listings += [listing for listing in kinds[kind] if listing.value in made]
            taken |= made
    type_.values = "; ".join(texts)


def _is_weaker(listing: Listing, part: PartType) -> bool:
    return any(
        rating < part.ratings[name] and not is_same(rating, part.ratings[name])
        for name, rating in listing.ratings.items()
        if name in part.ratings
    )


def _prefixed(draft: Step, prefix: str) -> Step:
    return {name.removeprefix(prefix): draft[name] for name in draft if name.startswith(prefix)}
