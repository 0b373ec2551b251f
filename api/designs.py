"""Load a design and work on it."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from ..catalog.store import Catalog
from ..design import allocation, comparison, project
from ..design.allocation import Allocation
from ..design.analog import Analogy, Product, from_analog, product_of
from ..design.comparison import Comparison, Outcome
from ..design.indicators import Indicators
from ..design.indicators import indicators as indicators_of
from ..design.model import Design
from ..design.predict import Prediction, predict
from ..optimizer import choose as choosing
from ..optimizer import frontier as tracing
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier
from ..optimizer.problem import Effort
from ..plugins.registry import load_registry
from ..report.files import inputs_of
from ..report.saved import read_outcome
from ..tables.errors import InputError
from .arguments import FilePath, Time, hours, listed


def load_design(
    path: FilePath, catalog: Catalog, *, plugins: object = (), **settings: Any
) -> Design:
    """Load a BOM, a design file or a folder with one. The catalogue must stay open.

    `settings` override the file: any key of its conditions, goal or limits, or `columns`, `sheet`
    and `bom`. `plugins` are modules or objects with hooks, used beside the installed ones.
    """
    if not isinstance(catalog, Catalog):  # pyright: ignore[reportUnnecessaryIsInstance]
        raise InputError(
            "a design needs an open catalogue", remedy="Use `with open_catalog(path) as catalog:`."
        )
    settings = {
        key: fspath(value) if isinstance(value, PathLike) else value
        for key, value in settings.items()
    }
    return project.load_design(Path(path), catalog, load_registry(listed(plugins)), settings)


def indicators(
    prediction: Prediction,
    *,
    times: Time | Iterable[Time] = (),
    gamma_pct: float = 95.0,
    repair_within_hours: Time = 1.0,
    side_by_side: bool = False,
) -> Indicators:
    """Work out the further indicators. By default P(t) is given around the mission time."""
    return indicators_of(
        prediction,
        times=[hours(time) for time in listed(times)],
        gamma_pct=gamma_pct,
        repair_within_hours=hours(repair_within_hours),
        side_by_side=side_by_side,
    )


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
    targets: float | Iterable[float] = (),
    time_limit_s: float | None = None,
) -> Frontier:
    """Trace the price of reliability, and find the cheapest design for each of `targets`."""
    return tracing.frontier(design, points, listed(targets), Effort(time_limit_s=time_limit_s))


def compare(a: Prediction | Choice | FilePath, b: Prediction | Choice | FilePath) -> Comparison:
    """Set two results side by side. A path names one saved as JSON."""
    return replace(comparison.compare(_outcome(a), _outcome(b)), inputs=(*_inputs(a), *_inputs(b)))


def _inputs(result: Prediction | Choice | FilePath) -> tuple[Path, ...]:
    return inputs_of(result) if isinstance(result, Prediction | Choice) else (Path(result),)


def _outcome(result: Prediction | Choice | FilePath) -> Outcome:
    if isinstance(result, Prediction | Choice):
        return comparison.outcome_of(result.chosen if isinstance(result, Choice) else result)
    return read_outcome(Path(result))


def allocate(design: Design, *, by: str = "rate") -> Allocation:
    """Share the design's goal among its blocks: "equal", by part "count" or by predicted "rate"."""
    prediction = predict(design)
    claims = allocation.design_claims(prediction)
    shared = allocation.allocate(claims, design.goal, prediction.hours, by)
    return replace(shared, inputs=design.inputs)


def analog(new: Design | int, similar: Design | int, observed_mttf_hours: Time) -> Analogy:
    """Estimate a mean life from a similar product's. A number stands for a count of parts."""
    products = (
        product_of(predict(each)) if isinstance(each, Design) else Product("", each)
        for each in (new, similar)
    )
    analogy = from_analog(*products, observed_mttf_hours=hours(observed_mttf_hours))
    designs = [each for each in (new, similar) if isinstance(each, Design)]
    return replace(analogy, inputs=tuple(path for each in designs for path in each.inputs))
