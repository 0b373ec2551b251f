"""What a prediction assumes, gathered so that what matters most comes first."""

from collections import defaultdict
from dataclasses import dataclass

from ..design.mission import states_climate
from ..design.model import Design
from ..plugins.equipment import MAINTENANCE_FACTOR, SHOCK_MOUNT_FACTOR
from ..plugins.lambda_method import JOINT_FAMILY, JOINT_FIT, USUAL_STORAGE_RATIO
from ..purchasing.remarks import order_notes, order_warnings
from ..tables.notices import some_of
from .predict import LineResult, Prediction
from .wear import ends_within, life_text

CAVEAT = "A handbook prediction compares designs. It does not promise field life."
_PROFILE_KEYS = ("profile", "process_factor", "ruggedising_factor")
_USUAL_SHIFT_C = 15.0
_BENIGN = ("lab", "gb")


@dataclass(frozen=True)
class Assumption:
    """`share` is the share of all part failures that rests on it."""

    text: str
    refs: tuple[str, ...]
    share: float


def ranked_assumptions(prediction: Prediction) -> list[Assumption]:
    lines: defaultdict[str, list[LineResult]] = defaultdict(list)
    for result in prediction.lines:
        for text in result.assumptions:
            lines[text].append(result)
    gathered = [
        Assumption(
            text,
            tuple(ref for result in results for ref in result.line.refs),
            sum(map(prediction.share, results)),
        )
        for text, results in lines.items()
    ]
    return sorted(gathered, key=lambda assumption: -assumption.share)


def general_notes(prediction: Prediction) -> list[str]:
    """Return what holds for the whole result."""
    design = prediction.design
    conditions = design.conditions
    parts = [part for result in prediction.lines for part in result.fitting.parts]
    estimated_rates = sum(
        prediction.share(result)
        for result in prediction.lines
        if "lambda0_fit" in result.fitting.part.estimated
    )
    uses_lambda0 = design.method.uses_ke_tables or conditions.depth == "rough"
    follows_profile = _follows_profile(design)
    notes = {
        (
            f"Rough estimate: λ0 × {conditions.operating_factor:g} "
            "for every part, whatever its load."
        ): conditions.depth == "rough",
        f"DN law with ν = {conditions.dn_cv:g}: each part's handbook λ is its hazard rate at "
        f"{conditions.dn_reference_hours:,g} h. That choice dominates the result.": conditions.law
        == "dn",
        f"The {conditions.lambda0} λ0 is used.": conditions.lambda0 != "mean",
        f"Shock mounts: all rates × {SHOCK_MOUNT_FACTOR}.": conditions.shock_mounts,
        f"High-quality maintenance: all rates × {MAINTENANCE_FACTOR}.": conditions.maintenance,
        (
            "Switched off, types with no storage ratio fail "
            f"at {USUAL_STORAGE_RATIO} of their working rate."
        ): not follows_profile
        and any(not stage.on for stage in design.stages)
        and any(part.storage_ratio is None for part in parts),
        (
            "The rate is not constant in time, so Λ is its mean over the mission."
        ): not prediction.structure.is_constant(),
        f"{100 * estimated_rates:.0f} % of the failure rate rests on estimated λ0.": uses_lambda0
        and estimated_rates > 0.005,
        (
            "Solder joints are counted from pins. "
            "The bare board counts only if the BOM lists it with a type."
        ): not follows_profile and any(part.pins for part in parts),
        "The bare board counts only if the BOM lists it with a type.": follows_profile,
        f"Method {design.method.name} takes no humidity, cycling or vibration from the phases.": (
            not follows_profile and any(map(states_climate, design.phases))
        ),
        (
            f"The catalogue has no joint type, so each is {JOINT_FIT:g} FIT in any environment."
        ): uses_lambda0
        and any(part.pins for part in parts)
        and not design.catalog.series(JOINT_FAMILY),
    }
    holding = [text for text, holds in notes.items() if holds]
    return [*_method_notes(design), *holding, *order_notes(design, prediction.order), CAVEAT]


def _follows_profile(design: Design) -> bool:
    return bool(design.method.profiles) and design.conditions.depth != "rough"


def _method_notes(design: Design) -> list[str]:
    conditions = design.conditions
    if conditions.depth == "rough":
        return []
    if not design.method.profiles:
        return [*design.method.notes]
    profile = "The phases are completed from life" if design.phases else "Life"
    practice = (
        f"{profile} profile {conditions.profile}; process factor {conditions.process_factor:g}; "
        f"ruggedising factor {conditions.ruggedising_factor:g}."
    )
    return [practice, *design.method.notes]


def _unused_settings(design: Design) -> list[str]:
    """Say where a setting belongs to another method, and nothing was given in its place."""
    conditions, name = design.conditions, design.method.name
    stated = conditions.model_fields_set
    if _follows_profile(design):
        is_harsh = conditions.environment.casefold() not in _BENIGN
        if is_harsh and "profile" not in stated and not design.phases:
            return [
                f"method {name} takes no environment, so '{conditions.environment}' is rated as "
                f"profile {conditions.profile}; see --profile"
            ]
        return []
    unused = [key for key in _PROFILE_KEYS if key in stated]
    if unused and not conditions.cross_check:
        return [f"method {name} does not use {' or '.join(unused)}; see --method"]
    return []


def _moved_profile(design: Design) -> list[str]:
    """Warn where a temperature meant for another method drags a whole life far from its own."""
    profile = design.method.profiles.get(design.conditions.profile, ())
    if len(profile) < 2 or design.phases:
        return []
    shift_c = design.stages[0].temp_c - profile[0].climate.temp_c
    if abs(shift_c) <= _USUAL_SHIFT_C:
        return []
    temps_c = [stage.temp_c for stage in design.stages]
    return [
        f"the temperature of {design.conditions.temp_c:g} °C moves all of profile "
        f"{design.conditions.profile} by {shift_c:+g} °C, to between {min(temps_c):g} and "
        f"{max(temps_c):g} °C; --temp {design.conditions.temp_c - shift_c:g} leaves it as it is"
    ]


def _wear_warnings(prediction: Prediction) -> list[str]:
    warnings: list[str] = []
    for is_guess, verb in ((False, "wears out"), (True, "may wear out")):
        short = [
            (result.line.label, life)
            for result in prediction.wearing
            if (life := result.life) and life.is_guess == is_guess
            if ends_within(life, prediction.hours)
        ]
        if short:
            (first, life), rest = short[0], [label for label, _ in short[1:]]
            warnings.append(
                f"{first} {verb} inside the mission, after {life_text(life)}"
                + (", going by a guessed figure" if is_guess else "")
                + (f", and so may {some_of(rest, 5)}" if rest else "")
                + "; P(t) does not count wear-out"
            )
    return warnings


def warnings_of(prediction: Prediction) -> list[str]:
    """Return what may make the figures wrong or incomplete."""
    warnings = list(prediction.design.warnings)
    if prediction.unpriced:
        warnings.append(f"no price for {some_of(prediction.unpriced, 5)}: the cost is incomplete")
    warnings += order_warnings(prediction.design, prediction.order)
    if prediction.is_overstressed:
        warnings.append(
            "a part is past its rating and is rated at that limit: the real P(t) is lower"
        )
    design = prediction.design
    return [
        *warnings,
        *_wear_warnings(prediction),
        *_unused_settings(design),
        *_moved_profile(design),
    ]
