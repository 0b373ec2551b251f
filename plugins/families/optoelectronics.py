"""LEDs, optocouplers and light sensors: loaded by forward current."""

from ..hookspecs import hookimpl
from ..parts import CURRENT
from ..rules import Family
from .common import COURSE, USUAL_EXPONENT, other_technology, ratio_of


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name=name,
            source=COURSE,
            stresses=(CURRENT,),
            load=ratio_of(CURRENT),
            load_exponent=USUAL_EXPONENT,
            veto=other_technology,
            dissipates=True,
        )
        for name in ("led", "optocoupler")
    ]
