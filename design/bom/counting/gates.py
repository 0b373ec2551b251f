"""The gates of one package, listed apart as U1A and U1B, or as DD1.1 and DD1.2."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ..designators import prefix_of
from ..entry import Entry, Source
from .repeats import is_same_part

_GATE = re.compile(r"(?P<package>\D+[0-9]+)(?:[-:./_]?[A-Ha-hPp]|[.:/][0-9]{1,2}|G\$[0-9]+)")
_ONE_PACKAGE = ("U", "IC", "DA", "DD", "OP", "OA", "N", "OK", "RN", "K", "RL", "RLY", "V", "VL")
# These come in pairs, but as often stand side by side.
_MAY_BE_ONE = ("Q", "T", "VT", "SW", "S", "SA", "RV", "VR")


def settle_gates(source: Source, entries: Sequence[Entry]) -> None:
    """Count a package once. Where resistors or capacitors have letters too, those are channels."""
    packages: defaultdict[tuple[int, str], list[tuple[Entry, str]]] = defaultdict(list)
    for entry in entries:
        if not source.columns.cell(entry.cells, "excluded"):
            for ref in entry.fitted:
                if found := _GATE.fullmatch(ref):
                    packages[entry.assembly, found["package"]].append((entry, ref))
    several = {name: gates for name, gates in packages.items() if len({r for _, r in gates}) > 1}
    if any(prefix_of(package) in ("R", "C") for _, package in several):
        return
    listed = {entry.row.number: len(entry.refs) for entry in entries}
    for (_, package), gates in several.items():
        first, prefix = gates[0][0], prefix_of(package)
        if prefix not in (*_ONE_PACKAGE, *_MAY_BE_ONE):
            continue
        if not all(is_same_part(source, first, entry) for entry, _ in gates):
            continue
        place, names = source.place(first.row, "ref"), ", ".join(ref for _, ref in gates[:8])
        is_counted = first.stated_quantity == listed[first.row.number] and gates[1][0] is first
        if is_counted or prefix in _MAY_BE_ONE:
            text = f"{names} are counted apart; if they share one package, list {package} once"
            source.warn(place, text, "gates-apart")
            continue
        source.warn(place, f"{names} are taken as one package, and counted once", "gates")
        for entry, ref in gates[1:]:
            if entry.stated_quantity == len(entry.refs):
                entry.stated_quantity = len(entry.refs) - 1
            entry.refs.remove(ref)
