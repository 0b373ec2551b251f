"""Print changes to the catalogue: the outcome of a command, and the history."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, takewhile
from pathlib import Path
from typing import Any

from ....catalog.changes.history import Entry
from ....catalog.changes.outcome import Outcome
from ....catalog.files.price_lists.quotes import Unplaced
from ....catalog.storage.edits import Edit
from ....catalog.storage.records import label
from ....tables.notices import folded
from ..console import heading, note, say, show_table, warn
from ..formats import Format
from .data import print_data, shown

_MOST_SHOWN = 20
_MOST_LISTED = 200
_LONG_CHARACTERS = 120
_CHANGE_COLUMNS = ("kind", "key", "change", "field", "old", "new")
_ENTRY_COLUMNS = ("number", "time", "user", "action", "reason", "revision", "undone")


def show_outcome(outcome: Outcome, output_format: Format, *, dry_run: bool = False) -> None:
    warnings = folded(outcome.warnings, "--format json")
    for warning in warnings[:_MOST_SHOWN]:
        warn(warning)
    if len(warnings) > _MOST_SHOWN:
        warn(f"and {len(warnings) - _MOST_SHOWN:,} more; --format json lists them all")
    if output_format is Format.TABLE:
        if dry_run or len(outcome.edits) <= _MOST_SHOWN:
            _show_edits(outcome.edits)
        _show_unplaced(outcome)
        summary = outcome.summary
        prefix = "Dry run, nothing was written: " if dry_run else ""
        say(f"{prefix}{summary}." if summary else "No changes.")
        return
    unplaced = [
        {"file": one.place.file, "line": one.place.row, "column": one.place.column}
        | {"part": one.part, "reason": one.reason, "remedy": one.remedy}
        for one in outcome.unplaced
    ]
    changes = list(_changes(outcome.edits))
    counts = Counter(edit.verb for edit in outcome.edits)
    document = {
        "dry_run": dry_run,
        **{verb: counts[verb] for verb in ("added", "changed", "removed")},
        "summary": outcome.summary,
        "changes": changes,
        "unplaced": unplaced,
        "warnings": outcome.warnings,
    }
    print_data(output_format, document, _CHANGE_COLUMNS, _field_rows(changes))
    for one in outcome.unplaced if output_format is Format.CSV else ():
        note(f"not placed: {one.place}: {one.part}: {_with_remedy(one)}")


def show_history(entries: Sequence[Entry], output_format: Format) -> None:
    if output_format is not Format.TABLE:
        listed = [
            {name: getattr(entry, name) for name in (*_ENTRY_COLUMNS, "summary")}
            | {"changes": list(_changes(entry.edits))}
            for entry in entries
        ]
        # A sync changes no field, and has a row all the same.
        rows = (e | row for e in listed for row in list(_field_rows(e["changes"])) or [{}])
        print_data(output_format, {"history": listed}, _ENTRY_COLUMNS + _CHANGE_COLUMNS, rows)
        return
    for entry in entries:
        heading(f"{entry.number}. {entry.action}{' (undone)' * entry.undone}")
        say(f"{_when(entry)} by {entry.user}, revision {entry.revision}", indent=2)
        if entry.reason:
            say(f"Reason: {entry.reason}", indent=2)
        if 0 < len(entry.edits) <= _MOST_SHOWN:
            _show_edits(entry.edits, indent=2)
        elif entry.summary:
            say(entry.summary, indent=2)
    if not entries:
        say("No changes are recorded.")


def announce_undo(entry: Entry) -> None:
    note(f"To be taken back: change {entry.number} by {entry.user}, {_when(entry)}: {entry.action}")


def _when(entry: Entry) -> str:
    return entry.time.replace("T", " ").replace("+00:00", " UTC")


def _difference(old: str, new: str) -> str:
    """Write "old → new". Of long texts, leave out the words with which both begin and end."""
    if len(old + new) < _LONG_CHARACTERS:
        return f"{old} → {new}"
    sides = [old.split(), new.split()]
    start = _alike(*sides)
    end = _alike(*(words[start:][::-1] for words in sides))
    return " → ".join(
        " ".join(["…"] * bool(start) + words[start : len(words) - end] + ["…"] * bool(end))
        for words in sides
    )


def _alike(one: Sequence[str], other: Sequence[str]) -> int:
    """Count the words with which both begin."""
    return sum(takewhile(bool, map(str.__eq__, one, other)))


def _show_edits(edits: Sequence[Edit], indent: int = 0) -> None:
    # What is overwritten matters more than what is new, so it comes first.
    for edit in sorted(edits, key=lambda edit: edit.old is None)[:_MOST_LISTED]:
        say(f"{edit.verb} {edit.kind.noun} {label(edit.key)}", indent=indent)
        for name, old, new in edit.fields() if edit.verb == "changed" else ():
            say(f"{name}: {_difference(shown(old), shown(new))}", indent=indent + 2)
    if len(edits) > _MOST_LISTED:
        say(f"and {len(edits) - _MOST_LISTED:,} more; --format csv lists them all", indent=indent)


def _show_unplaced(outcome: Outcome) -> None:
    for file, group in groupby(outcome.unplaced, lambda row: row.place.file):
        rows = [
            (
                str(row.place.row),
                row.part,
                ": ".join(filter(None, (row.place.column, _with_remedy(row)))),
            )
            for row in group
        ]
        count, name = len(rows), Path(file).name
        say(f"{count:,} row{'s' * (count > 1)} of {name} could not be placed:", style="bold")
        show_table((">Line", "Part", "Reason"), rows[:_MOST_LISTED])
        if count > _MOST_LISTED:
            say(f"and {count - _MOST_LISTED:,} more; --format json lists them all")


def _with_remedy(row: Unplaced) -> str:
    return f"{row.reason}. {row.remedy}" if row.remedy else row.reason


def _changes(edits: Iterable[Edit]) -> Iterator[dict[str, Any]]:
    for edit in edits:
        fields = {name: {"old": old, "new": new} for name, old, new in edit.fields()}
        yield {
            "kind": edit.kind.name,
            "key": label(edit.key),
            "change": edit.verb,
            "fields": fields,
        }


def _field_rows(changes: Iterable[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    for change in changes:
        for name, sides in change["fields"].items():
            yield change | sides | {"field": name}
