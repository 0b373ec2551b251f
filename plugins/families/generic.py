"""Bought-in modules, makers' FIT figures and unknown parts: λ = λ0·Ke."""

from ..hookspecs import hookimpl
from ..rules import Family
from .common import other_technology


@hookimpl
def relopt_families() -> list[Family]:
    return [Family(name="generic", source="The type's own figure", veto=other_technology)]
