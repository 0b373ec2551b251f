"""Write a result to files, in the format that each one's ending names."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ..design.comparison import Comparison
from ..design.indicators import Indicators, indicators
from ..design.model import Design
from ..design.order import Order
from ..design.predict import Prediction
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier, frontier
from ..optimizer.problem import Effort
from ..tables.errors import InputError, Place, ReloptError, suggest
from ..tables.writing import atomic_write, csv_text
from . import documents, sheets
from .new_bom import new_bom

Result = Prediction | Choice | Frontier | Comparison
ENDINGS = (".html", ".xlsx", ".csv", ".json")
# It tells Excel that a CSV file is UTF-8.
CSV_MARK = "\ufeff"
_BACKDROP_LIMIT_S = 60.0


def check_outputs(
    paths: Iterable[Path], inputs: Iterable[Path], endings: Sequence[str] = ENDINGS
) -> None:
    """Refuse, before any work is done, what could not be written or would destroy an input."""
    existing = [path for path in inputs if path.exists()]
    for path in paths:
        place = Place(str(path))
        if path.exists() and any(path.samefile(other) for other in existing):
            raise InputError(
                "this is an input, and is never written over", place, "Choose another name."
            )
        if path.suffix.casefold() not in endings:
            raise InputError(
                f"cannot write the format '{path.suffix}'", place, suggest(path.suffix, endings)
            )
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(
                "this is a folder, or its folder does not exist",
                place,
                "Name a file in a folder that does.",
            )


def design_of(result: Result) -> Design | None:
    if isinstance(result, Comparison):
        return None
    return (result if isinstance(result, Prediction) else result.as_built).design


def inputs_of(result: Result) -> tuple[Path, ...]:
    """Return the files that a result was made from."""
    if isinstance(result, Comparison):
        return result.inputs
    design = design_of(result)
    return design.inputs if design else ()


def document_of(result: Result, more: Indicators | None = None) -> documents.Document:
    match result:
        case Prediction():
            return documents.prediction_document(result, more or indicators(result))
        case Choice():
            return documents.choice_document(result)
        case Frontier():
            return documents.frontier_document(result)
        case Comparison():
            return documents.comparison_document(result)


def sheet_of(result: Result) -> sheets.Sheet:
    match result:
        case Prediction():
            return sheets.parts_sheet(result)
        case Choice():
            return sheets.parts_sheet(result.chosen)
        case Frontier():
            return sheets.targets_sheet(result) if result.targets else sheets.frontier_sheet(result)
        case Comparison():
            return sheets.comparison_sheet(result)


def write_files(
    result: Result,
    paths: Sequence[Path],
    *,
    more: Indicators | None = None,
    effort: Effort | None = None,
    order: Order | None = None,
) -> None:
    """Write every file or, if one cannot be made, none.

    A CSV file holds `order` if that is given. Otherwise that of a choice is the new BOM.
    """
    endings = [path.suffix.casefold() for path in paths]
    front = result if isinstance(result, Frontier) else None
    if not front and {".html", ".xlsx"} & set(endings) and (design := design_of(result)):
        front = _backdrop(design, effort or Effort())
    contents = [_content(result, ending, more, front, order) for ending in endings]
    for path, content in zip(paths, contents, strict=True):
        atomic_write(path, content)


def _backdrop(design: Design, effort: Effort) -> Frontier | None:
    """Trace the frontier that a report sets its result against, without holding the report up."""
    try:
        return frontier(
            design, effort=replace(effort, time_limit_s=effort.time_limit_s or _BACKDROP_LIMIT_S)
        )
    except ReloptError:
        return None  # The report says that it has none; `relopt frontier` gives the reason.


def _content(
    result: Result,
    ending: str,
    more: Indicators | None,
    front: Frontier | None,
    order: Order | None,
) -> str | bytes:
    if ending == ".json":
        return documents.json_text(document_of(result, more))
    if ending == ".csv":
        if order:
            table = sheets.order_sheet(order)
        else:
            table = new_bom(result) if isinstance(result, Choice) else sheet_of(result)
        return CSV_MARK + csv_text(*table)
    if ending == ".html":
        return _page(result, more, front)
    from .workbook import workbook

    return workbook(result, front)


def _page(result: Result, more: Indicators | None, front: Frontier | None) -> str:
    from .html import pages

    match result:
        case Prediction():
            return pages.prediction_page(result, more or indicators(result), front)
        case Choice():
            return pages.choice_page(result, front)
        case Frontier():
            return pages.frontier_page(result)
        case Comparison():
            return pages.comparison_page(result)
