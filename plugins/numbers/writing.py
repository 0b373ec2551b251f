"""Write the maker's number of a catalogue type in one value."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import inf, isclose

from ...tables.errors import InputError
from ..parts import POWER, ROUNDING, VOLTAGE, PartType
from .grammar import Code, codes
from .ranges import ranges, rounded
from .reading import PartNumber, read_as

# The `code` of a type that stands for parts whose numbers cannot be written.
NO_CODE = "none"


@dataclass(frozen=True)
class NamedNumber:
    """A number to order, with the tolerance that it has."""

    mpn: str
    manufacturer: str
    tolerance_pct: float | None


def features_of(part: PartType) -> frozenset[str]:
    """Return the features that the type lists, in the words of `PartNumber.features`."""
    return frozenset(part.parameters.get("features", "").replace(";", " ").split())


def write_number(
    part: PartType, value: float | None, tolerance_pct: float | None
) -> NamedNumber | None:
    """Return the type's number in this value, or None where the series has no such part.

    It is at least as tight as `tolerance_pct`, or as the type if that is None.
    """
    # A maker's part has its number already, and only inherits its series' code.
    if part.parameters.get("code", NO_CODE) == NO_CODE or part.mpn:
        return None
    if value is None or not part.covers(value):
        return None
    loosest = tolerance_pct or part.tolerance_pct or inf
    for made in ranges(part.parameters.get("values", "")):
        fits = rounded(value) in made.values and made.tolerance_pct <= loosest * ROUNDING
        if fits and (number := spell(part, rounded(value), made.tolerance_pct, made.option)):
            return number
    return None


def spell(part: PartType, value: float, tolerance_pct: float, option: str) -> NamedNumber | None:
    """Put a number together, whether it is made or not.

    It must read back as the part, so that a slip in a table or a type orders nothing.
    """
    code, line = code_of(part)
    given = {"value": code.spelling.write(rounded(value / code.unit)), "option": option}
    given |= {"line": line} if line else {}
    choices = [
        [given[field]] if field in given else list(_choices(code, field, part, tolerance_pct))
        for field in code.fields
    ]
    for texts in product(*choices):
        mpn = code.join(dict(zip(code.fields, texts, strict=True)))
        read = read_as(code, mpn)
        if read and read.spec.value == value and _is_of_type(read, part):
            return NamedNumber(mpn, code.maker, read.spec.tolerance_pct)
    return None


def code_of(part: PartType) -> tuple[Code, str]:
    """Return the ordering code that the type names, and the line of it: "yageo-thick:AC"."""
    name, _, line = part.parameters["code"].partition(":")
    if name not in codes() or not codes()[name].is_writable:
        writable = sorted(name for name, code in codes().items() if code.is_writable)
        raise InputError(
            f"type {part.id} has param_code '{name}', by which no number can be written",
            remedy=f"Use '{NO_CODE}' or one of: {', '.join(writable)}.",
        )
    return codes()[name], line


def _is_of_type(number: PartNumber, part: PartType) -> bool:
    spec = number.spec
    return (
        (spec.technology, spec.mounting) == (part.technology, part.mounting)
        and spec.package in ("", part.package)
        and (spec.grade or "commercial") == (part.grade or "commercial")
        and number.features == features_of(part)
        and (number.max_temp_c or inf) >= (part.max_temp_c or 0)
        and all(is_same(rating, part.ratings.get(name)) for name, rating in spec.ratings.items())
    )


def _choices(code: Code, field: str, part: PartType, tolerance_pct: float) -> Iterator[str]:
    """Yield the codes that the field could have, the usual one first."""
    figures = {
        "tol": tolerance_pct,
        "volts": part.ratings.get(VOLTAGE),
        "watts": part.ratings.get(POWER),
    }
    names = {"size": part.package, "kind": part.technology.upper(), "process": part.technology}
    for text, meaning in code.table(field):
        if field in figures:
            if meaning and is_same(float(meaning), figures[field]):
                yield text
        elif names.get(field, meaning) == meaning:
            yield text


def is_same(rating: float, other: float | None) -> bool:
    """Tell whether two ratings differ only as makers round them: 1/16 W is also 0.063 W."""
    return other is not None and isclose(rating, other, rel_tol=0.02)
