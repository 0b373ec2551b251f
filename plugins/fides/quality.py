"""ΠPM, the factor for how well a part is made, and what a grade does to it."""

from functools import lru_cache

from ...tables.errors import InputError
from ..families.inputs import PartInputs
from .physics import pi_pm

_ACTIVE = ("discrete", "led", "ic")
_MARKS = frozenset(("qa_maker", "qa_part", "qa_tests", "qa_trust"))
_UNASSESSED = {True: 1.7, False: 1.6}
# The maker is recognised, and nobody has examined its process.
_USUAL_TRUST = 3
# The mark of a part that has only its maker's own qualification.
_PLAIN_MARK = 1
_MIDDLE_MARK, _TOP_MARK = 2, 3
_MILITARY_GRADES = ("screened", "established")
# The rows to which the source gives the top mark for AEC-Q, beside the active ones.
_TOP_MODELS = ("resistor", "film", "magnetic", "quartz")


def making_factor(given: PartInputs, model: str, row: str) -> float:
    """Return ΠPM from the type's own marks, or else the default, moved by its grade."""
    if _MARKS.isdisjoint(given.part.parameters):
        return _unassessed(given.part.grade, model, row, _USUAL_TRUST)
    active = model in _ACTIVE
    names = ("qa_maker", "qa_part", "qa_tests") if active else ("qa_maker", "qa_part")
    stated = [mark for name in names if (mark := given.within(name, 0, 3)) is not None]
    trust = given.within("qa_trust", 1, 4) or _USUAL_TRUST
    if not stated:
        return _unassessed(given.part.grade, model, row, trust)
    if len(stated) < len(names):
        listed = ", ".join(f"param_{name}" for name in names)
        raise InputError("its quality marks are incomplete", remedy=f"Give all of {listed}.")
    return pi_pm(marks=sum(stated), trust=trust, active=active)


@lru_cache(maxsize=1024)
def _unassessed(grade: str, model: str, row: str, trust: float) -> float:
    """Only the mark of the part moves: its maker's standing is no merit of the grade."""
    active = model in _ACTIVE
    graded = pi_pm(marks=_mark(grade, model, row), trust=trust, active=active)
    return _UNASSESSED[active] * graded / pi_pm(marks=_PLAIN_MARK, trust=trust, active=active)


def _mark(grade: str, model: str, row: str) -> int:
    if grade == "automotive":
        if model in _ACTIVE or model in _TOP_MODELS or row.startswith("tant"):
            return _TOP_MARK
        return _MIDDLE_MARK if model == "capacitor" else _PLAIN_MARK
    return _MIDDLE_MARK if grade in _MILITARY_GRADES else _PLAIN_MARK
