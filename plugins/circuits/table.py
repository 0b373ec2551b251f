"""A circuit's components as the table that the BOM reader takes."""

from itertools import chain

from ...tables.errors import InputError, Place
from ...tables.grid import check_size, decimal_mark
from ...tables.table import Row, Table
from ..circuit import Circuit, Component

_OWN_COLUMNS = ("Reference", "Value", "Footprint", "LibPart", "Description")


def table_of(circuit: Circuit) -> Table:
    """Return one row for each component, with a column for each of the designer's fields."""
    place = Place(str(circuit.files[0]))
    if not circuit.has_values:
        remedy = "Give the BOM as the design, and this file with --circuit."
        raise InputError("this file holds connections, but no values", place, remedy)
    parts = [_cells(one) for one in circuit.components]
    header = tuple(dict.fromkeys(chain(_OWN_COLUMNS, *parts)))
    check_size(len(parts), len(header), len(parts) * len(header), place)
    rows = tuple(
        Row(one.line or number, tuple(part.get(name, "") for name in header))
        for number, (one, part) in enumerate(zip(circuit.components, parts, strict=True), 1)
    )
    return Table(place.file, None, header, None, rows, decimal_mark=decimal_mark(rows))


def _cells(one: Component) -> dict[str, str]:
    own = (one.ref, one.value, one.package, one.symbol, one.description)
    cells: dict[str, str] = dict(zip(_OWN_COLUMNS, own, strict=True))
    for name, text in one.fields.items():
        cells[name] = cells.get(name) or text
    if not one.fitted:
        cells["DNP"] = "yes"
    if not one.in_bom:
        cells["Exclude from BOM"] = "yes"
    return cells
