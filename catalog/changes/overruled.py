"""Warn of a changed figure that another figure of the same type overrules."""

from collections.abc import Iterable, Iterator
from shlex import quote

from ...reliability.laws import format_law, parse_law
from ..storage.records import TYPES, label
from ..storage.transaction import Edit
from ..values import LAMBDA0


def overruled(edits: Iterable[Edit]) -> Iterator[str]:
    for edit in edits:
        if edit.kind is not TYPES or not edit.new:
            continue
        name, changed = label(edit.key), {field for field, _, _ in edit.fields()}
        law, maker_fit = edit.new.get("law"), edit.new.get("maker_fit")
        figure = "λ0" if changed & set(LAMBDA0) else "law" if law and "law" in changed else ""
        if figure and maker_fit is not None and "maker_fit" not in changed:
            yield _warning(name, f"maker_fit {maker_fit:g}", figure, "maker_fit")
        if figure == "λ0" and law and "law" not in changed:
            yield _warning(name, f"law {format_law(parse_law(law), 4)}", figure, "law")


def _warning(name: str, winner: str, loser: str, field: str) -> str:
    return (
        f"{name}: its {winner} overrules the new {loser}; "
        f"to clear it: relopt catalog set {quote(name)} {field}="
    )
