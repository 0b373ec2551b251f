"""Warnings that know their kind, so that many of one kind can be folded into one line."""

from collections import Counter
from collections.abc import Iterable

_MOST_UNFOLDED = 2


class Notice(str):
    """A warning's text. Those of one `kind` differ only in the row or part that they name."""

    kind: str

    def __new__(cls, text: str, kind: str = "") -> "Notice":
        notice = super().__new__(cls, text)
        notice.kind = kind
        return notice


def folded(warnings: Iterable[str], unfolding: str = "--all") -> list[str]:
    """Keep the first warning of each frequent kind, with a count of the rest."""
    kinds = {text: text.kind if isinstance(text, Notice) else "" for text in warnings}
    counts = Counter(filter(None, kinds.values()))
    shown: dict[str, str] = {}
    for text, kind in kinds.items():
        if counts[kind] > _MOST_UNFOLDED:
            shown.setdefault(
                kind, f"{text} ({counts[kind] - 1} more like it; {unfolding} shows them)"
            )
        else:
            shown[text] = text
    return list(shown.values())
