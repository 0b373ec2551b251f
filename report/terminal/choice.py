"""The screen of `choose`."""

from ...optimizer.changes import Change, board_changes
from ...optimizer.choose import Choice
from ..answers import choice_answer
from ..figures import counted, value_text
from ..sections import choice as texts
from ..sections.layout import Section
from ..sections.prediction import violations_section
from .common import show_assumptions, show_lines, show_title
from .console import heading, say
from .sections import show_sections


def show_choice(choice: Choice, *, everything: bool) -> None:
    after = choice.chosen
    show_title(after, choice_answer(choice))
    show_sections(
        texts.stuck_section(texts.BLOCKED, choice.blocked),
        Section("", [texts.totals_table(texts.builds_of(choice))]),
    )
    if choice.status != "infeasible":
        _show_changes(choice)
        if everything:
            show_lines(after, "All lines as chosen", 0, everything=True)
        show_sections(Section("", [texts.next_step_text(choice)]))
        show_sections(violations_section(after), style="yellow")
        show_sections(texts.stuck_section(texts.UNREPAIRED, choice.unrepaired))
    elif choice.best_reliability is not None:
        show_lines(after, "The lines that limit it, at their best", 6, everything=everything)
    show_assumptions(after, everything=everything)


def _show_changes(choice: Choice) -> None:
    after = choice.chosen
    steps = board_changes(choice.as_built, after)
    if not (steps or choice.changes):
        return
    assumed = any(change.after.line.assumed for change in choice.changes)
    heading("What to change" + (" (~ marks an assumed stress)" if assumed else ""))
    for step in steps:
        say(step[0].upper() + step[1:], style="cyan")
    for change in choice.changes:
        _show_change(change, after.currency)
    if unchanged := len(after.lines) - len(choice.changes):
        say(f"{counted(unchanged, 'other line')} unchanged.", style="dim")


def _show_change(change: Change, currency: str) -> None:
    line = change.after.line
    say(f"{f'{line.label}  {value_text(line)}'.strip()}: {change.reason}", style="cyan")
    say(" → ".join(texts.swap_texts(change)), indent=2)
    if footprint := texts.footprint_text(change):
        say(f"! {footprint}", indent=2, style="yellow")
    load, fit, cost = texts.shift_texts(change)
    gain = texts.gain_text(change)
    figures = [
        load and f"load {load}",
        f"λ {fit} FIT",
        f"cost {cost}",
        gain and f"{gain} FIT/{currency}",
    ]
    say("; ".join(filter(None, figures)), indent=2)
    if runner_up := texts.runner_up_text(change):
        say(runner_up, indent=2, style="dim")
