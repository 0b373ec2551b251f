"""Load a design and work on it."""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ..catalog.store import Catalog
from ..design import allocation, comparison, project
from ..design.allocation import Allocation
from ..design.analog import Analogy, Product, from_analog, product_of
from ..design.comparison import Comparison, Outcome
from ..design.model import Design
from ..design.predict import Prediction, predict
from ..optimizer import choose as choosing
from ..optimizer import frontier as tracing
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier
from ..optimizer.problem import Effort
from ..plugins.registry import load_registry
from ..report.saved import read_outcome

FilePath = str | PathLike[str]


def load_design(
    path: FilePath, catalog: Catalog, *, plugins: Iterable[object] = (), **settings: Any
) -> Design:
    """Load a BOM, a design file or a folder with one. The catalogue must stay open.

    `settings` override the file: any key of its conditions, goal or limits, or `columns`, `sheet`
    and `bom`. `plugins` are modules or objects with hooks, used beside the installed ones.
    """
    return project.load_design(Path(path), catalog, load_registry(plugins), settings)


def choose(
    design: Design,
    *,
    time_limit_s: float | None = None,
    solver: str = "highs",
    presolve: bool = True,
) -> Choice:
    """Find the best parts for the design's goal. Check `status`: it may be "infeasible"."""
    return choosing.choose(
        design, Effort(solver=solver, presolve=presolve, time_limit_s=time_limit_s)
    )


def frontier(
    design: Design,
    *,
    points: int = 30,
    targets: Sequence[float] = (),
    time_limit_s: float | None = None,
) -> Frontier:
    """Trace the price of reliability, and find the cheapest design for each of `targets`."""
    return tracing.frontier(design, points, targets, Effort(time_limit_s=time_limit_s))


def compare(a: Prediction | Choice | FilePath, b: Prediction | Choice | FilePath) -> Comparison:
    """Set two results side by side. A path names one saved as JSON."""
    return comparison.compare(_outcome(a), _outcome(b))


def _outcome(result: Prediction | Choice | FilePath) -> Outcome:
    if isinstance(result, Prediction | Choice):
        return comparison.outcome_of(result.chosen if isinstance(result, Choice) else result)
    return read_outcome(Path(result))


def allocate(design: Design, *, by: str = "rate") -> Allocation:
    """Share the design's goal among its blocks: "equal", by part "count" or by predicted "rate"."""
    prediction = predict(design)
    return allocation.allocate(
        allocation.design_claims(prediction), design.goal, prediction.hours, by
    )


def analog(new: Design | int, similar: Design | int, observed_mttf_hours: float) -> Analogy:
    """Estimate a mean life from a similar product's. A number stands for a count of parts."""
    products = (
        product_of(predict(each)) if isinstance(each, Design) else Product("", each)
        for each in (new, similar)
    )
    return from_analog(*products, observed_mttf_hours=observed_mttf_hours)
