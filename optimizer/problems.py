"""The problems of one design, from the narrowest to the widest, each built when first needed."""

from collections.abc import Iterator

from ..design.model import Design
from ..prediction.predict import Predictor
from .options.buyers import check_buyers_names
from .tabulate import Tabulation


class Problems:
    """Each problem is for a goal that those before it cannot meet."""

    def __init__(self, design: Design) -> None:
        check_buyers_names(design)
        self.predictor = Predictor(design)
        self.as_built = self.predictor.predict()
        self._tables: dict[tuple[bool, bool], Tabulation] = {}

    def __iter__(self) -> Iterator[Tabulation]:
        wanted = self.predictor.design.limits.special_order
        yield (table := self._table(special=wanted == "always", keep_unbought=False))
        if keep := table.replaces_unbought:
            # A design with an incomplete cost, or a second supplier, is still better than none.
            yield (table := self._table(special=table.special, keep_unbought=True))
        if table.skips_special and wanted == "if-needed":
            yield self._table(special=True, keep_unbought=keep)

    def _table(self, *, special: bool, keep_unbought: bool) -> Tabulation:
        key = (special, keep_unbought)
        if key not in self._tables:
            self._tables[key] = Tabulation(
                self.predictor, special=special, keep_unbought=keep_unbought
            )
        return self._tables[key]
