"""Switches and relays: loaded by contact current."""

from ..hookspecs import hookimpl
from ..parts import CURRENT, VOLTAGE
from ..rules import Family, Use
from .common import COURSE, USUAL_EXPONENT, other_technology, parameter, ratio_of


def contacts(use: Use) -> float:
    """The number of contact groups, for a λ0 that is given per group."""
    return parameter(use.part, "contacts") or 1


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name=name,
            source=COURSE,
            stresses=(CURRENT, VOLTAGE),
            load=ratio_of(CURRENT),
            load_exponent=USUAL_EXPONENT,
            factors={"contacts": contacts},
            veto=other_technology,
            dissipates=has_coil,
        )
        for name, has_coil in (("switch", False), ("relay", True))
    ]
