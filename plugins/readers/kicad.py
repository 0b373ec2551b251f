"""KiCad's netlists, as XML or as S-expressions (.net), from version 4 on."""

import re
from collections.abc import Iterator
from itertools import chain, repeat
from typing import TYPE_CHECKING

from ...tables.errors import InputError, Place
from ...tables.grid import check_size, decimal_mark
from ...tables.markup import check_markup_size, parse_xml
from ...tables.table import Row, Table
from ...tables.text import decode, read_bytes
from ..reading import BomRequest

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_OWN_COLUMNS = ("Reference", "Value", "Footprint", "LibPart", "Description")
_FLAGS = {"dnp": "DNP", "exclude_from_bom": "Exclude from BOM"}
_BOOKKEEPING = re.compile(r"(?i)ki_|sheet ?(?:name|file)$|sim\.|spice_|exclude_from_")


def read_kicad(request: BomRequest) -> Table | None:
    """Return one row for each symbol, with a column for each of the designer's fields."""
    place = Place(str(request.path))
    content = read_bytes(request.path)
    start = content[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if re.match(rb"\(kicad_(?:sch|pcb)\b|EESchema Schematic", start):
        remedy = "Export a BOM or a netlist from KiCad's schematic editor."
        raise InputError("this is a drawing, not a parts list", place, remedy)
    is_xml = start.startswith(b"<") and re.search(rb"<export[\s>]|<!ENTITY", start)
    if not is_xml and not re.match(rb"\(\s*export\s*\(", start):
        return None
    text = decode(content, place)
    root = parse_xml(text, place) if is_xml else _parse_netlist(text, place)
    parts = [_fields(part) for part in root.iterfind("components/comp")]
    header = tuple(dict.fromkeys(chain(_OWN_COLUMNS, *parts)))
    check_size(len(parts), len(header), len(parts) * len(header), place)
    rows = tuple(
        Row(line, tuple(part.get(name, "") for name in header))
        for line, part in zip(_line_numbers(text), parts, strict=False)
    )
    return Table(place.file, None, header, None, rows, decimal_mark=decimal_mark(rows))


def _parse_netlist(text: str, place: Place) -> "Element":
    from .sexpr import parse_sexpr

    check_markup_size(text, place)
    return parse_sexpr(text, place, until="components")


def _line_numbers(text: str) -> Iterator[int]:
    line, position = 1, 0
    for found in re.finditer(r"[<(]comp(?=[\s>(/])", text):
        line += text.count("\n", position, found.start())
        position = found.start()
        yield line
    yield from repeat(line)


def _said(element: "Element | None", name: str) -> str:
    """What XML holds in an attribute, the S-expression holds in a child."""
    return "" if element is None else (element.get(name) or element.findtext(name) or "").strip()


def _fields(part: "Element") -> dict[str, str]:
    symbol = part.find("libsource")
    own = (
        _said(part, "ref"),
        _said(part, "value"),
        _said(part, "footprint"),
        ":".join(filter(None, (_said(symbol, "lib"), _said(symbol, "part")))),
        _said(part, "description") or _said(symbol, "description"),
    )
    fields: dict[str, str] = dict(zip(_OWN_COLUMNS, own, strict=True))
    for field in chain(part.iterfind("fields/field"), part.iterfind("property")):
        name, text = _said(field, "name"), (field.text or "").strip() or _said(field, "value")
        # KiCad's own flags are properties with no value at all.
        has_value = field.get("value") is not None or field.find("value") is not None
        if field.tag == "property" and name in _FLAGS and not has_value:
            fields[_FLAGS[name]] = "yes"
        elif name in _FLAGS and text:
            fields.setdefault(_FLAGS[name], text)
        elif name and text and not fields.get(name) and not _BOOKKEEPING.match(name):
            fields[name] = text
    return fields
