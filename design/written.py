"""Read back a BOM that relopt wrote.

Such a BOM is often used with the design file of the old one, which still describes the old parts.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..catalog.store import Catalog
from ..plugins.parts import PartType
from ..plugins.registry import Registry
from .bom.values import BomLine
from .file.layers import Layer
from .file.parts import FIGURE_KEYS
from .matching.grades import is_same_part, regraded
from .matching.match import Match
from .matching.trust import MatchedBy

_ARRANGING = ("arrangement", "units", "spares", "modes")
_INFERRED = [by for by in MatchedBy if by.is_inferred]


@dataclass(frozen=True)
class Written:
    """What a row remembers of the run that wrote it. It is blank for a row that a person wrote."""

    type: str = ""
    was_type: str = ""
    was_inferred: bool = False
    change: str = ""
    # Set where the row's own cells were rewritten for the new part.
    sourcing: str = ""

    @property
    def has_estimated_price(self) -> bool:
        return self.sourcing not in ("", "listed")

    @property
    def described_type(self) -> str:
        """The type of the part that the row's own cells describe, if that part has gone."""
        return "" if self.sourcing else self.was_type

    @classmethod
    def of(cls, row: BomLine) -> "Written":
        cells = row.plain
        inferred = cells.get("matched", "").casefold() in _INFERRED
        type_id, was_type, change, sourcing = (
            cells.get(name, "") for name in ("type", "was_type", "change", "sourcing")
        )
        return cls(type_id, was_type, inferred, change, sourcing if was_type else "")

    def current(self, layers: Sequence[Layer], catalog: Catalog, registry: Registry) -> list[Layer]:
        """Drop from the layers, the row's own first, what describes a part that has gone."""
        own, *outer = layers
        if self.change:
            outer = _without(outer, _ARRANGING)
        if not self.was_type:
            return [own, *outer]
        named = [str(layer.rules["type"]) for layer in outer if "type" in layer.rules]
        if named[-1:] == [self.was_type]:
            outer, named = _without(outer, ["type"]), []
        if self.sourcing:
            outer = _without(outer, (*FIGURE_KEYS, "price", "pins"))
            return [own, *(replace(layer, ratings={}) for layer in outer)]
        current = _without([own, *outer], FIGURE_KEYS)
        before, after = catalog.get(self.was_type), catalog.get([self.type, *named][-1])
        if before and after and is_same_part(registry.family(after.family), before, after):
            return current
        return [replace(layer, ratings={}) for layer in _without(current, ["pins"])]

    def successor(
        self, inferred: Match, part: PartType, catalog: Catalog, registry: Registry
    ) -> Match | None:
        """Return the match of `part`, if it is the one inferred from the row or has replaced it.

        A written BOM names the type that was inferred, which is still only an inference.
        """
        if inferred.part.id == part.id:
            return inferred
        if not self.sourcing and inferred.part.id != self.was_type:
            return None
        old = inferred.part
        number = {"mpn": old.mpn, "manufacturer": old.manufacturer} if self.sourcing else {}
        if is_same_part(registry.family(part.family), catalog.require(old.id), part):
            return replace(inferred, part=replace(regraded(old, part), **number))
        return replace(
            inferred,
            part=replace(part, **number),
            by=MatchedBy.DESCRIPTION if self.sourcing else inferred.by,
            floors={},
            assumptions=(),
            package_guessed=False,
        )


def board_choices(row: BomLine) -> list[tuple[str, str]]:
    """Return the measures and block copies that the row's `board` cell records, by name."""
    choices = (text.rpartition("=") for text in row.plain.get("board", "").split(";") if text)
    return [(name.strip(), state.strip()) for name, _, state in choices]


def _without(layers: Iterable[Layer], keys: Sequence[str]) -> list[Layer]:
    return [
        replace(layer, rules={key: rule for key, rule in layer.rules.items() if key not in keys})
        for layer in layers
    ]
