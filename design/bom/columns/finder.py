"""Which column of a BOM holds what: by the user's word, by its heading, then by its content."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ....tables.errors import InputError, Place, suggest
from ....tables.names import column_key
from ....tables.table import Table
from ..designators import SUBSCRIPTS
from .headings import OF_THE_PART, PARAMETERS, PLAIN, ROLES, UNREAD, kind_of, speaks_of_price
from .variants import Variant, is_variants_quantity, settle_variants

COLUMN_REMEDY = "Name the columns with --column, as in --column ref=NAME --column value=NAME."

_MAY_HOLD_REFS = ("ref", "name", "position")
_NAMES_A_PART = ("value", "name", "title", "description", "mpn", "sku", "type", "group")
_ITEM_NUMBER = re.compile(r"[0-9]+(?:[.-][0-9]+)*[a-eA-E.]?")
_PASSIVE = re.compile(r"[RC][0-9]")
_VALUE = re.compile(r"[0-9][0-9.,]* ?(?:[pnuµμ]F?|[kKMR]|[kKM]?(?:Ω|[Oo]hms?))[0-9]{0,2}(?!\w)")
# Only common prefixes: BC547, C13585 and R0603 have the form of designators too.
_DESIGNATORS = re.compile(
    r"(?i)(?:[RCLDQUJKFXYTPSHВСКХТ]|IC|LED|SW|FB|JP|TP|CN|CON|R[NVPT]|V[DTR]|D[AD]|X[PS]|HL|S[AB])"
    r" ?[1-9][0-9]{0,2}[A-Z]?(?:$|[-–,;. …])"
)


@dataclass(frozen=True)
class Columns:
    """The kind of each column, and the columns of each kind with the most telling first.

    variant: the build that is read, in a BOM that has several.
    notes: warnings about what was taken for granted.
    """

    header: tuple[str, ...]
    kinds: tuple[str, ...]
    by_kind: Mapping[str, tuple[int, ...]]
    variant: Variant | None = None
    notes: tuple[str, ...] = ()

    def index(self, kind: str) -> int | None:
        return self.by_kind.get(kind, (None,))[0]

    def cell(self, cells: Sequence[str], kind: str) -> str:
        """Return the cell in the first column of a kind."""
        at = self.index(kind)
        return "" if at is None else cells[at]

    def filled(self, cells: Sequence[str], *kinds: str) -> list[tuple[int, str]]:
        """Return each cell of these kinds that is not blank, with its index."""
        return [(at, cells[at]) for kind in kinds for at in self.by_kind.get(kind, ()) if cells[at]]

    @cached_property
    def plain(self) -> dict[str, int]:
        return {kind: found[0] for kind, found in self.by_kind.items() if is_plain(kind)}

    @cached_property
    def of_the_part(self) -> dict[str, tuple[int, ...]]:
        return {kind: self.by_kind[kind] for kind in OF_THE_PART if kind in self.by_kind}

    @cached_property
    def roles(self) -> dict[str, int]:
        roles = {kind: self.by_kind[kind][0] for kind in ROLES if kind in self.by_kind}
        for kind in ("name", "title"):
            if kind in self.by_kind:
                roles.setdefault("value", self.by_kind[kind][0])
        return roles | self.plain


def is_plain(kind: str) -> bool:
    return kind in PLAIN or kind.startswith(("op_", "rated_"))


class ColumnFinder:
    """`named` maps a role to the heading that has it; an empty heading turns the role off."""

    def __init__(self, named: Mapping[str, str]) -> None:
        self._named = {column_key(role): heading.strip() for role, heading in named.items()}
        for role in self._named:
            if role not in ROLES and not is_plain(role):
                remedy = suggest(role, ROLES) or f"Use one of: {', '.join(ROLES)}, op_*, rated_*."
                raise InputError(f"no column has the role '{role}'", remedy=remedy)
        self._roles = {_folded(name): role for role, name in self._named.items() if name}

    def score(self, cells: Sequence[str]) -> int:
        """Count the kinds of column that a row names; 0 if it could not head a list of parts."""
        kinds = {self._kind(cell)[0] for cell in cells if cell} - {"", *UNREAD}
        describes = len(kinds.intersection(_NAMES_A_PART))
        describes += "position" in kinds  # "Item" may name the part.
        if "ref" in kinds or (describes and kinds & {"qty", "bought"}) or kinds & {"type", "group"}:
            return len(kinds) + ("ref" in kinds)
        return len(kinds) if kinds.intersection(_MAY_HOLD_REFS) and len(kinds) > 1 else 0

    def find(self, table: Table, variant: str | None = None) -> Columns:
        place = Place(table.file, table.header_row, sheet=table.sheet)
        present = set(map(_folded, table.header))
        for heading in filter(None, self._named.values()):
            if _folded(heading) not in present:
                remedy = suggest(heading, filter(None, table.header)) or _listed(table)
                raise InputError(f"there is no column '{heading}'", place, remedy)
        ranked = [self._kind(heading) for heading in table.header]
        kinds = [kind for kind, _ in ranked]
        _settle_written(table, kinds)
        _settle_designators(table, kinds, place, forced="ref" in self._named)
        _settle_plain(table, kinds, self._named)
        _settle_numbering(table, kinds)
        # A total that is merged over several rows is no one row's.
        for at in {at for row in table.rows for at in row.merged if kinds[at] == "total"}:
            kinds[at] = "unclear price"
        if (
            "price" not in kinds
            and "basis" in kinds
            and "unit" in table.header[kinds.index("basis")].lower()
        ):
            kinds[kinds.index("basis")] = "price"  # On its own, "Price Unit" is the unit price.
        build = settle_variants(table, kinds, variant)
        if not {"price", "total"} & {*kinds, *self._named}:
            _settle_unclear_prices(table, kinds)
        notes = [
            *_settle_values(table, kinds, self._named),
            *([build.note] if build and build.note else []),
        ]
        _settle_names(table, kinds, place)
        by_kind: dict[str, tuple[int, ...]] = {}
        for at in sorted(range(len(kinds)), key=lambda at: ranked[at][1]):
            by_kind[kinds[at]] = (*by_kind.get(kinds[at], ()), at)
        return Columns(table.header, tuple(kinds), by_kind, build, tuple(notes))

    def _kind(self, heading: str) -> tuple[str, int]:
        if self._roles and (role := self._roles.get(_folded(heading))):
            return role, -1
        kind, rank = kind_of(heading)
        kind = "bought" if kind == "other" and is_variants_quantity(heading) else kind
        return ("other", 0) if kind in self._named else (kind, rank)


def _folded(heading: str) -> str:
    return column_key(heading) or heading


def _listed(table: Table) -> str:
    return f"The columns are {', '.join(repr(name) for name in table.header[:30] if name)}."


def _settle_written(table: Table, kinds: list[str]) -> None:
    """A BOM that relopt wrote keeps a replaced part's cells under "was Value" and the like.

    As a workbook, it heads its own columns in words: "Was type", "Rated voltage v".
    """
    if not {"was_type", "Was type"}.isdisjoint(table.header):
        for at, heading in enumerate(table.header):
            if heading.startswith("was "):
                kinds[at] = "other"
            elif re.fullmatch("Rated(?: [a-z]+)+ [a-z]", heading):
                kinds[at] = column_key(heading)


def _designator_share(table: Table, at: int) -> float:
    cells = [row.cells[at].translate(SUBSCRIPTS) for row in table.rows[:500] if row.cells[at]]
    return sum(bool(_DESIGNATORS.match(cell)) for cell in cells) / max(len(cells), 1)


def _settle_designators(table: Table, kinds: list[str], place: Place, *, forced: bool) -> None:
    """Leave at most one column of the kind "ref". "Part" is that in Eagle, the value in OrCAD."""
    shares = {at: _designator_share(table, at) for at in range(len(kinds))}
    certain = [at for at, kind in enumerate(kinds) if kind == "ref"]
    possible = [at for at, kind in enumerate(kinds) if kind in _MAY_HOLD_REFS and not forced]
    best = max(certain, key=shares.__getitem__, default=None)
    rival = max(possible, key=shares.__getitem__, default=None)
    if rival is not None and shares[rival] > (0.2 if best is None else 0.6 + 4 * shares[best]):
        best = rival
    for at in certain:
        kinds[at] = "other"
    # A shop's export may have the column and nothing in it.
    if best is not None and (_is_filled(table, best) or not {"qty", "bought"} & set(kinds)):
        kinds[best] = "ref"
        return
    # What is bought includes spares, so it is the count only where nothing else is.
    if "bought" in kinds and "qty" not in kinds:
        kinds[kinds.index("bought")] = "qty"
    likely = [
        at for at, kind in enumerate(kinds) if kind in ("", "other", "item") and shares[at] > 0.5
    ]
    if likely and not forced and table.header[likely[0]]:
        remedy = (
            f"{_listed(table)} If that is the one, add --column ref={table.header[likely[0]]!r}."
        )
        problem = f"no column is headed as designators, though '{table.header[likely[0]]}' has some"
        raise InputError(problem, place, remedy)
    if likely and not forced:
        kinds[likely[0]] = "ref"
    elif not ({"qty", "type", "group"} & set(kinds) or forced):
        raise InputError("no column holds designators", place, f"{_listed(table)} {COLUMN_REMEDY}")


def _is_filled(table: Table, at: int) -> bool:
    return any(row.cells[at] for row in table.rows)


def _settle_numbering(table: Table, kinds: list[str]) -> None:
    """An "Item" or "Pos" column of numbers, or a first one with no heading, numbers the rows."""
    for at, kind in enumerate(kinds):
        if kind == "position" or not (at or kind or table.header[at]):
            cells = [row.cells[at] for row in table.rows[:500] if row.cells[at]]
            if sum(bool(_ITEM_NUMBER.fullmatch(cell)) for cell in cells) > len(cells) / 2:
                kinds[at] = "item"


def _settle_unclear_prices(table: Table, kinds: list[str]) -> None:
    """Mark the columns of numbers that may be prices, so that they are not passed over unsaid."""
    for at, kind in enumerate(kinds):
        is_likely = kind in ("", "other") and speaks_of_price(table.header[at])
        if is_likely and any(re.search("[1-9]", row.cells[at]) for row in table.rows):
            kinds[at] = "unclear price"


def _settle_values(table: Table, kinds: list[str], named: Mapping[str, str]) -> list[str]:
    """Know the values by their look, under a heading in a language that is not known."""
    if "value" in kinds or "value" in named or "ref" not in kinds:
        return []
    ref = kinds.index("ref")
    passives = [row.cells for row in table.rows[:500] if _PASSIVE.match(row.cells[ref])]

    def holds_values(at: int) -> bool:
        return sum(bool(_VALUE.search(cells[at])) for cells in passives) > len(passives) / 2

    if any(
        holds_values(at) for at, kind in enumerate(kinds) if kind in (*_NAMES_A_PART, *PARAMETERS)
    ):
        return []
    for at, kind in enumerate(kinds):
        if not kind and table.header[at] and holds_values(at):
            kinds[at] = "value"
            return [f"{table.file}: the column '{table.header[at]}' is taken to hold the values"]
    return []


def _settle_names(table: Table, kinds: list[str], place: Place) -> None:
    """See that some column says what the parts are. An "Item" of words may be the one."""
    if set(kinds) & {*_NAMES_A_PART, *PARAMETERS, "symbol", "fit", "law"}:
        return
    for at, kind in enumerate(kinds):
        if kind == "position" and any(re.search(r"[^\W\d]", row.cells[at]) for row in table.rows):
            kinds[at] = "name"
            return
    if "ref" not in kinds or any(
        not kind and _is_filled(table, at) for at, kind in enumerate(kinds)
    ):
        remedy = f"{_listed(table)} Name one, as in --column value=NAME."
        raise InputError("no column is headed as the parts' values", place, remedy)


def _settle_plain(table: Table, kinds: list[str], named: Mapping[str, str]) -> None:
    """Tell relopt's own columns from a CAD tool's that happen to have the same names."""
    for kind in dict.fromkeys(filter(is_plain, kinds)):
        found = [at for at, other in enumerate(kinds) if other == kind]
        own = max(found, key=lambda at: (table.header[at] == kind, at))
        for at in found:
            if at != own and table.header[at] == table.header[own]:
                place = Place(table.file, table.header_row, table.header[at], table.sheet)
                raise InputError("two columns have this name", place, "Remove or rename one.")
            kinds[at] = kind if at == own else ""
        cells = {row.cells[own] for row in table.rows} - {""}
        if kind in named or not cells:
            continue
        has_digits = any(re.search(r"\d", cell) for cell in cells)
        if kind in ("fit", "units") and not has_digits:
            kinds[own] = "fitted" if kind == "fit" else "unit"
        elif kind in ("board", "change", "matched", "sourcing") and "was_type" not in kinds:
            kinds[own] = "other"
