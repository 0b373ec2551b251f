"""How a line was matched to its type, and how far that may be trusted."""

from enum import StrEnum


class MatchedBy(StrEnum):
    TYPE = "type"
    MPN = "mpn"
    DESCRIPTION = "description"
    # No type describes the part, so one of its class lends its figures.
    CLASS = "class"
    # The row gives only a group, and a type of that group stands in until one is chosen.
    OPEN = "open"

    @property
    def is_inferred(self) -> bool:
        """Tell whether the type is relopt's reading of the text, and not the designer's word."""
        return self in (MatchedBy.DESCRIPTION, MatchedBy.CLASS)

    @property
    def describes_part(self) -> bool:
        """Tell whether the type says enough of the part for another to be put in its place."""
        return self is not MatchedBy.CLASS
