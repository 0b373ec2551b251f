"""Thyristors and triacs: loaded by current, and checked for voltage."""

from ..hookspecs import hookimpl
from ..parts import CURRENT, VOLTAGE
from ..rules import Family
from .common import COURSE, USUAL_EXPONENT, ratio_of


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="thyristor",
            source=COURSE,
            stresses=(CURRENT, VOLTAGE),
            load=ratio_of(CURRENT),
            load_exponent=USUAL_EXPONENT,
            dissipates=True,
        )
    ]
