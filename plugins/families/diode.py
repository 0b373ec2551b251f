"""Diodes other than Zeners: loaded by forward current, and checked for reverse voltage."""

from ...tables.errors import InputError, suggest
from ..hookspecs import hookimpl
from ..parts import CURRENT, VOLTAGE, PartType
from ..rules import Family, Use
from .common import COURSE, USUAL_EXPONENT, other_technology

_LOAD_RULES = ("current", "current-voltage")
# A faster junction of the same kind does a slower one's job.
_UPGRADES = {("rectifier", "fast")}
_TAKE_SURGES = ("rectifier", "fast", "schottky", "bridge", "tvs")


def load(use: Use) -> float | None:
    """I / rated I. With `param_load_rule` current-voltage, times U_rev / rated U_rev."""
    rule = use.part.parameters.get("load_rule", "current")
    if rule not in _LOAD_RULES:
        problem = f"type {use.part.id} has the unknown param_load_rule '{rule}'"
        raise InputError(problem, remedy=suggest(rule, _LOAD_RULES))
    current, voltage = use.ratio(CURRENT), use.ratio(VOLTAGE)
    if rule == "current" or current is None or voltage is None:
        return current
    return current * voltage


def veto(built: PartType, candidate: PartType) -> str | None:
    is_upgrade = (built.technology, candidate.technology) in _UPGRADES
    if not is_upgrade and (reason := other_technology(built, candidate)):
        return reason
    is_smaller = 0 < (candidate.area_mm2 or 0) < (built.area_mm2 or 0)
    if built.technology in _TAKE_SURGES and is_smaller and candidate.package != built.package:
        return "a diode in a smaller package takes less surge current"
    return None


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="diode",
            source=COURSE,
            stresses=(CURRENT, VOLTAGE),
            load=load,
            load_exponent=USUAL_EXPONENT,
            veto=veto,
            dissipates=True,
        )
    ]
