"""The screen of `predict`."""

from ...prediction.indicators import Indicators
from ...prediction.predict import Prediction
from ..answers import prediction_answer
from ..sections.prediction import indicator_sections, violations_section
from .common import show_assumptions, show_lines, show_title
from .sections import show_sections


def show_prediction(prediction: Prediction, more: Indicators, *, everything: bool) -> None:
    show_title(prediction, prediction_answer(prediction))
    show_sections(*indicator_sections(prediction, more))
    title = "Lines, the weakest first (~ marks an assumed stress)"
    show_lines(prediction, title, 12, everything=everything)
    show_sections(violations_section(prediction), style="yellow")
    show_assumptions(prediction, everything=everything)
