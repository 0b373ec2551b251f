"""The sections of a life-data study."""

from math import prod
from pathlib import Path

from ...lifedata.saving import Saved
from ...lifedata.study import Study
from ...reliability.bathtub import Periods
from ...reliability.bounds import inverse
from ...reliability.laws import format_law
from ..figures import counted, number, probability
from .layout import Section, Table


def study_title(study: Study) -> str:
    constant = study.analysis.constant
    failures, work = counted(constant.failures, "failure"), _time(constant.total_time, study)
    title = f"{failures} in {work} of work"
    if study.sample:
        noun = "spell" if study.repairs else "unit"
        title = f"{Path(study.file).name}: {counted(study.sample.units, noun)}, {title}"
    return title if study.unit else f"{title}; times are in the file's own unit"


def study_sections(study: Study) -> list[Section]:
    periods = study.analysis.periods
    return [
        Section("Repairs", _repairs(study)),
        Section(f"Laws, best first, with {_confidence(study)} bounds", _laws(study)),
        Section(
            "If the rate were constant" if study.analysis.rate_varies else "Constant rate",
            _rate(study),
        ),
        Section("Periods of λ(t)", _periods(periods, study) if periods else []),
    ]


def life_table_section(study: Study) -> Section:
    rows = [
        [
            *(_figure(time, 6) for time in (row.start, row.end)),
            f"{row.failures:,}",
            probability(row.reliability),
            *("n/a" if rate is None else f"{rate:.3e}" for rate in (row.density, row.rate)),
        ]
        for row in study.analysis.bins
    ]
    per = f", 1/{study.unit}" if study.unit else ""
    table = Table((">From", ">To", ">Failures", ">P at end", f">f{per}", f">λ{per}"), rows)
    return Section(f"Life table ({study.analysis.estimator})", [table])


def saved_section(saved: Saved) -> Section:
    factors = " × ".join(f"{name} {_figure(factor)}" for name, factor in saved.factors.items())
    bounds = "the one-sided bound, as nothing failed"
    if saved.lambda0_min_fit:
        bounds = f"{_figure(saved.lambda0_min_fit)} to {_figure(saved.lambda0_max_fit)}"
    law = saved.law and f"Law at reference conditions, in hours: {format_law(saved.law, 4)}."
    return Section(
        f"Saved to {saved.type_id}",
        [
            f"At {saved.trial}: {factors} = {_figure(prod(saved.factors.values()))}.",
            f"λ0 {_figure(saved.previous_lambda0_fit)} → {_figure(saved.lambda0_fit)} FIT "
            f"({bounds}).",
            law or "",
            "To take it back: relopt catalog undo",
        ],
    )


def _time(time: float | None, study: Study) -> str:
    return f"{_figure(time, 5)} {study.unit}".strip()


def _figure(value: float | None, digits: int = 4) -> str:
    text = number(value, digits)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def rate_unit(study: Study) -> str:
    return "FIT" if study.unit_hours else f"per {study.unit or 'unit of time'}"


def _rate_text(rate: float | None, study: Study) -> str:
    return _figure(study.in_fit(rate) if study.unit_hours else rate)


def _confidence(study: Study) -> str:
    return f"{100 * study.analysis.confidence:g} %"


def _repairs(study: Study) -> list[str]:
    if not study.repairs:
        return []
    return [
        f"MTBF {_time(inverse(study.analysis.constant.rate), study)}; "
        f"mean repair time {_time(study.repairs.mean_time, study)}; "
        f"availability {probability(study.repairs.availability)}"
    ]


def _laws(study: Study) -> list[str | Table]:
    analysis = study.analysis
    if not analysis.fits:
        return []
    rows: list[list[str]] = []
    for fit in analysis.fits:
        test = f"{fit.pearson.p_value:.3f}".replace("0.000", "<0.001") if fit.pearson else "n/a"
        first = [fit.law, f"{fit.aic:.1f}", test, _figure(fit.model.mean())]
        for name, estimate in fit.parameters.items():
            rows.append([*first, name, *map(_figure, (estimate, *fit.intervals[name]))])
            first = [""] * len(first)
    items: list[str | Table] = [
        Table(("Law", ">AIC", ">χ² p", ">Mean", "", ">Estimate", ">Lower", ">Upper"), rows),
        "The normal law is fitted plain, not truncated at 0." if analysis.fit("normal") else "",
    ]
    for reason in dict.fromkeys(analysis.unfitted.values()):
        laws = [law for law, why in analysis.unfitted.items() if why == reason]
        items.append(f"Not fitted ({', '.join(laws)}): {reason}.")
    return items


def _rate(study: Study) -> list[str | Table]:
    estimate = study.analysis.constant
    rates = (estimate.rate, estimate.lower, estimate.upper, estimate.one_sided)
    means = map(inverse, (estimate.rate, estimate.upper, estimate.lower, estimate.one_sided))
    rows = [
        [f"MTBF, {study.unit}".strip(", "), *(_figure(mean, 5) for mean in means)],
        [f"λ, {rate_unit(study)}", *(_rate_text(rate, study) for rate in rates)],
    ]
    least = _time(inverse(estimate.one_sided), study)
    return [
        Table(("", ">Estimate", ">Lower", ">Upper", ">One-sided"), rows),
        f"{_confidence(study)} bounds: {estimate.method}.",
        ""
        if estimate.failures
        else f"Nothing failed: with {_confidence(study)} confidence the MTBF is at least {least}.",
    ]


def _periods(periods: Periods, study: Study) -> list[str]:
    if periods.run_in_end is None and periods.wear_out_start is None:
        return ["No run-in or wear-out shows."]
    texts: list[str] = []
    if periods.run_in_end is not None:
        texts.append(f"- Run-in: the rate falls until about {_time(periods.run_in_end, study)}.")
    if flat := periods.flat:
        rates = (flat.rate, flat.lower, flat.upper)
        rate, lower, upper = (_rate_text(each, study) for each in rates)
        unit = rate_unit(study)
        level = f"{rate} {unit} ({lower} to {upper})" if flat.rate else f"below {upper} {unit}"
        texts.append(f"- Normal work: λ {level}, from {counted(flat.failures, 'failure')}.")
    else:
        texts.append("- No stretch has a steady rate.")
    if (start := periods.wear_out_start) is not None:
        since = f"about {_time(start, study)}" if start else "the start"
        texts.append(f"- Wear-out: the rate rises from {since}.")
    return texts
