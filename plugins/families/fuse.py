"""Fuses and other protectors: loaded by current, and checked for voltage."""

from ..hookspecs import hookimpl
from ..parts import CURRENT, VOLTAGE, PartType
from ..rules import Family
from .common import COURSE, USUAL_EXPONENT, other_technology, ratio_of


def _veto(built: PartType, candidate: PartType) -> str | None:
    """A protector's rating is its function: a larger one protects nothing."""
    name, noun = (VOLTAGE, "voltage") if built.technology == "varistor" else (CURRENT, "current")
    if built.ratings.get(name) != candidate.ratings.get(name):
        return f"it acts at another {noun}"
    return other_technology(built, candidate)


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="fuse",
            source=COURSE,
            stresses=(CURRENT, VOLTAGE),
            load=ratio_of(CURRENT),
            load_exponent=USUAL_EXPONENT,
            veto=_veto,
        )
    ]
