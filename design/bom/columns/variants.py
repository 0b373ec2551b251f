"""A BOM for several builds of a board: a column for each variant, or one column that names them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....tables.errors import InputError, Place, suggest
from ....tables.names import column_key
from ....tables.quantities import parse_flag
from ....tables.table import Table
from ..status import markers
from .headings import kind_of

_Cells = Sequence[str]

_PER_VARIANT = ("qty", "value", "dnp", "fitted", "variant")
_OPEN_KINDS = ("", "other", "config", "bought", *_PER_VARIANT)
_VARIANT_WORD = re.compile(r"(?i)\b(?:variante?|var|version|исп(?:олнение)?)\b\.?")
# "Qty to order" and "Qty in stock" are no variants, whatever their cells hold.
_OF_BUYING = re.compile(
    r"(?i)order|stock|total|spare|buy|bought|purchas|extra|need|requir|receiv|hand|rohs|reach"
    r"|\b(?:per|min|max|pack|reel|boards?|pcs|bom)\b"
)
_EVERY_VARIANT = re.compile(r"(?i)all(?:e| variants)?|both|common|any|tous|todos|все|усі|[\W_]*")
_BASE = "default"
_MOST_NAMED = 12


@dataclass(frozen=True)
class Variant:
    """The build that is read.

    note: tells the user of a choice that they did not make.
    has_figures: it has values or quantities of its own, and not only marks.
    """

    leaves_out: Callable[[_Cells], bool]
    note: str = ""
    has_figures: bool = False


class _Column(NamedTuple):
    """A column that may be one variant's. `kind` is what its heading says beside the name."""

    at: int
    name: str
    kind: str
    fitted: dict[str, bool]
    is_explicit: bool


def settle_variants(table: Table, kinds: list[str], wanted: str | None) -> Variant | None:
    """Choose the variant, and give the other variants' columns a kind that is not read."""
    ref = kinds.index("ref" if "ref" in kinds else kinds[0])
    rows = [row.cells for row in table.rows if row.cells[ref] and sum(map(bool, row.cells)) > 1]
    found = (
        _by_values(table, rows, kinds, wanted)
        or _by_flags(table, rows, kinds, wanted)
        or _by_names(table, rows, kinds, wanted)
    )
    if wanted and not found:
        remedy = "Leave --variant out, or name its column with --column variant=HEADING."
        raise InputError(f"the BOM has no variants, so no '{wanted}'", Place(table.file), remedy)
    # A BOM that relopt wrote says of each row whether it is fitted.
    is_decided = "excluded" in kinds and all(cells[kinds.index("excluded")] for cells in rows)
    return Variant(found.leaves_out) if found and is_decided and not found.has_figures else found


def is_variants_quantity(heading: str) -> bool:
    return len(heading) < 80 and _split(heading)[0] == "qty" and not _OF_BUYING.search(heading)


def _choose(table: Table, names: Sequence[str], wanted: str | None) -> tuple[int, str]:
    """Return the place of the variant among the names, and a note if it was not asked for."""
    listed = ", ".join(f"'{name}'" for name in names[:_MOST_NAMED])
    if not wanted:
        taken = f"'{names[0]}' is taken. Name another with --variant"
        return 0, f"{table.file}: the BOM has the variants {listed}, and {taken}"
    keys = [_key(name) for name in names]
    if _key(wanted) not in keys:
        remedy = suggest(wanted, names) or f"The variants are {listed}."
        raise InputError(f"the BOM has no variant '{wanted}'", Place(table.file), remedy)
    return keys.index(_key(wanted)), ""


def _key(name: str) -> str:
    return column_key(_split(name)[1] or name)


def _split(heading: str) -> tuple[str, str]:
    """Part "Qty (Full)" into a kind and a name. A heading that is only a name has no kind."""
    plain = _VARIANT_WORD.sub(" ", heading.replace("_", " "))
    words = re.findall(r"[^\s()\[\]:]+", plain)
    for size in range(min(len(words) - 1, 3), 0, -1):
        for said, name in ((words[:size], words[size:]), (words[-size:], words[:-size])):
            if (kind := kind_of(" ".join(said))[0]) in _PER_VARIANT:
                return kind, " ".join(name).strip("- ")
    is_named = bool(_VARIANT_WORD.search(heading.replace("_", " ")))
    return "variant" if is_named else "", " ".join(words)


def _candidates(table: Table, kinds: list[str]) -> Iterator[tuple[int, str, str]]:
    for at, heading in enumerate(table.header):
        if kinds[at] in _OPEN_KINDS and not heading.startswith("was "):
            kind, name = _split(heading)
            is_named = kind or not kinds[at] or heading.casefold() == "standard"
            if name and is_named and not _OF_BUYING.search(heading):
                yield at, kind, name


def _by_values(
    table: Table, rows: Sequence[_Cells], kinds: list[str], wanted: str | None
) -> Variant | None:
    """Read "Value (EU)" and "Value (US)", which agree on the parts that they share."""
    names = {at: name for at, kind, name in _candidates(table, kinds) if kind == "value"}
    said = [{cells[at] for at in names} for cells in rows]
    if len(names) < 2 or not any(len(values) == 1 and all(values) for values in said):
        return None
    if any(kind == "value" and at not in names for at, kind in enumerate(kinds)):
        return None
    place, note = _choose(table, list(names.values()), wanted)
    own = list(names)[place]
    for at in names:
        kinds[at] = "value" if at == own else "other"
    return Variant(
        lambda cells: not cells[own].strip("-–") and any(cells[at].strip("-–") for at in names),
        note,
        has_figures=True,
    )


