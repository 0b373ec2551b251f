"""Hold the lives of parts against the mission."""

from dataclasses import replace
from math import inf

from ..plugins.makers_fit.wear import Life
from ..plugins.parts import ROUNDING
from .derating import Violation

LIFE = "life_hours"


def ends_within(life: Life, hours: float) -> bool:
    return life.hours * ROUNDING < hours


def life_text(life: Life) -> str:
    """Give two digits, rounded down so that a life too short never reads as long enough."""
    step = 10 ** max(0, len(f"{life.hours:.0f}") - 2)
    return f"{life.hours * ROUNDING // step * step:,.0f} h"


def judged(life: Life, hours: float, *, is_inferred: bool) -> Life:
    """Settle whether a life is a guess. `is_inferred`: its type was read from a row's words."""
    if is_inferred:
        return replace(life, is_guess=True)
    # No guess matters to a life that is too short even at its best.
    return replace(life, is_guess=False) if life.at_best_hours * ROUNDING < hours else life


def life_violations(life: Life | None, hours: float) -> tuple[Violation, ...]:
    """A known life must outlast the mission. A guessed one only warns."""
    if life is None or life.is_guess or not ends_within(life, hours):
        return ()
    return (_too_short(life, hours),)


def replacement_violation(
    built: Life | None, candidate: Life | None, *, is_alike: bool, hours: float
) -> Violation | None:
    """Refuse a replacement that would get round the rule on lives by guessing, or saying nothing.

    A part of another technology that states no life is taken not to wear out.
    """
    if candidate and candidate.is_guess and ends_within(candidate, hours):
        is_no_worse = built and built.is_guess and built.hours <= candidate.hours * ROUNDING
        return None if is_no_worse else _too_short(candidate, hours)
    is_unknown = candidate.is_guess and candidate.at_best_hours == inf if candidate else is_alike
    if is_unknown and built and not built.is_guess:
        message = "its life is not known, and that of the part as built is"
        return Violation(LIFE, hours, 0.0, None, False, message)
    return None


def _too_short(life: Life, hours: float) -> Violation:
    message = f"it wears out after {life_text(life)}, inside the mission of {hours:,.0f} h"
    return Violation(LIFE, hours, life.hours, None, False, message)
