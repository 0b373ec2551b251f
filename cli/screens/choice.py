"""The screen of `choose`."""

from ...design.predict import Prediction
from ...optimizer.changes import Change, board_changes
from ...optimizer.choose import Choice
from ...report.answers import choice_answer
from ...report.figures import counted, money, number, probability, value_text
from ...tables.quantities import format_quantity
from ..console import heading, say, show_table
from .common import load_text, show_assumptions, show_lines, show_stuck, show_title, show_violations


def show_choice(choice: Choice, *, everything: bool) -> None:
    before, after = choice.as_built, choice.chosen
    show_title(after.design, choice_answer(choice))
    if choice.status == "infeasible":
        show_stuck(
            "Lines with no valid part, and the rule that excluded each near miss", choice.blocked
        )
        if choice.best_reliability is not None:
            _show_totals(before, after, "At best")
            show_lines(after, "The lines that limit it, at their best", 6, everything=everything)
    else:
        _show_totals(before, after, "Chosen")
        _show_changes(choice)
        if everything:
            show_lines(after, "All lines as chosen", 0, everything=True)
        _show_next_step(choice)
        show_violations(after)
        show_stuck("Why those lines stay as they are", choice.unrepaired)
    show_assumptions(after, everything=everything)


def _show_totals(before: Prediction, after: Prediction, name: str) -> None:
    say()
    show_table(
        ["", ">P(t)", ">Λ, FIT", ">MTTF, h", f">Cost, {after.currency}"],
        [
            [
                label,
                probability(p.reliability),
                number(p.failure_rate_fit, 4),
                number(p.mttf_hours),
                money(p.cost),
            ]
            for label, p in (("As built", before), (name, after))
        ],
    )


def _show_changes(choice: Choice) -> None:
    after = choice.chosen
    steps = board_changes(choice.as_built, after)
    if not (steps or choice.changes):
        return
    heading("What to change (~ marks an assumed stress)")
    for step in steps:
        say(step[0].upper() + step[1:], style="cyan")
    for change in choice.changes:
        _show_change(change, after.currency)
    if unchanged := len(after.lines) - len(choice.changes):
        say(f"{counted(unchanged, 'other line')} unchanged.", style="dim")


def _show_change(change: Change, currency: str) -> None:
    old, new = change.before, change.after
    line = new.line
    parts = "  ".join(filter(None, [line.label, value_text(line)]))
    say(f"{parts}: {change.reason}", style="cyan")
    value = new.unit.use.value
    each = (
        f", each {format_quantity(value, line.family.value_unit)}"
        if value and value != line.value
        else ""
    )
    say(f"{'open' if line.is_open else old.fitting} → {new.fitting}{each}", indent=2)
    if change.changes_footprint:
        count = f"{len(new.fitting.parts)}× " if len(new.fitting.parts) > 1 else ""
        packages = (
            f": {line.package or '?'} → {count}{new.fitting.part.package}"
            if new.fitting.part.package
            else ""
        )
        say(f"! footprint changes{packages}", indent=2, style="yellow")

    def shift(before: str, after: str) -> str:
        return after if line.is_open or before == after else f"{before} → {after}"

    figures = [
        f"load {shift(load_text(old), load_text(new))}" if new.load_factor is not None else "",
        f"λ {shift(number(old.failure_rate_fit), number(new.failure_rate_fit))} FIT",
        f"cost {shift(money(old.cost), money(new.cost))}",
        f"{number(gain)} FIT/{currency}"
        if (gain := change.fit_saved_per_cost) and not line.is_open
        else "",
    ]
    say("; ".join(filter(None, figures)), indent=2)
    if other := change.runner_up:
        differences = (
            f"{number(other.extra_fit, signed=True)} FIT, {money(other.extra_cost, signed=True)}"
        )
        say(
            f"runner-up {other.fitting} ({differences}{'' if other.meets_goal else '; misses'})",
            indent=2,
            style="dim",
        )


def _show_next_step(choice: Choice) -> None:
    if step := choice.next_step:
        say()
        extra = money(step.extra_cost, choice.chosen.currency)
        say(f"Next step: P = {probability(step.reliability)} would cost {extra} more a board.")
