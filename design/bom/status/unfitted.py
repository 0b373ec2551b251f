"""Which designators of a row are not fitted, by every convention in use."""

import re
from collections.abc import Collection, Sequence

from ....tables import limits
from ....tables.errors import InputError, Place
from ....tables.quantities import parse_flag
from ..designators import designator_runs, prefix_of
from ..entry import Entry, Source, is_placeholder, shown
from . import markers
from .remarks import LEGEND, Meaning, is_qualified, meaning_of

_IDENTIFYING = ("value", "name", "title", "mpn", "sku")
_FREE_TEXT = ("qty", "config", "remarks", "description", "package", "maker", "type", "")
_CONTACTS = ("S", "SW", "SA", "SB", "K", "RL", "RLY", "REL", "RY", "TS", "BTN", "PB")
# "10k/NC", "NC(0R)", "100nF_NM". NP and NF are left out: "10uF/NP" is a non-polar capacitor.
_BESIDE_VALUE = re.compile(
    r"(?i)^n[cmiu] ?[/_(,].*\d|\d.*\(n[fi]\)$|\d.*[/_(\[, -]"
    r"(?:n[cmu]|n[./][cmufib]\.?|dn[sl]|no[ _-]?load|not used|unused|omit(?:ted)?)[)\]]?$"
)
_SET_APART = re.compile(r"(?i)(?<!\bno)(?<!n\.o\.) ?\((?:n[cmi]|n\.[cm]\.)\)$|^n[cmi] ?\(.+\)$")
# NI is also nickel or non-inductive, and NL and NB end the names of some series.
_DOUBTFUL_BESIDE_VALUE = re.compile(r"(?i)\d.*[/_(\[, ](n[ilb])[)\]]?$")
# On an LED or a laser, "630 NM" is a wavelength.
_WAVELENGTH = re.compile(r"(?i)(?<![\w.])(?:[2-9]|1[0-6])[0-9]{2} ?nm\b")
_SIDE = re.compile(r"(?i)smd|smt|tht?")


def unfitted_refs(source: Source, entry: Entry, known: Collection[str]) -> set[str]:
    """Return the row's unfitted designators. `known` is every designator in the BOM."""
    columns, found = source.columns, set[str]()
    for at, cell in columns.filled(entry.cells, "dnp", "fitted"):
        found |= _flagged(source, entry, at, cell)
    for at, cell in columns.filled(entry.cells, *_IDENTIFYING, *_FREE_TEXT):
        found |= _marked(source, entry, at, cell, known)
    return found


def apply_remarks(
    source: Source, remarks: Sequence[tuple[Place, str]], entries: Sequence[Entry]
) -> None:
    """Act on lines outside the table such as "DNP: R1, R2"; warn of those that say more."""
    owners = {ref: entry for entry in entries for ref in entry.refs}
    for place, text in remarks:
        listed = _refs_in(source, markers.listed_after_marker(text))
        if listed and all(ref in owners for ref in listed):
            for ref in listed:
                owners[ref].status.setdefault(ref, "dnp")
        elif LEGEND.search(text):
            continue
        elif any(ref in owners and ref not in owners[ref].status for ref in _refs_in(source, text)):
            source.warn(
                place,
                f"{shown(text)} is not acted on; mark unfitted parts in their rows",
                "remark-unread",
            )
        elif place.row:
            source.warn(place, f"{shown(text)} is taken as a remark, and is not counted", "remark")


def _flagged(source: Source, entry: Entry, at: int, cell: str) -> set[str]:
    """Read a cell of a column such as "DNP", where yes is unfitted, or "Fitted", where no is."""
    everything, marks_unfitted = set(entry.refs), source.columns.kinds[at] == "dnp"
    if own := everything.intersection(_refs_in(source, cell)):
        return own if marks_unfitted or markers.listed_after_marker(cell) else everything - own
    if is_placeholder(cell) and cell not in ("+", "*", "✓", "✔"):
        return set()
    try:
        return everything if parse_flag(cell.replace("*", "x")) == marks_unfitted else set()
    except InputError:
        pass
    if markers.is_marker(cell) or re.fullmatch(r"(?i)(?:exclude|ignore)[\w ]*", cell):
        return everything
    if not (markers.FITTED.fullmatch(cell) or _SIDE.fullmatch(cell)):
        if markers.CLEAR.search(cell) and not is_qualified(cell) and "," not in cell:
            return everything
        _counted_as_fitted(source, entry, at, f"{shown(cell)} is neither yes nor no")
    return set()


