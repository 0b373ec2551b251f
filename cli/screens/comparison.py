"""The screen of `compare`."""

from ...design.comparison import Comparison, Difference
from ...report.answers import comparison_answer
from ...report.figures import counted, duration, money, number, probability, refs_text
from ..console import heading, say, show_table
from .common import folded, say_folded


def show_comparison(comparison: Comparison, *, everything: bool) -> None:
    a, b = comparison.a, comparison.b
    say(f"A: {a.name}")
    say(f"B: {b.name}")
    say()
    say(comparison_answer(comparison), style="bold")
    say()
    rows = [
        [
            name,
            duration(o.hours, years=False),
            probability(o.reliability),
            number(o.failure_rate_fit, 4),
            money(o.cost, o.currency),
        ]
        for name, o in (("A", a), ("B", b))
    ]
    shifts = [
        number(b.reliability - a.reliability, signed=True),
        number(b.failure_rate_fit - a.failure_rate_fit, 4, signed=True),
        money(comparison.extra_cost, b.currency, signed=True),
    ]
    show_table(["", ">Time", ">P(t)", ">Λ, FIT", ">Cost"], [*rows, ["B − A", "", *shifts]])
    shown = folded(comparison.differences, 20, everything)
    if shown:
        heading("Line by line")
        show_table(
            ["Parts", "Type", ">FIT A", ">B − A", ">Cost A", ">B − A"],
            [
                [
                    refs_text(d.refs, None if everything else 16),
                    _types(d),
                    number(d.fit(d.a)),
                    number(d.extra_fit, signed=True),
                    money(d.cost(d.a)),
                    money(d.extra_cost if comparison.same_currency else None, signed=True),
                ]
                for d in shown
            ],
        )
        say_folded(comparison.differences, shown, "line")
    say(f"{counted(comparison.unchanged, 'designator')} unchanged.", style="dim")


def _types(difference: Difference) -> str:
    a, b = difference.a, difference.b
    if a and b and a.type == b.type:
        return a.type + ("" if a.value == b.value else " (another value)")
    return f"{a.type if a else 'absent'} → {b.type if b else 'absent'}"
