"""KiCad's schematics (.kicad_sch), from version 6 on, with the sheets inside them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ....tables.errors import InputError, Place
from ....tables.limits import NESTING
from ...circuit import Circuit, Component, Pin
from .. import limits
from ..assembly import assemble
from ..files import is_file
from .fields import designers_fields, expanded, plain_names, properties
from .nets import Nets, Scope
from .project import text_variables
from .sexpr import Node
from .sheet import Sheet

_NAMED_BY_PIN = 20230000  # the format's version; before it, `Net-(U6-BST)` was `Net-(U6-Pad1)`


@dataclass(frozen=True)
class _Use:
    """One use of a sheet, and what it inherits. `line` is where the root sheet calls for it."""

    scope: Scope
    variables: Mapping[str, str]
    files: tuple[Path, ...] = ()
    line: int = 0
    fitted: bool = True
    in_bom: bool = True


def read(path: Path) -> Circuit:
    return _Walk(path).circuit()


class _Walk:
    """Visits every use of every sheet."""

    def __init__(self, path: Path) -> None:
        self._top = Sheet(path)
        self._sheets = {path.resolve(): self._top}
        self._nets, self._uses = Nets(str(path)), 0
        self._listed = {
            one.word(): one for one in self._top.root.first("symbol_instances").children
        }
        self._components: dict[str, Component] = {}
        self._units: set[tuple[str, str]] = set()
        self._pins: list[tuple[str, str, Pin]] = []

    def circuit(self) -> Circuit:
        top = self._top
        variables = {"KIPRJMOD": str(top.path.parent.absolute()), **text_variables(top.path)}
        self._visit(top, _Use(Scope((), "/"), variables, (top.path.resolve(),)))
        declared = (one for sheet in self._sheets.values() for one in sheet.root.all("bus_alias"))
        self._nets.join_buses({one.word(): one.first("members").words for one in declared})
        names = self._nets.named(self._pins, by_pin_name=top.version >= _NAMED_BY_PIN)
        wired: dict[str, list[Pin]] = {ref: [] for ref in self._components}
        for ref, _, pin in self._pins:
            wired[ref].append(replace(pin, net=names[ref, pin.number][0]))
        aliases = {found[0]: found[1:] for found in names.values()}
        for net, plain in plain_names(aliases).items():
            aliases[net] += plain
        return assemble(
            [replace(one, pins=(*wired[ref], *one.pins)) for ref, one in self._components.items()],
            [sheet.path for sheet in self._sheets.values()],
            aliases=aliases,
            warnings=self._warnings(),
        )

    def _warnings(self) -> list[str]:
        top = self._top
        has_ports = top.root.find("hierarchical_label") is not None
        in_project = any(top.path.parent.glob("*.kicad_pro"))
        is_root = top.root.find("sheet_instances") or top.path.with_suffix(".kicad_pro").exists()
        if is_root or not (has_ports or in_project):
            return []
        return [f"{top.path} is one sheet of a larger design; give the project to read all of it"]

    def _visit(self, sheet: Sheet, use: _Use) -> None:
        self._uses += 1
        limits.check(self._uses, limits.SHEET_USES, "sheets", self._top.path)
        self._nets.count(len(sheet.labels) + len(sheet.symbols))
        for label in sheet.labels:
            text = expanded(label.word(), use.variables)
            self._nets.label(use.scope, sheet.wire_at(label), label.tag, text)
        for symbol in sheet.symbols:
            self._place(sheet, symbol, use)
        for box in sheet.sheets:
            self._enter(sheet, box, use)

    def _enter(self, sheet: Sheet, box: Node, use: _Use) -> None:
        said = properties(box)
        # KiCad 6 translates the names of these two fields, which always come first.
        name, file, *_ = *said.values(), "", ""
        name, file = (
            said.get("Sheetname", name),
            expanded(said.get("Sheetfile", file), use.variables),
        )
        path, place = sheet.path.parent / file.replace("\\", "/"), Place(sheet.file, box.line)
        if not is_file(path):
            remedy = "Put it beside the schematic, or give the board or a netlist."
            raise InputError(f"the sheet's file '{file}' is missing", place, remedy)
        real = path.resolve()
        if real in use.files:
            raise InputError(f"the sheet '{file}' contains itself", place)
        limits.check(len(use.files), NESTING, "sheets inside each other", sheet.file)
        if real not in self._sheets:
            self._sheets[real] = Sheet(path)
        prefix = f"{use.scope.prefix}{name.replace('/', '{slash}')}/"
        inner = _Use(
            Scope((*use.scope.uuids, box.said("uuid")), prefix),
            {**use.variables, **said, "SHEETNAME": name},
            (*use.files, real),
            use.line or box.line,
            use.fitted and box.said("dnp") != "yes",
            use.in_bom and box.said("in_bom") != "no",
        )
        self._nets.count(len(box.children) + len(inner.variables))
        for pin in box.all("pin"):
            text = expanded(pin.word(), inner.variables)
            self._nets.sheet_pin(use.scope, sheet.wire_at(pin), inner.scope, text)
        self._visit(self._sheets[real], inner)

    def _place(self, sheet: Sheet, symbol: Node, use: _Use) -> None:
        instance, library = self._instance(symbol, use.scope), sheet.all_pins(symbol)
        self._nets.count(len(library) + len(symbol.children))
        ref = instance.said("reference") or properties(symbol).get("Reference", "")
        unit = instance.said("unit") or symbol.said("unit") or "1"
        is_part = not ref.startswith("#") and sheet.definition(symbol).find("power") is None
        if is_part:
            if (ref, unit) in self._units:
                place = Place(sheet.file, symbol.line)
                remedy = "Annotate the schematic in KiCad, and give its root sheet or its project."
                raise InputError(f"several parts have the designator '{ref}'", place, remedy)
            self._units.add((ref, unit))
            self._add(_component(sheet, symbol, ref, instance, use))
        letter = _letter(unit) if any(one.unit > 1 for one in library) else ""
        for contact in sheet.contacts(symbol, unit):
            if contact.wire is None:
                continue
            if contact.supply:
                supply = expanded(contact.supply, use.variables)
                self._nets.label(use.scope, contact.wire, "power", supply)
            if is_part:
                self._nets.pin(use.scope, contact.wire, ref, contact.pin.number)
                self._pins.append((ref, letter, contact.pin))

    def _instance(self, symbol: Node, scope: Scope) -> Node:
        """Return a symbol's designator and unit in one use. KiCad 6 lists them in the root."""
        path = "/".join(("", self._top.root.said("uuid"), *scope.uuids))
        for project in symbol.first("instances").all("project"):
            self._nets.count(len(project.children))
            for instance in project.all("path"):
                if instance.word() == path:
                    return instance
        return self._listed.get("/".join(("", *scope.uuids, symbol.said("uuid"))), Node("path"))

    def _add(self, unit: Component) -> None:
        """Any unit of a part may hold its fields."""
        first = self._components.get(unit.ref, unit)
        self._components[unit.ref] = replace(
            first,
            value=first.value or unit.value,
            package=first.package or unit.package,
            fields={**unit.fields, **first.fields},
            fitted=first.fitted and unit.fitted,
        )


def _component(sheet: Sheet, symbol: Node, ref: str, instance: Node, use: _Use) -> Component:
    """Return the part, with every pin of its symbol and none yet on a net."""
    written, defined = properties(symbol), properties(sheet.definition(symbol))
    for name in ("Value", "Footprint"):
        written[name] = instance.said(name.lower()) or written.get(name, "")
    said = {name: expanded(text, written, use.variables) for name, text in written.items()}
    return Component(
        ref=ref,
        pins=tuple(one.pin for one in sheet.all_pins(symbol)),
        value=said["Value"],
        package=said["Footprint"],
        description=said.get("Description")
        or defined.get("Description")
        or defined.get("ki_description", ""),
        symbol=symbol.said("lib_id"),
        fields=designers_fields(said.items()),
        fitted=use.fitted and symbol.said("dnp") != "yes",
        in_bom=use.in_bom and symbol.said("in_bom") != "no",
        line=use.line or symbol.line,
    )


def _letter(unit: str) -> str:
    return chr(ord("A") + int(unit) - 1) if unit in map(str, range(1, 27)) else unit
