"""The charts of a design."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from ...design.file.layers import short_name
from ...optimizer.frontier import Frontier
from ...prediction.comparison import Comparison
from ...prediction.derating import Derating
from ...prediction.predict import Curve, LineResult, Prediction
from ..figures import refs_text, value_text
from .drawing import BLUE, GREEN, GREY, ORANGE, RED, WIDE_IN, Chart, chart, plain_ticks, use_log_x

_MOST_BARS = 10
_MOST_GUESSES = 3
_LOG_SPAN = 4


def frontier_chart(frontier: Frontier, chosen: Prediction | None) -> Chart:
    built = frontier.as_built
    costs = [point.whole_cost for point in frontier.points]
    chances = [point.reliability for point in frontier.points]
    special = [point.needs_special_order for point in frontier.points]
    span = max(costs) / min(costs) if min(*costs, built.order.whole_cost) > 0 else 1.0

    def draw(axes: Axes) -> None:
        axes.plot(costs, chances, color=BLUE, linewidth=1, alpha=0.5)
        if target := built.design.goal.target:
            axes.axhline(target, color=RED, linestyle="--", linewidth=1, label=f"Target {target!r}")
        marks = [("As built", built, "s", "black"), ("Chosen", chosen, "D", GREEN)]
        if frontier.knee is not None:
            marks.append(("Knee", frontier.points[frontier.knee].prediction, "o", ORANGE))
        for label, build, marker, colour in marks:
            if build:
                where = (build.order.whole_cost, build.reliability)
                axes.plot(*where, marker, ms=12, mfc="none", mew=1.6, color=colour, label=label)
        for index, where in enumerate(zip(costs, chances, strict=True)):
            marker, colour = ("^", GREY) if special[index] else ("o", BLUE)
            axes.plot(*where, marker, color=colour, markersize=7, mew=0, gid=f"point-{index}")
        if any(special):
            axes.plot([], [], "^", color=GREY, markersize=7, mew=0, label="Needs special orders")
        if span > _LOG_SPAN:
            use_log_x(axes, span)
        once = " with one-off costs" * bool(built.order.one_off.total)
        scale = " (logarithmic)" if span > _LOG_SPAN else ""
        axes.set_xlabel(f"Cost of a board{once}, {built.currency}{scale}")
        axes.set_ylabel(f"P({built.hours:,g} h)")

    caption = "Each point is the cheapest design that reaches its probability."
    return chart("The price of reliability", draw, caption, (WIDE_IN, 3.6))


def survival_chart(curves: Mapping[str, Curve], target: float | None = None) -> Chart:
    def draw(axes: Axes) -> None:
        for (label, curve), colour in zip(curves.items(), _colours(curves), strict=True):
            axes.plot(*zip(*curve, strict=True), color=colour, linewidth=2, label=label)
        if target:
            axes.axhline(target, color=RED, linestyle="--", linewidth=1, label=f"Target {target!r}")
        axes.margins(x=0)
        axes.xaxis.set_major_formatter(plain_ticks())
        axes.set_xlabel("Hours")
        axes.set_ylabel("P(t)")

    return chart("Probability of no failure", draw, size_in=(WIDE_IN, 2.8))


def contributors_chart(builds: Mapping[str, Prediction]) -> Chart:
    lines = list(zip(*(build.lines for build in builds.values()), strict=True))
    worst = sorted(lines, key=lambda sides: -max(map(_all_copies_fit, sides)))[:_MOST_BARS]

    def draw(axes: Axes) -> None:
        fits = {
            name: [_all_copies_fit(sides[at]) for sides in worst] for at, name in enumerate(builds)
        }
        _bars(axes, [_label(sides[0]) for sides in worst], fits)
        axes.xaxis.set_major_formatter(plain_ticks())
        axes.set_xlabel("FIT (failures per 10⁹ h)")

    return chart("Lines that fail most", draw)


class _Load(NamedTuple):
    """The stress nearest its limit. Both figures are shares of the rating."""

    applied: float
    limit: float
    stress: str
    is_known: bool


def _nearest_limit(result: LineResult, derating: Derating) -> _Load | None:
    known = {name for name, source in result.line.stress_sources.items() if source.is_known}
    loads = [
        _Load(applied / rating, derating.limit(unit.use, stress), stress, stress in known)
        for unit in result.rated.units
        for stress, applied in unit.use.stresses.items()
        if (rating := unit.use.part.allowed(stress, unit.use.temp_c))
    ]
    return max(loads, key=lambda load: (load.is_known, _of_limit(load)), default=None)


def _of_limit(load: _Load) -> float:
    return load.applied / load.limit if load.limit else float("inf")


def load_chart(build: Prediction) -> Chart | None:
    """Show the known loads first: guesses are all alike, and say nothing of the design."""
    derating = Derating(build.design.derating)
    loaded = [(r, load) for r in build.lines if (load := _nearest_limit(r, derating))]
    nearest = sorted(loaded, key=lambda pair: (not pair[1].is_known, -_of_limit(pair[1])))
    guessed = sum(not load.is_known for _, load in nearest)
    nearest = nearest[: min(_MOST_BARS, len(nearest) - guessed + _MOST_GUESSES)]
    if not nearest:
        return None

    def draw(axes: Axes) -> None:
        rows = range(len(nearest))
        for row, (_, load) in enumerate(nearest):
            colour = RED if _of_limit(load) > 1 + 1e-9 else BLUE
            if load.is_known:
                axes.barh(row, load.applied, 0.6, color=colour)
            else:
                axes.barh(row, load.applied, 0.6, color="none", edgecolor=GREY, hatch="////")
        limits = [load.limit for _, load in nearest]
        axes.plot(limits, rows, "|", color="black", ms=14, mew=2, label="Derating limit")
        _name_rows(
            axes, [f"{_label(result)}: {short_name(load.stress)}" for result, load in nearest]
        )
        axes.set_xlim(0, max(1.02, axes.get_xlim()[1]))
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.set_xlabel("Share of the rating")

    caption = f"{guessed} of {len(loaded)} loads are only assumed or bounded."
    caption += " Those shown are hatched." * any(not load.is_known for _, load in nearest)
    return chart("Loads nearest their limit", draw, caption if guessed else "")


def differences_chart(comparison: Comparison) -> Chart | None:
    largest = [d for d in comparison.differences if d.extra_fit][:_MOST_BARS]
    if not largest:
        return None

    def draw(axes: Axes) -> None:
        fits = {"A": [d.fit(d.a) for d in largest], "B": [d.fit(d.b) for d in largest]}
        _bars(axes, [refs_text(d.refs, 24)[:30] for d in largest], fits)
        axes.xaxis.set_major_formatter(plain_ticks())
        axes.set_xlabel("FIT (failures per 10⁹ h)")

    return chart("Lines that differ most", draw, size_in=(WIDE_IN, 1.2 + 0.25 * len(largest)))


def _all_copies_fit(result: LineResult) -> float:
    return result.failure_rate_fit * result.copies


def _label(result: LineResult) -> str:
    return f"{refs_text(result.line.refs, 14)[:16]} {value_text(result.line)[:12]}".strip()


def _colours(series: Mapping[str, object]) -> tuple[str, ...]:
    """The last series is the one in question."""
    return (GREY, BLUE)[-len(series) :]


def _bars(axes: Axes, names: Sequence[str], series: Mapping[str, Sequence[float]]) -> None:
    height = 0.76 / len(series)
    for at, (label, colour) in enumerate(zip(series, _colours(series), strict=True)):
        rows = [row + height * (at - (len(series) - 1) / 2) for row in range(len(names))]
        axes.barh(rows, series[label], height, color=colour, label=label)
    _name_rows(axes, names)


def _name_rows(axes: Axes, names: Sequence[str]) -> None:
    axes.set_yticks(range(len(names)), [" ".join(name.split()) for name in names])
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    axes.tick_params(axis="y", length=0)
    axes.locator_params(axis="x", nbins=5)
