"""Decide which stored offers the rows of a price list replace."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import PurePath
from shlex import quote as for_shell

from ....tables.errors import Place
from ....tables.names import column_key
from ....tables.notices import Notice
from ...storage.records import OFFERS, Key, Record, distinct, label
from ...storage.transaction import Transaction
from .quotes import Quote


class Superseder:
    """Matches one import's offers to the stored ones. `warnings` say what stays as it was."""

    def __init__(self, change: Transaction) -> None:
        self.change = change
        stored = distinct(change.connection, OFFERS, "supplier")
        self._spelt = {name: name for name in stored}
        self._by_folded = {_folded(name): name for name in reversed(stored)}
        self._outdated: dict[str, list[tuple[Place, Record, str]]] = defaultdict(list)
        self._rivals: dict[tuple[str, str, str], list[Key]] = defaultdict(list)

    def respelt(self, quote: Quote) -> Quote:
        """Spell the supplier as it was first spelt: "digikey" and "Digi-Key" are one."""
        name = quote.offer["supplier"]
        if name not in self._spelt:
            self._spelt[name] = self._by_folded.setdefault(_folded(name), name)
        if self._spelt[name] == name:
            return quote
        return replace(quote, offer=quote.offer | {"supplier": self._spelt[name]})

    def store(self, quotes: Mapping[Key, Quote]) -> None:
        """Store each quote as the offer of its key, unless the stored one is newer."""
        same_sku: dict[Key, list[Record]] = defaultdict(list)
        for (type_id, _, sku), old in self.change.stored(OFFERS, quotes).items():
            same_sku[type_id, sku.casefold()].append(old)
        offers: dict[Key, Record | None] = {}
        for (type_id, supplier, sku), quote in quotes.items():
            stored = same_sku[type_id, sku.casefold()]
            own = [old for old in stored if old["supplier"] == supplier]
            old = min(own, key=lambda old: old["sku"] != sku, default={})
            if "date" in quote.offer and quote.offer["date"] < old.get("date", ""):
                self._outdated[quote.place.file].append((quote.place, old, quote.offer["date"]))
                continue
            self._note_rivals(quote, stored)
            new = {"type": type_id, "sku": old.get("sku", sku), "price_breaks": quote.price.text}
            offers[type_id, supplier, new["sku"]] = quote.offer | new
        self.change.put(OFFERS, offers)

    def _note_rivals(self, quote: Quote, stored: Iterable[Record]) -> None:
        """Note offers that may be the same seller's, as either name is only that of a file."""
        supplier = quote.offer["supplier"]
        for old in stored:
            from_file = old["supplier"] == PurePath(old["source"].partition(": ")[0]).stem
            if old["supplier"] not in ("", supplier) and (quote.supplier_is_guessed or from_file):
                self._rivals[quote.place.file, supplier, old["supplier"]].append(OFFERS.key(old))

    def warnings(self) -> Iterator[str]:
        for (place, old, date), *more in self._outdated.values():
            others = f"; so do {len(more):,} more that are newer than their rows" if more else ""
            yield Notice(
                f"{place}: the price of {date} is not imported, and the newer offer "
                f"'{label(OFFERS.key(old))}' of {old['date']} stays{others}. To go back to an "
                "older price, remove the offer first.",
                "older-price",
            )
        for (file, supplier, rival), (first, *more) in self._rivals.items():
            others = f" and {len(more):,} more" if more else ""
            yield Notice(
                f"{file}: supplier '{rival}' already sells '{first[0]}'{others} under the same "
                f"sku. Its prices stay beside those of '{supplier}', and the cheaper is ordered. "
                "If this list is to replace them, take it back (relopt catalog undo) and import "
                f"it with --supplier {for_shell(rival)}",
                "rival-supplier",
            )


def _folded(supplier: str) -> str:
    return column_key(supplier).replace("_", "") or supplier
