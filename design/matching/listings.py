"""What sellers' lists know of the part that a row names by its number."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf, isclose

from ...catalog.store import Catalog
from ...plugins.numbers.makers import maker_name
from ...plugins.numbers.reading import read_number
from ...plugins.parts import PartType
from ...plugins.reading import PartSpec, PartText
from ...plugins.registry import Registry
from ...plugins.supply import Listing, number_key
from ...tables.quantities import format_quantity
from ..file.layers import stress_unit
from .nearness import SAME_RATING


def listings_of(catalog: Catalog, number: str, maker: str, package: str) -> tuple[Listing, ...]:
    """Return the listings of a number. Where several makers use it, the maker and package tell."""
    if not catalog.listings.sellers():
        return ()
    found = catalog.listings.by_numbers([number]).get(number, ())
    found = [one for one in found if number_key(one.mpn) == number_key(number)] or found
    if len({maker_name(one.manufacturer) for one in found}) > 1:
        made = [one for one in found if maker and maker_name(one.manufacturer) == maker_name(maker)]
        found = made or [one for one in found if not package or one.package in ("", package)]
    return tuple(found)


def is_same_value(one: float, other: float) -> bool:
    """Tell whether a number or a listing gives the row's value, allowing for rounding."""
    return isclose(one, other, rel_tol=0.01)


def contradiction(spec: PartSpec, listing: Listing, unit: str) -> str:
    """Say how a listing shows that the row's number is another part's, if it does."""
    if spec.value and listing.value and unit and not is_same_value(spec.value, listing.value):
        listed, said = (format_quantity(value, unit) for value in (listing.value, spec.value))
        return f"{listing.seller} lists {listing.mpn} as {listed}, and the row says {said}"
    return ""


def belies(mpn: str, part: PartType, value: float | None) -> bool:
    """Tell whether a number spells another value, size or kind than the part, or a lesser one."""
    if not (number := read_number(mpn)):
        return False
    spelt = number.spec
    least = {name: rating / (1 + SAME_RATING) for name, rating in part.ratings.items()}
    return bool(
        (value and not is_same_value(spelt.value or 0.0, value))
        or (spelt.package and part.package and spelt.package != part.package)
        or (spelt.technology and part.technology and spelt.technology != part.technology)
        or (spelt.tolerance_pct or 0.0) > (part.tolerance_pct or inf) * (1 + SAME_RATING)
        or any(rating < least.get(name, 0.0) for name, rating in spelt.ratings.items())
    )


def with_listed(spec: PartSpec, listings: Sequence[Listing], registry: Registry) -> PartSpec:
    """Fill in what the row leaves unsaid. Of two ratings, the lower is the one to rely on."""
    described = [one for one in listings if one.family and spec.family in ("", one.family)]
    if not described:
        return spec
    first, ratings, warnings = described[0], dict(spec.ratings), list(spec.warnings)
    for name in dict.fromkeys(name for one in described for name in one.ratings):
        listed = min(one.ratings[name] for one in described if name in one.ratings)
        if ratings.setdefault(name, listed) > listed * (1 + SAME_RATING):
            said, real = (format_quantity(x, stress_unit(name)) for x in (ratings[name], listed))
            warnings.append(
                f"The row says {said} but its number is listed at {real}, which is used."
            )
            ratings[name] = listed
    # The recogniser knows which series stands for a rarer dielectric.
    named = registry.recognise(PartText(description=first.technology), first.family)
    return replace(
        spec,
        family=first.family,
        technology=spec.technology or named.technology or first.technology,
        value=first.value if spec.value is None else spec.value,
        ratings=ratings,
        tolerance_pct=spec.tolerance_pct or first.tolerance_pct,
        package=spec.package or first.package,
        mounting=spec.mounting or first.mounting,
        pins=spec.pins or first.pins,
        grade=spec.grade or first.grade,
        warnings=tuple(warnings),
    )
