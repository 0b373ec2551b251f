"""Lay patches over the stored records, refusing any result that the catalogue cannot hold."""

import re
from collections.abc import Collection, Sequence
from functools import cache

from ...plugins.reading import PartText
from ...plugins.registry import Registry
from ...tables.errors import suggest
from ..lookup import Catalog
from ..storage.records import (
    KE,
    KP,
    OFFERS,
    RATES,
    SETTINGS,
    TYPES,
    Key,
    Kind,
    Record,
    chunks,
    distinct,
    label,
    read_in,
)
from ..storage.transaction import Transaction
from ..values import names_in
from .columns import TERMS
from .patches import Findings, Patch
from .sources import BATCH_ROWS, Progress

_NEEDED = {KP: "kp", KE: "ke", RATES: "rate", SETTINGS: "value"}
# Looking for a near name is slow, and after this many errors nobody reads it.
_MOST_SUGGESTIONS = 50


class Merger:
    """Applies one command's patches. They may refer to each other in any order."""

    def __init__(
        self, change: Transaction, patches: Sequence[Patch], registry: Registry, findings: Findings
    ) -> None:
        self.change, self.registry, self.findings = change, registry, findings
        self.patches = patches
        self._promised = {(patch.kind.name, patch.key[0]) for patch in patches}
        self._stored_names = cache(
            lambda kind: distinct(change.connection, kind, f"{kind.name}_table")
        )

    def apply(self, kind: Kind, catalog: Catalog, progress: Progress) -> None:
        patches, done = self._without_repeats(kind), 0
        # A cost that names no currency is in the one that the same command sets.
        if kind is SETTINGS and (own := [p for p in patches if p.key == ("currency",)]):
            for patch in (p for p in patches if p is not own[0] and not p.fields.get("currency")):
                patch.fields["currency"] = own[0].fields.get("value")
        for batch in chunks(patches, BATCH_ROWS):
            stored = self.change.stored(kind, (patch.key for patch in batch))
            if kind is OFFERS:
                self._check_types_exist(batch, catalog)
            merged = {p.key: self._merge(p, stored.get(p.key), catalog) for p in batch}
            self.change.put(kind, {p.key: merged[p.key] for p in batch if not p.faulty})
            done += len(batch)
            progress(f"Storing {kind.noun}s", done, len(patches))
        if kind is TYPES:
            self._check_series(patches, catalog)

    def _without_repeats(self, kind: Kind) -> list[Patch]:
        """Join the patches to one record. They may add to each other, but not disagree."""
        first: dict[Key, Patch] = {}
        for patch in (one for one in self.patches if one.kind is kind):
            earlier = first.setdefault(patch.key, patch)
            if earlier is patch:
                continue
            stated = {name: value for name, value in earlier.fields.items() if value is not None}
            for name, value in patch.fields.items():
                if name != "source" and value is not None and stated.get(name, value) != value:
                    problem = f"{kind.noun} '{label(patch.key)}' differs from {earlier.place}"
                    other = ", or give each its own supplier or sku" if kind is OFFERS else ""
                    self.findings.refuse(patch, name, problem, f"Keep one of the two rows{other}.")
                    break
            earlier.fields = earlier.fields | patch.fields | stated
            earlier.faulty |= patch.faulty
        return list(first.values())

    def _merge(self, patch: Patch, old: Record | None, catalog: Catalog) -> Record | None:
        # Every record has a source, so a blank there never clears one.
        fields = {name: v for name, v in patch.fields.items() if v is not None or name != "source"}
        new = {name: value for name, value in ((old or {}) | fields).items() if value is not None}
        if patch.kind is not SETTINGS:
            new.setdefault("source", patch.origin)
        elif new["setting"] != "currency":
            new.setdefault("currency", catalog.currency)
            new["source"] = patch.fields.get("source") or patch.origin
        if patch.kind is TYPES:
            self._finish_type(patch, old or {}, new)
        elif patch.kind is OFFERS:
            return self._finish_offer(patch, old or {}, new, catalog.currency)
        elif (needed := _NEEDED[patch.kind]) not in new and not patch.faulty:
            self.findings.refuse(patch, needed, f"the {needed} is missing", "Fill it in.")
        return new

    def _finish_type(self, patch: Patch, old: Record, new: Record) -> None:
        if not patch.faulty and "lambda0_fit" not in new and "series" not in new:
            remedy = "Give lambda0_fit, lambda0_per_hour, lambda0_per_million_hours or mtbf_hours."
            self.findings.refuse(patch, "lambda0_fit", f"type '{new['id']}' has no λ0", remedy)
        self._check_family(patch, old, new)
        for kind, title in ((KP, "Kp"), (KE, "Ke")):
            column = f"{kind.name}_table"
            name = new.get(column)
            if name and (kind.name, name) not in self._promised:
                known = self._stored_names(kind)
                if name not in known:
                    remedy = self._suggest(name, known) or "Import the table with the types."
                    problem = f"unknown {title} table '{name}'"
                    self.findings.refuse(patch, column, problem, remedy)
        if old:
            _restate_provenance(patch, old, new)

    def _check_family(self, patch: Patch, old: Record, new: Record) -> None:
        name, families = new.get("family", ""), self.registry.families
        if not name:
            remedy = f"Give its family, one of: {', '.join(families)}."
            self.findings.refuse(patch, "family", f"type '{new['id']}' has no family", remedy)
        elif name.lower() in families and name not in families:
            new["family"] = name = name.lower()
        elif name not in families and name != old.get("family"):
            meant = self.registry.recognise(PartText(description=name)).family
            hint = f"Did you mean '{meant}'?" if meant else self._suggest(name, families)
            remedy = f"{hint} See: relopt plugins".strip()
            self.findings.refuse(patch, "family", f"unknown family '{name}'", remedy)
        if name not in families:
            return
        for factor in names_in(new.get("factors")):
            if factor not in families[name].factors:
                remedy = suggest(factor, families[name].factors) or "Leave it out."
                problem = f"family '{name}' has no factor '{factor}'"
                self.findings.refuse(patch, "factors", problem, remedy)

    def _finish_offer(self, patch: Patch, old: Record, new: Record, currency: str) -> Record | None:
        if patch.faulty:
            return None
        if "price_breaks" not in new:
            # A type's row may leave its price blank; an offer's row has nothing else to say.
            if not patch.optional:
                remedy = "Give price or price_breaks, such as 1:0.10;100:0.03."
                self.findings.refuse(patch, "price_breaks", "the offer has no price", remedy)
            elif terms := [name for name in TERMS if patch.fields.get(name) and name != "currency"]:
                warning = f"{patch.place}: with no price, {', '.join(terms)} cannot be stored"
                self.findings.warnings.append(warning)
            return None
        new.setdefault("currency", currency)
        if problem := pack_problem(new):
            self.findings.refuse(patch, *problem)
        if old and new["price_breaks"] != old["price_breaks"]:
            # What described the old price does not describe the new one.
            new["source"] = patch.fields.get("source") or patch.origin
            for name in {"estimated", "date"} - patch.fields.keys():
                new.pop(name, None)
            if "date" in old and new.get("date", old["date"]) < old["date"]:
                self.findings.warnings.append(
                    f"{patch.place}: a price of {new['date']} replaces a newer one, of "
                    f"{old['date']}; to take that back: relopt catalog undo"
                )
            if "currency" not in patch.fields and new["currency"] != currency:
                warning = (
                    f"{patch.place}: the new price is in {new['currency']}, as the old one was"
                )
                self.findings.warnings.append(warning)
        elif old and patch.optional:
            new["source"] = old["source"]
        return new

    def _check_types_exist(self, offers: Sequence[Patch], catalog: Catalog) -> None:
        asked = {
            patch.key[0] for patch in offers if (TYPES.name, patch.key[0]) not in self._promised
        }
        unknown = asked - {one["id"] for one in read_in(self.change.connection, TYPES, "id", asked)}
        for patch in offers:
            if patch.key[0] in unknown:
                self._refuse_type(patch, "type", catalog)

    def _check_series(self, patches: Sequence[Patch], catalog: Catalog) -> None:
        """Check each tie between a part and its series that the patches could have broken."""
        connection = self.change.connection
        by_id = {patch.key[0]: patch for patch in patches if not patch.faulty}
        naming = [
            type_id
            for type_id, patch in by_id.items()
            if patch.fields.keys() & {"series", "family"}
        ]
        tied = distinct(connection, TYPES, "series")
        parts = read_in(connection, TYPES, "series", tied if naming else ())
        series = {one["id"]: one for one in read_in(connection, TYPES, "id", tied)}
        for part in parts:
            patch, parent = (
                by_id.get(part["id"]) or by_id.get(part["series"]),
                series.get(part["series"]),
            )
            if patch is None or patch.faulty:
                continue
            if parent is None:
                if (TYPES.name, part["series"]) not in self._promised:
                    self._refuse_type(patch, "series", catalog)
            elif "series" in parent:
                problem = f"'{parent['id']}' is the series of '{part['id']}', but has one itself"
                self.findings.refuse(patch, "series", problem, "Name a type with its own λ0.")
            elif parent["family"] != part["family"]:
                problem = f"'{part['id']}' and its series '{parent['id']}' differ in family"
                self.findings.refuse(patch, "family", problem, "Give both the same family.")

    def _refuse_type(self, patch: Patch, column: str, catalog: Catalog) -> None:
        name = patch.fields[column]
        near = catalog.suggest_type(name) if len(self.findings.errors) < _MOST_SUGGESTIONS else ""
        self.findings.refuse(patch, column, f"unknown type '{name}'", near or "Import it too.")

    def _suggest(self, word: str, choices: Collection[str]) -> str:
        return suggest(word, choices) if len(self.findings.errors) < _MOST_SUGGESTIONS else ""


