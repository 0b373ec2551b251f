"""Matplotlib charts as inline SVG, in the page's style."""

import io
import logging
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import matplotlib
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from ..figures import number

BLUE, ORANGE, GREY, RED, GREEN, PURPLE = (
    "#1f5fa8", "#d9730d", "#9aa3ad", "#c0392b", "#2e8b57", "#7d55b5",
)  # fmt: skip
WIDE_IN, HALF_IN = 9.2, 4.5
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "text.parse_math": False,  # A "$" in a part name is only a "$".
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e9ed",
    "legend.frameon": False,
}

# It announces its font cache on first use.
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


@dataclass(frozen=True)
class Chart:
    title: str
    svg: Markup
    caption: str


def chart(
    title: str,
    draw: Callable[[Axes], None],
    caption: str = "",
    size_in: tuple[float, float] = (HALF_IN, 3.2),
) -> Chart:
    """Draw a chart. What `draw` labels goes into a legend above it."""
    text = io.StringIO()
    with matplotlib.rc_context(), warnings.catch_warnings():
        # The browser draws the text, so a glyph that Matplotlib's own font lacks is no loss.
        warnings.filterwarnings("ignore", message="Glyph|Matplotlib currently does not support")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        matplotlib.rcParams["svg.hashsalt"] = title
        figure = Figure(size_in, layout="constrained")
        axes = figure.add_subplot()
        draw(axes)
        if labels := axes.get_legend_handles_labels()[1]:
            figure.legend(
                loc="outside upper center", ncols=len(labels) if size_in[0] == WIDE_IN else 3
            )
        unsigned = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", metadata=unsigned)
    svg = text.getvalue()
    return Chart(title, Markup(svg[svg.index("<svg") :]), caption)


def plain_ticks() -> FuncFormatter:
    return FuncFormatter(
        lambda value, _: f"{value:,.12g}" if 1e-4 <= abs(value) < 1e9 else number(value)
    )


def use_log_x(axes: Axes, span: float) -> None:
    """Set a logarithmic x axis with plain numbers. `span` is the highest value over the lowest."""
    axes.set_xscale("log")
    steps = (1,) if span > 300 else (1, 2, 5) if span > 12 else (1, 1.5, 2, 3, 5, 7)
    axes.xaxis.set_major_locator(LogLocator(subs=steps) if span > 3 else MaxNLocator(5))
    axes.xaxis.set_major_formatter(plain_ticks())
    axes.xaxis.set_minor_formatter(NullFormatter())
