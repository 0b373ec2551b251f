"""The screen of `frontier`."""

from ...optimizer.frontier import Frontier
from ..answers import frontier_answer
from ..figures import money, probability
from ..sections.certainty import cross_check_section
from ..sections.choice import blocked_section
from ..sections.frontier import knee_check, steps_sections, targets_section
from .common import show_assumptions, show_title
from .console import console, say
from .sections import show_sections

_ROWS, _COLUMNS = 12, 60


def show_frontier(frontier: Frontier, *, everything: bool) -> None:
    built = frontier.as_built
    show_title(built, frontier_answer(frontier))
    show_sections(blocked_section(frontier.blocked))
    if len(frontier.points) > 1:
        say()
        console().print(_plot(frontier), soft_wrap=True)
    show_sections(targets_section(frontier))
    if everything or not frontier.targets:
        show_sections(*steps_sections(frontier, everything=everything))
    if built.design.conditions.cross_check:
        show_sections(cross_check_section(knee_check(frontier)))
    show_assumptions(built, everything=everything)


def _plot(frontier: Frontier) -> str:
    built = frontier.as_built
    marks = [
        (point.whole_cost, point.reliability, "s" if point.needs_special_order else "•")
        for point in frontier.points
    ]
    marks.append((built.order.whole_cost, built.reliability, "B"))
    if frontier.knee is not None:
        marks.append((*marks[frontier.knee][:2], "K"))
    costs, chances = [mark[0] for mark in marks], [mark[1] for mark in marks]

    def cell(value: float, values: list[float], size: int) -> int:
        return round((size - 1) * (value - min(values)) / ((max(values) - min(values)) or 1.0))

    grid = [[" "] * _COLUMNS for _ in range(_ROWS)]
    for cost, chance, mark in marks:
        grid[_ROWS - 1 - cell(chance, chances, _ROWS)][cell(cost, costs, _COLUMNS)] = mark
    labels = [probability(max(chances)), *[""] * (_ROWS - 2), probability(min(chances))]
    labels[_ROWS // 2 - 1] = "P(t)"
    width = max(map(len, labels))
    least, most = money(min(costs)), money(max(costs), built.currency)
    legend = "B as built" + ("" if frontier.knee is None else "   K knee")
    legend += "   s special order" * any(point.needs_special_order for point in frontier.points)
    return "\n".join(
        [
            *(
                f"{label:>{width}} │{''.join(row).rstrip()}"
                for label, row in zip(labels, grid, strict=True)
            ),
            f"{'':{width}} └{'─' * _COLUMNS}",
            f"{'':{width}}  {least}{legend:^{_COLUMNS - len(least) - len(most)}}{most}",
        ]
    )
