"""Bipolar transistors: loaded by collector power, and checked for voltage and current."""

from bisect import bisect_right

from ..hookspecs import hookimpl
from ..parts import CURRENT, POWER, ROUNDING, VOLTAGE
from ..rules import Family, Use
from .common import COURSE, USUAL_EXPONENT, needs, ratio_of

_KS1_FROM_RATIO = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_KS1 = (0.5, 0.7, 0.8, 1.0, 1.5, 2.0, 3.0)


def voltage_factor(use: Use) -> float:
    """KS1, in the steps of the printed table."""
    ratio = use.ratio(VOLTAGE)
    if ratio is None:
        raise needs(use, "KS1", "a rated voltage")
    return _KS1[bisect_right(_KS1_FROM_RATIO, ratio * ROUNDING)]


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="transistor",
            source=COURSE,
            stresses=(POWER, VOLTAGE, CURRENT),
            load=ratio_of(POWER),
            load_exponent=USUAL_EXPONENT,
            factors={"KS1": voltage_factor},
            dissipates=True,
        )
    ]
