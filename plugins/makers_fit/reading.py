"""The one way in to makers' figures: read and checked."""

from collections.abc import Mapping

from ..parts import PartType
from .figures import Figures, figures_of
from .rates import check_rate
from .wear import check_life


def checked_figures(
    part: PartType, line: Mapping[str, float | str] | None = None
) -> Figures | None:
    """Return the makers' figures of a type with those of its line, or raise an InputError."""
    figures = figures_of(part, line or {})
    if figures:
        check_rate(figures)
        check_life(figures)
    return figures
