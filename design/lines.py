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
from .match import Match, Matcher
from .model import Fitting, Line
from .nearness import rerated
from .rules import Layer, short_name
from .settings import Conditions, PartRules
from .stress import ASSUMED_SHARE, Loading, stated_stresses, with_assumptions

STAND_IN = "No type chosen yet: the lowest-rated type of its group stands in."
_QUAD = 4
_ARRANGING = ("arrangement", "units", "spares", "modes")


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

    def line(self, row: BomLine, layers: Sequence[Layer]) -> Line:
        """Make the line for `row`. Its own layer comes first in `layers`."""
        places = {key: layer.place for layer in layers for key in layer.rules}

        def place_of(key: str) -> Place:
            place = places.get(key, row.place)
            column = "group" if key == "groups" else key
            return place.at(column) if place == row.place and column in row.plain else place

        rules = PartRules().model_copy(
            update={k: v for layer in layers for k, v in layer.rules.items()}
        )
        if rules.type and rules.type == row.plain.get("was_type"):
            # The design file still names the part that this written BOM replaced.
            rules, places["type"] = (
                rules.model_copy(update={"type": row.plain.get("type", "")}),
                row.place,
            )
        if "change" in row.plain:
            # And it still arranges the line as it was built.
            written = PartRules().model_copy(update=dict(layers[0].rules))
            rules = rules.model_copy(update={key: getattr(written, key) for key in _ARRANGING})
        self._check_names(rules, place_of)
        try:
            match, matched_by = self._match(
                row, rules, overridden=places.get("type", row.place) != row.place
            )
            return self._loaded(row, layers, rules, match, matched_by)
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

    def _match(self, row: BomLine, rules: PartRules, *, overridden: bool) -> tuple[Match, str]:
        strict = self.conditions.strict
        # A catalogue id is no description: on a written BOM it would colour the old part's text.
        own = " ".join(row.plain.get("type", "").split())
        text = replace(row.text, remarks=tuple(said for said in row.text.remarks if said != own))
        if rules.groups and not rules.type and "group" in row.plain:
            named = row.text.mpn and self.catalog.by_mpn(row.text.mpn)
            if not named:
                return self._open(row, rules), "open"
        remembered = row.plain.get("matched", "").casefold()
        if remembered in ("description", "class") and not overridden:
            # A written BOM names the type that was inferred, which is still only an inference.
            inferred = self._matcher.match(text, strict=strict)
            if inferred.part.id == rules.type:
                return inferred, inferred.by
            if row.plain.get("was_type") == inferred.part.id:
                return self._successor(inferred, self.catalog.require(rules.type)), inferred.by
        match = self._matcher.match(text, type_id=rules.type, strict=strict)
        return match, match.by

    def _successor(self, inferred: Match, part: PartType) -> Match:
        """Return the match of a row whose inferred part has been replaced by `part`."""
        before = self.catalog.require(inferred.part.id)
        if is_same_part(self.registry.family(part.family), before, part):
            return replace(inferred, part=regraded(inferred.part, part))
        return replace(inferred, part=part, floors={}, assumptions=())

    def _open(self, row: BomLine, rules: PartRules) -> Match:
        """Stand the lowest-rated type of the group in for a part that is not chosen yet."""
        types = self.catalog.in_groups(rules.groups)
        spec = self.registry.recognise(row.text, types[0].family)
        value = spec.value
        suitable = [part for part in types if _suits(part, spec)] or types
        part = min(suitable, key=lambda part: (sorted(part.ratings.items()), -part.lambda0_fit))
        return Match(
            part=part, spec=spec, value=value, by="type", floors={}, assumptions=(STAND_IN,)
        )

    def _loaded(
        self, row: BomLine, layers: Sequence[Layer], rules: PartRules, match: Match, matched_by: str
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
        was_type = row.plain.get("was_type", "")
        inferred = matched_by in ("description", "class")
        part, notes = match.part, [*match.assumptions]
        # On a changed row of a written BOM, the designer's figures describe the part that went.
        before = self.catalog.get(was_type) if was_type else None
        if was_type and not (
            before and is_same_part(family, before, self.catalog.require(part.id))
        ):
            declared, rules = {}, rules.model_copy(update={"pins": None})
        if was_type:
            rules = rules.model_copy(update={"fit": None, "law": ""})
        if declared:
            part = rerated(part, declared)
        if rules.pins is not None:
            part = replace(part, pins=rules.pins)
        if inferred and (matched_by == "class" or not family.interchangeable):
            part = _with_room(part, match, declared, stated, notes)
        loading = with_assumptions(stated, part, family, match.value, temp_c, conditions.supply_v)
        spec = match.spec if matched_by == "open" else None
        return Line(
            refs=row.refs,
            quantity=row.quantity,
            row=row,
            rules=rules,
            family=family,
            value=match.value,
            built=self._fitting(part, rules, family),
            matched_by=matched_by,
            stresses=loading.stresses,
            assumed=loading.assumed,
            floors=self._floors(part, match, declared, loading, spec),
            tolerance_pct=spec.tolerance_pct if spec else _tolerance(part, match.spec),
            package=spec.package if spec else part.package,
            mounting=spec.mounting if spec else part.mounting or match.spec.mounting,
            identity=_identity(row, family, matched_by, was_type or part.id),
            block=around.block,
            locked=rules.lock or around.locked,
            rise_c=rise_c,
            price=row.unit_price if rules.price is None else rules.price,
            price_currency=row.currency if rules.price is None else "",
            priced_type=was_type or ("" if matched_by == "open" else part.id),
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


def is_same_part(family: Family, one: PartType, other: PartType) -> bool:
    """Tell whether two catalogue types are grades of one part, in a family that has no ladder."""
    return (
        not family.interchangeable
        and bool(one.group)
        and (one.id == other.id or one.grade != other.grade)
        and (one.group, one.package, one.ratings, one.mpn, one.technology)
        == (other.group, other.package, other.ratings, other.mpn, other.technology)
    )


def regraded(built: PartType, grade: PartType) -> PartType:
    """Return another grade of the part as built, keeping all that is known of that part."""
    return replace(
        grade,
        ratings=built.ratings,
        theta_c_per_w=built.theta_c_per_w,
        pins=built.pins,
        package=built.package,
        mounting=built.mounting,
        tolerance_pct=built.tolerance_pct,
        value_min=built.value_min,
        value_max=built.value_max,
    )


def _suits(part: PartType, spec: PartSpec) -> bool:
    rated = all(part.ratings.get(name, 0.0) >= rating for name, rating in spec.ratings.items())
    packaged = not spec.package or part.package in ("", spec.package)
    return rated and packaged and (spec.value is None or part.covers(spec.value))


def _tolerance(part: PartType, spec: PartSpec) -> float | None:
    known = [pct for pct in (part.tolerance_pct, spec.tolerance_pct) if pct is not None]
    return min(known, default=None)


def _identity(row: BomLine, family: Family, matched_by: str, type_id: str) -> str:
    if family.interchangeable and matched_by != "class":
        return ""
    text = row.text
    said = (text.mpn, text.value, text.sku, text.description)
    name = next((one for one in said if one and one.casefold() != type_id.casefold()), "")
    # Rows that name one type and nothing else hold one part. Unknown parts may all differ.
    return name or (row.refs[0] if matched_by in ("description", "class") else "")


def _with_room(
    part: PartType, match: Match, declared: Mapping[str, float], stated: Loading, notes: list[str]
) -> PartType:
    """Raise a class's typical rating where the stated stress shows that it is not this part's.

    A package sets the power that it can take, so that rating stays where the package is known.
    """
    ratings = dict(part.ratings)
    for name, stress in stated.stresses.items():
        known = name in declared or name in match.spec.ratings
        by_package = name == POWER and match.by == "description" and bool(match.spec.package)
        if (
            name in ratings
            and not known
            and not by_package
            and stress > ASSUMED_SHARE * ratings[name] * ROUNDING
        ):
            ratings[name] = stress / ASSUMED_SHARE
            notes.append(
                f"Rated {short_name(name)} not known: taken as twice the stress. Check it."
            )
    return part if ratings == part.ratings else rerated(part, ratings)
