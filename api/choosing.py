"""Choose a design's parts."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..design.file.conditions import Conditions
from ..design.file.goals import Limits
from ..design.file.settings import checked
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
# No line depends on these, so they can change without loading the design again.
_CONDITIONS = ("part_cost", "change_cost", "respin_cost", "cross_check")


def choose(
    design: Design,
    *,
    time_limit_s: float | None = None,
    solver: str = "highs",
    presolve: bool = True,
    model_path: FilePath | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Choice:
    """Find the best parts for the design's goal. Check `status`: it may be "infeasible".

    `model_path` gets the program, as .lp or .mps. `progress` is told of each stage. `settings`
    override the design's limits, its one-off costs and `cross_check`.
    """
    model = None if model_path is None else Path(model_path)
    check_outputs([model] if model else [], design.inputs, (".lp", ".mps"))
    effort = Effort(solver=solver, presolve=presolve, time_limit_s=time_limit_s, progress=progress)
    return choosing.choose(_with(design, settings), effort, model)


def frontier(
    design: Design,
    *,
    points: int = 30,
    targets: float | str | Iterable[float | str] = (),
    time_limit_s: float | None = None,
    solver: str = "highs",
    presolve: bool = True,
    progress: Progress | None = None,
    **settings: Any,
) -> Frontier:
    """Trace the price of reliability, and find the cheapest design for each of `targets`."""
    wanted = [
        parse_number(each, ".") if isinstance(each, str) else each for each in listed(targets)
    ]
    effort = Effort(solver=solver, presolve=presolve, time_limit_s=time_limit_s, progress=progress)
    return tracing.frontier(_with(design, settings), points, wanted, effort)


def _with(design: Design, settings: dict[str, Any]) -> Design:
    given = {key: value for key, value in settings.items() if value is not None}
    costs = checked(Conditions, {key: given.pop(key) for key in given.keys() & set(_CONDITIONS)})
    conditions, limits = (
        old.model_copy(update=new.model_dump(exclude_unset=True))
        for old, new in ((design.conditions, costs), (design.limits, checked(Limits, given)))
    )
    return replace(design, conditions=conditions, limits=limits) if settings else design
