"""Turn a BOM row and its settings into a line: match the part, then load it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..catalog.store import Catalog
from ..plugins.parts import POWER, ROUNDING, VOLTAGE, PartType
from ..plugins.reading import PartSpec
from ..plugins.registry import Registry
from ..plugins.rules import Family
from ..tables.errors import InputError, Place, suggest
from .bom.values import BomLine
from .file.conditions import Conditions
from .file.layers import Layer, StressSource, short_name
from .file.parts import PartRules
from .matching.match import Match, Matcher
from .matching.nearness import rerated
from .matching.trust import MatchedBy
from .model import Fitting, Line
from .stress import ASSUMED_SHARE, Loading, stated_stresses, with_assumptions
from .written import Written

_QUAD = 4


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

    def line(self, row: BomLine, layers: Sequence[Layer]) -> Line:
        """Make the line for `row`. Its own layer comes first in `layers`."""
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
            return self._loaded(row, layers, rules, match, written)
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
    ) -> Line:
        family = self.registry.family(match.part.family)
        around = self.surroundings(rules.block)
        conditions = self.conditions
        rise_c = around.rise_c + (
            conditions.hot_zone_rise_c if family.dissipates else conditions.air_rise_c
        )
        temp_c = self.hottest_c + (
            rise_c if rules.temp_c is None else rules.temp_c - conditions.temp_c
        )
        stated = stated_stresses([*around.layers, *layers], family, match.value)
        declared = {name: rating for layer in layers for name, rating in layer.ratings.items()}
        part, notes = match.part, [*match.assumptions]
        if declared:
            part = rerated(part, declared)
        if rules.pins is not None:
            part = replace(part, pins=rules.pins)
        if match.by.is_inferred and not _is_described(family, match.by):
            part = _with_room(part, match, declared, stated, notes)
        loading = with_assumptions(stated, part, family, match.value, temp_c, conditions.supply_v)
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
            stress_sources={
                name: StressSource.ASSUMED if name in loading.assumed else StressSource.STATED
                for name in loading.stresses
            },
            assumed=loading.assumed,
            floors=self._floors(part, match, declared, loading, spec),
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
            assumptions=(*notes, *loading.notes),
        )

    def _floors(
        self,
        part: PartType,
        match: Match,
        declared: Mapping[str, float],
        loading: Loading,
        wanted: PartSpec | None,
    ) -> dict[str, float]:
        known = set(loading.stresses) - loading.assumed
        if wanted:
            asked = {**wanted.ratings, **declared}
            return {name: rating for name, rating in asked.items() if name not in known}
        floors = {name: rating for name, rating in part.ratings.items() if name not in known}
        supply_v = self.conditions.supply_v
        for name, highest in match.floors.items():
            if name in floors and name not in declared:
                if name == VOLTAGE and supply_v is not None:
                    highest = min(highest, supply_v / ASSUMED_SHARE)
                floors[name] = max(floors[name], highest)
        return floors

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


def _is_described(family: Family, matched_by: MatchedBy) -> bool:
    """Tell whether the type and the value say all that matters of the part."""
    return family.interchangeable and matched_by.describes_part


def _identity(row: BomLine, family: Family, matched_by: MatchedBy, type_id: str) -> str:
    if _is_described(family, matched_by):
        return ""
    text = row.text
    said = (text.mpn, text.value, text.sku, text.description)
    name = next((one for one in said if one and one.casefold() != type_id.casefold()), "")
    # Rows that name one type and nothing else hold one part. Unknown parts may all differ.
    return name or (row.refs[0] if matched_by.is_inferred else "")


def _with_room(
    part: PartType, match: Match, declared: Mapping[str, float], stated: Loading, notes: list[str]
) -> PartType:
    """Raise a class's typical rating where the stated stress shows that it is not this part's.

    A package sets the power that it can take, so that rating stays where the package is known.
    """
    ratings = dict(part.ratings)
    for name, stress in stated.stresses.items():
        known = name in declared or name in match.spec.ratings
        by_package = name == POWER and match.by.describes_part and bool(match.spec.package)
        if (
            name in ratings
            and not known
            and not by_package
            and stress > ASSUMED_SHARE * ratings[name] * ROUNDING
        ):
            ratings[name] = stress / ASSUMED_SHARE
            notes.append(
                f"Rated {short_name(name)} not known, so the stress was not checked against it: "
                f"taken as twice the stress. Give rated_{short_name(name)}."
            )
    return part if ratings == part.ratings else rerated(part, ratings)
