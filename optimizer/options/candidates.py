"""The parts in reach of a line: its group's types, listed parts, twins and its neighbours."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from ...design.matching.grades import is_same_part, regraded
from ...design.matching.listings import belies, listings_of
from ...design.model import Design, Line, part_key
from ...plugins.numbers.reading import read_number
from ...plugins.parts import PartType
from ...purchasing.naming import Namer, is_settled, value_of
from .interchange import Interchange, Miss, is_ill_known, is_within_case
from .twins import Twins


class Candidates:
    def __init__(self, design: Design, namer: Namer) -> None:
        self._design, self._namer = design, namer
        self._interchange, self._twins = Interchange(design), Twins(design)
        self._found: dict[object, tuple[PartType | Miss, ...]] = {}

    def of(self, line: Line, *, may_grow: bool = True) -> tuple[PartType | Miss, ...]:
        """Return each other part in reach of the line, or why it is out.

        Unless it `may_grow`, larger cases are not even looked at.
        """
        key = (likeness(line), may_grow)
        if key not in self._found:
            self._found[key] = tuple(self._screened(line, may_grow))
        return self._found[key]

    def _screened(self, line: Line, may_grow: bool) -> Iterator[PartType | Miss]:
        catalog, rules, built = self._design.catalog, line.rules, line.built.part
        # A figure given for this very part says nothing about the rest of its group.
        alone = not line.matched_by.describes_part or rules.has_own_figure
        grouped = catalog.in_groups(rules.groups or (() if alone else filter(None, [built.group])))
        if not may_grow:
            grouped = [part for part in grouped if is_within_case(line, part)]
        alternates = map(catalog.require, rules.alternates)
        original = catalog.require(built.id)
        # An open line has no part as built to say which rating a candidate must state.
        stated = line.stresses.keys() - line.assumed if line.is_open else ()
        needed = [
            name
            for name in line.family.stresses[:1]
            if name in stated and any(name in part.ratings for part in grouped)
        ]
        cautious = line.matched_by.is_inferred and not rules.groups
        for part in {part.id: part for part in (*grouped, *alternates)}.values():
            if part.id == built.id and not line.is_open:
                continue
            is_same = not line.is_open and is_same_part(line.family, original, part)
            if is_same:
                part = regraded(built, part)
            elif cautious and part.id not in rules.alternates and not line.family.interchangeable:
                continue
            yield self._interchange.miss(line, part, needed, is_same=is_same) or part
        yield from self._numbered(line, grouped, needed)
        for part in () if rules.has_own_figure else self._twins.of(line):
            yield self._interchange.miss(line, part, needed, is_same=True) or part

    def _numbered(
        self, line: Line, grouped: Sequence[PartType], needed: list[str]
    ) -> Iterator[PartType | Miss]:
        """Yield the parts on the board, and of listed parts that rate alike the cheapest."""
        groups = {part.group for part in grouped}
        packages = dict.fromkeys(part.package for part in grouped)
        own = "" if line.is_open else self._namer.as_built(line).mpn
        listed = self._namer.listed(line, packages)
        on_board = {part.mpn: part for part in self._on_board[value_of(line)]}
        taken: set[object] = set()
        for part in (*on_board.values(), *(one for one in listed if one.mpn not in on_board)):
            life = map(part.parameters.get, ("endurance_hours", "rated_ripple_a"))
            kind = (
                (part.mpn,)
                if part.mpn in on_board
                else (part.id, *part.ratings.values(), part.lifecycle, *life)
            )
            if (
                part.group in groups
                and part.package in packages
                and part.mpn != own
                and kind not in taken
            ):
                miss = self._interchange.miss(line, part, needed, is_same=False)
                taken.update([] if miss else [kind])
                yield miss or part

    @cached_property
    def _on_board(self) -> defaultdict[object, list[PartType]]:
        """The well-known parts of each value that the board holds: sharing one saves a feeder."""
        parts = defaultdict[object, list[PartType]](list)
        for line in self._design.lines:
            if is_settled(line) and not line.rules.has_own_figure and line.value is not None:
                part = self._namer.as_built(line)
                stated = set(line.family.stresses[:1]) & set(part.ratings) <= set(line.spec.ratings)
                is_sure = part.mpn != line.built.part.mpn or (stated and self._is_true(line, part))
                if is_sure and part.mpn != self._design.catalog.require(part.id).mpn:
                    parts[value_of(line)].append(part)
        return parts

    def _is_true(self, line: Line, part: PartType) -> bool:
        """A number that is mistyped, or only a placeholder, must not spread to other lines."""
        if read_number(part.mpn):
            return not belies(part.mpn, part, line.value)
        return bool(listings_of(self._design.catalog, part.mpn, part.manufacturer, part.package))


def likeness(line: Line) -> tuple[object, ...]:
    """Return all that a line's candidates depend on. Its stresses count only by their names."""
    return (
        part_key(line.built.part), line.built.key, line.matched_by, line.value, line.role,
        tuple(line.floors.items()), line.tolerance_pct, line.package, line.mounting,
        line.assumed, tuple(line.stress_sources.items()), line.spec.grade, line.identity,
        line.price is None, line.guessed_ratings, line.built.part.manufacturer,
        0 if line.family.interchangeable else line.quantity,
        line.package_guessed, is_ill_known(line),
        bool(line.row.text.mpn or line.row.text.sku), repr(vars(line.rules)),
    )  # fmt: skip
