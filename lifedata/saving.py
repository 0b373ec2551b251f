"""Store what a test showed as a type's λ0 or law, converted to reference conditions."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf, prod
from pathlib import Path

from ..catalog.changes.editing import set_fields
from ..catalog.storage.address import Address
from ..catalog.storage.records import PARAM
from ..catalog.store import Catalog, open_catalog
from ..catalog.values import LAMBDA0
from ..design.mission import known_environment
from ..design.model import FIT_PER_HOUR
from ..plugins.makers_fit.figures import RATE_FIGURES
from ..plugins.parts import PartType
from ..plugins.registry import Registry
from ..plugins.rules import Rate, Use
from ..reliability.bounds import RateEstimate
from ..reliability.laws import LAW_NAMES, Law, format_law
from ..reliability.numerics import normal_hazard
from ..tables.errors import InputError, suggest
from ..tables.quantities import parse_quantity
from .study import Study

SAVE_AS = ("rate", "flat-rate", "best", *LAW_NAMES)
# Divides what this module writes in a type's source from what stood there before.
_OTHER_FIGURES = " For the other figures, the earlier source: "
_OWN_SOURCE = "λ0 from life data: "


@dataclass(frozen=True)
class Trial:
    """The conditions of the test. `load` is Kн; `value` is the parts' own, such as "10k"."""

    load: float | None = None
    temp_c: float = 25.0
    environment: str = "lab"
    value: str = ""

    def __str__(self) -> str:
        load = "" if self.load is None else f"load {self.load:g}, "
        return f"{load}{self.temp_c:g} °C, {self.environment}"


@dataclass(frozen=True)
class Saved:
    """What a type now holds. `factors` are those by which the test's rate was divided."""

    type_id: str
    trial: Trial
    factors: Mapping[str, float]
    previous_lambda0_fit: float
    lambda0_fit: float
    lambda0_min_fit: float | None
    lambda0_max_fit: float
    law: Law | None
    warnings: tuple[str, ...]


def save_study(
    study: Study,
    catalog_path: Address,
    registry: Registry,
    type_id: str,
    trial: Trial,
    save_as: str = "rate",
) -> Saved:
    """Set the type's λ0, its bounds and, if `save_as` names one, its law, in one history entry.

    With no failures, λ0 is the one-sided upper bound.
    """
    if save_as not in SAVE_AS:
        raise InputError(f"cannot save '{save_as}'", remedy=suggest(save_as, SAVE_AS))
    if study.unit_hours is None:
        unit = f"lives in {study.unit}" if study.unit else "times with no stated unit"
        raise InputError(
            f"{unit} cannot become a rate per hour",
            remedy="Give times, and their unit: --time-unit h, or a title such as 'time (h)'.",
        )
    with open_catalog(catalog_path) as catalog:
        part = catalog.require(type_id)
        rate = _rate_per_lambda0(part, trial, catalog, registry)
    factors = {name: factor for name, factor in rate.factors.items() if name != "lambda0_fit"}
    hours_at_reference = study.unit_hours * prod(factors.values())
    estimate, law = _estimate(study, save_as), _law(study, save_as)
    to_fit = FIT_PER_HOUR / hours_at_reference
    saved = Saved(
        type_id=part.id,
        trial=trial,
        factors=factors,
        previous_lambda0_fit=part.lambda0_fit,
        lambda0_fit=(estimate.rate or estimate.one_sided) * to_fit,
        lambda0_min_fit=estimate.lower * to_fit or None,
        lambda0_max_fit=estimate.upper * to_fit,
        law=law and law.accelerated(1 / hours_at_reference),
        warnings=(*rate.notes, *_doubts(study, part, save_as, law)),
    )
    evidence = _evidence(study, estimate, trial, save_as)
    fields = _fields(saved, part, evidence)
    outcome = set_fields(catalog_path, part.id, fields, reason=evidence, registry=registry)
    return replace(saved, warnings=(*saved.warnings, *outcome.warnings))


