"""KiCad's boards (.kicad_pcb), from version 4 on."""

from pathlib import Path

from ....tables.errors import Place
from ....tables.text import read_text
from ...circuit import Circuit, Component
from ..assembly import assemble, with_symbols
from . import netlist
from .fields import designers_fields, pin_of, plain_names
from .sexpr import Node, parse_sexpr


def read(path: Path) -> Circuit:
    root = parse_sexpr(read_text(path), Place(str(path)))
    found = ((node, _component(node)) for node in root.all("footprint", "module"))
    components = [one for node, one in found if _is_part(node, one)]
    pins = [pin for one in components for pin in one.pins]
    board = assemble(components, [path], aliases=plain_names(pin.net for pin in pins))
    if any(pin.kind for pin in pins):
        return board
    # Up to KiCad 5 a board has neither pin names nor fields.
    return with_symbols(board, path.with_suffix(".net"), netlist.read)


def _is_part(footprint: Node, component: Component) -> bool:
    """Logos, holes and fiducials that were added in the layout have no symbol and no designator."""
    is_named = component.ref and not component.ref.endswith("*")
    is_joined = any(pin.net for pin in component.pins)
    return bool(footprint.said("path") or is_joined or (is_named and component.pins))


def _component(footprint: Node) -> Component:
    texts = {node.word(): node.word(1) for node in footprint.all("fp_text")}
    said = {node.word(): node.word(1) for node in footprint.all("property")}
    # KiCad 7 writes its flags as empty properties, and later versions as attributes.
    flags = {*footprint.first("attr").words, *(name for name, text in said.items() if not text)}
    return Component(
        ref=said.get("Reference") or texts.get("reference", ""),
        pins=tuple(
            pin_of(pad.word(), _net(pad), pad.said("pinfunction"), pad.said("pintype"))
            for pad in footprint.all("pad")
            if pad.word() or _net(pad)
        ),
        value=said.get("Value") or texts.get("value", ""),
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
