"""A designator that is listed twice: the same part again, its socket, a variant, or a mistake."""

import re
from collections.abc import Sequence

from ....tables.errors import InputError
from ..designators import compress_designators
from ..entry import Entry, Source, is_placeholder, shown

_ACCESSORY = re.compile(
    r"(?i)socket|holder|\bclips?\b|housing|crimp|mating|matching|панел|держател|тримач|fassung"
    r"|sockel|halter|s[ou]porte|z[oó]calo|support|zoccolo|podstawka|ソケット|ホルダ|座|shunt|shorting"
)


def settle_repeats(source: Source, entries: Sequence[Entry]) -> None:
    """Take repeated designators out of their later rows; two parts with one name are an error."""
    first: dict[tuple[int, str], Entry] = {}
    labels: list[Entry] = []
    repeated: list[tuple[Entry, str]] = []
    for entry in entries:
        if source.columns.cell(entry.cells, "excluded") or not entry.in_variant:
            continue
        _settle_within_row(source, entry)
        if entry.count > 1 or not all(map(_is_unique_name, entry.refs)):
            labels.append(entry)
        if entry.count > 1:
            continue
        again = {
            ref
            for ref in filter(_is_unique_name, entry.refs)
            if first.setdefault((entry.assembly, ref.upper()), entry) is not entry
            and _is_repeat(source, first[entry.assembly, ref.upper()], entry, ref)
        }
        repeated += [(entry, ref) for ref in entry.refs if ref in again]
        entry.refs = [ref for ref in entry.refs if ref not in again]
    if repeated:
        refs, place = {ref for _, ref in repeated}, source.place(repeated[0][0].row)
        names = compress_designators(refs) if len(refs) < 9 else f"{len(refs)} designators"
        source.warn(place, f"{names}: listed again from here on, and counted once")
    if len(repeated) > len(first) / 2:
        _drop_relisted_labels(labels, repeated[0][0])


def _is_unique_name(ref: str) -> bool:
    """R? and REF** are not yet numbered, and a label such as VT may head many rows."""
    return bool(re.search(r"\D[0-9]", ref)) and not re.search(r"[?*]", ref)


def _settle_within_row(source: Source, entry: Entry) -> None:
    named = [ref for ref in entry.fitted if _is_unique_name(ref)]
    if len(named) == len(set(named)):
        return
    twice = entry.stated_quantity == len(entry.refs)
    outcome = "each mention is counted, as the quantity says" if twice else "it is counted once"
    source.warn(
        source.place(entry.row, "ref"), f"a designator is listed twice; {outcome}", "listed-twice"
    )
    if not twice:
        entry.refs = list(dict.fromkeys(entry.refs))


def _is_repeat(source: Source, earlier: Entry, entry: Entry, ref: str) -> bool:
    """Say whether the later mention is to be dropped."""
    place, other = source.place(entry.row, "ref"), f"line {earlier.row.number}"
    was = next((why for name, why in earlier.status.items() if name.upper() == ref.upper()), None)
    now = entry.status.get(ref)
    if was != now:
        if "non-electrical" not in (was, now):
            source.warn(
                place,
                f"{ref} is also on {other}, and only one is fitted; that one counts",
                "one-fitted",
            )
        return False
    if was or is_same_part(source, earlier, entry):
        return True
    if bool(_ACCESSORY.search(" ".join(earlier.cells))) != bool(
        _ACCESSORY.search(" ".join(entry.cells))
    ):
        source.warn(
            place, f"{ref} is also on {other}; both count, as a part and its holder", "holder"
        )
    else:
        problem = f"{shown(ref)} is already on {other}, as another part"
        source.fail(InputError(problem, place, "Rename one, or mark one DNP."))
    return False


def is_same_part(source: Source, one: Entry, other: Entry) -> bool:
    """Rows agree where both are filled in. With equal values, another number is a second source."""
    columns = source.columns

    def pairs(*kinds: str) -> list[tuple[str, str]]:
        return [
            (cell.casefold(), other.cells[at].casefold())
            for at, cell in columns.filled(one.cells, *kinds)
            if not is_placeholder(cell) and not is_placeholder(other.cells[at])
        ]

    naming = pairs("value") or pairs("name", "title") or pairs("mpn") or pairs("description")
    return all(a == b for a, b in naming + pairs("package", *columns.plain))


def _drop_relisted_labels(labels: Sequence[Entry], second_start: Entry) -> None:
    """Where the whole list is given twice, so are the parts that have no number."""
    start = second_start.row.number
    before = {ref for entry in labels if entry.row.number < start for ref in entry.refs}
    for entry in labels:
        if entry.row.number >= start:
            entry.refs = [ref for ref in entry.refs if _is_unique_name(ref) or ref not in before]