def _by_flags(
    table: Table, rows: Sequence[_Cells], kinds: list[str], wanted: str | None
) -> Variant | None:
    """Read a column for each variant, of marks, of words such as "Not Fitted", or of counts."""
    columns = [one for found in _candidates(table, kinds) if (one := _flags(rows, *found))]
    group = [one for one in columns if one.is_explicit]
    is_asked = wanted and _key(wanted) in (_key(one.name) for one in columns)
    if is_asked and _key(wanted or "") not in (_key(one.name) for one in group):
        group = columns
    if not is_asked and not _differ(rows, group):
        group = [one for one in columns if len(one.fitted) > 1 or "" not in one.fitted]
        if not _share_a_board(rows, group):
            return None
        if "qty" in kinds or not all(map(_counts, group)):
            # Bare marks may as well say what has been ordered, so nothing is left out unasked.
            listed = ", ".join(f"'{one.name}'" for one in group)
            _choose(table, [one.name for one in group], wanted)
            note = f"the columns {listed} may be variants; every part is counted. See --variant"
            return Variant(lambda _: False, f"{table.file}: {note}")
    place, note = _choose(table, [one.name for one in group], wanted)
    own = group[place]
    for one in group:
        kinds[one.at] = "other"
    if own.kind == "qty" or _counts(own):
        kinds[own.at] = "other" if "qty" in kinds else "qty"
    return Variant(
        lambda cells: not own.fitted.get(cells[own.at], True), note, kinds[own.at] == "qty"
    )


def _counts(column: _Column) -> bool:
    return any(cell.isdigit() and int(cell) > 1 for cell in column.fitted)


def _flags(rows: Sequence[_Cells], at: int, kind: str, name: str) -> _Column | None:
    """Return what each cell of the column says, if they all say whether a part is fitted."""
    fitted: dict[str, bool] = {}
    is_worded = False
    for cell in {cells[at] for cells in rows} - {""}:
        if markers.is_marker(cell) or markers.FITTED.fullmatch(cell):
            fitted[cell], is_worded = not markers.is_marker(cell), True
        elif re.fullmatch("[0-9]{1,4}", cell):
            fitted[cell] = bool(int(cell)) != (kind == "dnp")
        else:
            try:
                flag = parse_flag(re.sub("^[*●○〇•]$", "x", re.sub("^[×–—]$", "-", cell)))
            except InputError:
                return None
            fitted[cell] = flag != (kind == "dnp")
    if any(not cells[at] for cells in rows):
        # A blank is the opposite of whichever mark the column uses.
        fitted[""] = kind == "dnp" or not fitted or not all(fitted.values())
    return _Column(at, name, kind, fitted, is_worded or bool(kind))


def _builds(rows: Sequence[_Cells], group: Sequence[_Column]) -> list[set[bool]]:
    return [{one.fitted[cells[one.at]] for one in group} for cells in rows]


def _differ(rows: Sequence[_Cells], group: Sequence[_Column]) -> bool:
    return {True, False} in _builds(rows, group)


def _share_a_board(rows: Sequence[_Cells], group: Sequence[_Column]) -> bool:
    """Variants have parts in common and in the same numbers, and leave few to none of them."""
    builds = _builds(rows, group)
    counts = [{cells[one.at] for one in group if one.fitted[cells[one.at]]} for cells in rows]
    is_even = sum(len(set(map(str.casefold, one))) > 1 for one in counts) <= len(rows) / 5
    is_shared = builds.count({True}) >= len(rows) / 4 > builds.count({False})
    return _differ(rows, group) and is_even and is_shared


def _by_names(
    table: Table, rows: Sequence[_Cells], kinds: list[str], wanted: str | None
) -> Variant | None:
    """Read a column that lists a part's variants: "Basic, Full", or KiBoM's "+Full" and "-Lite"."""
    for at, kind in enumerate(kinds):
        if kind not in ("variant", "config"):
            continue
        rules = {cell: _named_in(cell) for cell in dict.fromkeys(cells[at] for cells in rows)}
        is_signed = any(re.search(r"(?:^|[, ])[-+]\w", cell) for cell in rules)
        names = [name for only, _ in rules.values() for name in only]
        names += [_BASE] if is_signed or len(set(map(_key, names))) < 2 else []
        names += [name for _, never in rules.values() for name in never]
        names = list({_key(name): name for name in names}.values())
        if len(names) < 2 or not (kind == "variant" or is_signed or wanted):
            continue
        place, note = _choose(table, names, wanted)
        own, kinds[at] = _key(names[place]), "config"
        absent = {
            cell
            for cell, (only, never) in rules.items()
            if own in map(_key, never) or (only and own not in map(_key, only))
        }
        is_alone = len(rules) == 1
        return Variant(lambda cells, at=at, out=absent: cells[at] in out, "" if is_alone else note)
    return None


def _named_in(cell: str) -> tuple[list[str], list[str]]:
    """Return the variants that alone have the part, and those that lack it."""
    only: list[str] = []
    never: list[str] = []
    for piece in re.split(r"[,;/|&]| and | (?=[-+]\w)", cell):
        found = re.fullmatch(
            r"(?i)(-|!|not (?:in )?|except )?\+?(?:only )?(.*?)(?: only)?", piece.strip()
        )
        is_status = markers.is_marker(piece.strip()) or markers.CLEAR.search(piece)
        if not found or is_status or re.fullmatch("(?i)sm[dt]|tht?", found[2]):
            continue
        if not (_EVERY_VARIANT.fullmatch(found[2]) or markers.FITTED.fullmatch(found[2])):
            (never if found[1] else only).append(found[2])
    return only, never
