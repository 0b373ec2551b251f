"""Keep warnings short: fold many of one kind into one line, and cut long lists of names."""

from collections import Counter
from collections.abc import Iterable, Sequence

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


def some_of(names: Sequence[str], most: int = 8, separator: str = ", ") -> str:
    """Return "A, B and 3 more"."""
    more = f" and {len(names) - most:,} more" if names[most:] else ""
    return separator.join(names[:most]) + more
