"""The automotive twins of semiconductors, where the catalogue lists both numbers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from ...design.matching.grades import AUTOMOTIVE, PLAIN_GRADES, is_same_part
from ...design.matching.listings import listings_of
from ...design.model import Design, Line
from ...plugins.numbers.makers import maker_name
from ...plugins.numbers.twins import twin_prefixes, twin_rule
from ...plugins.parts import PartType
from ...plugins.supply import Listing

_LAMBDA0 = ("lambda0_fit", "lambda0_min_fit", "lambda0_max_fit")


class Twins:
    def __init__(self, design: Design) -> None:
        self._design, self._catalog = design, design.catalog

    def of(self, line: Line) -> Iterator[PartType]:
        """Yield the part as built under each automotive number that its maker's naming gives it."""
        built = line.built.part
        if not _may_have_twin(line):
            return
        own: list[PartType | Listing] = [
            *listings_of(self._catalog, built.mpn, built.manufacturer, built.package)
        ]
        if (stored := self._catalog.require(built.id)).mpn:
            own.append(stored)
        packages = {one.package for one in own} - {""}
        makers = {maker_name(one.manufacturer) for one in own}
        others = [one for prefix in twin_prefixes(built.mpn) for one in self._named.get(prefix, ())]
        for other in {one.mpn: one for one in others if self._is_sold(line, one)}.values():
            maker = maker_name(other.manufacturer)
            is_alike = other.package in packages and maker in makers and _is_as_strong(other, own)
            if is_alike and twin_rule(built.mpn, other.mpn, maker):
                yield from self._as_twin(line, other, maker)

    def _is_sold(self, line: Line, other: PartType | Listing) -> bool:
        needed = line.quantity * self._design.conditions.quantity
        return isinstance(other, PartType) or bool(other.breaks and (other.stock or 0) >= needed)

    @cached_property
    def _named(self) -> dict[str, list[PartType | Listing]]:
        numbers = (line.built.part.mpn for line in self._design.lines if _may_have_twin(line))
        prefixes = {prefix for mpn in numbers for prefix in twin_prefixes(mpn)}
        listed = self._catalog.listings.by_prefixes(prefixes)
        stored = self._catalog.by_mpn_prefixes(prefixes)
        return {prefix: [*listed.get(prefix, ()), *stored.get(prefix, ())] for prefix in prefixes}

    def _as_twin(self, line: Line, other: PartType | Listing, maker: str) -> Iterator[PartType]:
        """Only the grade differs, by the ratio that the catalogue has for the nearest class."""
        built, series = line.built.part, self._catalog.series(line.family.name)
        pairs = [
            (base, graded)
            for graded in series
            if graded.grade == AUTOMOTIVE
            for base in self._catalog.in_groups([graded.group])
            if base.grade in PLAIN_GRADES
            and base.lambda0_fit
            and is_same_part(line.family, base, graded)
        ]
        if not pairs:
            return
        base, graded = min(
            pairs, key=lambda pair: (pair[0].id != built.id, pair[0].technology != built.technology)
        )
        ratio = graded.lambda0_fit / base.lambda0_fit
        own_id = graded.id if base.id == built.id else built.id
        yield replace(
            built,
            id=other.id if isinstance(other, PartType) else own_id,
            mpn=other.mpn,
            manufacturer=maker,
            grade=AUTOMOTIVE,
            lifecycle=other.lifecycle or graded.lifecycle,
            mil_quality=graded.mil_quality,
            **{name: getattr(built, name) and getattr(built, name) * ratio for name in _LAMBDA0},
        )


def _may_have_twin(line: Line) -> bool:
    built = line.built.part
    return (
        bool(built.mpn)
        and not (line.is_open or line.family.interchangeable)
        and built.maker_fit is None
        and {built.grade, line.spec.grade} <= set(PLAIN_GRADES)
    )


def _is_as_strong(other: PartType | Listing, own: list[PartType | Listing]) -> bool:
    """A twin that is listed with a lower rating is another part, or a listing is wrong."""
    return all(
        rating >= min((one.ratings[name] for one in own if name in one.ratings), default=0.0)
        for name, rating in other.ratings.items()
    )
