"""KiCad's netlists, as XML or as S-expressions (.net), from version 4 on."""

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING

from ....tables.errors import InputError, Place
from ....tables.limits import MARKUP_BYTES
from ....tables.markup import parse_xml
from ....tables.text import read_text
from ...circuit import Circuit, Component, Pin
from .. import limits
from ..assembly import assemble, lines_of
from .fields import designers_fields, pin_of, plain_names
from .sexpr import Node, parse_sexpr

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_XML_DEPTH = 5  # export, libparts, libpart, pins, pin


def read(path: Path) -> Circuit:
    root = _tree(read_text(path, MARKUP_BYTES), Place(str(path)))
    library = {
        _symbol(part): {
            pin.said("num"): pin_of(pin.said("num"), "", pin.said("name"), pin.said("type"))
            for pin in part.first("pins").all("pin")
        }
        for part in root.first("libparts").all("libpart")
    }
    joined: dict[str, list[Pin]] = defaultdict(list)
    for at, net in enumerate(root.first("nets").all("net"), 1):
        name = net.said("name") or f"N-{at:06}"
        for node in net.all("node"):
            said = (node.said("pin"), name, node.said("pinfunction"), node.said("pintype"))
            joined[node.said("ref")].append(pin_of(*said))
    components, count = [], 0
    for part in root.first("components").all("comp"):
        known, pins = library.get(_symbol(part.first("libsource")), {}), joined[part.said("ref")]
        count += max(len(known), len(pins))
        limits.check(count, limits.PINS, "pins", path)
        named = [_named(pin, known.get(pin.number, pin)) for pin in pins]
        components.append(_component(part, (*named, *known.values())))
    nets = (pin.net for pins in joined.values() for pin in pins)
    return assemble(components, [path], aliases=plain_names(nets))


def _tree(text: str, place: Place) -> Node:
    is_xml = text.lstrip().startswith("<")
    limits.check(text.count("<"), limits.TAGS, "tags", place.file)
    root = _node(parse_xml(text, place), _XML_DEPTH) if is_xml else parse_sexpr(text, place)
    if root.tag != "export":
        raise InputError("this is not a KiCad netlist", place)
    if is_xml:
        lines = lines_of(r"<comp[\s>/]", text)
        for part in root.first("components").all("comp"):
            part.line = next(lines)
    return root


def _node(element: "Element", depth: int) -> Node:
    """What XML holds in an attribute, the S-expression holds in a child."""
    children = [Node(name, words=[text]) for name, text in element.attrib.items()]
    children += [_node(child, depth - 1) for child in element] if depth > 1 else []
    return Node(element.tag, words=[element.text or ""], children=children)


def _symbol(source: Node) -> str:
    return ":".join(filter(None, (source.said("lib"), source.said("part"))))


def _named(pin: Pin, in_library: Pin) -> Pin:
    return pin if pin.kind else Pin(pin.number, pin.net, in_library.name, in_library.kind)


def _component(part: Node, pins: tuple[Pin, ...]) -> Component:
    source, properties = part.first("libsource"), list(part.all("property"))
    said = [
        (field.said("name"), field.word() or field.said("value"))
        for field in (*part.first("fields").all("field"), *properties)
    ]
    own = dict(reversed([pair for pair in said if pair[1]]))
    # KiCad's own flags are properties with no value at all.
    flags = {one.said("name") for one in properties if one.find("value") is None}
    return Component(
        ref=part.said("ref"),
        pins=pins,
        value=part.said("value") or own.get("Value", ""),
        package=part.said("footprint") or own.get("Footprint", ""),
        description=part.said("description")
        or source.said("description")
        or own.get("Description", ""),
        symbol=_symbol(source),
        fields=designers_fields(said),
        fitted="dnp" not in flags,
        in_bom="exclude_from_bom" not in flags,
        line=part.line,
    )
