"""Turn a BOM row and its settings into a line: match the part, then load it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..catalog.store import Catalog
from ..plugins.parts import PartType
from ..plugins.reading import PartSpec
from ..plugins.registry import Registry
from ..plugins.rules import Family
from ..tables.errors import InputError, Place, suggest
from .bom.values import BomLine
from .file.conditions import Conditions
from .file.layers import Layer, StressSource, piece_of
from .file.parts import PartRules
from .matching.match import Match, Matcher
from .matching.nearness import rerated
from .matching.trust import MatchedBy
from .model import Fitting, Line, part_key
from .stress import (
    Finding,
    Loading,
    guessed_ratings,
    is_described,
    least_ratings,
    next_in_series,
    stated_stresses,
    with_assumptions,
    with_finding,
    with_notes,
    with_room,
    within_bound,
)
from .written import Written

_QUAD = 4
_NO_FINDING = Finding(StressSource.ASSUMED, "")


@dataclass(frozen=True)
class Surroundings:
    """What a line takes from the blocks around it."""

    block: str
    layers: tuple[Layer, ...]
    rise_c: float
    locked: bool


@dataclass(frozen=True)
class LineMaker:
    """Makes the lines of one BOM. `hottest_c` is the ambient of the worst phase."""

    catalog: Catalog
    registry: Registry
    conditions: Conditions
    hottest_c: float
    surroundings: Callable[[str], Surroundings]

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self.catalog, self.registry)

    def prepare(self, rows: Sequence[BomLine]) -> None:
        self._matcher.prepare([row.text for row in rows])

    def lines(
        self, row: BomLine, layers: Sequence[Layer], findings: Mapping[str, Finding]
    ) -> list[Line]:
        """Make a line for each set of designators that the findings load alike.

        The row's own layer comes first in `layers`.
        """
        alike: dict[object, list[str]] = {}
        for ref in row.refs:
            one = findings.get(ref, _NO_FINDING)
            alike.setdefault((one.source, one.role, *one.stresses.items()), []).append(ref)
        outcomes: dict[object, list[Line]] = {}
        for refs in alike.values():
            line = self._line(piece_of(row, refs), layers, findings.get(refs[0], _NO_FINDING))
            outcomes.setdefault(_outcome(line), []).append(line)
        lines: list[Line] = []
        for same in outcomes.values():
            line = max(same, key=lambda line: sum(line.stresses.values()))
            if same[1:]:
                piece = piece_of(row, (ref for one in same for ref in one.refs))
                line = replace(line, refs=piece.refs, quantity=piece.quantity, row=piece)
            lines.append(line)
        return lines

    def _line(self, row: BomLine, layers: Sequence[Layer], finding: Finding) -> Line:
        written = Written.of(row)
        layers = written.current(layers, self.catalog, self.registry)
        places = {key: layer.place for layer in layers for key in layer.rules}

        def place_of(key: str) -> Place:
            place = places.get(key, row.place)
            column = "group" if key == "groups" else key
            return place.at(column) if place == row.place and column in row.plain else place

        rules = PartRules().model_copy(
            update={k: v for layer in layers for k, v in layer.rules.items()}
        )
        self._check_names(rules, place_of)
        try:
            overridden = places.get("type", row.place) != row.place
            match = self._match(row, rules, Written() if overridden else written)
            return self._loaded(row, layers, rules, match, written, finding)
        except InputError as error:
            raise error.located(place_of("type")) from None

    def _check_names(self, rules: PartRules, place_of: Callable[[str], Place]) -> None:
        for pattern in rules.groups:
            if not self.catalog.in_groups([pattern]):
                remedy = suggest(pattern, self.catalog.groups()) or "See `relopt catalog list`."
                raise InputError(
                    f"the catalogue has no group '{pattern}'", place_of("groups"), remedy
                )
        for key in ("alternates", "spares"):
            for type_id in getattr(rules, key):
                try:
                    self.catalog.require(type_id)
                except InputError as error:
                    raise error.located(place_of(key)) from None

    def _match(self, row: BomLine, rules: PartRules, written: Written) -> Match:
        strict = self.conditions.strict
        # A catalogue id is no description.
        own = " ".join(row.plain.get("type", "").split())
        text = replace(row.text, remarks=tuple(said for said in row.text.remarks if said != own))
        is_open = rules.groups and not rules.type and "group" in row.plain
        if is_open and not (text.mpn and self.catalog.by_mpn(text.mpn)):
            return self._matcher.stand_in(row.text, rules.groups)
        if written.was_inferred and (part := self.catalog.get(rules.type)):
            inferred = self._matcher.match(text, strict=strict)
            if match := written.successor(inferred, part, self.catalog, self.registry):
                return match
        return self._matcher.match(text, type_id=rules.type, strict=strict)

    def _loaded(
        self,
        row: BomLine,
        layers: Sequence[Layer],
        rules: PartRules,
        match: Match,
        written: Written,
        finding: Finding,
    ) -> Line:
        family = self.registry.family(match.part.family)
        around = self.surroundings(rules.block)
        conditions = self.conditions
        rise_c = around.rise_c + (
            conditions.hot_zone_rise_c if family.dissipates else conditions.air_rise_c
        )
        value = match.value
        if family.complete:
            layers = [layer.as_edited() for layer in layers]
        given = stated_stresses([*around.layers, *layers], family, value)
        given = with_finding(given, finding, family, value)
        declared = {name: rating for layer in layers for name, rating in layer.ratings.items()}
        part = rerated(match.part, declared) if declared else match.part
        if rules.pins is not None:
            part = replace(part, pins=rules.pins)
        guessed = guessed_ratings(part, match, family, declared, row.text)
        if is_described(family, match.by) or not match.by.is_inferred:
            series = self.catalog.series(family.name) if guessed and given.known else ()
            part, raised = next_in_series(part, guessed, given.known, match, series)
        else:
            part, raised = with_room(part, guessed, given.known, match, family)

        def loading_at(ambient_c: float, hottest_c: float) -> Loading:
            temp_c = hottest_c + (rise_c if rules.temp_c is None else rules.temp_c - ambient_c)
            whole = with_assumptions(given, part, family, value, temp_c, conditions.supply_v)
            return with_notes(within_bound(whole, finding, family, value))

        loading = loading_at(conditions.temp_c, self.hottest_c)
        spec = match.spec if match.by is MatchedBy.OPEN else None
        return Line(
            refs=row.refs,
            quantity=row.quantity,
            row=row,
            rules=rules,
            family=family,
            value=match.value,
            built=self._fitting(part, rules, family),
            matched_by=match.by,
            written=written,
            spec=match.spec,
            stresses=loading.stresses,
            stress_sources=loading.sources,
            assumed=loading.assumed,
            loading_at=loading_at,
            floors=least_ratings(part, match, declared, loading, finding, conditions.supply_v),
            role=finding.role or row.plain.get("op_role", ""),
            guessed_ratings=guessed,
            tolerance_pct=spec.tolerance_pct if spec else _tolerance(part, match.spec),
            package=spec.package if spec else part.package,
            package_guessed=match.package_guessed,
            mounting=spec.mounting if spec else part.mounting or match.spec.mounting,
            identity=_identity(row, family, match.by, written.described_type or part.id),
            block=around.block,
            locked=rules.lock or around.locked,
            rise_c=rise_c,
            price=row.unit_price if rules.price is None else rules.price,
            price_currency=row.currency if rules.price is None else "",
            priced_type=written.described_type or ("" if spec else part.id),
            assumptions=(*match.assumptions, *raised, *loading.notes),
        )

    def _fitting(self, part: PartType, rules: PartRules, family: Family) -> Fitting:
        for mode in (*rules.modes, *rules.mode_costs):
            if mode not in family.modes:
                remedy = suggest(mode, family.modes) or "Remove it."
                raise InputError(f"a {family.name} has no mode '{mode}'", remedy=remedy)
        arrangement = rules.arrangement
        spares = tuple(self.catalog.require(type_id) for type_id in rules.spares)
        usual = 1 if arrangement == "single" else _QUAD if arrangement.startswith("quad") else 2
        units = rules.units or (1 + len(spares) if spares else usual)
        fixed = usual != 2
        if (units != usual if fixed else units < 2) or len(spares) >= units:
            raise InputError(
                f"{units} units do not make the arrangement '{arrangement}'",
                remedy="Name the arrangement; a quad has 4 units, and the others at least 2.",
            )
        parts = (part,) * (units - len(spares)) + spares
        return Fitting(parts, arrangement, tuple(sorted(rules.modes)))


def _tolerance(part: PartType, spec: PartSpec) -> float | None:
    known = [pct for pct in (part.tolerance_pct, spec.tolerance_pct) if pct is not None]
    return min(known, default=None)


def _identity(row: BomLine, family: Family, matched_by: MatchedBy, type_id: str) -> str:
    if is_described(family, matched_by):
        return ""
    text = row.text
    said = (text.mpn, text.value, text.sku, text.description)
    name = next((one for one in said if one and one.casefold() != type_id.casefold()), "")
    # Rows that name one type and nothing else hold one part. Unknown parts may all differ.
    return name or (row.refs[0] if matched_by.is_inferred else "")


def _outcome(line: Line) -> object:
    """Return all that a finding decides of a line, with its stresses to two figures."""
    stresses = {(name, f"{x:.2g}", line.stress_sources[name]) for name, x in line.stresses.items()}
    floors = frozenset(line.floors.items())
    return frozenset(stresses), line.assumed, floors, line.role, part_key(line.built.part)
