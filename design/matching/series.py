"""Pick, among one family's catalogue types, the one that a description fits."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...plugins.parts import POWER, ROUNDING, PartType
from ...plugins.reading import PartSpec
from ...plugins.recognise.expectations import Expectation, expect
from ...plugins.rules import Family
from ...tables.quantities import format_quantity
from ..file.layers import stress_unit
from .grades import PLAIN_GRADES
from .nearness import as_stated, best_shape, distance, least, unlikeness, usual

_CLASS_SUFFIX = "-other"
# A row asks for a speciality series when it states at least this share of its rating.
_ASKS_FOR = 0.9
# The one `series` that a row asks for by its rating. The others are makers', told by part number.
_BY_RATING = "high-power"

_Types = Sequence[PartType]


class NoFit(Exception):
    """No type describes the part. The message says why, as a clause."""


@dataclass(frozen=True)
class Fit:
    """A type with the row's own figures put in, and the guesses that were made."""

    part: PartType
    floors: Mapping[str, float]
    assumptions: tuple[str, ...]


class Shelf:
    """The series of one family."""

    def __init__(self, family: Family, types: _Types) -> None:
        self.family = family
        self._classes = {part.id: part for part in types if part.id.endswith(_CLASS_SUFFIX)}
        self._series = [part for part in types if part.id not in self._classes]
        common = [part for part in self._series if not _makers_series(part)] or self._series
        self._plain = [part for part in common if part.grade in PLAIN_GRADES] or common

    def describe(self, spec: PartSpec, *, has_footprint: bool) -> Fit:
        """Return the type that `spec` describes, or raise NoFit."""
        self._check_known(spec)
        wanted = expect(spec)
        pool = self._pool(spec, wanted, has_footprint)
        ratings = self._own_ratings(spec, pool)
        tolerance_pct = spec.tolerance_pct or wanted.tolerance_pct
        options = best_shape(pool, spec, wanted, ratings, tolerance_pct)
        for name, rating in ratings.items():
            options = least(options, lambda part, n=name, r=rating: distance(part, n, r))
        # A guessed dielectric leaves the others possible, and they may be made for more volts.
        rivals = options if ratings else [p for p in pool if p.package == options[0].package]
        part = self._graded(usual(options, rivals, wanted, spec), spec)
        says_nothing = not (part.technology or part.package or part.id == self.family.name)
        if says_nothing and not self.family.interchangeable:
            raise NoFit("only its family is known")
        floors = {
            name: max(other.ratings.get(name, rating) for other in rivals)
            for name, rating in part.ratings.items()
            if name not in ratings
        }
        for name, rating in wanted.could_have if part.package else ():
            if name in floors:
                floors[name] = max(floors[name], rating)
        stated = as_stated(part, spec, ratings)
        notes = (*self._assumptions(part, spec, wanted, floors), *self._excesses(part, stated))
        return Fit(stated, floors, notes)

    def estimate(self, spec: PartSpec) -> PartType | None:
        """Return a type to take figures from, for a part that no series describes."""
        technology = expect(spec).likeliest or spec.technology
        alike = [
            part
            for part in self._plain
            if (part.technology, part.package) == (technology, spec.package)
            and spec.special
            and spec.value is not None
            and part.covers(spec.value)
        ]
        ids = (f"{self.family.name}{kind}{_CLASS_SUFFIX}" for kind in (f"-{technology}", ""))
        classes = [self._classes[id_] for id_ in ids if id_ in self._classes]
        # Any bought-in module is "generic", so one of them says nothing of an unknown part.
        rest = (self._plain or list(self._classes.values())) if spec.family else []
        part = min(alike or classes[:1] or rest, key=lambda p: unlikeness(p, spec), default=None)
        part = part and (self._graded(part, spec) if alike else part)
        return part and as_stated(part, spec, self._own_ratings(spec, [part]))

    def _check_known(self, spec: PartSpec) -> None:
        if not spec.family:
            raise NoFit("the part was not recognised")
        if spec.special:
            raise NoFit(f"it is a special part ({spec.special})")
        if self.family.interchangeable and self.family.value_unit and spec.value is None:
            raise NoFit("its value is not known")

    def _pool(self, spec: PartSpec, wanted: Expectation, has_footprint: bool) -> _Types:
        """Return the types that the part could be."""
        pool = self._plain
        if wanted.technologies:
            pool = [part for part in pool if part.technology in ("", *wanted.technologies)]
        elif self.family.interchangeable or not spec.package:
            pool = [part for part in pool if self.family.interchangeable or not part.technology]
        else:
            pool = [part for part in pool if not part.technology or part.package == spec.package]
        if not pool:
            known = spec.technology or wanted.technologies
            raise NoFit(
                "the catalogue has no series of its kind" if known else "its kind is not known"
            )
        pool = [part for part in pool if not spec.mounting or part.mounting in ("", spec.mounting)]
        pool = [part for part in pool if not self._is_needless(part, spec)] or pool
        if spec.package:
            exact = [part for part in pool if part.package.upper() == spec.package]
            pool = exact or [part for part in pool if not part.package]
        elif has_footprint and not (spec.mounting == "tht" and spec.ratings):
            # Only a leaded part's size follows from its rating.
            pool = [part for part in pool if not part.package]
            if not pool:
                raise NoFit("its package is not known")
        else:
            pool = [part for part in pool if not part.package] or pool
        if not pool:
            raise NoFit("the catalogue has no such part in its package")
        pool = [part for part in pool if spec.value is None or part.covers(spec.value)]
        if not pool:
            raise NoFit("the catalogue has no such part in its value and package")
        exact = [part for part in pool if part.technology == spec.technology != ""]
        # With no package given, a usual size in a better technology beats an odd one in its own.
        return exact if exact and (spec.package or not self.family.interchangeable) else pool

    def _is_needless(self, part: PartType, spec: PartSpec) -> bool:
        """Tell whether the type is of a speciality series whose rating the row does not ask for."""
        if "series" not in part.parameters or not self.family.stresses:
            return False
        main = self.family.stresses[0]
        asked = spec.ratings.get(main, 0.0) >= _ASKS_FOR * part.ratings.get(main, 0.0)
        return not (asked and spec.package)

    def _own_ratings(self, spec: PartSpec, types: _Types) -> dict[str, float]:
        """Return the stated ratings that mean something for these types."""
        return {
            name: rating
            for name, rating in spec.ratings.items()
            if name in self.family.stresses or any(name in part.ratings for part in types)
        }

    def _graded(self, part: PartType, spec: PartSpec) -> PartType:
        """Return the nearest type of the row's own series or grade, where the catalogue has one."""
        if not (spec.grade or spec.series):
            return part
        alike = [
            other
            for other in self._series
            if _shape(other) == _shape(part) and (spec.value is None or other.covers(spec.value))
        ]
        own = [other for other in alike if _is_own_series(other, spec)]
        graded = [other for other in alike if other.grade == spec.grade != ""]
        series = part.parameters.get("series")
        options = own or [one for one in graded if one.parameters.get("series") == series] or graded
        ratings = {**part.ratings, **self._own_ratings(spec, [part])}

        def unlike(other: PartType) -> tuple[float, ...]:
            apart = sum(distance(other, name, rating)[0] for name, rating in ratings.items())
            is_looser = (other.tolerance_pct or 0) > (part.tolerance_pct or 0)
            return is_looser, other.tolerance_pct != part.tolerance_pct, apart

        return min(options, key=unlike, default=part)

    def _assumptions(
        self, part: PartType, spec: PartSpec, wanted: Expectation, floors: Mapping[str, float]
    ) -> Iterator[str]:
        if part.package and not spec.package:
            yield f"Package not stated: taken as {part.package}."
        if wanted.pins:
            yield f"Pins not stated: taken as {wanted.pins}."
        if part.technology and spec.technology not in (part.technology, *wanted.technologies):
            by_package = spec.package and self.family.interchangeable
            if wanted.noun and (len(wanted.technologies) > 1 or not by_package):
                name = part.technology if part.technology.isalpha() else part.technology.upper()
                yield f"{wanted.noun} not stated: taken as {name}."
            elif not wanted.technologies:
                yield f"Kind not stated: taken as {part.technology}."
        if wanted.tolerance_pct and part.tolerance_pct and spec.tolerance_pct is None:
            yield f"Tolerance not stated: taken as {part.tolerance_pct:g} %."
        if not self.family.interchangeable:
            # Its package settles the power, as it does for the type.
            guessed = [name for name in floors if name != POWER or not spec.package]
            if names := " and ".join(name.rpartition("_")[0] for name in guessed):
                yield f"Rated {names} not known: taken as typical of its class."
            return
        for name, highest in floors.items():
            # Where the package is made in one rating only, that is no guess.
            is_main = name in self.family.stresses[:1]
            if name in dict(wanted.usual_top) or (is_main and highest > part.ratings[name]):
                quantity = name.rpartition("_")[0]
                yield f"Rated {quantity} not stated: taken as {rating_text(part, name)}."

    def _excesses(self, part: PartType, stated: PartType) -> Iterator[str]:
        """Warn where a part that is ordered by its type's name would be too weak."""
        for name, rating in part.ratings.items() if self.family.interchangeable else ():
            if stated.ratings[name] > rating:
                own, asked = rating_text(part, name), rating_text(stated, name)
                yield f"Its type is rated {own}, the row {asked}: order it by the row."
        made, asked = part.tolerance_pct, stated.tolerance_pct
        if self.family.interchangeable and made and asked and asked * ROUNDING < made:
            yield f"Its type is {made:g} %, the row {asked:.3g} %: order it by the row."


def rating_text(part: PartType, name: str) -> str:
    return format_quantity(part.ratings[name], stress_unit(name))


def _shape(part: PartType) -> tuple[object, ...]:
    return part.group, part.technology, part.package


def _is_own_series(part: PartType, spec: PartSpec) -> bool:
    """KEMET's automotive series C is neither its commercial one nor TDK's."""
    same_grade = part.grade == spec.grade or {part.grade, spec.grade} <= set(PLAIN_GRADES)
    return _makers_series(part).removesuffix(" AUTO") == spec.series != "" and same_grade


def _makers_series(part: PartType) -> str:
    series = part.parameters.get("series", "")
    return "" if series == _BY_RATING else series
