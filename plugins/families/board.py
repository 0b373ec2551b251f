"""Printed boards and solder joints, which have no load rule."""

from ..hookspecs import hookimpl
from ..rules import Family
from .common import COURSE


@hookimpl
def relopt_families() -> list[Family]:
    return [Family(name="board", source=COURSE), Family(name="joint", source=COURSE)]
