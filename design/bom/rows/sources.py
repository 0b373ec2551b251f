"""Rows that lean on another: a second source of the part above, or an accessory for a part."""

import re

from ....plugins.reading import PartText
from ....tables.table import Row
from ..designators import looks_like_designator
from ..entry import Entry, Source, is_placeholder

_WORD = (
    r"alt\.?|alternat(?:e|ive?|iva|if)s?|(?:second(?:ary)?|2nd|third|3rd|other|backup)"
    r" (?:source|choice|supplier)"
    r"|substitut\w*|equiv(?:alent[e]?|\.)?|[ée]quivalent|ersatz\w*|zweitquelle|zamiennik"
    r"|(?:допустимая )?замена|заміна|аналог|替代\w*|代[替用]\w*|互換\w*|대체\w*"
)
_ALTERNATIVE = re.compile(
    rf"(?i)\W*(?:(?:approved |optional )?(?:{_WORD})(?: (?:source|part|mfr|mpn|supplier))?"
    r"(?: ?#?[0-9]| (?:for|to|of|für) .*)?|or|sub|oder|ou|или|або|或)\W*"
)
_IN_BRACKETS = re.compile(rf"(?i)\((?:{_WORD})\)|^(?:alt\.?|or|oder|или) ?[: ]|^(?:{_WORD}):")
_FOR = re.compile(
    r"(?i)\W*(?:[^\W\d]+ ){0,3}?(?:for|on|at|with|to|under|w/|für|zu|auf|pour|sur|para|per"
    r"|для|на|к|до|под|під) (?P<refs>[^\W\d]+[0-9].*)|@ ?(?P<at>.+)|(?P<before>.+)用"
)
_NUMBERS = ("mpn", "sku", "maker")
_WORDING = ("value", "name", "title", "description")


def is_accessory(written: str) -> bool:
    """Tell a designator cell such as "For JP1, JP2" or "Socket for U1"."""
    found = _FOR.fullmatch(written)
    first = re.match(r"\w+", found[found.lastgroup or 0]) if found else None
    return bool(first and looks_like_designator(first[0]))


def is_second_source(source: Source, above: Entry, row: Row, written: str) -> bool:
    """Tell a row that is another way to buy the part above it. `written` is its designators."""
    columns, cells = source.columns, list(row.cells)
    if {columns.index("ref"), columns.index("qty")} <= row.merged:
        return True  # One cell of designators and one count stand beside several makers.
    is_same = written == columns.cell(above.cells, "ref")
    is_own = written and not is_same and not _ALTERNATIVE.fullmatch(written)
    if is_own or columns.cell(cells, "excluded"):
        return False
    new = (cell for cell, was in zip(cells, above.cells, strict=True) if cell != was)
    if any(map(_ALTERNATIVE.fullmatch, new)):
        return True
    item, item_above = (_whole(columns.cell(one, "item")) for one in (cells, above.cells))
    if item and item != item_above:
        return False
    if any(_IN_BRACKETS.search(cell) for _, cell in columns.filled(cells, *_WORDING, *_NUMBERS)):
        return True
    quantity, quantity_above = (columns.cell(one, "qty") for one in (cells, above.cells))
    if is_placeholder(quantity) or quantity == "0":
        quantity = ""
    if written or quantity not in ("", quantity_above) or columns.filled(cells, "type", "group"):
        return False
    if not (columns.filled(cells, *_NUMBERS) and columns.filled(above.cells, *_NUMBERS)):
        return False
    # With no designators, item numbers or missing count to go by, a row is a part of its own.
    if not (above.refs or item_above or (quantity_above and not quantity)):
        return False
    own = [
        cell
        for at, cell in columns.filled(cells, *_WORDING)
        if cell != above.cells[at] and re.search(r"\w", cell) and not is_placeholder(cell)
    ]
    if not own and (not quantity or item_above or columns.filled(above.cells, *_WORDING)):
        return True
    return _is_alike(source, above.cells, cells, needs_value=bool(quantity and not item_above))


def _whole(item: str) -> str:
    """Item 7a or 7.1 is a choice for item 7."""
    return re.split(r"[^0-9]", item)[0]


def _is_alike(source: Source, above: list[str], cells: list[str], *, needs_value: bool) -> bool:
    """Tell whether two rows describe one kind of part, of one value."""
    one, other = (
        source.registry.recognise(
            PartText(
                description=" ; ".join(cell for _, cell in source.columns.filled(row, *_WORDING)),
                mpn=source.columns.cell(row, "mpn"),
                decimal_mark=source.table.decimal_mark,
            )
        )
        for row in (above, cells)
    )
    is_told = one.value is not None or (one.technology and not needs_value)
    same = (one.family, one.value) == (other.family, other.value)
    return bool(is_told) and same and (one.value is not None or one.technology == other.technology)
