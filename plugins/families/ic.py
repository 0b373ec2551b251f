"""Integrated circuits. They have no load rule; a lightened mode and screening lower λ."""

from ..hookspecs import hookimpl
from ..rules import Family
from .common import COURSE, other_technology

# The middles of the printed ranges, 0.2-0.4 and 0.4-0.7. Their product lies in the 0.1-0.3
# that is printed for both together.
MODES = {"lightened": 0.3, "screened": 0.55}


@hookimpl
def relopt_families() -> list[Family]:
    return [Family(name="ic", source=COURSE, modes=MODES, veto=other_technology, dissipates=True)]
