"""The page of `fit`."""

from collections.abc import Callable
from importlib.metadata import version

from matplotlib.axes import Axes

from ...lifedata.saving import Saved
from ...lifedata.study import Study
from ...reliability.curves import Curves, Points
from ..sections.fit import life_table_section, saved_section, study_sections, study_title
from ..sections.layout import Section
from .drawing import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, Chart, chart, plain_ticks, use_log_x
from .rendering import render

_COLOURS = {"exponential": ORANGE, "weibull": BLUE, "normal": GREEN, "lognormal": PURPLE, "dn": RED}
# A fitted rate may run to infinity at 0, so the data set the height of a chart.
_HEADROOM = 1.5


def fit_page(study: Study, saved: Saved | None) -> str:
    analysis = study.analysis
    drawn = [_survival(study), _histogram(study), _rate(study)] if analysis.bins else []
    drawn += [_probability_plot(study, fit.law) for fit in analysis.fits]
    return render(
        "plain",
        title=study_title(study),
        subtitle="",
        answer=analysis.verdict,
        warnings=[*study.notes, *(saved.warnings if saved else ())],
        before=[*study_sections(study), *([saved_section(saved)] if saved else [])],
        wide_charts=[],
        small_charts=[each for each in drawn if each],
        after=[life_table_section(study), Section("", [f"Made by relopt {version('relopt')}."])],
    )


def _draw_laws(axes: Axes, study: Study, curve: Callable[[Curves], Points], label: str) -> None:
    analysis = study.analysis
    for fit in analysis.fits:
        if points := curve(analysis.curves[fit.law]):
            width = 2.2 if fit is analysis.best else 0.9
            axes.plot(*zip(*points, strict=True), color=_COLOURS[fit.law], lw=width, label=fit.law)
    axes.set_xlim(left=0)
    axes.set_ylabel(label)
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:.3g}")
    _time_axis(axes, study)


def _time_axis(axes: Axes, study: Study) -> None:
    axes.set_xlabel(f"Time, {study.unit}" if study.unit else "Time")
    axes.xaxis.set_major_formatter(plain_ticks())
    if axes.get_xscale() == "linear":
        axes.locator_params(axis="x", nbins=6)


def _survival(study: Study) -> Chart:
    steps = study.analysis.steps
    bounded = [(s.time, s.lower, s.upper) for s in steps if None not in (s.lower, s.upper)]

    def draw(axes: Axes) -> None:
        if bounded:
            times, lower, upper = zip(*bounded, strict=True)
            axes.fill_between(times, lower, upper, step="post", color=GREY, alpha=0.3, lw=0)
        times, chances = zip((0.0, 1.0), *((s.time, s.reliability) for s in steps), strict=True)
        if study.sample and study.sample.is_exact:
            axes.step(times, chances, where="post", color="black", linewidth=1, label="data")
        else:
            axes.plot(times, chances, "o", color="black", markersize=3, label="data")
        _draw_laws(axes, study, lambda curves: curves.reliability, "P(t)")

    band = f", with its {100 * study.analysis.confidence:g} % band" if bounded else ""
    return chart("Share still working", draw, f"Data: {study.analysis.estimator}{band}.")


def _binned(
    study: Study, title: str, symbol: str, heights: list[float], curve: Callable[[Curves], Points]
) -> Chart:
    bins = study.analysis.bins

    def draw(axes: Axes) -> None:
        starts, widths = [row.start for row in bins], [row.end - row.start for row in bins]
        axes.bar(starts, heights, widths, align="edge", color="#d5dae0", ec="white", label="data")
        _draw_laws(axes, study, curve, f"{symbol}, 1/{study.unit}" if study.unit else symbol)
        axes.set_ylim(0, _HEADROOM * max(heights) or None)

    return chart(title, draw)


def _histogram(study: Study) -> Chart:
    heights = [row.density for row in study.analysis.bins]
    return _binned(study, "Histogram of failures", "f(t)", heights, lambda curves: curves.density)


def _rate(study: Study) -> Chart:
    heights = [row.rate or 0.0 for row in study.analysis.bins]
    return _binned(study, "Failure rate", "λ(t)", heights, lambda curves: curves.rate)


def _probability_plot(study: Study, law: str) -> Chart | None:
    plot = study.analysis.curves[law].plot
    if len(plot.points) < 2 or not plot.line:
        return None
    times, heights = zip(*plot.points, strict=True)

    def draw(axes: Axes) -> None:
        axes.plot(times, heights, "o", color="black", markersize=3)
        axes.plot(*zip(*plot.line, strict=True), color=_COLOURS[law], linewidth=1.6)
        if plot.log_time and min(times) > 0:
            use_log_x(axes, max(times) / min(times))
        margin = 0.15 * (max(heights) - min(heights)) + 0.3
        axes.set_yticks([h for _, h in plot.ticks], [f"{100 * p:g} %" for p, _ in plot.ticks])
        axes.set_ylim(min(heights) - margin, max(heights) + margin)
        axes.set_ylabel("Failed")
        _time_axis(axes, study)

    caption = f"On {plot.paper} paper. The points follow the line where the law fits."
    return chart(f"Probability plot: {law}", draw, caption)
