"""What a line does to any part that is put there."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from ..design.file.parts import FIGURE_KEYS
from ..design.model import Design, Line
from ..plugins.makers_fit.reading import checked_figures
from ..plugins.makers_fit.wear import states_life
from ..plugins.rules import Practice
from ..tables.errors import InputError

Stated = tuple[tuple[str, float | str], ...]


class Post(NamedTuple):
    """Lines that are alike in all this share their rates.

    `own` holds the figures of the part as built, and `usage` those that hold for any part.
    `is_inferred` and `wears` describe the part as built.
    """

    rise_c: float
    guessed: frozenset[str]
    practice: Practice | None
    board_joints: int
    own: Stated
    usage: Stated
    is_inferred: bool
    wears: bool


class Posts(dict[Line, Post]):
    """The post of each line of a design, worked out when it is first asked for."""

    def __init__(self, design: Design) -> None:
        self._conditions = conditions = design.conditions
        usual = design.method.practice
        practice = Practice(
            conditions.process_factor or usual.process_factor,
            conditions.ruggedising_factor or usual.ruggedising_factor,
        )
        self._practice = practice if design.method.profiles else None
        self._joints: Counter[str] = Counter()
        for line in design.lines:
            pins = sum(part.pins or 0 for part in line.built.parts)
            self._joints[_board_of(line)] += line.quantity * pins

    def __missing__(self, line: Line) -> Post:
        rules, practice = line.rules, self._practice
        own = rules.stated(FIGURE_KEYS)
        try:
            figures = checked_figures(line.built.part, own)
        except InputError as error:
            raise error.located(line.place) from None
        # A stated part temperature holds at the design's own ambient, and follows the phases.
        rise_c = line.rise_c if rules.temp_c is None else rules.temp_c - self._conditions.temp_c
        post = self[line] = Post(
            rise_c=rise_c,
            guessed=frozenset(name for name, by in line.stress_sources.items() if not by.is_known),
            practice=practice and replace(practice, placement_factor=rules.placement_factor or 1.0),
            board_joints=self._joints[_board_of(line)],
            own=tuple(own.items()),
            usage=tuple(rules.stated(["operations_per_hour"]).items()),
            is_inferred=line.matched_by.is_inferred and not line.is_open,
            wears=figures is not None and states_life(figures),
        )
        return post


def _board_of(line: Line) -> str:
    """Name the included design that a line comes from, by the prefix of its designators."""
    return line.refs[0].rpartition(":")[0]
