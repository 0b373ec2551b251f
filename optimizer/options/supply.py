"""Whether a part can be bought for a line, and under what number."""

from collections.abc import Iterator, Sequence
from math import inf

from ...design.matching.grades import plain
from ...design.model import Design, Line
from ...plugins.parts import PartType
from ...purchasing.lots import Sourcing
from ...purchasing.market import Refusal
from ...purchasing.naming import is_coded
from ...purchasing.prices import Prices


class Supply:
    """Without `special`, special orders are refused, and `skips_special` tells if any were."""

    def __init__(self, design: Design, prices: Prices, *, special: bool) -> None:
        self._design, self._prices, self._special = design, prices, special
        self._grades = {grade.casefold() for grade in design.limits.grades}
        self.skips_special = False

    def offered(
        self, line: Line, parts: Sequence[PartType], value: float | None
    ) -> Iterator[tuple[PartType, Refusal | None]]:
        """Yield each part under its number for this value, with why it is refused, if it is."""
        for part in parts:
            if value != line.value:
                # Parts that share a load have another value, and so another number.
                stored = self._design.catalog.require(part.id)
                if part.mpn != stored.mpn and line.holds(part):
                    part = stored
                if part.mpn != stored.mpn or (value is not None and not part.covers(value)):
                    continue
            named = self._numbered(line, part, value)
            if named is None:
                yield part, Refusal.NO_NUMBER
            elif refusal := self.refusal(line, named, value):
                yield named, refusal
            else:
                yield named, None if line.holds(named) else self._buyers_refusal(line, named, value)

    def _numbered(self, line: Line, part: PartType, value: float | None) -> PartType | None:
        if part.mpn or not is_coded(part) or (line.holds(part) and value == line.value):
            return part
        if self._prices.lot(line, part, value).sourcing is Sourcing.SPECIAL:
            return part
        namer = self._prices.namer
        # What the designer names needs no number of ours.
        if line.is_open or part.id in (line.built.part.id, *line.rules.alternates):
            return namer.in_series(line, part, value) or part
        is_listed = namer.is_listed(line) and value == line.value
        return None if is_listed else namer.in_series(line, part, value)

    def refusal(self, line: Line, part: PartType, value: float | None) -> Refusal | None:
        """Say which of the design's limits rules the part out, be it as built or not."""
        design = self._design
        limits = design.limits
        if limits.no_obsolete and part.lifecycle == "obsolete":
            return Refusal.OBSOLETE
        if limits.max_mass_g is not None and part.mass_g is None:
            return Refusal.NO_MASS
        if limits.max_area_mm2 is not None and part.area_mm2 is None:
            return Refusal.NO_AREA
        lot = self._prices.lot(line, part, value)
        if not lot.tariff.tiers:
            return lot.refusal or Refusal.NO_PRICE
        if limits.in_stock and lot.tariff.total(line.quantity * design.conditions.quantity) == inf:
            return Refusal.SHORT
        return None

    def _buyers_refusal(self, line: Line, part: PartType, value: float | None) -> Refusal | None:
        if not self._prices.namer.allows(part.manufacturer):
            return Refusal.MAKER
        if self._grades and plain(part.grade) not in self._grades:
            return Refusal.GRADE
        if self._prices.lot(line, part, value).sourcing is Sourcing.SPECIAL and not self._special:
            self.skips_special = True
            return Refusal.SPECIAL
        return None
