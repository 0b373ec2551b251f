"""What KiCad's boards, schematics and netlists say alike about a part and its pins."""

import re
from collections.abc import Iterable, Mapping

from ....tables.limits import BOM_CELL_CHARACTERS
from ...circuit import Pin
from .sexpr import Node

_BOOKKEEPING = re.compile(r"(?i)ki_|sheet ?(?:name|file)$|sim\.|spice_|exclude_from_")
_MOST_VARIABLES = 10
_OWN = ("Reference", "Value", "Footprint", "Description")
_OLD_KINDS = {
    "BiDi": "bidirectional", "3state": "tri_state", "unspc": "unspecified",
    "openCol": "open_collector", "openEm": "open_emitter", "NotConnected": "no_connect",
    "unconnected": "no_connect",
}  # fmt: skip


def properties(node: Node) -> dict[str, str]:
    """KiCad 9 may put the word `private` before a property's name."""
    named = (one for one in node.all("property") if len(one.words) > 1)
    return {one.word(-2): "" if one.word(-1) == "~" else one.word(-1) for one in named}


def expanded(text: str, *variables: Mapping[str, str]) -> str:
    """Replace each `${NAME}` from the first mapping that has the name."""

    def value(found: re.Match[str]) -> str:
        known = next((each[found[1]] for each in variables if found[1] in each), found[0])
        return known[:BOM_CELL_CHARACTERS]

    return re.sub(r"\$\{([^{}]*)\}", value, text, count=_MOST_VARIABLES) if "$" in text else text


def designers_fields(fields: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Return the filled fields, less KiCad's own. Of two with one name, the first counts."""
    kept: dict[str, str] = {}
    for name, text in fields:
        if name and text not in ("", "~") and name not in _OWN and not _BOOKKEEPING.match(name):
            kept.setdefault("DNP" if name == "dnp" else name, text)
    return kept


def pin_of(number: str, net: str, name: str, kind: str) -> Pin:
    kind = kind.partition("+")[0]
    return Pin(number, net, "" if name == "~" else name, _OLD_KINDS.get(kind, kind))


def plain_names(nets: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """Return the names that the editor shows for nets whose labels hold a slash."""
    return {net: (net.replace("{slash}", "/"),) for net in nets if "{slash}" in net}
