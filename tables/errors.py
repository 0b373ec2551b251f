"""The errors that users see. Anything else that escapes is a bug."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

_MOST_LISTED = 16
_ENDLESS_WORD = re.compile(r"(?<!\S)(\S{300})\S{4,}")


class ReloptError(Exception):
    """The base of every error whose message is meant for the user."""


@dataclass(frozen=True)
class Place:
    """Where in a user's file something stands. Rows count from 1, as editors show them."""

    file: str
    row: int | None = None
    column: str | None = None
    sheet: str | None = None

    def at(self, column: str) -> "Place":
        return replace(self, column=column)

    def __str__(self) -> str:
        parts = [self.file]
        if self.sheet:
            parts.append(f"sheet {self.sheet}")
        if self.row is not None:
            parts.append(f"line {self.row}")
        if self.column:
            parts.append(f"column {self.column}")
        return ", ".join(parts)


class InputError(ReloptError):
    """Bad input: what is wrong, where it stands, and what to do about it."""

    def __init__(self, problem: str, place: Place | None = None, remedy: str = "") -> None:
        problem = _ENDLESS_WORD.sub(r"\1...", problem)
        self.problem, self.place, self.remedy = problem, place, remedy
        where = f"{place}: " if place else ""
        super().__init__(f"{where}{problem}. {remedy}" if remedy else f"{where}{problem}")

    def located(self, place: Place) -> "InputError":
        """Return this error at `place`, for a caller that knows where the text came from."""
        return InputError(self.problem, self.place or place, self.remedy)


class InputErrors(InputError):
    """Several faults found in one pass, so that one round of edits can fix them all."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        self.errors = tuple(errors)
        listed = "".join(f"\n  {error}" for error in errors)
        super().__init__(f"{len(errors)} problems:{listed}")


def raise_all(errors: Sequence[InputError]) -> None:
    """Raise the errors as one, if there are any."""
    if errors:
        raise errors[0] if len(errors) == 1 else InputErrors(errors)


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return a remedy for an unknown `word`: the nearest choice, or the choices if few."""
    by_folded = {choice.casefold(): choice for choice in choices}
    near = get_close_matches(word.casefold(), by_folded, n=1)
    guess = f"Did you mean '{by_folded[near[0]]}'?" if near else ""
    if not by_folded or len(by_folded) > _MOST_LISTED:
        return guess
    return f"{guess} Use one of: {', '.join(by_folded.values())}.".strip()
