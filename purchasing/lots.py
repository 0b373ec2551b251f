"""Equal parts, bought together."""

from dataclasses import dataclass
from enum import StrEnum

from ..plugins.parts import PartType
from .market import Refusal
from .tariff import Tariff


class Sourcing(StrEnum):
    """How a part can be had."""

    # A seller offers this number.
    LISTED = "listed"
    # The number follows the maker's ordering code, but no offer for it is known.
    SERIES = "series"
    SPECIAL = "special"
    UNKNOWN = "unknown"


@dataclass(frozen=True, eq=False)
class Lot:
    """Equal parts, whatever lines they stand on. No tiers means no price.

    identity: what tells the part from others of its type and value.
    refusal: the limit that rules out every offer, if one does.
    """

    part: PartType
    value: float | None
    identity: str
    tariff: Tariff
    sourcing: Sourcing
    refusal: Refusal | None = None
