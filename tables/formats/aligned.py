"""Split report tables whose columns are lined up with spaces or runs of tabs."""

import re
from collections.abc import Sequence
from itertools import pairwise

from .. import limits
from ..grid import ScoreHeader
from ..table import Row
from .delimited import Numbered

_SAMPLE_LINES = 500
_WIDEST_LINE = 5_000


def split_aligned(lines: Sequence[str], score_header: ScoreHeader) -> Numbered:
    """Yield the lines cut at the columns of the best header; lines above it stay whole."""
    start = [line[:_WIDEST_LINE] for line in lines[: limits.ROWS_ABOVE_HEADER]]
    scores = [max(score_header(_phrases(line)), score_header(line.split())) for line in start]
    if not any(scores):
        return
    at = scores.index(max(scores))
    heading = start[at].expandtabs()
    below = [line.expandtabs() for line in lines[at + 1 : at + _SAMPLE_LINES]]
    sample = [line for line in below if re.search(r"[^\W_]", line)]
    yield from ((number, [line]) for number, line in enumerate(lines[:at], 1))
    cuts = _cuts(heading, sample)
    # Where every row has as many pieces as the header, alignment does not matter.
    for split in (_phrases, str.split):
        width = len(split(heading))
        names_as_many = score_header(split(heading)) >= score_header(_cut(heading, cuts))
        if width > 1 and names_as_many and all(len(split(line)) == width for line in sample):
            yield from ((number, split(line)) for number, line in enumerate(lines[at:], at + 1))
            return
    for number, line in enumerate(lines[at:], at + 1):
        yield number, _cut(line.expandtabs(), cuts)


def without_padding_tabs(rows: Sequence[Row], at: int) -> list[Row] | None:
    """Close the gaps in rows that were lined up by pressing Tab; None if these were not.

    The sign is a header `at` with gaps, and cells that stand in those gaps but fit without them.
    """
    header = rows[at].cells
    gaps = [index for index, name in enumerate(header) if not name and any(header[:index])]
    strays = any(index < len(row.cells) and row.cells[index] for row in rows[at:] for index in gaps)
    closed = [Row(row.number, tuple(filter(None, row.cells))) for row in rows] if strays else []
    fit = closed and all(len(row.cells) <= len(closed[at].cells) for row in closed[at:])
    return closed if fit else None


def _phrases(line: str) -> list[str]:
    return re.split(r"\s{2,}|\t", line.strip())


def _cuts(heading: str, sample: Sequence[str]) -> list[int]:
    """Return where each column but the first starts."""
    cuts = []
    for before, word in pairwise(re.finditer(r"\S+", heading)):
        gap = range(word.start(), before.end(), -1)
        cut = min(gap, key=lambda at: sum(_splits_word(line, at) for line in sample))
        if len(gap) > 1:
            cuts.append(cut)
            continue
        # One space may part two columns ("Qty Value") or two words of a name ("Part Number").
        filled = sum(bool(line[cut : cut + 1].strip()) for line in sample)
        split = sum(_splits_word(line, cut) for line in sample)
        if filled and split <= filled // 5:
            cuts.append(cut)
    return cuts


def _splits_word(line: str, at: int) -> bool:
    return 0 < at < len(line) and not line[at - 1].isspace() and not line[at].isspace()


def _cut(line: str, cuts: Sequence[int]) -> list[str]:
    """Cut a line, leaving a word that overruns its column whole on the side that has most of it."""
    edges = [0]
    for cut in cuts:
        if _splits_word(line, cut):
            start, end = line.rfind(" ", 0, cut) + 1, f"{line} ".find(" ", cut)
            cut = end if cut - start >= end - cut or start <= edges[-1] else start
        edges.append(max(cut, edges[-1]))
    return [line[start:end].strip() for start, end in pairwise([*edges, len(line)])]
