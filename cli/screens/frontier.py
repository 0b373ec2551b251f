"""The screen of `frontier`."""

from ...optimizer.frontier import Frontier, Point
from ...report.answers import frontier_answer
from ...report.figures import money, number, probability, refs_text
from ...report.sheets import step_text
from ..console import console, heading, say, show_table
from .common import show_assumptions, show_stuck, show_title

_ROWS, _COLUMNS = 12, 60


def show_frontier(frontier: Frontier, *, everything: bool) -> None:
    built = frontier.as_built
    show_title(built.design, frontier_answer(frontier))
    show_stuck("Lines with no valid part", frontier.blocked)
    if not frontier.exact:
        say("Time ran out: some points may not be the best.", style="yellow")
    if len(frontier.points) > 1:
        say()
        console().print(_plot(frontier), soft_wrap=True)
    if frontier.targets:
        heading("The cheapest design for each target")
        show_table(
            [">Target", f">Cost, {built.currency}", ">P(t)", ">Λ, FIT"],
            [
                [
                    repr(row.target),
                    money(best.cost),
                    probability(best.reliability),
                    number(best.failure_rate_fit, 4),
                ]
                if (best := row.prediction)
                else [repr(row.target), "out of reach", "", ""]
                for row in frontier.targets
            ],
        )
    if frontier.points and (everything or not frontier.targets):
        heading(
            f"Each step, in {built.currency} a board (as built: "
            f"{money(built.cost)}, P = {probability(built.reliability)})"
        )
        show_table(
            [">", ">Cost", ">P(t)", ">FIT", ">Step", ">Per FIT", "Parts that change"],
            [
                [
                    "knee" if index == frontier.knee else str(index + 1),
                    money(point.cost),
                    probability(point.reliability),
                    number(point.prediction.failure_rate_fit, 4),
                    "" if point.extra_cost is None else money(point.extra_cost, signed=True),
                    "" if point.cost_per_fit is None else number(point.cost_per_fit, 2),
                    step_text(point) if everything else _short_step(point),
                ]
                for index, point in enumerate(frontier.points)
            ],
        )
    show_assumptions(built, everything=everything)


def _short_step(point: Point) -> str:
    refs = [ref for change in point.changes for ref in change.after.line.refs]
    return "; ".join(filter(None, [*point.board_changes, refs_text(refs, 28)])) or "as built"


def _plot(frontier: Frontier) -> str:
    built = frontier.as_built
    marks = [(point.cost, point.reliability, "•") for point in frontier.points]
    marks.append((built.priced_cost, built.reliability, "B"))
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
