"""Hand a result over as the commands do."""

from pathlib import Path
from typing import Any

from ..design.allocation import Allocation
from ..design.analog import Analogy
from ..design.lifedata.study import Study
from ..report import files
from ..report.allocation import allocation_document, analogy_document
from ..report.documents import finite
from ..report.files import Result
from ..report.fit import ENDINGS, fit_document, fit_file
from ..tables.writing import atomic_write
from .designs import FilePath


def to_dict(result: Result | Study | Allocation | Analogy) -> dict[str, Any]:
    """Return what `--format json` prints."""
    match result:
        case Study():
            return finite(fit_document(result))
        case Allocation():
            return finite(allocation_document(result))
        case Analogy():
            return finite(analogy_document(result))
    return finite(files.document_of(result))


def write(result: Result | Study, path: FilePath) -> None:
    """Write what `-o` writes, in the format of the path's ending, and never over an input."""
    path = Path(path)
    if isinstance(result, Study):
        files.check_outputs([path], [Path(result.file)], ENDINGS)
        atomic_write(path, fit_file(result, None, path.suffix.casefold()))
        return
    design = files.design_of(result)
    files.check_outputs([path], design.inputs if design else ())
    files.write_files(result, [path])
