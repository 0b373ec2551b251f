"""Hand a result over as the commands do."""

from pathlib import Path
from typing import Any, get_args

from ..design.allocation import Allocation
from ..design.analog import Analogy
from ..design.indicators import Indicators
from ..design.lifedata.study import Study
from ..design.order import Order
from ..design.predict import Prediction
from ..optimizer.choose import Choice
from ..report import files
from ..report.allocation import allocation_csv, allocation_document, analogy_csv, analogy_document
from ..report.documents import finite, indicators_document, json_text
from ..report.files import Result
from ..report.fit import ENDINGS, fit_document, fit_file
from ..tables.errors import InputError, Place
from ..tables.writing import atomic_write
from .arguments import FilePath

AnyResult = Result | Study | Allocation | Analogy | Indicators


def to_dict(result: AnyResult) -> dict[str, Any]:
    """Return what `--format json` prints."""
    match _checked(result):
        case Study() as study:
            return finite(fit_document(study))
        case Allocation() as allocation:
            return finite(allocation_document(allocation))
        case Analogy() as analogy:
            return finite(analogy_document(analogy))
        case Indicators() as more:
            return finite(indicators_document(more))
        case other:
            return finite(files.document_of(other))


def write(result: AnyResult, path: FilePath, *, order: bool = False) -> None:
    """Write what `-o` writes, in the format of the path's ending, and never over an input.

    With `order`, the CSV of a prediction or a choice is its order list.
    """
    result, path = _checked(result), Path(path)
    ending = path.suffix.casefold()
    if isinstance(result, Choice) and result.status == "infeasible" and ending in (".csv", ".xlsx"):
        raise InputError("no BOM meets the goal", Place(str(path)), "Write .html or .json.")
    wanted = _order_of(result) if order else None
    match result:
        case Study():
            files.check_outputs([path], [Path(result.file)], ENDINGS)
            atomic_write(path, fit_file(result, None, ending))
        case Indicators():
            files.check_outputs([path], (), (".json",))
            atomic_write(path, json_text(to_dict(result)))
        case Allocation() | Analogy():
            files.check_outputs([path], result.inputs, (".csv", ".json"))
            atomic_write(path, json_text(to_dict(result)) if ending == ".json" else _csv(result))
        case _:
            files.check_outputs([path], files.inputs_of(result))
            files.write_files(result, [path], order=wanted)


def _checked(result: AnyResult) -> AnyResult:
    if not isinstance(result, AnyResult):  # pyright: ignore[reportUnnecessaryIsInstance]
        kinds = ", ".join(kind.__name__ for kind in get_args(AnyResult))
        raise InputError(f"a {type(result).__name__} has no document", remedy=f"Give: {kinds}.")
    return result


def _order_of(result: AnyResult) -> Order:
    if not isinstance(result, Prediction | Choice):
        raise InputError("only a Prediction or a Choice has an order list")
    return (result.chosen if isinstance(result, Choice) else result).order


def _csv(result: Allocation | Analogy) -> str:
    text = allocation_csv(result) if isinstance(result, Allocation) else analogy_csv(result)
    return files.CSV_MARK + text