def _rate_per_lambda0(part: PartType, trial: Trial, catalog: Catalog, registry: Registry) -> Rate:
    """Ask the λ-method what a λ0 of 1 becomes under the test's conditions."""
    family, method, load = registry.family(part.family), registry.method("lambda"), trial.load
    if not -273 < trial.temp_c <= 1000:
        raise InputError(f"the test cannot have been at {trial.temp_c:g} °C")
    if family.load and load is None:
        raise InputError(
            f"the rate of {part.id} depends on its load",
            remedy="Give the test's stress over the rating, as in --load 0.8.",
        )
    if load is not None and not 0 <= load < inf:
        raise InputError(f"the load must be 0 or more, got {load:g}")
    allowed = {name: part.allowed(name, trial.temp_c) for name in family.stresses}
    only_value = part.value_min if part.value_min == part.value_max else None
    use = Use(
        part=replace(part, lambda0_fit=1.0, maker_fit=None, parameters=_without_rate(part)),
        family=replace(family, load=lambda _: load) if family.load else family,
        stresses={name: (load or 0.0) * top for name, top in allowed.items() if top is not None},
        temp_c=trial.temp_c,
        environment=known_environment(trial.environment, method, catalog),
        value=parse_quantity(trial.value, family.value_unit) if trial.value else only_value,
    )
    try:
        rate = method.rate(use)
    except InputError as error:
        if use.value is None and part.factors and family.value_unit:
            remedy = f"{error.remedy} The tested parts' value goes in --value."
            raise InputError(error.problem, remedy=remedy) from None
        raise
    if rate.overstress or not rate.fit:
        raise InputError(
            f"the test cannot be converted: {rate.overstress or 'a factor of the type is 0'}",
            remedy="Tables are not extrapolated. Import one that reaches the test's conditions.",
        )
    if load is not None and not family.load:
        return replace(
            rate, notes=(*rate.notes, f"{part.id} has no load rule; the load is not used")
        )
    return rate


def _without_rate(part: PartType) -> dict[str, str]:
    """Return the type's parameters but for those that describe a maker's failure rate."""
    makers = (*RATE_FIGURES, "fit_source")
    return {name: text for name, text in part.parameters.items() if name not in makers}


def _makers_columns(part: PartType) -> list[str]:
    return [PARAM + name for name in part.parameters if name not in _without_rate(part)]


def _estimate(study: Study, save_as: str) -> RateEstimate:
    if save_as != "flat-rate":
        return study.analysis.constant
    periods = study.analysis.periods
    if not (periods and periods.flat):
        raise InputError("the data show no flat part of λ(t)", remedy="Leave out --save-as.")
    return periods.flat


def _law(study: Study, save_as: str) -> Law | None:
    """Return the law to store, in the data's unit. A constant rate needs none beside λ0."""
    if save_as in ("rate", "flat-rate"):
        return None
    analysis = study.analysis
    fit = analysis.best if save_as == "best" else analysis.fit(save_as)
    if fit is None:
        why = analysis.unfitted.get(save_as) or analysis.verdict.rstrip(".")
        raise InputError(f"there is no {save_as} law to save: {why}", remedy="Save the rate.")
    return None if fit.law == "exponential" else fit.model.law()


def _doubts(study: Study, part: PartType, save_as: str, law: Law | None) -> list[str]:
    analysis = study.analysis
    doubts: list[str] = []
    if law is None and save_as != "flat-rate" and analysis.rate_varies:
        doubts.append("the data speak against a constant rate; see --save-as best or flat-rate")
    if law and (fit := analysis.fit(law.name)) and analysis.contradicts(fit):
        doubts.append(f"the data speak against the {law.name} law")
    if law and law.name == "normal":
        mu, sigma = law.parameters.values()
        if normal_hazard(-mu / sigma) > 0.01:
            doubts.append("the normal law is used truncated at 0, which moves it from the fit")
    if part.law and law is None:
        doubts.append(f"the law {part.law} is removed, since it would overrule the new λ0")
    if part.maker_fit is not None:
        doubts.append(
            f"maker_fit {part.maker_fit:g} is removed, since it would overrule the new λ0"
        )
    if columns := ", ".join(_makers_columns(part)):
        doubts.append(f"the maker's figures in {columns} are removed, as the new λ0 replaces them")
    return doubts


def _evidence(study: Study, estimate: RateEstimate, trial: Trial, save_as: str) -> str:
    origin = Path(study.file).name or "test totals"
    stretch = " of the flat part" if save_as == "flat-rate" else ""
    basis = "bounds" if estimate.failures else "one-sided bound"
    return (
        f"{origin}, {estimate.failures} failures in {estimate.total_time:.6g} {study.unit}{stretch}"
        f" at {trial}; {100 * study.analysis.confidence:g} % {basis}."
    )


def _fields(saved: Saved, part: PartType, evidence: str) -> dict[str, str]:
    earlier = part.source
    if earlier.startswith(_OWN_SOURCE):
        earlier = earlier.partition(_OTHER_FIGURES)[2]
    figures = {name: getattr(saved, name) for name in LAMBDA0}
    measured = (*LAMBDA0, "law", "maker_fit", *_makers_columns(part))
    return {
        **{name: "" if fit is None else repr(fit) for name, fit in figures.items()},
        "law": format_law(saved.law) if saved.law else "",
        **dict.fromkeys(("maker_fit", *_makers_columns(part)), ""),
        "estimated": ";".join(name for name in part.estimated if name not in measured),
        "source": f"{_OWN_SOURCE}{evidence}{_OTHER_FIGURES + earlier if earlier else ''}",
    }
