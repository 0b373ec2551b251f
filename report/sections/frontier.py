"""The sections of a frontier."""

from ...optimizer.frontier import Frontier, Point
from ...prediction.cross_check import CrossCheck, cross_check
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


def knee_check(frontier: Frontier) -> CrossCheck:
    """Rate the design at the knee under the other methods or, with no knee, the one as built."""
    built, *others = front_builds(frontier).values()
    return cross_check(others[0], built) if others else cross_check(built)


def targets_section(frontier: Frontier) -> Section:
    rows = [
        [
            repr(row.target),
            money(p.cost),
            probability(p.reliability),
            number(p.failure_rate_fit, 4),
            "special orders" * bool(p.order.special_items),
        ]
        if (p := row.prediction)
        else [repr(row.target), "out of reach", "", "", ""]
        for row in frontier.targets
    ]
    columns = [">Target", f">Cost, {frontier.as_built.currency}", ">P(t)", ">Λ, FIT", ""]
    return Section("The cheapest design for each target", [Table(columns, rows)])


def steps_sections(frontier: Frontier, *, everything: bool = False) -> list[Section]:
    """Return the steps with orderable parts, and then those that need special orders."""
    built = frontier.as_built
    rows = [
        [
            "knee" if index == frontier.knee else str(index + 1),
            money(point.whole_cost),
            probability(point.reliability),
            number(point.prediction.failure_rate_fit, 4),
            "" if point.extra_cost is None else money(point.extra_cost, signed=True),
            "" if point.cost_per_fit is None else number(point.cost_per_fit, 2),
            step_text(point) if everything else _short_step(point),
        ]
        for index, point in enumerate(frontier.points)
    ]
    once = " with one-off costs" * bool(built.order.one_off.total)
    titles = {
        False: f"Each step, in {built.currency} a board{once} "
        f"(as built: {money(built.cost and built.order.whole_cost)}, "
        f"P = {probability(built.reliability)})",
        True: "Steps that need special orders",
    }
    columns = [">", ">Cost", ">P(t)", ">FIT", ">Step", ">Per FIT", "Parts that change"]
    steps = list(zip(frontier.points, rows, strict=True))
    return [
        Section(
            title, [Table(columns, [row for p, row in steps if p.needs_special_order == special])]
        )
        for special, title in titles.items()
    ]


def _short_step(point: Point) -> str:
    refs = [ref for change in point.changes for ref in change.after.line.refs]
    return "; ".join(filter(None, [*point.board_changes, refs_text(refs, 28)])) or "as built"
