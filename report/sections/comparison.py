"""The tables of a comparison."""

from collections.abc import Sequence

from ...prediction.comparison import Comparison, Difference
from ..figures import duration, money, number, probability, refs_text
from .layout import Table


def sides_table(comparison: Comparison) -> Table:
    a, b = comparison.a, comparison.b
    rows = [
        [
            name,
            duration(side.hours, years=False),
            probability(side.reliability),
            number(side.failure_rate_fit, 4),
            money(side.cost, side.currency),
        ]
        for name, side in (("A", a), ("B", b))
    ]
    shifts = [
        number(b.reliability - a.reliability, signed=True),
        number(b.failure_rate_fit - a.failure_rate_fit, 4, signed=True),
        money(comparison.extra_cost, b.currency, signed=True),
    ]
    return Table(["", ">Time", ">P(t)", ">Λ, FIT", ">Cost"], [*rows, ["B − A", "", *shifts]])


def differences_table(
    comparison: Comparison, shown: Sequence[Difference], refs_width: int | None = None
) -> Table:
    return Table(
        ["Parts", "Type", ">FIT A", ">B − A", ">Cost A", ">B − A"],
        [
            [
                refs_text(d.refs, refs_width),
                _types(d),
                number(d.fit(d.a)),
                number(d.extra_fit, signed=True),
                money(d.cost(d.a)),
                money(d.extra_cost if comparison.same_currency else None, signed=True),
            ]
            for d in shown
        ],
        sortable=True,
    )


def _types(difference: Difference) -> str:
    a, b = difference.a, difference.b
    if a and b and a.type == b.type:
        return a.type + ("" if a.value == b.value else " (another value)")
    return f"{a.type if a else 'absent'} → {b.type if b else 'absent'}"
