"""Warn of a changed figure that another figure of the same type overrules."""

from collections.abc import Iterable, Iterator
from shlex import quote

from ...reliability.laws import format_law, parse_law
from ..storage.edits import Edit
from ..storage.records import TYPES, label
from ..values import LAMBDA0

_MAKERS_RATES = ("maker_fit", "param_test_device_hours")


def overruled(edits: Iterable[Edit]) -> Iterator[str]:
    for edit in edits:
        if edit.kind is not TYPES or not edit.new:
            continue
        name, changed = label(edit.key), {field for field, _, _ in edit.fields()}
        law = edit.new.get("law")
        figure = "λ0" if changed & set(LAMBDA0) else "law" if law and "law" in changed else ""
        for field in _MAKERS_RATES if figure else ():
            if (value := edit.new.get(field)) is not None and field not in changed:
                written = f"{value:g}" if isinstance(value, float) else value
                yield _warning(name, f"{field} {written}", figure, field)
        if figure == "λ0" and law and "law" not in changed:
            yield _warning(name, f"law {format_law(parse_law(law), 4)}", figure, "law")


def _warning(name: str, winner: str, loser: str, field: str) -> str:
    return (
        f"{name}: its {winner} overrules the new {loser}; "
        f"to clear it: relopt catalog set {quote(name)} {field}="
    )
