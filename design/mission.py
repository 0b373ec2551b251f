"""The phases of a mission, and the environments that a method knows."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..catalog.store import Catalog
from ..plugins.rules import Method
from ..tables.errors import suggest
from .file.conditions import Conditions, Phase
from .file.settings import SettingError


@dataclass(frozen=True)
class Stage:
    """A phase of the mission, with its share of the time."""

    name: str
    share: float
    temp_c: float
    environment: str
    on: bool = True


def known_environment(name: str, method: Method, catalog: Catalog) -> str:
    """Return the environment as the method or the catalogue spells it."""
    known = [*method.environments, *(catalog.environments() if method.uses_ke_tables else ())]
    for spelling in known:
        if spelling.casefold() == name.strip().casefold():
            return spelling
    remedy = suggest(name, known)
    if "Use one of" not in remedy:
        remedy = f"{remedy} Use one of: {', '.join(dict.fromkeys(known))}.".strip()
    raise SettingError("environment", f"method {method.name} has no environment '{name}'", remedy)


def stages_of(
    phases: Sequence[Phase], conditions: Conditions, method: Method, catalog: Catalog
) -> tuple[Stage, ...]:
    """Return each phase with its share of the time, so that the profile can repeat."""
    if not phases:
        return (Stage("", 1.0, conditions.temp_c, conditions.environment),)
    total_hours = sum(phase.hours for phase in phases)
    return tuple(
        Stage(
            phase.name or f"phase {number}",
            phase.hours / total_hours,
            conditions.temp_c if phase.temp_c is None else phase.temp_c,
            known_environment(phase.environment or conditions.environment, method, catalog),
            phase.on,
        )
        for number, phase in enumerate(phases, start=1)
    )
