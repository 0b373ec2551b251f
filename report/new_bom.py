"""The designer's own BOM with the choices written in. `predict` on it gives the same figures."""

from dataclasses import replace
from typing import NamedTuple

from ..design.bom.values import Bom
from ..design.file.layers import short_name
from ..design.file.parts import DUTY_KEYS, FIGURE_KEYS
from ..design.model import Design, Line, StressSource
from ..optimizer.changes import Change
from ..optimizer.choose import Choice
from ..prediction.predict import LineResult, Prediction
from ..purchasing.prices import Prices
from ..tables.errors import InputError
from ..tables.names import column_key
from .bom_cells import rewritten
from .parts import what_changes, what_to_order
from .sheets import Cell, Sheet

_FIRST = ("change", "type", "was_type", "matched", "excluded")
_NUMBER_HEADINGS = {"mpn": "MPN", "maker": "Manufacturer"}


class _Row(NamedTuple):
    """`new` replaces some of the designer's `cells`; `own` is for relopt's columns, by name."""

    number: int
    cells: tuple[str, ...]
    new: dict[int, Cell]
    own: dict[str, Cell]


def new_bom(choice: Choice, *, in_words: bool = False) -> Sheet:
    """Write each new part into the designer's columns, with the old cells beside them.

    relopt's own columns follow, headed by their keys or `in_words`.
    """
    chosen = choice.chosen
    changes = {change.after.line: change for change in choice.changes}
    bom = _only_bom(chosen)
    if any(map(_is_numbered, choice.changes)):
        bom = _with_number_columns(bom)
    prices = Prices(chosen.design)
    rows: list[_Row] = []
    for result in chosen.lines:
        line, change = result.line, changes.get(result.line)
        own = _own_cells(result, change, chosen.design) | _counted(line.refs, line.quantity)
        own |= {"excluded": "no", "board": "" if rows else _board_choices(chosen)}
        new: dict[int, Cell] = {}
        if change and _is_numbered(change):
            beside = prices.fitting_cost(line, result.fitting, result.copies)
            new = rewritten(result, change.new_item, bom, chosen.design, chosen.currency, beside)
        rows.append(_Row(line.place.row or 0, line.row.cells, new, own))
    for e in bom.excluded:
        own = _counted(e.refs, e.quantity) | {"excluded": e.reason}
        rows.append(_Row(e.place.row or 0, e.cells, {}, own))
    return _laid_out(bom, sorted(rows, key=lambda row: row.number), in_words=in_words)


def _counted(refs: tuple[str, ...], quantity: int) -> dict[str, Cell]:
    return {"ref": ", ".join(refs), "qty": quantity}


def _is_numbered(change: Change) -> bool:
    """Tell whether the row can describe the new part: there is one, and it has a number."""
    fitting = change.after.fitting
    is_new = not change.after.line.holds(fitting.part)
    return is_new and len(fitting.parts) == 1 and bool(fitting.part.mpn)


def _with_number_columns(bom: Bom) -> Bom:
    missing = [kind for kind in _NUMBER_HEADINGS if kind not in bom.part_columns]
    return replace(
        bom,
        header=(*bom.header, *map(_NUMBER_HEADINGS.__getitem__, missing)),
        part_columns={
            **bom.part_columns,
            **{kind: (len(bom.header) + at,) for at, kind in enumerate(missing)},
        },
    )


