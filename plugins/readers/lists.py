"""A list typed with no header: lines such as "C1, C2: 10uF 25V", or such as "2x 1N4148"."""

import re
from pathlib import Path

from ...tables.errors import InputError, Place
from ...tables.grid import decimal_mark, tidy_rows
from ...tables.table import Table
from ...tables.text import read_text

# Only a repeat of the prefix goes on with the list: in "Q1 BC547" the second word is the part.
_REFS = (
    r"(?P<prefix>[^\W\d_]{1,4})[0-9]{1,4}[A-Z]?\b"
    r"(?:(?: ?[,-] ?|\.{2,3}| )(?P=prefix)[0-9]{1,4}[A-Z]?\b|[,-][0-9]{1,4}\b){0,999}"
)
# Cells that a comma or semicolon parts could hold anything, so those need a header.
_FORMS = {
    "Ref": re.compile(rf"({_REFS}|[A-Z]{{2,4}}(?=:))(?:\s*+[:=]|\s++[-–—] |\s)\s*+(?P<part>.+)"),
    "Qty": re.compile(r"([0-9]{1,5}) ?[x×*]\s++(?P<part>.+)"),
}
_LISTED_SHARE = 0.6


def read_list(path: Path) -> Table | None:
    """Return the list as a table of two columns, or None if the file is not such a list."""
    try:
        text = read_text(path)
    except InputError:
        return None  # A workbook.
    numbered = ((at, [line.strip().lstrip("-*• ")]) for at, line in enumerate(text.split("\n"), 1))
    lines = [(row.number, row.cells[0]) for row in tidy_rows(numbered, Place(str(path)))]
    for heading, form in _FORMS.items():
        found = [form.fullmatch(line) for _, line in lines]
        parts = [one for one in found if one]
        # In "R1  1  10k" a count stands before the value, and only a header can say so.
        counted = sum(bool(re.match(r"[1-9][0-9]?(?:\t|  | \d)", one["part"])) for one in parts)
        if len(parts) > max(1, _LISTED_SHARE * len(lines), 2 * counted):
            cells = (
                (number, one.group(1, "part") if one else ("", line))
                for (number, line), one in zip(lines, found, strict=True)
            )
            rows = tuple(tidy_rows(cells, Place(str(path))))
            header = (heading, "Description" if heading == "Qty" else "Value")
            return Table(str(path), None, header, None, rows, decimal_mark=decimal_mark(rows))
    return None
