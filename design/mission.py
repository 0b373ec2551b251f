"""The phases of a mission, and the environments and life profiles that a method knows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..catalog.store import Catalog
from ..plugins.registry import Registry
from ..plugins.rules import Climate, LifePhase, Method
from ..tables.errors import suggest
from .file.conditions import Conditions, Phase
from .file.settings import SettingError

# The keys of a phase that replace the profile's figure of the same name as they stand.
_CLIMATE_KEYS = (
    "humidity_pct", "swing_c", "cycle_hours", "peak_c", "vibration_grms", "application_factor",
    "chemical_factor",
)  # fmt: skip
_COLDEST_C = -100.0
# Published profiles round their cycles' length, and so overfill a phase by up to 15 %.
_MOST_FILLED = 1.25


@dataclass(frozen=True)
class Stage:
    """A phase of the mission, with its share of the time. A profile's method has a `climate`."""

    name: str
    share: float
    temp_c: float
    environment: str
    on: bool = True
    climate: Climate | None = None


def known_environment(name: str, method: Method, catalog: Catalog) -> str:
    """Return the environment as the method or the catalogue spells it."""
    takes_any = method.uses_ke_tables or method.profiles
    known = [*method.environments, *(catalog.environments() if takes_any else ())]
    for spelling in known:
        if spelling.casefold() == name.strip().casefold():
            return spelling
    remedy = suggest(name, known)
    if "Use one of" not in remedy:
        remedy = f"{remedy} Use one of: {', '.join(dict.fromkeys(known))}.".strip()
    raise SettingError("environment", f"method {method.name} has no environment '{name}'", remedy)


def with_profile(conditions: Conditions, phases: Sequence[Phase], registry: Registry) -> Conditions:
    """Fill in what the conditions leave to their method: profile, temperature and factors.

    What is filled in still counts as not stated, so another method can fill it in afresh.
    """
    stated = conditions.model_fields_set
    values = {key: getattr(conditions, key) for key in stated}
    method, name = registry.method(conditions.method), values.get("profile")
    known = method.profiles or [
        one for other in registry.methods.values() for one in other.profiles
    ]
    if name and name not in known:
        raise SettingError("profile", f"there is no life profile '{name}'", suggest(name, known))
    if method.profiles:
        name = name or next(iter(method.profiles))
        usual = {
            "profile": name,
            "process_factor": method.practice.process_factor,
            "ruggedising_factor": method.practice.ruggedising_factor,
        }
        if not phases:
            usual["temp_c"] = _longest(method.profiles[name], on=True).temp_c
        values = usual | {key: value for key, value in values.items() if value not in (None, "")}
    return Conditions.model_construct(set(stated), **values)


def stages_of(
    phases: Sequence[Phase], conditions: Conditions, method: Method, catalog: Catalog
) -> tuple[Stage, ...]:
    """Return each phase with its share of the time, so that the profile can repeat."""
    profile = method.profiles.get(conditions.profile) or next(iter(method.profiles.values()), ())
    if not phases:
        if profile:
            return _profile_stages(profile, conditions)
        return (Stage("", 1.0, conditions.temp_c, conditions.environment),)
    total_hours = sum(phase.hours for phase in phases)
    stages: list[Stage] = []
    for number, phase in enumerate(phases, start=1):
        temp_c = conditions.temp_c if phase.temp_c is None else phase.temp_c
        stage = Stage(
            phase.name or f"phase {number}",
            phase.hours / total_hours,
            temp_c,
            known_environment(phase.environment or conditions.environment, method, catalog),
            phase.on,
            _climate(phase, temp_c, [profile, *method.profiles.values()]) if profile else None,
        )
        stages.append(stage)
    return tuple(stages)


def _profile_stages(profile: Sequence[LifePhase], conditions: Conditions) -> tuple[Stage, ...]:
    """Move the whole profile, so that its longest working phase is at the design's temperature."""
    shift_c = conditions.temp_c - _longest(profile, on=True).temp_c
    total_hours = sum(phase.hours for phase in profile)
    stages: list[Stage] = []
    for phase in profile:
        climate = _moved(phase.climate, phase.climate.temp_c + shift_c)
        name = phase.name if len(profile) > 1 else ""
        share = phase.hours / total_hours
        stages.append(
            Stage(name, share, climate.temp_c, conditions.environment, climate.on, climate)
        )
    return tuple(stages)


def _climate(phase: Phase, temp_c: float, profiles: Sequence[Sequence[LifePhase]]) -> Climate:
    """Complete a phase from the first profile that has one like it, on or off."""
    alike = (one for one in profiles if any(other.climate.on == phase.on for other in one))
    usual = _moved(_longest(next(alike, profiles[0]), on=phase.on), temp_c)
    if phase.peak_c is not None and phase.peak_c < temp_c:
        problem = f"peak_c {phase.peak_c:g} is below the phase's temperature of {temp_c:g} °C"
        raise SettingError("peak_c", problem, "Give the highest temperature of a cycle.")
    _check_cycles(phase, usual)
    own: dict[str, float] = {}
    if phase.thermal_cycles is not None:
        own["cycles_per_hour"] = phase.thermal_cycles / phase.hours
        own["cycle_hours"] = phase.hours / (phase.thermal_cycles or 1)
    if phase.swing_c is not None:
        own["peak_c"] = temp_c + phase.swing_c / 2
    own |= {key: value for key in _CLIMATE_KEYS if (value := getattr(phase, key)) is not None}
    return replace(usual, on=phase.on, **own)


def _check_cycles(phase: Phase, usual: Climate) -> None:
    if not (cycles := phase.thermal_cycles):
        return
    if phase.swing_c is None:
        remedy = f"Add swing_c, the board's rise in one cycle; the profile has {usual.swing_c:g}."
        raise SettingError("thermal_cycles", "thermal_cycles is given without swing_c", remedy)
    if phase.cycle_hours and cycles * phase.cycle_hours > _MOST_FILLED * phase.hours:
        problem = (
            f"{cycles:g} × {phase.cycle_hours:g} h of thermal cycles "
            f"do not fit in a phase of {phase.hours:g} h"
        )
        remedy = "Count only the cycles within the phase's hours, or leave out cycle_hours."
        raise SettingError("cycle_hours", problem, remedy)


def _longest(profile: Sequence[LifePhase], *, on: bool) -> Climate:
    return max(profile, key=lambda phase: (phase.climate.on == on, phase.hours)).climate


def _moved(climate: Climate, temp_c: float) -> Climate:
    if temp_c < _COLDEST_C:
        problem = f"a phase of the life profile would be at {temp_c:g} °C"
        raise SettingError("temp_c", problem, f"Keep every phase above {_COLDEST_C:g} °C.")
    return replace(climate, temp_c=temp_c, peak_c=climate.peak_c + temp_c - climate.temp_c)


def states_climate(phase: Phase) -> bool:
    """Tell whether a phase has keys that only a method with profiles can use."""
    return any(getattr(phase, key) is not None for key in (*_CLIMATE_KEYS, "thermal_cycles"))
