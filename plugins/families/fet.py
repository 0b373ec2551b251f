"""Field-effect transistors and IGBTs: loaded by power, and checked for voltage and current."""

from ..hookspecs import hookimpl
from ..parts import CURRENT, POWER, VOLTAGE
from ..rules import Family
from .common import COURSE, USUAL_EXPONENT, other_technology, ratio_of


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="fet",
            source=COURSE,
            stresses=(POWER, VOLTAGE, CURRENT),
            load=ratio_of(POWER),
            load_exponent=USUAL_EXPONENT,
            veto=other_technology,
            dissipates=True,
        )
    ]
