"""Print any result."""

from ...optimizer.choose import Choice
from ...optimizer.frontier import Frontier
from ...prediction.allocation import Allocation
from ...prediction.analog import Analogy
from ...prediction.comparison import Comparison
from ...prediction.indicators import indicators
from ...prediction.predict import Prediction
from ...prediction.stress import StressReport
from ..documents.common import json_text
from ..files import DesignResult, Extras, Result, csv_of, document_of
from ..sections.order import order_sections
from .allocation import show_allocation, show_analogy
from .choice import show_choice
from .comparison import show_comparison
from .console import emit, warn
from .formats import Format
from .frontier import show_frontier
from .prediction import show_prediction
from .sections import show_sections
from .stress import show_stress


def show_result(result: Result, output_format: Format, extras: Extras) -> None:
    if output_format is Format.TABLE:
        _show_screen(result, extras)
        return
    if not isinstance(result, DesignResult) and result.sample and not result.analysis.best:
        warn(result.analysis.verdict)
    is_json = output_format is Format.JSON
    emit(json_text(document_of(result, extras)) if is_json else csv_of(result, extras))


def _show_screen(result: Result, extras: Extras) -> None:
    everything = extras.everything
    match result:
        case Prediction():
            show_prediction(result, extras.more or indicators(result), everything=everything)
        case Choice():
            show_choice(result, everything=everything)
        case Frontier():
            show_frontier(result, everything=everything)
        case Comparison():
            show_comparison(result, everything=everything)
        case Allocation():
            show_allocation(result)
        case Analogy():
            show_analogy(result)
        case StressReport():
            show_stress(result, everything=everything)
        case _:
            from .fit import show_study

            assert not isinstance(result, DesignResult)
            show_study(result, extras.saved, life_table=extras.life_table)
    if extras.order and isinstance(result, Prediction | Choice):
        build = result.chosen if isinstance(result, Choice) else result
        show_sections(*order_sections(build.order))
