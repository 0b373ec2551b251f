"""The rest of the design-time calculation: lives, storage, repair, bounds and splits."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import fsum, inf, log

from ..design.model import FIT_PER_HOUR, Design
from ..reliability.indicators import availability, gamma_life, mean_repair_time, repair_probability
from ..tables.errors import InputError
from .fittings import mode_shares
from .predict import Prediction, Predictor


@dataclass(frozen=True)
class Figures:
    """The headline figures under one variant of the method."""

    name: str
    reliability: float
    failure_rate_fit: float
    mttf_hours: float


@dataclass(frozen=True)
class Repair:
    """`covered_share` is the share of failures that fall on types with a repair time."""

    mean_hours: float
    within_hours: float
    probability: float
    availability: float
    covered_share: float


@dataclass(frozen=True, kw_only=True)
class Indicators:
    """Splits are in FIT and count every part, spares included. Storage counts parts in series."""

    reliability_at: tuple[tuple[float, float], ...]
    gamma_pct: float
    gamma_life_hours: float
    storage_fit: float
    storage_life_hours: float
    storage_gamma_life_hours: float
    repair: Repair | None
    bounds: tuple[Figures, ...]
    side_by_side: tuple[Figures, ...]
    by_mode: Mapping[str, float]
    by_family: Mapping[str, float]


def indicators(
    prediction: Prediction,
    *,
    times: Sequence[float] = (),
    gamma_pct: float = 95.0,
    repair_within_hours: float = 1.0,
    side_by_side: bool = False,
) -> Indicators:
    """Work out the further indicators. By default P(t) is given around the mission time."""
    if not 0 < repair_within_hours < inf:
        raise InputError(
            f"the time for repair cannot be {repair_within_hours:g} h", remedy="Give one above 0."
        )
    design = prediction.design
    times = times or [prediction.hours * multiple for multiple in (0.1, 0.5, 1, 2, 5, 10)]
    life_hours = gamma_life(prediction.structure.hazard, gamma_pct)
    by_mode: defaultdict[str, float] = defaultdict(float)
    by_family: defaultdict[str, float] = defaultdict(float)
    repairs: list[tuple[float, float | None]] = []
    storage: list[float] = []
    for result in prediction.lines:
        count = result.line.quantity * result.copies
        for unit in result.rated.units:
            part, joints_fit = unit.use.part, count * unit.joints_fit
            fit = count * unit.part_hazard(prediction.hours) / prediction.hours * FIT_PER_HOUR
            by_family[part.family] += fit
            shares = mode_shares(unit)
            for mode, share in (vars(shares) if shares else {"not stated": 1.0}).items():
                by_mode[mode] += fit * share
            repairs.append((fit, part.repair_hours))
            storage.append(count * unit.storage_fit)
            if joints_fit:
                joint = design.joint_type(part)
                by_family["solder joints"] += joints_fit
                by_mode["open"] += joints_fit
                repairs.append((joints_fit, joint.repair_hours if joint else None))
    storage_fit = fsum(storage)
    storage_life = FIT_PER_HOUR / storage_fit if storage_fit else inf
    return Indicators(
        reliability_at=tuple((hours, prediction.reliability_at(hours)) for hours in times),
        gamma_pct=gamma_pct,
        gamma_life_hours=life_hours,
        storage_fit=storage_fit,
        storage_life_hours=storage_life,
        storage_gamma_life_hours=-log(gamma_pct / 100) * storage_life,
        repair=_repair(repairs, prediction.mttf_hours, repair_within_hours),
        bounds=_bounds(prediction),
        side_by_side=_side_by_side(prediction)
        if side_by_side or design.conditions.law == "dn"
        else (),
        by_mode=_largest_first(by_mode),
        by_family=_largest_first(by_family),
    )


def _largest_first(split: Mapping[str, float]) -> dict[str, float]:
    return dict(sorted(split.items(), key=lambda item: -item[1]))


def _repair(
    rates: Sequence[tuple[float, float | None]], mttf_hours: float, within_hours: float
) -> Repair | None:
    known = [(fit, hours) for fit, hours in rates if hours is not None]
    mean_hours = mean_repair_time(known)
    if mean_hours is None:
        return None
    return Repair(
        mean_hours,
        within_hours,
        repair_probability(within_hours, mean_hours),
        availability(mttf_hours, mean_hours),
        fsum(fit for fit, _ in known) / fsum(fit for fit, _ in rates),
    )


def _variant(name: str, prediction: Prediction, **conditions: str) -> Figures:
    design: Design = prediction.design
    changed = design.conditions.model_copy(update=conditions)
    if vars(changed) != vars(design.conditions):
        prediction = Predictor(replace(design, conditions=changed)).predict(prediction.build)
    return Figures(name, prediction.reliability, prediction.failure_rate_fit, prediction.mttf_hours)


def _bounds(prediction: Prediction) -> tuple[Figures, ...]:
    """Return the figures at each λ0, or none where the method or the types give no range."""
    bounds = tuple(_variant(bound, prediction, lambda0=bound) for bound in ("min", "mean", "max"))
    return bounds if len({figures.failure_rate_fit for figures in bounds}) > 1 else ()


def _side_by_side(prediction: Prediction) -> tuple[Figures, ...]:
    return (
        _variant("rough", prediction, depth="rough", law="exponential"),
        _variant("refined", prediction, depth="refined", law="exponential"),
        _variant("dn", prediction, depth="refined", law="dn"),
    )
