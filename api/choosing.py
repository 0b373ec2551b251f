"""Choose a design's parts."""

from collections.abc import Callable, Iterable
from pathlib import Path

from ..design.model import Design
from ..optimizer import choose as choosing
from ..optimizer import frontier as tracing
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier
from ..optimizer.problem import Effort
from ..report.files import check_outputs
from ..tables.quantities import parse_number
from .arguments import FilePath, listed

Progress = Callable[[str], None]


def choose(
    design: Design,
    *,
    time_limit_s: float | None = None,
    solver: str = "highs",
    presolve: bool = True,
    model_path: FilePath | None = None,
    progress: Progress | None = None,
) -> Choice:
    """Find the best parts for the design's goal. Check `status`: it may be "infeasible".

    `model_path` gets the program, as .lp or .mps. `progress` is told of each stage.
    """
    model = None if model_path is None else Path(model_path)
    check_outputs([model] if model else [], design.inputs, (".lp", ".mps"))
    effort = Effort(solver=solver, presolve=presolve, time_limit_s=time_limit_s, progress=progress)
    return choosing.choose(design, effort, model)


def frontier(
    design: Design,
    *,
    points: int = 30,
    targets: float | str | Iterable[float | str] = (),
    time_limit_s: float | None = None,
    solver: str = "highs",
    presolve: bool = True,
    progress: Progress | None = None,
) -> Frontier:
    """Trace the price of reliability, and find the cheapest design for each of `targets`."""
    wanted = [
        parse_number(each, ".") if isinstance(each, str) else each for each in listed(targets)
    ]
    effort = Effort(solver=solver, presolve=presolve, time_limit_s=time_limit_s, progress=progress)
    return tracing.frontier(design, points, wanted, effort)
