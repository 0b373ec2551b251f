"""Sum up a set of listed values as a few runs of the E series."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

from ..ranges import STEPS, run, value_text


@dataclass(frozen=True)
class Habits:
    """How a family's values are used.

    runs: the series that a run may follow, the finest first, and the fewest values that it adds.
    singles: the steps of a decade that are worth naming outside any run.
    """

    runs: Mapping[str, int]
    singles: frozenset[int]


HABITS = {
    "resistor": Habits(
        {"E96": 24, "E24": 10, "E12": 6, "E6": 4}, frozenset({*STEPS["E6"], 120, 200, 499, 510})
    ),
    "capacitor": Habits({"E24": 12, "E12": 4, "E6": 3, "E3": 3}, frozenset(STEPS["E12"])),
}
# Boards use these values most, so a gap among them is named. The rarer ones are passed over.
_COMMON = "E24"
# How many listed values must make up for one gap in a run.
_GAP_PENALTY = 3


def summary(listed: Set[float], barred: Set[float], habits: Habits) -> str:
    """Write `listed` as `ranges` reads it. No value of `barred` is passed over."""
    words: list[str] = []
    covered: set[float] = set()
    for series, fewest in habits.runs.items():
        values = run(series, min(listed), max(listed))
        scores = [1 if value in listed else -_GAP_PENALTY for value in values]
        spans = [values[start:stop] for start, stop in _best_spans(scores)]
        spans = [span for span in spans if len(listed & set(span) - covered) >= fewest]
        words += [series] * bool(spans)
        words += [f"{value_text(span[0])}-{value_text(span[-1])}" for span in spans]
        covered.update(*spans)
    singles = [value for value in sorted(listed - covered) if _step(value) in habits.singles]
    gaps = sorted((covered - listed) & {*run(_COMMON, min(listed), max(listed)), *barred})
    words += [*map(value_text, singles), *["not"] * bool(gaps), *map(value_text, gaps)]
    return " ".join(words)


def _best_spans(scores: Sequence[int], offset: int = 0) -> Iterator[tuple[int, int]]:
    """Yield the stretch with the highest sum, and in turn those to its left and right."""
    best, start, total = (0, 0, 0), 0, 0
    for index, score in enumerate(scores):
        if total <= 0:
            start, total = index, 0
        total += score
        best = max(best, (total, start, index + 1))
    total, start, stop = best
    if total > 0:
        yield from _best_spans(scores[:start], offset)
        yield offset + start, offset + stop
        yield from _best_spans(scores[stop:], offset + stop)


def _step(value: float) -> int:
    return int(f"{value:.2e}"[:4].replace(".", ""))
