"""The screen of `predict`."""

from ...prediction.cross_check import cross_check
from ...prediction.indicators import Indicators
from ...prediction.predict import Prediction
from ..answers import prediction_answer
from ..sections.certainty import cross_check_section
from ..sections.prediction import indicator_sections, violations_section
from .common import show_assumptions, show_lines, show_title
from .sections import show_sections


def show_prediction(prediction: Prediction, more: Indicators, *, everything: bool) -> None:
    show_title(prediction, prediction_answer(prediction))
    show_sections(*indicator_sections(prediction, more))
    title = "Lines, the weakest first (~ marks a stress that is not known)"
    show_lines(prediction, title, 12, everything=everything)
    show_sections(violations_section(prediction), style="yellow")
    if prediction.design.conditions.cross_check:
        show_sections(cross_check_section(cross_check(prediction)))
    show_assumptions(prediction, everything=everything)
