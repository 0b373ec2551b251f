"""Connectors: loaded by the current of one contact. The course tables give λ0 per pin."""

from ..hookspecs import hookimpl
from ..parts import CURRENT, VOLTAGE
from ..rules import Family, Use
from .common import COURSE, USUAL_EXPONENT, other_technology, ratio_of


def contacts(use: Use) -> float:
    return use.part.pins or 1


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="connector",
            source=COURSE,
            stresses=(CURRENT, VOLTAGE),
            load=ratio_of(CURRENT),
            load_exponent=USUAL_EXPONENT,
            factors={"contacts": contacts},
            veto=other_technology,
        )
    ]
