"""Place the rows of price lists: as offers of the types they name, or of new maker's parts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ....plugins.registry import Registry
from ....tables.errors import InputError, Place
from ....tables.table import Table
from ...lookup import Catalog
from ...storage.records import OFFERS, TYPES, Key, Record, chunks, read_in
from ...storage.transaction import Transaction
from ..breaks import combine
from ..patches import Findings
from ..sources import BATCH_ROWS, Progress
from .lifecycles import mark_lifecycles
from .makers_parts import makers_part
from .quotes import ListTerms, Quote, Status, Unplaced
from .rows import PriceList
from .superseding import Superseder


class Placer:
    """Places the price lists of one import. `unplaced` collects the rows left out."""

    def __init__(
        self, change: Transaction, catalog: Catalog, registry: Registry, findings: Findings
    ) -> None:
        self.change, self.catalog = change, catalog
        self.registry, self.findings = registry, findings
        self.unplaced: list[Unplaced] = []
        self._repeats = 0
        self._superseder = Superseder(change)
        self._types_of_rows: dict[Place, str] = {}

    def place(self, tables: Sequence[Table], terms: ListTerms, progress: Progress) -> None:
        by_part: dict[str, list[Quote]] = defaultdict(list)
        statuses: list[Status] = []
        for table in tables:
            price_list = PriceList(table, terms, self.catalog.currency)
            for quote in price_list.quotes():
                if isinstance(quote, Unplaced):
                    self.unplaced.append(quote)
                else:
                    by_part[quote.name.casefold()].append(self._superseder.respelt(quote))
            self.findings.warnings += price_list.warnings
            statuses += price_list.statuses
        done = 0
        for batch in chunks(list(by_part.values()), BATCH_ROWS):
            self._place_parts(batch)
            done += len(batch)
            progress("Placing parts", done, len(by_part))
        self.unplaced.sort(key=lambda row: (row.place.file, row.place.row or 0))
        marking, kept = mark_lifecycles(self.change, statuses, self._types_of_rows)
        self.findings.warnings += [*self._superseder.warnings(), *kept]
        self._report(tables, {(place.file, place.sheet) for place in marking})

    def _place_parts(self, parts: Sequence[Sequence[Quote]]) -> None:
        named = self._named_types([quote for quotes in parts for quote in quotes])
        types: dict[Key, Record | None] = {}
        offers: dict[Key, Quote] = {}
        for quotes in parts:
            type_id = next(filter(None, (named[quote.place] for quote in quotes)), "")
            try:
                made = self._offers(type_id or quotes[0].name, quotes)
                if not type_id:
                    type_id = quotes[0].name
                    types[type_id,] = makers_part(type_id, quotes, self.catalog, self.registry)
            except InputError as error:
                self.unplaced += [
                    Unplaced(q.place, q.name, error.problem, error.remedy) for q in quotes
                ]
                continue
            offers |= made
            self._types_of_rows |= {quote.place: type_id for quote in quotes}
        self.change.put(TYPES, types)
        self._superseder.store(offers)

    def _named_types(self, quotes: Sequence[Quote]) -> dict[Place, str]:
        """Return, by row, the stored type that has its part number, its id or its offer."""
        connection, names = self.change.connection, {quote.name for quote in quotes}
        made = read_in(connection, TYPES, "mpn_key", (name.casefold() for name in names))
        by_mpn = {one["mpn"].casefold(): one["id"] for one in reversed(made)}
        names |= {quote.type_id for quote in quotes}
        ids = {one["id"] for one in read_in(connection, TYPES, "id", names)}
        sold = read_in(connection, OFFERS, "sku_key", (q.text.sku.casefold() for q in quotes))
        by_sku = {(one["supplier"], one["sku"].casefold()): one["type"] for one in sold}
        return {
            quote.place: next((name for name in (quote.type_id, quote.name) if name in ids), "")
            or by_mpn.get(quote.name.casefold())
            or by_sku.get((quote.offer["supplier"], quote.text.sku.casefold()), "")
            for quote in quotes
        }

    def _offers(self, type_id: str, quotes: Sequence[Quote]) -> dict[Key, Quote]:
        """Join rows that each hold a break. Of rows that repeat an offer, the newest stands."""
        kept: dict[Key, Quote] = {}
        for quote in sorted(quotes, key=lambda quote: quote.offer.get("date", "")):
            key = (type_id, quote.offer["supplier"], quote.offer["sku"])
            earlier = kept.get(key)
            if earlier and earlier.stepped and quote.stepped and _same_list(earlier, quote):
                quote = replace(quote, price=combine([earlier.price, quote.price]))
            elif earlier and (earlier.offer, earlier.price) != (quote.offer, quote.price):
                self._repeats += 1
            kept[key] = quote
        return kept

    def _report(self, tables: Sequence[Table], marking: set[tuple[str, str | None]]) -> None:
        """`marking` are the sheets that give a known part's life cycle, if nothing else."""
        if self._repeats:
            self.findings.warnings.append(
                f"{self._repeats:,} rows are overruled by a later row for the same supplier and sku"
            )
        for table in tables:
            where = (table.file, table.sheet)
            left = [row for row in self.unplaced if (row.place.file, row.place.sheet) == where]
            if left and len(left) == len(table.rows) and where not in marking:
                problem = f"no row can be placed; in the first, {left[0].reason}"
                remedy = "A row needs a price, and a known part or a description of one."
                self.findings.errors.append(
                    InputError(problem, left[0].place, left[0].remedy or remedy)
                )


def _same_list(one: Quote, other: Quote) -> bool:
    return all(
        one.offer.get(name) == other.offer.get(name) for name in ("source", "date", "currency")
    )
