"""The figures that a resistor's or capacitor's number states."""

from ..numbers.reading import read_number
from ..reading import PartSpec


def decode(number: str) -> PartSpec | None:
    """Return what the part number states, or None if it is of no known series."""
    found = read_number(number)
    return found.spec if found else None
