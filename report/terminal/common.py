"""Parts of the screen that several commands share."""

from collections.abc import Sequence
from typing import TypeVar

from ...prediction.assumptions import general_notes, ranked_assumptions
from ...prediction.predict import Prediction
from ..figures import conditions_text, counted, money, percent, refs_text, rounded, value_text
from ..parts import fitted_text
from ..sections.prediction import excluded_texts, factors_text, load_text, title_text, weakest_first
from .console import heading, say, show_table

Item = TypeVar("Item")


def folded(items: Sequence[Item], most: int, everything: bool) -> Sequence[Item]:
    return items if everything or len(items) <= most + 1 else items[:most]


def say_folded(items: Sequence[object], shown: Sequence[object], noun: str) -> None:
    if len(shown) < len(items):
        say(
            f"… and {counted(len(items) - len(shown), f'more {noun}')}; --all shows them.",
            style="dim",
        )


def show_title(prediction: Prediction, answer: str) -> None:
    say(title_text(prediction), style="bold")
    say(conditions_text(prediction.design), style="dim")
    say()
    say(answer, style="bold")


def show_lines(prediction: Prediction, title: str, most: int, *, everything: bool) -> None:
    weakest = weakest_first(prediction)
    shown = folded(weakest, most, everything)
    if not shown:
        return
    width = None if everything else 18
    heading(title)
    show_table(
        ["Parts", "Type, how it was matched, factors", ">Load", ">FIT", ">Share", ">Cost"],
        [
            [
                f"{refs_text(r.line.refs, width)}\n{value_text(r.line)[:18]}".strip(),
                f"{r.fitting if everything else fitted_text(r, prediction)} "
                f"({r.line.matched_by})\n{factors_text(r)}",
                load_text(r),
                rounded(r.failure_rate_fit, 3),
                percent(prediction.share(r)),
                money(r.cost),
            ]
            for r in shown
        ],
    )
    say_folded(weakest, shown, "line")


def show_assumptions(prediction: Prediction, *, everything: bool) -> None:
    design = prediction.design
    heading("Assumptions, by the share of the failure rate that rests on them")
    ranked = ranked_assumptions(prediction)
    shown = folded(ranked, 5, everything)
    for assumption in shown:
        refs = refs_text(assumption.refs, None if everything else 28)
        say(f"- {percent(assumption.share)}: {assumption.text} [{refs}]")
    say_folded(ranked, shown, "assumption")
    for text in general_notes(prediction):
        say(f"- {text}")
    if design.survey is None and design.bom and any(line.assumed for line in design.lines):
        say("Real stresses give a better answer: name the board's CAD file, or give --circuit.")
    if design.excluded:
        say()
    for text in excluded_texts(prediction):
        say(text, style="dim")
