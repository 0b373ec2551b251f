"""Whether a column with an unknown title can be passed over without changing the result."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..tables.names import column_key
from .states import FLAGS, State, clear_state
from .units import known_unit

_NOTE = re.compile(r"note( \d+)?")
_LABEL = re.compile(
    r"((.+ )?(id|serial|sn|name|date|notes?|comments?|remarks?|description)"
    r"|(unit|item|sample|specimen|device|part|lot|batch|board|row|index|model|site|location"
    r"|customer|operator|s n|ref|примечание|примітка))( (no|nr|number))?( \d+)?"
)
_NUMBERING = ("", "no", "nr", "номер")
_CAUSE = re.compile(r"(failure )?(mode|cause|mechanism)")
_CONDITION = re.compile(r"\b(temp|temperature|voltage|load|stress|humidity|environment)\b")
_NO_CAUSE = ("", "-", "–", "—", "none", "n/a", "na")
_OR_NOTE = "If it does not matter, name it 'note'."


class Doubt(NamedTuple):
    problem: str
    remedy: str


def is_label(title: str, cells: Sequence[str]) -> bool:
    """Tell a column that the user calls a note, or whose F, S and C only name lots or units."""
    named = bool(_LABEL.fullmatch(_words(title))) and set(cells) != {"f", "s"}
    return _is_note(title) or (named and all(len(cell) < 2 for cell in cells))


def _is_note(title: str) -> bool:
    return bool(_NOTE.fullmatch(_words(title)))


def _words(title: str) -> str:
    return column_key(title).replace("_", " ")


def doubt_about(
    title: str, cells: Sequence[str], *, has_state: bool, has_count: bool
) -> Doubt | None:
    """Say how the column could change the result. `cells` are casefolded, and not all blank.

    `has_state` and `has_count` tell whether other columns settle which units failed, and how many
    units each row stands for.
    """
    name, filled = _words(title), [cell for cell in cells if cell]
    distinct = set(filled)
    all_differ = len(distinct) == len(cells) > 2
    if _is_note(title):
        return None
    # A column of S alone is survivors, not seconds.
    if all(map(known_unit, distinct)) and distinct != {"s"}:
        return Doubt(
            "may give the unit of the times",
            "Remove it, and write the unit in the title, as 'time (h)', or in the cells, as 30 d.",
        )
    if _CONDITION.search(name):
        if len(distinct) == 1:
            return None
        return Doubt(
            "shows units under different conditions",
            "Fit each condition from a file of its own. To pool them, name the column 'note'.",
        )
    state = Doubt(
        "may say which units failed",
        f"If so, name it 'state' and write failed or survived in it. {_OR_NOTE}",
    )
    if _LABEL.fullmatch(name):
        return state if not has_state and _tells_survival(distinct) else None
    if name in _NUMBERING and list(cells) == [str(n + 1) for n in range(len(cells))]:
        return None
    if not has_state and distinct <= FLAGS.keys():
        return Doubt(
            "may say which units failed, but not which way round",
            "Name it 'failed' if 1 or yes is a failure, 'censored' if it is a survivor, "
            f"or 'count'. {_OR_NOTE}",
        )
    if not has_count and all(re.fullmatch(r"\d+([ ,.]\d{3})*([.,]0+)?", c) for c in distinct):
        return Doubt(
            "may count units",
            f"If so, name it 'count', 'failures', 'survivors' or 'removed'. {_OR_NOTE}",
        )
    if has_state:
        return None
    if _CAUSE.fullmatch(name):
        return state if _tells_survival(distinct) or set(cells) & set(_NO_CAUSE) else None
    names_state = any(map(clear_state, distinct)) or _tells_survival(distinct)
    return state if not all_differ or names_state else None


def _tells_survival(cells: set[str]) -> bool:
    """Look for a survivor's word in free text. A lone letter there is more likely a lot's name."""
    words = {word for cell in cells for word in re.findall(r"\w{2,}", cell)}
    return State.SURVIVED in map(clear_state, words)
