"""Read the files that a design names, and say what its circuit shows of the parts of its BOM."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import isclose
from pathlib import Path

from ...plugins.circuit import Circuit, Component
from ...plugins.circuits.table import table_of
from ...plugins.reading import PartText
from ...plugins.registry import Registry
from ...tables.errors import InputError, Place
from ...tables.notices import some_of
from ...tables.quantities import format_quantity
from ..bom.designators import compress_designators, looks_like_designator, prefix_of
from ..bom.reader import bom_from_table, read_bom
from ..bom.values import Bom, BomLine
from ..file.layers import StressSource
from ..file.reading import DesignFile, no_design_in
from ..file.settings import SettingError
from ..model import Line
from ..stress import Finding
from .facts import facts
from .parts import Identity, Kind, Part, part_of
from .spice.simulation import Simulation, is_spice, simulate
from .survey import Survey, survey

_VALUED = (Kind.RESISTOR, Kind.CAPACITOR, Kind.INDUCTOR)
# Less than a step of the series E96.
_SAME_VALUE = 0.02


@dataclass(frozen=True)
class Inputs:
    bom: Bom | None
    circuit: Circuit | None
    simulation: Simulation | None

    @property
    def files(self) -> list[Path]:
        read = [path for one in (self.circuit, self.simulation) if one for path in one.files]
        return [*([self.bom.path] if self.bom else []), *read]

    @property
    def warnings(self) -> list[str]:
        sources = (self.circuit, self.simulation)
        return [warning for one in sources if one for warning in one.warnings]


def read_inputs(file: DesignFile, registry: Registry) -> Inputs:
    """A parts list that has connections, or is a SPICE netlist, serves as that too."""
    header, path = file.header, file.bom_path
    own = _circuit(path, registry) if path else None
    spice = file.beside(header.spice) if header.spice else None
    is_simulated = bool(path and not own and is_spice(path))
    simulation = None
    if run := spice or (path if is_simulated else None):
        netlist = path if is_simulated and spice else None
        simulation = simulate(run, window=header.spice_window, netlist=netlist)
    elif header.spice_window:
        remedy = "Give the simulation with --spice."
        raise InputError("there is no simulation for the window to apply to", remedy=remedy)
    listed = simulation.circuit if simulation and is_simulated else own
    bom = _bom(path, listed, file, registry) if path else None
    return Inputs(bom, _connections(file, registry) or own, simulation)


def _circuit(path: Path, registry: Registry) -> Circuit | None:
    """A pipe can be read only once, so it is left to the BOM readers."""
    readers = registry.circuit_readers if path.is_file() or path.is_dir() else ()
    circuit = next(filter(None, (reader.read(path) for reader in readers)), None)
    if circuit is None and path.is_dir():
        raise no_design_in(path)
    return circuit


def _connections(file: DesignFile, registry: Registry) -> Circuit | None:
    if not file.header.circuit:
        return _circuit(file.replaced_bom, registry) if file.replaced_bom else None
    path = file.beside(file.header.circuit)
    if not path.exists():
        raise InputError("there is no such file", Place(str(path)), "Check the circuit's path.")
    circuit = _circuit(path, registry)
    if circuit is None:
        remedy = "Give a board, a schematic or a netlist of a CAD tool; for SPICE, use --spice."
        raise InputError("no plugin reads connections from this file", Place(str(path)), remedy)
    return circuit


def _bom(path: Path, circuit: Circuit | None, file: DesignFile, registry: Registry) -> Bom:
    header = file.header
    if circuit is None:
        sheet = None if header.sheet is None else str(header.sheet)
        return read_bom(path, registry, columns=header.columns, sheet=sheet, variant=header.variant)
    table = table_of(circuit)
    bom = bom_from_table(table, registry, columns=header.columns, variant=header.variant)
    return replace(bom, lines=tuple(_gathered(bom)))


def _gathered(bom: Bom) -> Iterator[BomLine]:
    """A circuit lists each component by itself. Put equal ones on one row, as a BOM has them."""
    at = bom.roles.get("ref", 0)
    groups: dict[object, list[BomLine]] = {}
    for row in bom.lines:
        ref = row.refs[0]
        kind = prefix_of(ref) if looks_like_designator(ref) else ref
        key = (kind, row.cells[:at], row.cells[at + 1 :], row.quantity / len(row.refs))
        groups.setdefault(key, []).append(row)
    for first, *others in groups.values():
        refs = tuple(ref for row in (first, *others) for ref in row.refs)
        cells = (*first.cells[:at], compress_designators(refs), *first.cells[at + 1 :])
        quantity = first.quantity + sum(row.quantity for row in others)
        yield replace(first, refs=refs, quantity=quantity, cells=cells) if others else first


def surveyed(
    inputs: Inputs, file: DesignFile, lines: Sequence[Line], registry: Registry
) -> Survey | None:
    """Return what the connections and the simulation show, by the BOM's designators."""
    circuit, simulation = inputs.circuit, inputs.simulation
    connections = circuit or (simulation and simulation.circuit)
    with file.reading("rails"):
        voltages = file.rails_v
        if not connections:
            for name in voltages:
                remedy = "Give the board's file with --circuit, or use --supply for a bare BOM."
                raise SettingError(name, f"no circuit is given for the rail '{name}'", remedy)
            return None
        by_ref = {ref.casefold(): (ref, line) for line in lines for ref in line.refs}
        left_out = {
            ref.casefold(): entry.reason
            for entry in (inputs.bom.excluded if inputs.bom else ())
            for ref in entry.refs
        }
        parts = list(_parts(connections.components, by_ref, left_out, registry))
        found = survey(connections, parts, voltages)
    if circuit:
        warnings = [*_unshared(circuit, parts, by_ref, left_out), *_undeclared(found)]
        is_own = inputs.bom and inputs.bom.path in circuit.files
        if not is_own and (others := _other_values(circuit, by_ref, registry)):
            warnings.append(
                f"the BOM's value is used where {circuit.files[0].name} has another: "
                + some_of(list(others.values()))
            )
        found = replace(found, warnings=(*warnings, *found.warnings))
    else:
        # A netlist's sources are not among its components, so its supplies cannot be followed.
        roles = {
            ref: Finding(StressSource.ASSUMED, "the simulation does not tell", role=one.role)
            for ref, one in found.findings.items()
        }
        found = Survey(findings=roles)
    return _with_simulation(found, simulation, by_ref, left_out, registry) if simulation else found


