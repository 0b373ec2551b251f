"""The screen of `choose`."""

from ...design.model import Line
from ...optimizer.changes import Change, board_changes
from ...optimizer.choose import Choice
from ...prediction.cross_check import cross_check
from ..answers import choice_answer
from ..figures import counted
from ..parts import change_text, grouped
from ..sections import choice as texts
from ..sections.certainty import cross_check_section, range_text, wear_section
from ..sections.layout import Section
from ..sections.prediction import violations_section
from .common import show_assumptions, show_lines, show_title
from .console import heading, say
from .sections import show_sections


def show_choice(choice: Choice, *, everything: bool) -> None:
    after = choice.chosen
    show_title(after, choice_answer(choice))
    show_sections(
        texts.blocked_section(choice.blocked),
        Section(
            "", [texts.totals_table(texts.builds_of(choice)), f"Plausible Λ: {range_text(after)}."]
        ),
    )
    if choice.status != "infeasible":
        _show_changes(choice, everything=everything)
        if everything:
            show_lines(after, "All lines as chosen", 0, everything=True)
        show_sections(Section("", [texts.next_step_text(choice)]))
        show_sections(wear_section(after))
        show_sections(violations_section(after), style="yellow")
        show_sections(texts.stuck_section(texts.UNREPAIRED, choice.unrepaired))
    elif choice.best_reliability is not None:
        show_lines(after, "The lines that limit it, at their best", 6, everything=everything)
    if after.design.conditions.cross_check:
        show_sections(cross_check_section(cross_check(after, choice.as_built)))
    show_assumptions(after, everything=everything)


def _show_changes(choice: Choice, *, everything: bool) -> None:
    after = choice.chosen
    steps = board_changes(choice.as_built, after)
    if not (steps or choice.changes):
        return
    assumed = any(_is_guessed(change.after.line) for change in choice.changes)
    heading("What to change" + (" (~ marks a guess)" if assumed else ""))
    for step in steps:
        say(step[0].upper() + step[1:], style="cyan")
    for alike in grouped(choice.changes):
        _show_change(alike, everything=everything)
    if unchanged := len(after.lines) - len(choice.changes):
        say(f"{counted(unchanged, 'other line')} unchanged.", style="dim")


def _is_guessed(line: Line) -> bool:
    return any(
        name in line.guessed_ratings or not line.stress_sources[name].is_known
        for name in line.family.stresses
        if name in line.stress_sources
    )


def _show_change(alike: list[Change], *, everything: bool) -> None:
    first = alike[0]
    say(change_text(alike), style="yellow" if first.changes_footprint else "cyan", hang=4)
    load, fit, cost = texts.shift_texts(alike)
    why = texts.repair_text(alike) or ("" if first.fit_saved > 0 else first.reason)
    figures = [
        texts.lines_text(alike),
        why,
        load and f"load {load}",
        f"λ {fit} FIT",
        f"cost {cost}",
    ]
    say("; ".join(filter(None, figures)), indent=2)
    types = texts.types_text(first, everything=everything)
    for detail in filter(None, [types, texts.runner_up_text(alike) * everything]):
        say(detail, indent=2, style="dim")
