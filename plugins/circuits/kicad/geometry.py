"""A schematic holds no nets: what touches what on the page decides."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import pairwise
from math import gcd

from ....tables.errors import InputError, Place
from .. import limits
from .joins import Joins
from .sexpr import Node

Point = tuple[int, int]  # in micrometres, which hides the rounding in old files


def point(node: Node, file: str) -> Point:
    """Read `(at X Y ...)` or `(xy X Y)`."""
    return _scaled(node, 0, 1000, file), _scaled(node, 1, 1000, file)


def _scaled(node: Node, index: int, factor: int, file: str) -> int:
    try:
        return round(float(node.word(index)) * factor)
    except (ValueError, OverflowError):
        place = Place(file, node.line or None)
        raise InputError("a position is missing or damaged", place, "Save it again.") from None


def placed(offsets: Iterable[Point], symbol: Node, file: str) -> list[Point]:
    """Return where a symbol's pins end. In a library y runs up, and on the page down."""
    at, mirror = symbol.first("at"), symbol.said("mirror")
    left, top = point(at, file)
    turns = _scaled(at, 2, 1, file) // 90 % 4 if at.word(2) else 0
    points = []
    for x, y in offsets:
        x, y = ((x, y), (-y, x), (-x, -y), (y, -x))[turns]
        points.append((left + (-x if mirror == "y" else x), top - (-y if mirror == "x" else y)))
    return points


def wired(wires: Iterable[Node], taps: Collection[Point], file: str) -> Joins:
    """Join the ends of each wire, and the taps (junctions and labels) that it passes through."""
    joins = Joins()
    by_direction: dict[Point, list[tuple[Point, Point]]] = defaultdict(list)
    for wire in wires:
        for ends in pairwise(point(xy, file) for xy in wire.first("pts").all("xy")):
            start, end = sorted(ends)
            joins.join(start, end)
            if step := gcd(end[0] - start[0], end[1] - start[1]):
                direction = (end[0] - start[0]) // step, (end[1] - start[1]) // step
                by_direction[direction].append((start, end))
    ordered, work = sorted(taps), 0
    for (dx, dy), parallel in by_direction.items():
        by_line: dict[int, list[Point]] = defaultdict(list)
        for x, y in ordered:
            by_line[x * dy - y * dx].append((x, y))
        work += len(ordered)
        for start, end in parallel:
            in_line = by_line[start[0] * dy - start[1] * dx]
            on_wire = in_line[bisect_left(in_line, start) : bisect_right(in_line, end)]
            work += len(on_wire)
            limits.check(work, limits.SHEET_ITEMS, "items on its sheets", file)
            for tap in on_wire:
                joins.join(tap, start)
    return joins