def pack_problem(offer: Record) -> tuple[str, str, str] | None:
    """Return the column, problem and remedy where an offer leaves its unit price in doubt."""
    if offer.get("pack_size", 1) > 1 and "price_per" not in offer:
        problem = "there is a pack size, but no word on whether the price is per piece or per pack"
        return "price_per", problem, "Give price_per: piece or pack."
    if offer.get("price_per") == "pack" and "pack_size" not in offer:
        return "pack_size", "the price is per pack, but of how many", "Give pack_size."
    return None


def _restate_provenance(patch: Patch, old: Record, new: Record) -> None:
    """A figure that the user replaces is no longer the old estimate, nor from the old source."""
    if "estimated" not in patch.fields:
        names = names_in(new.pop("estimated", None))
        if still := [name for name in names if new.get(name) == old.get(name)]:
            new["estimated"] = ";".join(still)
    replaced = "lambda0_fit" in new and new["lambda0_fit"] != old.get("lambda0_fit")
    if replaced and not patch.fields.get("source") and old["source"] != patch.origin:
        new["source"] = _credited(old["source"], patch.origin)


def _credited(source: str, origin: str) -> str:
    """Name the origin of λ0 in place of any earlier one, as in "λ0: handbook. Price: quote."."""
    credit, source = f"λ0: {origin}", source.partition("; λ0: ")[0]
    if source.startswith("λ0: "):
        others = re.search(r"\. [A-Z]\w+: .*", source)
        return credit + (others[0] if others else "")
    return f"{source}; {credit}"
