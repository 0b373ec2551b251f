"""The stresses of a line: those stated, those that follow from them, and those assumed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..plugins.parts import ROUNDING, VOLTAGE, PartType
from ..plugins.rules import Family
from .file.layers import Layer, short_name

ASSUMED_SHARE = 0.5


@dataclass(frozen=True)
class Loading:
    stresses: Mapping[str, float]
    assumed: frozenset[str]
    notes: tuple[str, ...]


def stated_stresses(layers: Sequence[Layer], family: Family, value: float | None) -> Loading:
    """Merge the layers, the last winning, and add what follows by the family's own law."""
    stresses: dict[str, float] = {}
    assumed: set[str] = set()
    for layer in layers:
        if layer.stresses and family.complete:
            # Its stresses depend on each other, so those of two layers would contradict.
            stresses, assumed = {}, set()
        stresses |= layer.stresses
        assumed = (assumed - set(layer.stresses)) | (layer.assumed & set(layer.stresses))
    if family.complete and stresses:
        stresses = dict(family.complete(stresses, value))
    return Loading(stresses, frozenset(assumed), ())


def with_assumptions(
    stated: Loading,
    part: PartType,
    family: Family,
    value: float | None,
    temp_c: float,
    supply_v: float | None,
) -> Loading:
    """Take half of the as-built rating for each stress that is still unknown."""
    ceilings = {
        name: ASSUMED_SHARE * allowed
        for name in family.stresses
        if name not in stated.stresses and (allowed := part.allowed(name, temp_c)) is not None
    }
    if supply_v is not None and VOLTAGE in family.stresses and VOLTAGE not in stated.stresses:
        ceilings[VOLTAGE] = min(ceilings.get(VOLTAGE, supply_v), supply_v)
    guessed = ceilings if stated.stresses else _consistent(ceilings, family, value)
    assumed = stated.assumed | frozenset(guessed)
    if not assumed:
        return stated
    listed = (
        "stress"
        if assumed >= stated.stresses.keys()
        else " or ".join(map(short_name, sorted(assumed)))
    )
    note = f"No {listed} given: taken as up to half of the rating."
    return Loading({**guessed, **stated.stresses}, assumed, (note,))


def _consistent(
    ceilings: Mapping[str, float], family: Family, value: float | None
) -> Mapping[str, float]:
    """Return the highest stresses that obey the family's law and pass no ceiling.

    A 10 MΩ chip at half of its rated power would stand at ten times its rated voltage.
    """
    if family.complete:
        for name, ceiling in ceilings.items():
            implied = family.complete({name: ceiling}, value)
            if all(implied.get(other, 0.0) <= top * ROUNDING for other, top in ceilings.items()):
                return {**ceilings, **implied}
    return ceilings
