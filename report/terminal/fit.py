"""A life-data study on the screen."""

from ...lifedata.saving import Saved
from ...lifedata.study import Study
from ..sections.fit import life_table_section, saved_section, study_sections, study_title
from .console import say
from .sections import show_sections

_MOST_ROWS = 12


def show_study(study: Study, saved: Saved | None, *, life_table: bool) -> None:
    say(study_title(study))
    say(study.analysis.verdict, style="bold")
    show_sections(*study_sections(study))
    intervals = len(study.analysis.bins)
    if life_table or 1 < intervals <= _MOST_ROWS:
        show_sections(life_table_section(study))
    elif intervals > _MOST_ROWS:
        say()
        say(f"--life-table lists P(t), f(t) and λ(t) over {intervals} intervals.")
    if saved:
        show_sections(saved_section(saved))
