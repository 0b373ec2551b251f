"""Crystals, resonators and oscillators. The value is the frequency; there is no load rule."""

from ..hookspecs import hookimpl
from ..rules import Family
from .common import COURSE, other_technology


@hookimpl
def relopt_families() -> list[Family]:
    return [Family(name="crystal", source=COURSE, value_unit="Hz", veto=other_technology)]
