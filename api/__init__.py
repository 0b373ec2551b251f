"""The public Python interface: what the commands do, as functions.

These names, and those of `relopt.plugins`, keep working from release to release. Every other
module is private.
"""

from ..catalog.checks import Finding
from ..catalog.store import Catalog
from ..design.allocation import Allocation
from ..design.analog import Analogy
from ..design.comparison import Comparison
from ..design.design_file import example_path
from ..design.indicators import Indicators
from ..design.lifedata.saving import Saved
from ..design.lifedata.study import Study
from ..design.model import Design
from ..design.predict import Prediction, predict
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier
from ..tables.errors import InputError, ReloptError
from .catalogs import (
    CatalogChange,
    check_catalog,
    create_catalog,
    export_catalog,
    import_files,
    open_catalog,
    set_fields,
    undo,
)
from .designs import allocate, analog, choose, compare, frontier, indicators, load_design
from .life_data import fit, save_fit
from .results import to_dict, write

__all__ = [
    "Allocation",
    "Analogy",
    "Catalog",
    "CatalogChange",
    "Choice",
    "Comparison",
    "Design",
    "Finding",
    "Frontier",
    "Indicators",
    "InputError",
    "Prediction",
    "ReloptError",
    "Saved",
    "Study",
    "allocate",
    "analog",
    "check_catalog",
    "choose",
    "compare",
    "create_catalog",
    "example_path",
    "export_catalog",
    "fit",
    "frontier",
    "import_files",
    "indicators",
    "load_design",
    "open_catalog",
    "predict",
    "save_fit",
    "set_fields",
    "to_dict",
    "undo",
    "write",
]
