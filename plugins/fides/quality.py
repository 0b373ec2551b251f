"""ΠPM, the factor for how well a part is made, and what a grade does to it."""

from ...tables.errors import InputError
from ..families.inputs import PartInputs
from .physics import pi_pm

_ACTIVE = ("discrete", "led", "ic")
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
    active = model in _ACTIVE
    names = ("qa_maker", "qa_part", "qa_tests") if active else ("qa_maker", "qa_part")
    marks = [given.within(name, 0, 3) for name in names]
    trust = given.within("qa_trust", 1, 4)
    stated = [mark for mark in marks if mark is not None]
    if len(stated) == len(names):
        return pi_pm(marks=sum(stated), trust=trust or _USUAL_TRUST, active=active)
    if stated:
        listed = ", ".join(f"param_{name}" for name in names)
        raise InputError("its quality marks are incomplete", remedy=f"Give all of {listed}.")
    # Only the mark of the part moves: its maker's standing is no merit of the grade.
    graded, plain = (
        pi_pm(marks=mark, trust=trust or _USUAL_TRUST, active=active)
        for mark in (_mark(given.part.grade, model, row), _PLAIN_MARK)
    )
    return _UNASSESSED[active] * graded / plain


def _mark(grade: str, model: str, row: str) -> int:
    if grade == "automotive":
        if model in _ACTIVE or model in _TOP_MODELS or row.startswith("tant"):
            return _TOP_MARK
        return _MIDDLE_MARK if model == "capacitor" else _PLAIN_MARK
    return _MIDDLE_MARK if grade in _MILITARY_GRADES else _PLAIN_MARK
