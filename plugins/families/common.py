"""Rules that several families have in common."""

from collections.abc import Callable
from math import inf

from ...tables.errors import InputError
from ..parts import PartType
from ..rules import Use

COURSE = "λ-method course tables"

# The method gives b = 3 to 5 for capacitors and 1 to 2 for the rest. The low end of each range
# gives derating the least credit.
CAPACITOR_EXPONENT, USUAL_EXPONENT = 3.0, 1.0

_FINEST_CHIPS = ("01005", "0201")


def ratio_of(stress: str) -> Callable[[Use], float | None]:
    """Return the load rule Kн = stress / rating."""
    return lambda use: use.ratio(stress)


def parameter(part: PartType, name: str) -> float | None:
    """Return the number in the type's column `param_<name>`, or None if it is blank."""
    text = part.parameters.get(name)
    if not text:
        return None
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        number = inf
    if not 0 <= number < inf:
        raise InputError(
            f"param_{name} of type {part.id} is '{text}', not a number from 0 up",
            remedy=f"Correct it with: relopt catalog set {part.id} param_{name}=NUMBER",
        )
    return number


def other_technology(built: PartType, candidate: PartType) -> str | None:
    """The veto of a family whose technologies do different jobs."""
    if built.technology and candidate.technology not in ("", built.technology):
        return f"{candidate.technology} does not do the job of {built.technology}"
    return None


def finer_process(built: PartType, candidate: PartType) -> str | None:
    """The veto on bringing the smallest chips to a board that may not be assembled for them."""
    if built.package not in ("", *_FINEST_CHIPS) and candidate.package in _FINEST_CHIPS:
        return f"{candidate.package} needs a finer assembly process than {built.package}"
    return None


def needs(use: Use, factor: str, what: str) -> InputError:
    return InputError(
        f"factor {factor} of type {use.part.id} needs {what}",
        remedy="Give it, or take the factor out of the type's `factors`.",
    )