_ByRef = Mapping[str, tuple[str, Line]]


def _parts(
    components: Iterable[Component],
    by_ref: _ByRef,
    left_out: Mapping[str, str],
    registry: Registry,
) -> Iterator[Part]:
    seen: set[str] = set()
    for component in components:
        key = component.ref.casefold()
        if key in by_ref:
            ref, line = by_ref[key]
            text = line.row.text
            technology = line.spec.technology or line.built.part.technology
            said = " ".join((text.value, text.mpn, text.description, text.package))
            identity = Identity(line.family.name, technology, line.value, said)
            # Of two components with one designator, the first stands for it.
            part = part_of(replace(component, ref=ref + "'" * (key in seen)), identity)
            seen.add(key)
        else:
            text = PartText(ref=component.ref, value=component.value, package=component.package)
            spec = registry.recognise(text)
            part = part_of(component, Identity(spec.family, spec.technology, spec.value, ""))
            if part and not _is_there(part, component, left_out.get(key)):
                continue
        if part:
            yield part


def _is_there(part: Part, component: Component, left_out: str | None) -> bool:
    """Tell whether a component that the BOM does not count still acts in the circuit."""
    if part.kind is Kind.CONNECTOR:
        return True  # Wires are soldered to its pads, or it is fitted by hand.
    is_fitted = component.fitted and (left_out != "dnp" or not component.in_bom)
    return is_fitted and (not left_out or part.says("tie") or part.kind is Kind.IC)


def _unshared(
    circuit: Circuit, parts: Sequence[Part], by_ref: _ByRef, left_out: Mapping[str, str]
) -> Iterator[str]:
    drawn = {component.ref.casefold() for component in circuit.components}
    name = circuit.files[0].name
    if by_ref and drawn.isdisjoint(by_ref):
        problem = "it shares no designator with the BOM"
        raise InputError(problem, Place(str(circuit.files[0])), "Give the files of one board.")
    if missing := [ref for key, (ref, _) in by_ref.items() if key not in drawn]:
        yield f"in the BOM but not in {name}, so no stress is found: {some_of(missing)}"
    unbought = (one.ref.casefold() for one in circuit.components if not (one.fitted and one.in_bom))
    listed = {*by_ref, *left_out, *unbought}
    bought = (part.ref for part in parts if not part.says("tie"))
    extra = [ref for ref in bought if ref.casefold().rstrip("'") not in listed]
    if extra:
        yield f"in {name} but not in the BOM, so not counted: {some_of(extra)}"


def _other_values(circuit: Circuit, by_ref: _ByRef, registry: Registry) -> dict[str, str]:
    """Describe each resistor, capacitor or inductor whose value is not that of the BOM."""
    others: dict[str, str] = {}
    for component in circuit.components:
        ref, line = by_ref.get(component.ref.casefold(), ("", None))
        if not line or line.value is None or facts("kinds").get(line.family.name) not in _VALUED:
            continue
        spec = registry.recognise(PartText(ref=component.ref, value=component.value))
        if spec.family != line.family.name or spec.value is None:
            continue
        if not isclose(spec.value, line.value, rel_tol=_SAME_VALUE):
            values = (
                format_quantity(one, line.family.value_unit) for one in (line.value, spec.value)
            )
            others[ref] = f"{ref} ({' against '.join(values)})"
    return others


def _undeclared(found: Survey) -> Iterator[str]:
    if nets := found.undeclared:
        looks = "look like supplies" if nets[1:] else "looks like a supply"
        yield (
            f"{some_of(nets)} {looks} of unknown voltage, so no bound is safe; "
            f"declare {'each' if nets[1:] else 'it'}, as in --rail {nets[0]}=VOLTS"
        )


def _with_simulation(
    found: Survey,
    simulation: Simulation,
    by_ref: _ByRef,
    left_out: Mapping[str, str],
    registry: Registry,
) -> Survey:
    findings, strays = dict(found.findings), list[str]()
    others = _other_values(simulation.circuit, by_ref, registry)
    for name, stresses in simulation.stresses.items():
        key = name.casefold()
        ref = by_ref[key][0] if key in by_ref else name
        if key not in by_ref and key not in left_out:
            strays.append(name)
        if stresses and ref not in others:
            role = findings[ref].role if ref in findings else ""
            findings[ref] = Finding(StressSource.SIMULATED, "simulated", stresses, role)
    warnings = [f"simulated but not in the BOM, so not counted: {some_of(strays)}"] * bool(strays)
    if others:
        warnings.append(
            "the BOM and the simulation differ in value, so the simulated stress is not used for "
            f"{some_of(list(others.values()))}; the parts around may be wrong too"
        )
    return replace(found, findings=findings, warnings=(*found.warnings, *warnings))
