"""The sections of a frontier."""

from ...optimizer.frontier import Frontier, Point
from ...prediction.predict import Prediction
from ..figures import money, number, probability, refs_text
from ..sheets import step_text
from .layout import Section, Table


def front_warnings(frontier: Frontier | None) -> list[str]:
    if frontier is None:
        return ["the frontier could not be traced; `relopt frontier` says why"]
    return (
        [] if frontier.exact else ["time ran out: some points of the frontier may not be the best"]
    )


def front_builds(frontier: Frontier) -> dict[str, Prediction]:
    """Name the design as built and, if there is a knee, the design there."""
    builds = {"As built": frontier.as_built}
    if frontier.knee is not None:
        builds["At the knee"] = frontier.points[frontier.knee].prediction
    return builds


def targets_section(frontier: Frontier) -> Section:
    rows = [
        [repr(row.target), money(p.cost), probability(p.reliability), number(p.failure_rate_fit, 4)]
        if (p := row.prediction)
        else [repr(row.target), "out of reach", "", ""]
        for row in frontier.targets
    ]
    columns = [">Target", f">Cost, {frontier.as_built.currency}", ">P(t)", ">Λ, FIT"]
    return Section("The cheapest design for each target", [Table(columns, rows)])


def steps_section(frontier: Frontier, *, everything: bool = False) -> Section:
    built = frontier.as_built
    rows = [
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
    ]
    return Section(
        f"Each step, in {built.currency} a board "
        f"(as built: {money(built.cost)}, P = {probability(built.reliability)})",
        [Table([">", ">Cost", ">P(t)", ">FIT", ">Step", ">Per FIT", "Parts that change"], rows)],
    )


def _short_step(point: Point) -> str:
    refs = [ref for change in point.changes for ref in change.after.line.refs]
    return "; ".join(filter(None, [*point.board_changes, refs_text(refs, 28)])) or "as built"
