"""Vacuum tubes: loaded by the sum of the electrodes' powers."""

from ..hookspecs import hookimpl
from ..parts import POWER
from ..rules import Family, Use
from .common import COURSE, USUAL_EXPONENT

ELECTRODES = ("anode_power_w", "grid_power_w", "heater_power_w")


def load(use: Use) -> float | None:
    """(anode + grid + heater P) / the sum of their ratings, or P / rated P for the whole tube."""
    ratings = use.part.ratings
    known = [name for name in ELECTRODES if name in use.stresses and ratings.get(name)]
    if not known:
        return use.ratio(POWER)
    return sum(use.stresses[name] for name in known) / sum(ratings[name] for name in known)


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="tube",
            source=COURSE,
            stresses=(*ELECTRODES, POWER),
            load=load,
            load_exponent=USUAL_EXPONENT,
            dissipates=True,
        )
    ]
