"""Diodes other than Zeners: loaded by forward current, and checked for reverse voltage."""

from ...tables.errors import InputError, suggest
from ..hookspecs import hookimpl
from ..parts import CURRENT, VOLTAGE, PartType
from ..rules import Family, Use
from .common import COURSE, USUAL_EXPONENT, other_technology

_LOAD_RULES = ("current", "current-voltage")
# A faster junction of the same kind does a slower one's job.
_UPGRADES = {("rectifier", "fast")}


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
    if (built.technology, candidate.technology) in _UPGRADES:
        return None
    return other_technology(built, candidate)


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
