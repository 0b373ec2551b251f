"""Parts, and changes of part, in a designer's words."""

from collections.abc import Iterable, Iterator, Sequence

from ..design.file.layers import short_name, stress_unit
from ..design.matching.grades import plain
from ..design.matching.series import rating_text
from ..design.model import Line
from ..optimizer.changes import Change
from ..plugins.makers_fit.figures import figure_of
from ..plugins.parts import PartType
from ..prediction.predict import LineResult, Prediction
from ..purchasing.lots import Sourcing
from ..purchasing.naming import features_of, is_coded
from ..purchasing.order import OrderItem
from ..tables.quantities import format_quantity
from .figures import refs_text, value_text

SPECIAL_ORDER = "special order"


def technology_text(part: PartType) -> str:
    """Write codes such as X7R in capitals, and words as words."""
    name = part.technology
    return name.upper() if any(map(str.isdigit, name)) else name.replace("-", " ")


def description_of(line: Line, part: PartType) -> str:
    """Describe a part as a BOM would: "100 nF 50 V 10 % X7R 0603, automotive"."""
    words = [
        value_text(line),
        *(rating_text(part, name) for name in line.family.stresses[:1] if name in part.ratings),
        f"{part.tolerance_pct:g} %" if part.tolerance_pct else "",
        technology_text(part),
        part.package,
    ]
    grade = [] if plain(part.grade) == plain("") else [part.grade]
    return ", ".join([" ".join(filter(None, words)), *grade])


def number_of(line: Line, item: OrderItem) -> tuple[str, str]:
    """Return the maker's number and the maker of what a line gets from an item of the order."""
    part = item.lot.part
    if part.mpn or line.priced_type != part.id:
        return part.mpn, part.manufacturer
    return line.row.text.mpn, line.row.text.manufacturer


def is_from_list(result: LineResult, item: OrderItem) -> bool:
    """Tell a replacement out of a seller's list. Its type only lends it data, and is no name."""
    part = result.fitting.part
    is_new = not result.line.holds(part) and len(result.fitting.parts) == 1
    return is_new and bool(part.mpn) and is_coded(part) and item.lot.sourcing is Sourcing.LISTED


def fitted_text(result: LineResult, prediction: Prediction) -> str:
    """Name what a line holds by its type, or by its number if it is out of a seller's list."""
    is_listed = is_from_list(result, prediction.order.line_items[result.line])
    return result.fitting.part.mpn if is_listed else str(result.fitting)


def grouped(changes: Iterable[Change]) -> list[list[Change]]:
    """Gather the changes that read alike, those that save the most failures first."""
    groups: dict[object, list[Change]] = {}
    for change in changes:
        line, before = change.after.line, change.before
        key = (
            what_changes(change), what_to_order(change), before.fitting.key,
            *(side.load_factor and round(side.load_factor, 2) for side in (before, change.after)),
            *map(line.stress_sources.get, line.family.stresses[:1]),
        )  # fmt: skip
        groups.setdefault(key, []).append(change)
    return sorted(groups.values(), key=lambda group: -sum(change.fit_saved for change in group))


def change_text(alike: Sequence[Change]) -> str:
    """Return "C5, C9: 10 µF 10 V → 16 V, same case; order TAJB106K016RNJ (AVX)"."""
    refs = refs_text([ref for change in alike for ref in change.after.line.refs])
    return f"{refs}: {what_changes(alike[0])}; {what_to_order(alike[0])}"


def what_changes(change: Change) -> str:
    line, new = change.after.line, change.after.fitting.part
    if line.is_open:
        words = [description_of(line, new), *_arrangement(change)]
    else:
        *differences, case = [*_differences(change), *_arrangement(change), _case(change)]
        first, *rest = differences or ["another make" if new.mpn else "another series"]
        words = [f"{value_text(line)} {first}", *rest, case]
        words += ["paired by the maker's naming alone, so compare the data sheets"] * change.is_twin
        words += [f"it is {line.role}, so check the circuit"] * bool(line.role)
    return ", ".join(filter(None, words)).strip()


def what_to_order(change: Change) -> str:
    line, fitting, item = change.after.line, change.after.fitting, change.new_item
    if item.lot.sourcing is Sourcing.SPECIAL:
        return f"{SPECIAL_ORDER}, no part number"
    mpn, maker = number_of(line, item)
    if not mpn or len({part.id for part in fitting.parts}) > 1:
        return f"fit {fitting}"
    return f"order {mpn} ({maker})" if maker else f"order {mpn}"


def _differences(change: Change) -> Iterator[str]:
    line, old, new = change.after.line, change.before.fitting.part, change.after.fitting.part
    main = line.family.stresses[:1]
    for name in sorted(old.ratings.keys() & new.ratings.keys(), key=lambda name: name not in main):
        before, after = rating_text(old, name), rating_text(new, name)
        # A lesser rating that only rises with the main one is no news.
        if before != after and (name in main or new.ratings[name] < old.ratings[name]):
            is_guess = name in line.guessed_ratings and line.holds(old)
            is_known = stress_unit(name) in ("V", "W", "A") and name in main
            yield f"{'' if is_known else short_name(name) + ' '}{'~' * is_guess}{before} → {after}"
    if old.technology and new.technology and old.technology != new.technology:
        yield f"{technology_text(old)} → {technology_text(new)}"
    if change.old_item.grade != change.new_item.grade:
        yield f"{change.old_item.grade} → {change.new_item.grade} grade"
    lives = [figure_of(part, "endurance_hours") or 0.0 for part in (old, new)]
    if all(lives) and lives[0] != lives[1]:
        yield f"endurance {lives[0]:,.0f} → {lives[1]:,.0f} h"
    gained = features_of(new) - features_of(old)
    yield from sorted(name.replace("-", " ").replace("esr", "ESR") for name in gained)


def _arrangement(change: Change) -> Iterator[str]:
    old, new, line = change.before.fitting, change.after.fitting, change.after.line
    value = change.after.unit.use.value
    if len(new.parts) > 1 and (line.is_open or old.key[:2] != new.key[:2]):
        split = value is not None and value != line.value
        each = f" of {format_quantity(value, line.family.value_unit)}" if value and split else ""
        yield f"{len(new.parts)} parts{each} ({new.arrangement})"
    elif len(old.parts) > len(new.parts):
        yield "a single part"
    yield from (f"{mode} mode" for mode in new.modes if mode not in old.modes)


def _case(change: Change) -> str:
    line, old, new = change.after.line, change.before.fitting.part, change.after.fitting.part
    guess = " (a guess)" * line.package_guessed
    if not change.changes_footprint:
        return f"{'case ' + old.package + guess if guess else 'same case'}" * bool(old.package)
    if old.package == new.package:
        return "new footprint"
    return f"new footprint {old.package or '?'}{guess} → {new.package or '?'}"
