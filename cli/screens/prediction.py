"""The screen of `predict`."""

from collections.abc import Mapping, Sequence

from ...design.indicators import Figures, Indicators
from ...design.predict import Prediction
from ...report.answers import prediction_answer
from ...report.figures import duration, money, number, percent, probability
from ..console import heading, say, show_table
from .common import show_assumptions, show_lines, show_title, show_violations


def show_prediction(prediction: Prediction, more: Indicators, *, everything: bool) -> None:
    show_title(prediction.design, prediction_answer(prediction))
    say()
    show_table(["Indicator", "Value"], _indicator_rows(prediction, more))
    say()
    show_table(
        [">Hours", ">P(t)"],
        [[duration(t, years=False)[:-2], probability(p)] for t, p in more.reliability_at],
    )
    _show_variants("λ0", more.bounds)
    _show_variants("Calculation", more.side_by_side)
    if prediction.blocks:
        say()
        show_table(
            ["Block", "In", ">Units", ">Parts", ">FIT", ">P(t)"],
            [
                [
                    b.name,
                    b.parent,
                    str(b.units),
                    str(b.parts),
                    number(b.failure_rate_fit),
                    probability(b.reliability),
                ]
                for b in prediction.blocks
            ],
        )
    if any(more.by_family.values()):
        heading("Where the failures come from")
        say(f"- By family: {_split(more.by_family)}")
        say(f"- By mode: {_split(more.by_mode)}")
    show_lines(
        prediction,
        "Lines, the weakest first (~ marks an assumed stress)",
        12,
        everything=everything,
    )
    show_violations(prediction)
    show_assumptions(prediction, everything=everything)


def _indicator_rows(prediction: Prediction, more: Indicators) -> list[list[str]]:
    gamma = f"{more.gamma_pct:g} %"
    rows = [
        ["Failure rate Λ", f"{number(prediction.failure_rate_fit, 4)} FIT (failures per 10⁹ h)"],
        ["MTTF", duration(prediction.mttf_hours)],
        [f"{gamma} life", duration(more.gamma_life_hours)],
        ["Cost per board", money(prediction.cost, prediction.currency)],
    ]
    if more.storage_fit:
        rows += [
            ["Storage rate", f"{number(more.storage_fit, 4)} FIT"],
            ["Storage life, mean", duration(more.storage_life_hours)],
            [f"Storage life, {gamma}", duration(more.storage_gamma_life_hours)],
        ]
    if repair := more.repair:
        known = (
            ""
            if repair.covered_share > 0.9995
            else f" (known for {percent(repair.covered_share)} of failures)"
        )
        rows += [
            ["Mean repair time", f"{number(repair.mean_hours)} h{known}"],
            [f"Repaired within {repair.within_hours:g} h", probability(repair.probability)],
            ["Availability", probability(repair.availability)],
        ]
    return rows


def _show_variants(title: str, variants: Sequence[Figures]) -> None:
    if variants:
        say()
        show_table(
            [title, ">FIT", ">P(t)", ">MTTF, h"],
            [
                [
                    v.name,
                    number(v.failure_rate_fit, 4),
                    probability(v.reliability),
                    number(v.mttf_hours),
                ]
                for v in variants
            ],
        )


def _split(fits: Mapping[str, float]) -> str:
    total = sum(fits.values())
    return ", ".join(
        f"{name} {percent(fit / total)}".replace(" ", "\u00a0") for name, fit in fits.items() if fit
    )
