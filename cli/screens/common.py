"""Parts of the screen that several commands share."""

from collections.abc import Sequence
from typing import TypeVar

from ...design.assumptions import general_notes, ranked_assumptions
from ...design.model import Design
from ...design.predict import LineResult, Prediction
from ...optimizer.tabulate import Stuck
from ...report.figures import (
    conditions_text,
    counted,
    money,
    number,
    percent,
    refs_text,
    value_text,
)
from ..console import heading, say, show_table

Item = TypeVar("Item")
_REASONS = {"dnp": "Not fitted", "non-electrical": "Not electrical"}


def folded(items: Sequence[Item], most: int, everything: bool) -> Sequence[Item]:
    return items if everything or len(items) <= most + 1 else items[:most]


def say_folded(items: Sequence[object], shown: Sequence[object], noun: str) -> None:
    if len(shown) < len(items):
        say(
            f"… and {counted(len(items) - len(shown), f'more {noun}')}; --all shows them.",
            style="dim",
        )


def show_title(design: Design, answer: str) -> None:
    fitted = sum(line.quantity for line in design.lines)
    parts = f": {counted(fitted, 'part')} on {counted(len(design.lines), 'line')}" if fitted else ""
    say(f"{design.name}{parts}", style="bold")
    say(conditions_text(design), style="dim")
    say()
    say(answer, style="bold")


def load_text(result: LineResult) -> str:
    """A tilde marks a load that rests on an assumed stress."""
    if result.load_factor is None:
        return "-"
    assumed = result.line.assumed & set(result.line.family.stresses[:1])
    return f"{'~' if assumed else ''}{result.load_factor:.2f}"


def show_lines(prediction: Prediction, title: str, most: int, *, everything: bool) -> None:
    weakest = sorted(prediction.lines, key=lambda result: -prediction.share(result))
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
                f"{r.fitting} ({r.line.matched_by})\n{_factors(r)}",
                load_text(r),
                number(r.failure_rate_fit),
                percent(prediction.share(r)),
                money(r.cost),
            ]
            for r in shown
        ],
    )
    say_folded(weakest, shown, "line")


def _factors(result: LineResult) -> str:
    unit = result.unit
    names = {"lambda0_fit": "λ0", "lambda_b": "λb"}
    factors = [
        f"{names.get(name, name.replace('pi_', 'π'))}={value:.3g}"
        for name, value in unit.rate.factors.items()
    ]
    return " ".join([*factors, *([f"+joints={unit.joints_fit:.3g}"] if unit.joints_fit else [])])


def show_violations(prediction: Prediction) -> None:
    broken = [result for result in prediction.lines if result.violations]
    if broken:
        heading("Past a derating limit or a rating")
    for result in broken:
        for violation in result.violations:
            assumed = " (assumed stress)" if violation.stress in result.line.assumed else ""
            say(
                f"- {refs_text(result.line.refs, 30)}: {violation.message}{assumed}", style="yellow"
            )


def show_stuck(title: str, lines: Sequence[Stuck]) -> None:
    if lines:
        heading(title)
    for stuck in lines:
        line = stuck.line
        reason = "locked" if line.locked else "no other type may replace it"
        say(
            f"{refs_text(line.refs, 30)} {value_text(line)}".strip()
            + (":" if stuck.misses else f": {reason}")
        )
        for miss in stuck.misses:
            say(f"- {miss.type_id}: {miss.rule}", indent=2)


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
    if (
        design.bom
        and design.files[0] == design.bom.path
        and any(line.assumed for line in design.lines)
    ):
        say("Real stresses give a better answer: `relopt init BOM` makes a place for them.")
    if design.excluded:
        say()
    for reason, words in _REASONS.items():
        refs = [ref for entry in design.excluded if entry.reason == reason for ref in entry.refs]
        if refs:
            say(f"{words} ({len(refs)}): {refs_text(refs)}", style="dim")