def _marked(source: Source, entry: Entry, at: int, cell: str, known: Collection[str]) -> set[str]:
    everything, kind = set(entry.refs), source.columns.kinds[at]
    own = everything.intersection(_refs_in(source, markers.listed_after_marker(cell)))
    if own and not is_qualified(cell):
        return own
    if _has_short_marker(source, entry, at, cell):
        return everything
    # DNP is also the name of a package, so there it counts only on its own.
    if not markers.CLEAR.search(cell) or (kind == "package" and not markers.is_marker(cell)):
        return set()
    mentioned = {ref for ref in _refs_in(source, cell) if ref in known}
    others = " ".join(text for place, text in enumerate(entry.cells) if place != at)
    meaning = meaning_of(cell, prefix_of(entry.refs[0]), others, is_remark=kind in ("remarks", ""))
    if meaning is Meaning.OTHER:
        return set()
    if meaning is Meaning.DOUBTFUL or (mentioned and not mentioned & everything):
        _counted_as_fitted(source, entry, at, f"{shown(cell)} may not hold for this build")
        return set()
    return mentioned & everything or everything


def _has_short_marker(source: Source, entry: Entry, at: int, cell: str) -> bool:
    kind, prefix = source.columns.kinds[at], prefix_of(entry.refs[0])
    is_value = kind in ("value", "name")
    if is_value and prefix in ("R", "C", "L") and cell.casefold() in ("open", "empty"):
        return True
    if is_value and re.fullmatch(r"N[AS] ?\(.+\)|NA/\w.*", cell):
        return True  # "Not assembled", "not stuffed".
    if is_value and prefix not in _CONTACTS and _SET_APART.search(cell):
        return True
    if is_value and prefix in ("R", "C", "L", "D", "FB"):
        if _BESIDE_VALUE.search(_WAVELENGTH.sub("", cell) if prefix == "D" else cell):
            return True
        if doubtful := _DOUBTFUL_BESIDE_VALUE.search(cell):
            _counted_as_fitted(source, entry, at, f"'{doubtful[1]}' has several meanings")
    if kind in ("", "type", "package", "maker") or not markers.SHORT.fullmatch(cell):
        return False
    letters = re.sub(r"\W", "", cell).upper()
    if letters == "NC" and prefix in _CONTACTS and kind not in ("mpn", "sku"):
        _counted_as_fitted(source, entry, at, "'NC' is taken as normally closed")
        return False
    if letters == "NP" and prefix == "C" and kind in ("remarks", "description"):
        _counted_as_fitted(source, entry, at, "'NP' is taken as non-polar")
        return False
    return True


def _refs_in(source: Source, text: str) -> list[str]:
    """Return the designators that a remark may name. All remarks together have one limit."""
    refs: list[str] = []
    try:
        for run in designator_runs(re.sub(r"[():]", " ", text)):
            refs += run
            source.mentions += len(run) - 1
            if source.mentions > limits.PLACEMENTS:
                break
    except InputError:
        return []  # Running text, in which something only looks like a range.
    if source.mentions > limits.PLACEMENTS:
        problem = f"the remarks' ranges are over the limit of {limits.PLACEMENTS:,} designators"
        raise InputError(problem, Place(source.table.file), "Shorten the ranges.")
    return refs


def _counted_as_fitted(source: Source, entry: Entry, at: int, why: str) -> None:
    place = source.table.place(entry.row, at)
    source.warn(
        place, f"{why}, so the row is counted as fitted. Write DNP if it is not.", "may-be-unfitted"
    )
