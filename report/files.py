"""Any result in any format, and the checks on where it may be written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier
from ..prediction.allocation import Allocation
from ..prediction.analog import Analogy
from ..prediction.comparison import Comparison
from ..prediction.indicators import Indicators, indicators
from ..prediction.predict import Prediction
from ..prediction.stress import StressReport
from ..tables.errors import InputError, Place, suggest
from ..tables.writing import check_writable, csv_text
from . import allocation, sheets
from .documents.choice import choice_document, frontier_document
from .documents.common import Document, json_text
from .documents.comparison import comparison_document
from .documents.prediction import indicators_document, prediction_document
from .new_bom import new_bom
from .stress import stress_csv, stress_document

# Life data need SciPy, which is slow to load, so a study is the case that is left over.
if TYPE_CHECKING:
    from ..lifedata.saving import Saved
    from ..lifedata.study import Study

DesignResult = (
    Prediction | Choice | Frontier | Comparison | Allocation | Analogy | Indicators | StressReport
)
Result: TypeAlias = "DesignResult | Study"
ENDINGS = (".html", ".xlsx", ".csv", ".json")
STUDY_ENDINGS = (".html", ".csv", ".json")
_FEWER_ENDINGS = {
    Allocation: (".csv", ".json"),
    Analogy: (".csv", ".json"),
    StressReport: (".csv", ".json"),
    Indicators: (".json",),
}
# It tells Excel that a CSV file is UTF-8.
CSV_MARK = "\ufeff"


@dataclass(frozen=True)
class Extras:
    """What is shown with a result.

    order: the order list is wanted. everything: nothing is folded away.
    front: the frontier that a report sets the result against.
    """

    order: bool = False
    everything: bool = False
    life_table: bool = False
    more: Indicators | None = None
    saved: "Saved | None" = None
    front: Frontier | None = None


def endings_of(result: Result) -> Sequence[str]:
    return _FEWER_ENDINGS.get(
        type(result), ENDINGS if isinstance(result, DesignResult) else STUDY_ENDINGS
    )


def check_outputs(
    paths: Iterable[Path], inputs: Iterable[Path], endings: Sequence[str] = ENDINGS
) -> None:
    """Refuse, before any work is done, what could not be written or would destroy an input."""
    existing = [path for path in inputs if path.exists()]
    for path in paths:
        check_writable(path)
        place = Place(str(path))
        if path.exists() and any(path.samefile(other) for other in existing):
            raise InputError(
                "this is an input, and is never written over", place, "Choose another name."
            )
        if path.suffix.casefold() not in endings:
            raise InputError(
                f"cannot write the format '{path.suffix}'", place, suggest(path.suffix, endings)
            )


def inputs_of(result: Result) -> tuple[Path, ...]:
    """Return the files that a result was made from."""
    match result:
        case Prediction():
            return result.design.inputs
        case Choice() | Frontier():
            return result.as_built.design.inputs
        case Indicators():
            return ()
        case Comparison() | Allocation() | Analogy() | StressReport():
            return result.inputs
        case _:
            return (Path(result.file),) if result.file else ()


def document_of(result: Result, extras: Extras) -> Document:
    match result:
        case Prediction():
            return prediction_document(result, extras.more or indicators(result))
        case Choice():
            return choice_document(result)
        case Frontier():
            return frontier_document(result)
        case Comparison():
            return comparison_document(result)
        case Allocation():
            return allocation.allocation_document(result)
        case Analogy():
            return allocation.analogy_document(result)
        case StressReport():
            return stress_document(result)
        case Indicators():
            return indicators_document(result)
        case _:
            from .fit import fit_document

            return fit_document(result, extras.saved)


def csv_of(result: Result, extras: Extras) -> str:
    match result:
        case Prediction() if extras.order:
            return _sheet_csv(sheets.order_sheet(result.order))
        case Prediction():
            return _sheet_csv(sheets.parts_sheet(result))
        case Choice():
            return csv_of(result.chosen, extras)
        case Frontier():
            sheet = sheets.targets_sheet if result.targets else sheets.frontier_sheet
            return _sheet_csv(sheet(result))
        case Comparison():
            return _sheet_csv(sheets.comparison_sheet(result))
        case Allocation():
            return allocation.allocation_csv(result)
        case Analogy():
            return allocation.analogy_csv(result)
        case StressReport():
            return stress_csv(result)
        case _:
            from .fit import fit_csv

            assert not isinstance(result, Indicators)
            return fit_csv(result, life_table=extras.life_table)


def file_content(result: Result, ending: str, extras: Extras) -> str | bytes:
    """A choice's CSV file is the new BOM, unless the order list is wanted."""
    if ending == ".json":
        return json_text(document_of(result, extras))
    if ending == ".csv":
        if isinstance(result, Choice) and not extras.order:
            return CSV_MARK + _sheet_csv(new_bom(result))
        return CSV_MARK + csv_of(result, extras)
    if ending == ".html":
        return _page(result, extras)
    from .workbook import workbook

    assert isinstance(result, Prediction | Choice | Frontier | Comparison)
    return workbook(result, extras.front)


def _page(result: Result, extras: Extras) -> str:
    from .html import pages

    match result:
        case Prediction():
            return pages.prediction_page(result, extras.more or indicators(result), extras.front)
        case Choice():
            return pages.choice_page(result, extras.front)
        case Frontier():
            return pages.frontier_page(result)
        case Comparison():
            return pages.comparison_page(result)
        case _:
            from .html.fit_page import fit_page

            assert not isinstance(result, DesignResult)
            return fit_page(result, extras.saved)


def _sheet_csv(sheet: sheets.Sheet) -> str:
    """Write 3.98 where arithmetic has left 3.9800000000000004."""
    header, rows = sheet
    tidy = [[float(f"{x:.15g}") if isinstance(x, float) else x for x in row] for row in rows]
    return csv_text(header, tidy)
