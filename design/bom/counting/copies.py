"""Count the parts of a sub-assembly once for each copy of it."""

from collections import Counter
from collections.abc import Sequence

from ....tables import limits
from ....tables.errors import InputError
from ..designators import looks_like_designator
from ..entry import Entry, Source


def per_copy(entries: Sequence[Entry]) -> None:
    """Some lists give a sub-assembly's quantities for all of its copies together."""
    nested = [entry for entry in entries if entry.copies > 1 and entry.stated_quantity]
    placed = [entry for entry in nested if looks_like_designator(entry.refs[0])]
    if placed and all(one.stated_quantity == len(one.refs) * one.copies for one in placed):
        for entry in nested:
            entry.stated_quantity = max(1, (entry.stated_quantity or 0) // entry.copies)


def multiply(source: Source, entries: Sequence[Entry]) -> None:
    """Number a designator that several assemblies or copies have: R1_1, R1_2."""
    total, places, numbers = 0, Counter[str](), Counter[str]()
    for entry in entries:
        total += len(entry.refs) * entry.count * entry.copies
        if total > limits.PLACEMENTS and entry.copies > 1:
            problem = f"the BOM is over the limit of {limits.PLACEMENTS:,} parts"
            raise InputError(problem, source.place(entry.row))
    for ref, _, copies in {(r, one.assembly, one.copies) for one in entries for r in one.refs}:
        places[ref] += copies
    for entry in (entry for entry in entries if entry.assembly and entry.refs):
        if entry.count > 1 or entry.refs[0].startswith("line"):
            entry.count *= max(entry.copies, 1)
            continue
        written, status = entry.refs, entry.status
        entry.refs, entry.status = [], {}
        for ref in written * max(entry.copies, 1):
            numbers[ref] += 1
            name = f"{ref}_{numbers[ref]}" if places[ref] > 1 else ref
            entry.refs.append(name)
            if ref in status:
                entry.status[name] = status[ref]
