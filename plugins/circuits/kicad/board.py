"""KiCad's boards (.kicad_pcb), from version 4 on."""

from pathlib import Path

from ....tables.errors import Place
from ....tables.text import read_text
from ...circuit import Circuit, Component
from ..assembly import assemble, with_symbols
from ..files import is_file
from . import netlist, schematic
from .fields import designers_fields, expanded, pin_of, plain_names, properties
from .sexpr import Node, parse_sexpr


def read(path: Path) -> Circuit:
    root = parse_sexpr(read_text(path), Place(str(path)))
    variables = properties(root)
    found = ((node, _component(node, variables)) for node in root.all("footprint", "module"))
    components = [one for node, one in found if _is_part(node, one)]
    pins = [pin for one in components for pin in one.pins]
    board = assemble(components, [path], aliases=plain_names(pin.net for pin in pins))
    # A board lacks the symbols' names, and up to KiCad 5 their pin names and fields too.
    if is_file(drawing := path.with_suffix(".kicad_sch")):
        return with_symbols(board, drawing, schematic.read)
    return with_symbols(board, path.with_suffix(".net"), netlist.read)


def _is_part(footprint: Node, component: Component) -> bool:
    """Logos, holes and fiducials that were added in the layout have no symbol and no designator."""
    is_named = component.ref and not component.ref.endswith("*")
    is_joined = any(pin.net for pin in component.pins)
    return bool(footprint.said("path") or is_joined or (is_named and component.pins))


def _component(footprint: Node, variables: dict[str, str]) -> Component:
    texts = {node.word(): node.word(1) for node in footprint.all("fp_text")}
    written = {"Reference": texts.get("reference", ""), "Value": texts.get("value", "")}
    written |= properties(footprint)
    said = {name: expanded(text, written, variables) for name, text in written.items()}
    # KiCad 7 writes its flags as empty properties, and later versions as attributes.
    flags = {*footprint.first("attr").words, *(name for name, text in said.items() if not text)}
    return Component(
        ref=said["Reference"],
        pins=tuple(
            pin_of(pad.word(), _net(pad), pad.said("pinfunction"), pad.said("pintype"))
            for pad in footprint.all("pad")
            if pad.word() or _net(pad)
        ),
        value=said["Value"],
        package=footprint.word(),
        description=said.get("Description") or said.get("ki_description", ""),
        fields=designers_fields(said.items()),
        fitted="dnp" not in flags,
        in_bom="exclude_from_bom" not in flags,
        line=footprint.line,
    )


def _net(pad: Node) -> str:
    net = pad.first("net")
    return "" if net.words == ["0"] else net.word(-1)
