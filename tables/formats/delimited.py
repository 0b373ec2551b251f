"""Split text at a separator: CSV and its kin, and Markdown tables."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from ..errors import InputError, Place

SEPARATORS = ("\t", ";", ",", "|")
_MOST_STEPS = 10_000_000
_TITLE = re.compile(r"#|\*\*|.{1,60}:$")

Numbered = Iterator[tuple[int, Sequence[str]]]


def split_delimited(lines: Sequence[str], separator: str, place: Place | None) -> Numbered:
    """Yield each record with the number of its first line.

    A quote that is never closed would swallow the rows below it, so it is an error at `place`.
    Without a place the caller is only trying the separator, and such a line is split as it is.
    """
    start = 0
    while start < len(lines):
        rest = (f"{lines[at]}\n" for at in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        offset = start
        try:
            for cells in reader:
                yield start + 1, cells
                start = offset + reader.line_num
        except csv.Error:
            where = place and Place(place.file, start + 1)
            yield start + 1, _split_carelessly_quoted(lines[start], separator, where)
            start += 1


def split_markdown(lines: Sequence[str]) -> Numbered:
    """Yield the rows of tables drawn with bars, and other lines as one cell."""
    for number, line in enumerate(lines, 1):
        inner = line.strip().replace("│", "|").removeprefix("|")
        if not re.fullmatch(r"[\s\u2500-\u257f]*", line):
            yield number, [_without_markup(cell) for cell in re.split(r"(?<!\\)\|", inner)]


def markdown_tables(lines: Sequence[str]) -> Iterator[tuple[str, range]]:
    """Yield the title above each Markdown table on a page, and the indexes of the table's lines."""
    title, at = "", 0
    for has_bars, run in groupby(lines, key=lambda line: "|" in line):
        block = list(run)
        if not has_bars:
            title = next((line for line in reversed(block) if _TITLE.match(line)), "")
        elif is_markdown(block[1:2]):
            yield title.strip("#*_: "), range(at, at + len(block))
        at += len(block)


def is_markdown(lines: Sequence[str]) -> bool:
    """Tell a drawn table, by its ruled line, from text that is merely separated by bars."""
    ruled = any(re.fullmatch(r"[-=:|+\s\u2500-\u257f]{3,}", line) for line in lines if line.strip())
    return ruled and any("|" in line or "│" in line for line in lines)


def _split_carelessly_quoted(line: str, separator: str, place: Place | None) -> list[str]:
    """Split a line from an exporter that does not double the quotes in a cell (0.1" header)."""
    mark = re.escape(separator)
    cell = re.compile(rf' *(?:"(.*?)" *(?={mark}|$)|(?!")([^{mark}]*))')
    cells, at = [], 0
    if len(line) > csv.field_size_limit() and place:
        raise InputError(f"a cell is over {csv.field_size_limit():,} characters long", place)
    # Each quote may be searched from to the end of the line.
    if len(line) * line.count('"') > _MOST_STEPS:
        if place:
            raise InputError("the quotes do not pair up", place, 'Write "" for a quote in a cell.')
        return line.split(separator)
    while at <= len(line):
        found = cell.match(line, at)
        quoted_start = re.compile(rf' *("[^"]*"[^{mark}]*)').match(line, at)
        if found and (found[1] is not None or not found[2].startswith('"')):
            cells.append(found[2] if found[1] is None else found[1].replace('""', '"'))
        elif found := quoted_start:
            cells.append(found[1])
        elif place:
            raise InputError("a quote is never closed", place, 'Close it, or remove the ".')
        else:
            return line.split(separator)
        at = found.end() + 1
    return cells


def _without_markup(cell: str) -> str:
    text = re.sub(r"\[([^\[\]]*)\]\([^()]*\)", r"\1", cell.strip())
    text = re.sub(r"(?i)<br ?/?>", " ", text)
    if wrapped := re.fullmatch(r"(\*\*|__|`|\*)(.+)\1", text):
        text = wrapped[2]
    return re.sub(r"\\([|_*#\[\]])", r"\1", text)
