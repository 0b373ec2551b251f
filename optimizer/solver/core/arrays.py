"""Array idioms for rows that are sorted into groups."""

import numpy as np
from numpy.typing import NDArray

from ...problem import Floats, Ints

Mask = NDArray[np.bool_]


def firsts(groups: Ints) -> Mask:
    """Mark the first row of each run of equal labels."""
    marks = np.ones(len(groups), dtype=bool)
    marks[1:] = groups[1:] != groups[:-1]
    return marks


def least_by(labels: Ints, values: Floats, count: int) -> Floats:
    """Return the least value under each label; infinity for a label that has none."""
    least = np.full(count, np.inf)
    np.minimum.at(least, labels, values)
    return least


def argmin_by(groups: Ints, starts: Ints, values: Floats) -> Ints:
    """Return the first row of least value in each group. No group may be empty."""
    rows = np.flatnonzero(values == np.minimum.reduceat(values, starts)[groups])
    return rows[firsts(groups[rows])]


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Repeat each index by its count; return the indices, and 0, 1, 2… within each."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


def place_in_run(groups: Ints) -> Ints:
    """Number the rows from 0 within each run of equal labels."""
    rows = np.arange(len(groups))
    return rows - np.maximum.accumulate(np.where(firsts(groups), rows, 0))


def label_rows(matrix: NDArray[np.float64 | np.int64]) -> Ints:
    """Label the rows from 0, so that rows with one label are equal.

    Sorting on one mixed key is far quicker than on every column. If unequal rows tie on it, equal
    rows may get different labels, which costs time but never an answer.
    """
    order = np.argsort(matrix @ np.exp(np.sin(np.arange(1.0, matrix.shape[1] + 1))))
    ordered = matrix.take(order, axis=0)
    labels = np.zeros(len(order), dtype=np.int64)
    labels[order[1:]] = np.cumsum((ordered[1:] != ordered[:-1]).any(axis=1))
    return labels


def sum_by(labels: Ints, vectors: Floats, count: int) -> Floats:
    """Return the sum of the vectors under each label."""
    width = vectors.shape[1]
    cells = (labels[:, None] * width + np.arange(width)).ravel()
    return np.bincount(cells, vectors.ravel(), count * width).astype(float).reshape(count, width)


def staircase(costs: Ints, sizes: Floats, labels: Ints | None) -> Ints:
    """Return the rows that cost less than every row of their label with no greater size."""
    if labels is None:
        order = np.lexsort((costs, sizes))
        ordered = costs[order]
    else:
        order = np.lexsort((costs, sizes, labels))
        # The offset starts the running minimum afresh at each label.
        ordered = (costs - labels * len(costs))[order]
    keep = np.ones(len(order), dtype=bool)
    keep[1:] = ordered[1:] < np.minimum.accumulate(ordered)[:-1]
    return order[keep]
