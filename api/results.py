"""Hand a result over as the commands do."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier, frontier
from ..optimizer.problem import Effort
from ..prediction import assumptions
from ..prediction.indicators import Indicators
from ..prediction.predict import Prediction
from ..report import files
from ..report.documents.common import finite
from ..report.files import DesignResult, Extras, Result
from ..report.sections.frontier import front_warnings
from ..tables.errors import InputError, Place, ReloptError
from ..tables.notices import folded
from ..tables.writing import write_all
from .arguments import FilePath, listed

if TYPE_CHECKING:
    from ..lifedata.saving import Saved

_BACKDROP_LIMIT_S = 60.0


def to_dict(result: Result) -> dict[str, Any]:
    """Return what `--format json` prints."""
    return finite(files.document_of(_checked(result), Extras()))


def warnings_of(result: Result, *, fold: bool = False) -> list[str]:
    """Return what may make a result's figures wrong or incomplete.

    With `fold`, many warnings of one kind become one line with a count.
    """
    warnings = _warnings(result)
    return folded(warnings) if fold else list(dict.fromkeys(warnings))


def _warnings(result: Result) -> list[str]:
    match _checked(result):
        case Prediction() as prediction:
            return assumptions.warnings_of(prediction)
        case Choice() as choice:
            return [*warnings_of(choice.chosen), *choice.warnings]
        case Frontier() as front:
            return [*warnings_of(front.as_built), *front.warnings, *front_warnings(front)]
        case Indicators():
            return []
        case other:
            return list(other.warnings if isinstance(other, DesignResult) else other.notes)


def write(
    result: Result,
    path: FilePath | Iterable[FilePath],
    *,
    order: bool = False,
    indicators: Indicators | None = None,
    saved: "Saved | None" = None,
    life_table: bool = False,
    time_limit_s: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> None:
    """Write what `-o` writes, in the format of each path's ending, and never over an input.

    With `order`, the CSV of a prediction or a choice is its order list. `time_limit_s` and
    `progress` are for the frontier that their reports show.
    """
    result, paths = _checked(result), [Path(each) for each in listed(path)]
    endings = [each.suffix.casefold() for each in paths]
    if isinstance(result, Choice) and result.status == "infeasible":
        for each in (each for each in paths if each.suffix.casefold() in (".csv", ".xlsx")):
            raise InputError("no BOM meets the goal", Place(str(each)), "Write .html or .json.")
    if order and not isinstance(result, Prediction | Choice):
        raise InputError("only a Prediction or a Choice has an order list")
    files.check_outputs(paths, files.inputs_of(result), files.endings_of(result))
    effort = Effort(time_limit_s=time_limit_s or _BACKDROP_LIMIT_S, progress=progress)
    front = _backdrop(result, effort) if {".html", ".xlsx"} & set(endings) else None
    extras = Extras(order=order, life_table=life_table, more=indicators, saved=saved, front=front)
    if progress:
        progress("writing the files")
    write_all({each: files.file_content(result, each.suffix.casefold(), extras) for each in paths})


def _backdrop(result: Result, effort: Effort) -> Frontier | None:
    """Trace the frontier that a report sets its result against, without holding the report up."""
    if not isinstance(result, Prediction | Choice):
        return result if isinstance(result, Frontier) else None
    try:
        if isinstance(result, Choice):
            return frontier(result.as_built.design, effort=effort, problems=result.problems)
        return frontier(result.design, effort=effort)
    except ReloptError:
        return None  # The report says that it has none; `relopt frontier` gives the reason.


def _checked(result: Result) -> Result:
    if isinstance(result, DesignResult):
        return result
    from ..lifedata.study import Study

    if not isinstance(result, Study):  # pyright: ignore[reportUnnecessaryIsInstance]
        kinds = ", ".join(kind.__name__ for kind in get_args(DesignResult | Study))
        raise InputError(f"a {type(result).__name__} has no document", remedy=f"Give: {kinds}.")
    return result
