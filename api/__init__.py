"""The public Python interface: what the commands do, as functions.

These names, and those of `relopt.plugins`, keep working from release to release. Every other
module is private.
"""

from ..catalog.store import Catalog, open_catalog
from ..design.comparison import Comparison
from ..design.design_file import example_path
from ..design.indicators import Indicators, indicators
from ..design.model import Design
from ..design.predict import Prediction, predict
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier
from ..tables.errors import InputError, ReloptError
from .designs import choose, compare, frontier, load_design, to_dict, write

__all__ = [
    "Catalog",
    "Choice",
    "Comparison",
    "Design",
    "Frontier",
    "Indicators",
    "InputError",
    "Prediction",
    "ReloptError",
    "choose",
    "compare",
    "example_path",
    "frontier",
    "indicators",
    "load_design",
    "open_catalog",
    "predict",
    "to_dict",
    "write",
]
