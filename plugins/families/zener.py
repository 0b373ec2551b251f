"""Zener diodes. The value is the Zener voltage."""

from ..hookspecs import hookimpl
from ..parts import CURRENT, POWER
from ..rules import Family, Stresses, Use
from .common import COURSE, USUAL_EXPONENT


def load(use: Use) -> float | None:
    """I / rated I, which at a fixed voltage is also P / allowed P: the higher of the two."""
    ratios = (use.ratio(CURRENT), use.ratio(POWER))
    return max((ratio for ratio in ratios if ratio is not None), default=None)


def complete(given: Stresses, zener_v: float | None) -> Stresses:
    """P = Vz·I."""
    if zener_v and CURRENT in given:
        return {POWER: zener_v * given[CURRENT], **given}
    if zener_v and POWER in given:
        return {CURRENT: given[POWER] / zener_v, **given}
    return given


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="zener",
            source=COURSE,
            value_unit="V",
            stresses=(POWER, CURRENT),
            load=load,
            load_exponent=USUAL_EXPONENT,
            complete=complete,
            dissipates=True,
        )
    ]
