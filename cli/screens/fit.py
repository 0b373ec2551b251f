"""A life-data study on the screen."""

from math import prod
from pathlib import Path

from ...design.lifedata.saving import Saved
from ...design.lifedata.study import Study
from ...reliability.bathtub import Periods
from ...reliability.bounds import RateEstimate
from ...reliability.laws import format_law
from ...report.figures import counted, number, probability
from ...report.fit import NORMAL_NOTE, in_fit, inverse
from ..console import heading, say, show_table

_MOST_ROWS = 12


def show_study(study: Study, saved: Saved | None, *, life_table: bool) -> None:
    analysis, constant = study.analysis, study.analysis.constant
    worked = (
        f"{counted(constant.failures, 'failure')} in {_time(constant.total_time, study)} of work"
    )
    if study.sample:
        noun = "spell" if study.repairs else "unit"
        worked = f"{Path(study.file).name}: {counted(study.sample.units, noun)}, {worked}"
    say(worked if study.unit else f"{worked}; times are in the file's own unit")
    say(analysis.verdict, style="bold")
    if study.repairs:
        heading("Repairs")
        say(
            f"MTBF {_time(inverse(constant.rate), study)}; "
            f"mean repair time {_time(study.repairs.mean_time, study)}; "
            f"availability {probability(study.repairs.availability)}"
        )
    if analysis.fits:
        _show_fits(study)
    heading("If the rate were constant" if analysis.rate_varies else "Constant rate")
    _show_rate(constant, study)
    if analysis.periods:
        _show_periods(analysis.periods, study)
    if life_table or 1 < len(analysis.bins) <= _MOST_ROWS:
        _show_life_table(study)
    elif len(analysis.bins) > _MOST_ROWS:
        say()
        say(f"--life-table lists P(t), f(t) and λ(t) over {len(analysis.bins)} intervals.")
    if saved:
        _show_saved(saved)


def _time(time: float | None, study: Study) -> str:
    return f"{_figure(time, 5)} {study.unit}".strip()


def _figure(value: float | None, digits: int = 4) -> str:
    text = number(value, digits)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def _percent(study: Study) -> str:
    return f"{100 * study.analysis.confidence:g} %"


def _show_fits(study: Study) -> None:
    analysis = study.analysis
    heading(f"Laws, best first, with {_percent(study)} bounds")
    rows: list[list[str]] = []
    for fit in analysis.fits:
        test = f"{fit.pearson.p_value:.3f}".replace("0.000", "<0.001") if fit.pearson else "n/a"
        first = [fit.law, f"{fit.aic:.1f}", test, _figure(fit.model.mean())]
        for name, estimate in fit.parameters.items():
            rows.append([*first, name, *map(_figure, (estimate, *fit.intervals[name]))])
            first = [""] * len(first)
    show_table(("Law", ">AIC", ">χ² p", ">Mean", "", ">Estimate", ">Lower", ">Upper"), rows)
    if analysis.fit("normal"):
        say(NORMAL_NOTE)
    for reason in dict.fromkeys(analysis.unfitted.values()):
        laws = [law for law, why in analysis.unfitted.items() if why == reason]
        say(f"Not fitted ({', '.join(laws)}): {reason}.")


def _show_rate(estimate: RateEstimate, study: Study) -> None:
    rates = (estimate.rate, estimate.lower, estimate.upper, estimate.one_sided)
    means = map(inverse, (estimate.rate, estimate.upper, estimate.lower, estimate.one_sided))
    rows = [
        [f"MTBF, {study.unit}".strip(", "), *(_figure(mean, 5) for mean in means)],
        [f"λ, per {study.unit or 'unit of time'}", *map(_figure, rates)],
    ]
    if study.unit_hours:
        rows[1] = ["λ, FIT", *(_figure(in_fit(rate, study)) for rate in rates)]
    show_table(("", ">Estimate", ">Lower", ">Upper", ">One-sided"), rows)
    say(f"{_percent(study)} bounds: {estimate.method}.")
    if not estimate.failures:
        least = _time(inverse(estimate.one_sided), study)
        say(f"Nothing failed: with {_percent(study)} confidence the MTBF is at least {least}.")


def _show_periods(periods: Periods, study: Study) -> None:
    heading("Periods of λ(t)")
    if periods.run_in_end is None and periods.wear_out_start is None:
        say("No run-in or wear-out shows.")
        return
    if periods.run_in_end is not None:
        say(f"- Run-in: the rate falls until about {_time(periods.run_in_end, study)}.")
    if flat := periods.flat:
        rates = [
            in_fit(r, study) if study.unit_hours else r for r in (flat.rate, flat.lower, flat.upper)
        ]
        rate, lower, upper = map(_figure, rates)
        unit = "FIT" if study.unit_hours else f"per {study.unit or 'unit of time'}"
        level = f"{rate} {unit} ({lower} to {upper})" if flat.rate else f"below {upper} {unit}"
        say(f"- Normal work: λ {level}, from {counted(flat.failures, 'failure')}.")
    else:
        say("- No stretch has a steady rate.")
    if (start := periods.wear_out_start) is not None:
        since = f"about {_time(start, study)}" if start else "the start"
        say(f"- Wear-out: the rate rises from {since}.")


def _show_life_table(study: Study) -> None:
    heading(f"Life table ({study.analysis.estimator})")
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
    show_table((">From", ">To", ">Failures", ">P at end", f">f{per}", f">λ{per}"), rows)


def _show_saved(saved: Saved) -> None:
    heading(f"Saved to {saved.type_id}")
    factors = " × ".join(f"{name} {_figure(factor)}" for name, factor in saved.factors.items())
    say(f"At {saved.trial}: {factors} = {_figure(prod(saved.factors.values()))}.")
    bounds = "the one-sided bound, as nothing failed"
    if saved.lambda0_min_fit:
        bounds = f"{_figure(saved.lambda0_min_fit)} to {_figure(saved.lambda0_max_fit)}"
    say(f"λ0 {_figure(saved.previous_lambda0_fit)} → {_figure(saved.lambda0_fit)} FIT ({bounds}).")
    if saved.law:
        say(f"Law at reference conditions, in hours: {format_law(saved.law, 4)}.")
    say("To take it back: relopt catalog undo")
