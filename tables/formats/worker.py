"""A program that turns the workbook on standard input into JSON, under a cap on memory.

The spreadsheet library lays each sheet out in full and aborts its process if it cannot. Two
cells at opposite corners of a sheet are enough for that, so it runs apart from the command.
The same caps on memory and time make the standard XML parser, which is much the fastest, safe here.
"""

import io
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetMetadata, SheetTypeEnum, SheetVisibleEnum

from .. import limits
from ..errors import InputError, Place, suggest
from .cells import Markings, SheetText, sheet_text
from .workbook import SAVE_AGAIN, too_large


def main(wanted: str | None) -> None:
    _cap_memory()
    try:
        answer = {"sheets": [vars(one) for one in _sheets(sys.stdin.buffer.read(), wanted)]}
    except InputError as error:
        sheet = error.place and error.place.sheet
        answer = {"problem": error.problem, "remedy": error.remedy, "sheet": sheet}
    except MemoryError:
        raise
    except Exception as error:  # The libraries have no common base for "this file is damaged".
        problem = f"this is not a readable workbook ({str(error)[:100]})"
        answer = {"problem": problem, "remedy": SAVE_AGAIN, "sheet": None}
    sys.stdout.write(json.dumps(answer))


def _cap_memory() -> None:
    if sys.platform != "win32":
        import resource

        most = limits.WORKBOOK_MEMORY_BYTES
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # A lower cap is already set, or none can be.
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _sheets(content: bytes, wanted: str | None) -> Iterator[SheetText]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    markings_of, cells_left = _markings_reader(content), limits.CELLS
    sheets = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
    for name in _chosen(sheets, wanted):
        markings = markings_of(name)
        _check_extent(markings, cells_left, name)
        sheet = book.get_sheet_by_name(name)
        markings.reach(*(sheet.end or (0, 0)))
        cells_left -= _check_extent(markings, cells_left, name)
        yield sheet_text(name, sheet.to_python(skip_empty_area=False), markings)


def _check_extent(markings: Markings, most_cells: int, sheet: str) -> int:
    rows, columns = markings.extent
    if rows * columns > most_cells:
        raise too_large(Place("", sheet=sheet), f": its last cells reach row {rows:,}")
    return rows * columns


def _chosen(sheets: list[SheetMetadata], wanted: str | None) -> list[str]:
    if wanted is None:
        return [one.name for one in sheets if one.visible == SheetVisibleEnum.Visible]
    names, key = [one.name for one in sheets], wanted.strip().casefold()
    if named := [name for name in names if name.strip().casefold() == key]:
        return named
    if key in map(str, range(1, len(names) + 1)):
        return [names[int(key) - 1]]
    raise InputError(f"there is no sheet '{wanted}'", remedy=suggest(wanted, names))


def _markings_reader(content: bytes) -> Callable[[str], Markings]:
    if not content.startswith(b"PK"):
        from .xls import XlsMarkings

        return XlsMarkings(content)
    archive = ZipFile(io.BytesIO(content))
    if "content.xml" in archive.namelist():
        from .ods import OdsMarkings

        return OdsMarkings(archive)
    if "xl/workbook.bin" in archive.namelist():  # XLSB gives its values only.
        return lambda _: Markings()
    from .xlsx import XlsxMarkings

    return XlsxMarkings(archive)


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
