"""Write files whole or not at all, and tables in which users' text stays text."""

import csv
import io
import os
import re
import stat
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from math import isfinite
from pathlib import Path
from typing import TYPE_CHECKING

from .drafts import Draft
from .errors import InputError, Place

if TYPE_CHECKING:
    from xlsxwriter import Workbook
    from xlsxwriter.format import Format
    from xlsxwriter.worksheet import Worksheet

Rows = Iterable[Sequence[object]]

# Text that starts with apostrophes before a formula sign gets one more, so it too reads back.
FORMULA = re.compile(r"'*[=+\-@\t\r]")
_SIGNED_NUMBER = re.compile(r"[-+][0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?")
_SHEET_ROWS = 1_048_576
_CELL_CHARACTERS = 32_767


def atomic_write(path: Path | str, content: bytes | str) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole."""
    write_all({Path(path): content})


def write_all(contents: Mapping[Path, bytes | str]) -> None:
    """Write every file, or leave them all as they were."""
    drafts: dict[Path, Draft] = {}
    streams: dict[Path, bytes] = {}
    with ExitStack() as cleanup, ExitStack() as undo:
        for path, content in contents.items():
            data = content.encode(errors="replace") if isinstance(content, str) else content
            check_writable(path)
            with _writing(path):
                if path.exists() and not path.is_file():
                    streams[path] = data  # A device or pipe must not be replaced by a file.
                else:
                    drafts[path] = cleanup.enter_context(Draft(Path(os.path.realpath(path))))
                    drafts[path].write(data)
        for path, draft in drafts.items():
            with _writing(path):
                draft.publish(revocable=len(contents) > 1)
            if len(contents) > 1:
                undo.callback(draft.revoke)
        for path, data in streams.items():
            with _writing(path):
                path.write_bytes(data)
        undo.pop_all()


def check_writable(path: Path | str) -> None:
    """Refuse a file that could not be written, or that its owner has protected."""
    with _writing(path):
        target = Path(os.path.realpath(path))
        try:
            mode = Path(path).stat().st_mode
        except FileNotFoundError:
            mode = None
            target.parent.stat()
    if mode is not None and stat.S_ISDIR(mode):
        raise InputError("this is a folder", Place(str(path)), "Name a file.")
    # The mode is looked at too, since the system lets its administrator write anything.
    if mode is not None and not (mode & 0o222 and os.access(path, os.W_OK)):
        remedy = "Choose another name, or lift the protection."
        raise InputError("the file is write-protected", Place(str(path)), remedy)
    if (mode is None or stat.S_ISREG(mode)) and not os.access(target.parent, os.W_OK):
        problem = "the file cannot be written (its folder is write-protected)"
        raise InputError(problem, Place(str(path)), "Choose another folder.")


def csv_text(header: Sequence[str], rows: Rows) -> str:
    """Return a table as CSV: numbers in full, None as a blank, and formulas made harmless."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return text.getvalue()


def xlsx_bytes(sheets: Mapping[str, tuple[Sequence[str], Rows]]) -> bytes:
    """Return a workbook with one table on each sheet. Text is never a formula or a link."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for name, (header, rows) in sheets.items():
            add_table(book, name, header, rows)
    return content.getvalue()


def add_table(
    book: "Workbook",
    name: str,
    header: Sequence[str],
    rows: Rows,
    formats: Mapping[int, "Format"] | None = None,
) -> "Worksheet":
    """Add a sheet that holds one table. `formats` are for columns, by index."""
    sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", name)[:31])
    bold = book.add_format({"bold": True, "bottom": 1})
    for at, row in enumerate([header, *rows]):
        for column, cell in enumerate(row):
            write_cell(sheet, at, column, cell, (formats or {}).get(column) if at else bold)
    sheet.freeze_panes(1, 0)
    sheet.autofit(400)
    return sheet


def write_cell(
    sheet: "Worksheet", row: int, column: int, cell: object, style: "Format | None" = None
) -> None:
    if isinstance(cell, bool):
        sheet.write_boolean(row, column, cell, style)
    elif isinstance(cell, int | float) and isfinite(cell):
        sheet.write_number(row, column, cell, style)
    elif cell not in (None, ""):
        _check_fits(row, str(cell))
        # A file's name that is not UTF-8 holds characters that cannot be encoded.
        sheet.write_string(row, column, str(cell).encode(errors="replace").decode(), style)


@contextmanager
def _writing(path: Path | str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        missing = isinstance(error, FileNotFoundError | NotADirectoryError)
        reason = "its folder does not exist" if missing else getattr(error, "strerror", error)
        raise InputError(f"the file cannot be written ({reason})", Place(str(path))) from None


def _csv_cell(cell: object) -> object:
    if isinstance(cell, bool):
        return str(cell).lower()
    if not isinstance(cell, str):
        return cell
    text = cell.replace("\r\n", "\n").replace("\r", "\n")
    runs = FORMULA.match(text.lstrip()) and not _SIGNED_NUMBER.fullmatch(text)
    return f"'{text.lstrip()}" if runs else text


def _check_fits(row_index: int, text: str) -> None:
    if row_index >= _SHEET_ROWS or len(text) > _CELL_CHARACTERS:
        problem = f"row {row_index + 1} does not fit in a spreadsheet"
        raise InputError(problem, remedy="Write a CSV file instead.")