def _laid_out(bom: Bom, rows: list[_Row], *, in_words: bool) -> Sheet:
    filled = (name for row in rows for name, cell in row.own.items() if cell not in ("", None))
    used = dict.fromkeys(["ref", *_FIRST, *(name for name in filled if name != "qty")])
    position = dict(bom.roles)
    # A column of the designer's that only shares a name with one of these keeps its cells.
    ours = {*used, "board"} - {"ref"}
    header = [
        f"{name} (own)" if column_key(name) in ours and at not in position.values() else name
        for at, name in enumerate(bom.header)
    ]
    width = len(header)
    table: list[dict[int, Cell]] = []
    was: dict[int, int] = {}
    for row in rows:
        cells: dict[int, Cell] = dict(enumerate(row.cells[:width]))
        for at, cell in sorted(row.new.items()):
            if cells.get(at, "") not in ("", cell):
                if at not in was:
                    heading = f"was {header[at]}"
                    header += [] if heading in header else [heading]
                    was[at] = header.index(heading)
                cells[was[at]] = cells[at]
        table.append(cells | row.new)
    for name in used:
        if name not in position:
            position[name] = len(header)
            header.append(name.replace("_", " ").capitalize() if in_words else name)
    for cells, row in zip(table, rows, strict=True):
        cells |= {position[name]: cell for name, cell in row.own.items() if name in position}
    return Sheet(header, [[cells.get(at, "") for at in range(len(header))] for cells in table])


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


def _own_cells(result: LineResult, change: Change | None, design: Design) -> dict[str, Cell]:
    line, fitting = result.line, result.fitting
    part, rules, written = fitting.part, line.rules, line.written
    stored = design.catalog.require(part.id)
    was_type, sourcing = written.was_type, written.sourcing
    if change and not line.holds(part):
        sourcing = change.new_item.lot.sourcing if _is_numbered(change) else ""
        was_type = "" if line.is_open else written.described_type or line.built.part.id
        rules = rules.without_figures()
    heated = rules.temp_c is not None or line.rise_c
    is_mixed = any(other.id != part.id for other in fitting.parts)
    cells: dict[str, Cell] = {
        "change": _change_text(change) if change else written.change,
        "type": part.id,
        "was_type": "" if was_type == part.id and not sourcing else was_type,
        "matched": line.matched_by if line.matched_by.is_inferred else "",
        "sourcing": sourcing,
        "block": line.block,
        "arrangement": "" if len(fitting.parts) == 1 else fitting.arrangement,
        "units": None if len(fitting.parts) == 1 else len(fitting.parts),
        "spares": "; ".join(other.id for other in fitting.parts[1:]) if is_mixed else "",
        "modes": "; ".join(fitting.modes),
        **dict.fromkeys(FIGURE_KEYS),
        **rules.stated((*FIGURE_KEYS, *DUTY_KEYS)),
        "pins": rules.pins,
        "op_temp": (
            design.conditions.temp_c + line.rise_c if rules.temp_c is None else rules.temp_c
        )
        if heated
        else None,
        "op_assumed": " ".join(short_name(name) for name in sorted(line.assumed)),
        "op_source": " ".join(
            f"{short_name(name)}={source}@{line.stresses[name]:.4g}"
            for name, source in sorted(line.stress_sources.items())
            if source is not StressSource.STATED
        ),
        "op_role": line.role,
    }
    cells |= {_column(line, "op", name): stress for name, stress in line.stresses.items()}
    for name, rating in part.ratings.items():
        column = _column(line, "rated", name)
        if (
            name in line.guessed_ratings
            and rating == line.built.part.ratings[name]
            and not sourcing
        ):
            continue
        if rating != stored.ratings.get(name) or (sourcing and column in line.row.plain):
            cells[column] = rating
    return cells


def _column(line: Line, kind: str, stress: str) -> str:
    """Name a stress's column as the BOM does, if it has one."""
    full, short = f"{kind}_{stress}", f"{kind}_{short_name(stress)}"
    is_full = full in line.row.plain or (kind == "rated" and short not in line.row.plain)
    return full if is_full else short


def _change_text(change: Change) -> str:
    line, part = change.after.line, change.after.fitting.part
    text = f"{what_changes(change)}; {what_to_order(change)}."
    if _is_numbered(change):
        return f"Changed: {text}"
    if line.is_open or line.holds(part) or change.after.is_regraded:
        return f"Fit {text}"
    return f"REPLACE: {text} Part number, ratings and price in this row are the old part's."
