"""The screen of `compare`."""

from ...prediction.comparison import Comparison
from ..answers import comparison_answer
from ..figures import counted
from ..sections.comparison import differences_table, sides_table
from ..sections.layout import Section
from .common import folded, say_folded
from .console import say
from .sections import show_sections


def show_comparison(comparison: Comparison, *, everything: bool) -> None:
    say(f"A: {comparison.a.name}")
    say(f"B: {comparison.b.name}")
    say()
    say(comparison_answer(comparison), style="bold")
    shown = folded(comparison.differences, 20, everything)
    show_sections(
        Section("", [sides_table(comparison)]),
        Section("Line by line", [differences_table(comparison, shown, None if everything else 16)]),
    )
    say_folded(comparison.differences, shown, "line")
    say(f"{counted(comparison.unchanged, 'designator')} unchanged.", style="dim")
