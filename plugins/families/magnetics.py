"""Inductors and transformers: loaded by power."""

from ..hookspecs import hookimpl
from ..parts import CURRENT, POWER, VOLTAGE
from ..rules import Family, Use
from .common import COURSE, USUAL_EXPONENT, other_technology


def load(use: Use) -> float | None:
    """P / rated P. For a winding rated in amperes, that is the square of I / rated I."""
    by_power, by_current = use.ratio(POWER), use.ratio(CURRENT)
    if by_power is None and by_current is not None:
        return by_current * by_current
    return by_power


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name=name,
            source=COURSE,
            value_unit=unit,
            stresses=stresses,
            load=load,
            load_exponent=USUAL_EXPONENT,
            veto=other_technology,
            dissipates=True,
        )
        for name, unit, stresses in (
            ("inductor", "H", (CURRENT, POWER)),
            ("transformer", "", (POWER, CURRENT, VOLTAGE)),
        )
    ]
