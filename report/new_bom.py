"""The designer's own BOM with the choices written in. `predict` on it gives the same figures."""

from ..design.bom.values import Bom
from ..design.file.layers import short_name
from ..design.model import Design, Line
from ..optimizer.choose import Choice
from ..prediction.predict import LineResult, Prediction
from ..tables.errors import InputError
from ..tables.names import column_key
from ..tables.quantities import format_quantity
from .sheets import Cell, Sheet

_FIRST = ("change", "type", "was_type", "matched", "excluded")


def new_bom(choice: Choice) -> Sheet:
    """Keep every column and cell of the BOM, and add relopt's own columns after them."""
    chosen = choice.chosen
    bom = _only_bom(chosen)
    board = _board_choices(chosen)
    entries: list[tuple[int, tuple[str, ...], int, tuple[str, ...], dict[str, Cell]]] = []
    for result in chosen.lines:
        line = result.line
        own = _own_cells(result, chosen) | {"excluded": "no", "board": board}
        entries.append((line.place.row or 0, line.refs, line.quantity, line.row.cells, own))
        board = ""
    for e in bom.excluded:
        entries.append((e.place.row or 0, e.refs, e.quantity, e.cells, {"excluded": e.reason}))
    used = dict.fromkeys(
        [
            *_FIRST,
            *(name for *_, own in entries for name, cell in own.items() if cell not in ("", None)),
        ]
    )
    position = dict(bom.roles)
    # A column of the designer's that only shares a name with one of these keeps its cells.
    ours = {*used, "board"}
    header = [
        f"{name} (own)" if column_key(name) in ours and at not in position.values() else name
        for at, name in enumerate(bom.header)
    ]
    for name in ("ref", *used):
        if name not in position:
            position[name] = len(header)
            header.append(name)
    rows: list[list[Cell]] = []
    for _, refs, quantity, cells, own in sorted(entries, key=lambda entry: entry[0]):
        row: list[Cell] = [
            *cells[: len(bom.header)],
            *[""] * (len(header) - len(cells[: len(bom.header)])),
        ]
        for name, cell in (own | {"ref": ", ".join(refs), "qty": quantity}).items():
            if name in position:
                row[position[name]] = cell
        rows.append(row)
    return Sheet(header, rows)


def has_one_bom(design: Design) -> bool:
    return bool(design.bom) and not any(block.rules.design for block in design.blocks.values())


def _only_bom(prediction: Prediction) -> Bom:
    design = prediction.design
    if design.bom is None or not has_one_bom(design):
        raise InputError(
            "a design made of other designs has no one BOM to write",
            remedy="Write .html, .xlsx or .json, or the order list with --order.",
        )
    return design.bom


def _board_choices(prediction: Prediction) -> str:
    design, build = prediction.design, prediction.build
    measures = [f"{name}=yes" for name in sorted(build.measures)]
    blocks = [
        f"{name}={build.units[name]}"
        for name, block in design.blocks.items()
        if block.rules.max_units
    ]
    return "; ".join(measures + blocks)


def _own_cells(result: LineResult, prediction: Prediction) -> dict[str, Cell]:
    line, fitting, design = result.line, result.fitting, prediction.design
    part, rules = fitting.part, line.rules
    stored = design.catalog.require(part.id)
    same_type = part.id == line.built.part.id and not line.is_open
    was_type = line.written.was_type or ("" if same_type or line.is_open else line.built.part.id)
    heated = rules.temp_c is not None or line.rise_c
    cells: dict[str, Cell] = {
        "change": _change_text(result),
        "type": part.id,
        "was_type": "" if was_type == part.id else was_type,
        "matched": line.matched_by if line.matched_by.is_inferred else "",
        "block": line.block,
        "arrangement": "" if len(fitting.parts) == 1 else fitting.arrangement,
        "units": None if len(fitting.parts) == 1 else len(fitting.parts),
        "spares": "; ".join(p.id for p in fitting.parts[1:])
        if any(p.id != part.id for p in fitting.parts)
        else "",
        "modes": "; ".join(fitting.modes),
        "fit": rules.fit,
        "law": rules.law,
        "pins": rules.pins,
        "op_temp": (
            design.conditions.temp_c + line.rise_c if rules.temp_c is None else rules.temp_c
        )
        if heated
        else None,
        "op_assumed": " ".join(short_name(name) for name in sorted(line.assumed)),
    }
    cells |= {_stress_column(line, name): stress for name, stress in line.stresses.items()}
    return cells | {
        f"rated_{name}": rating
        for name, rating in part.ratings.items()
        if rating != stored.ratings.get(name)
    }


def _stress_column(line: Line, stress: str) -> str:
    return f"op_{stress}" if f"op_{stress}" in line.row.plain else f"op_{short_name(stress)}"


def _change_text(result: LineResult) -> str:
    line, fitting = result.line, result.fitting
    part = fitting.part
    if fitting.key == line.built.key and not line.is_open:
        return line.written.change
    # A class's name holds typical ratings, which would mislead where the part itself stays.
    stays = result.is_regraded or (part.id == line.built.part.id and not line.is_open)
    grade = f"{part.grade or 'standard'} grade" if result.is_regraded else ""
    names = ["this same part", grade] if stays else [part.mpn, part.name or part.id]
    wanted = ", ".join(filter(None, [*names, *fitting.modes]))
    if len(fitting.parts) > 1:
        wanted = str(fitting)
    value = result.unit.use.value
    if value is not None and value != line.value:
        wanted += f", each {format_quantity(value, line.family.value_unit)}"
    if line.is_open or stays:
        return f"Fit {wanted}."
    footprint = (
        f" New footprint: {part.package}." if part.package != line.built.part.package else ""
    )
    return (
        f"REPLACE with {wanted}.{footprint} Part number, "
        "ratings and price in this row are the old part's."
    )
