"""What a change to the catalogue did."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..storage.edits import Edit, summarise

if TYPE_CHECKING:
    from ..files.price_lists.quotes import Unplaced


@dataclass(frozen=True)
class Outcome:
    """What a command changed, or in a dry run would change. `listings` tells of those in words."""

    edits: Sequence[Edit]
    warnings: Sequence[str] = ()
    unplaced: Sequence["Unplaced"] = ()
    listings: str = ""

    @property
    def summary(self) -> str:
        return ", ".join(filter(None, (summarise(self.edits), self.listings)))
