"""Registers the built-in BOM readers. The table reader takes any file, so it comes last."""

from typing import TYPE_CHECKING

from ..hookspecs import hookimpl
from ..reading import BomReader, BomRequest

if TYPE_CHECKING:
    from ...tables.table import Table


@hookimpl(trylast=True)
def relopt_bom_readers() -> list[BomReader]:
    return [BomReader("kicad", _read_kicad), BomReader("table", _read_sheets)]


# Every command loads the plugins, and few read a BOM: hence the late imports.
def _read_kicad(request: BomRequest) -> "Table | None":
    from ..circuits.plugin import read_as
    from ..circuits.table import table_of

    circuit = read_as("kicad", request.path)
    return circuit and table_of(circuit)


def _read_sheets(request: BomRequest) -> "Table":
    from .sheets import read_sheets

    return read_sheets(request)
