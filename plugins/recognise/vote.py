"""Choose a part's family and technology by the weight of the clues."""

from collections import defaultdict
from collections.abc import Sequence

from .cells import MPN, REMARK, Cell
from .evidence import BROADER, FIRM, PREFIX, PREFIX_WEIGHT, WEAK_WORD, WORDS, Clue
from .words import precedence, words_in

# These say less than any other technology of their family.
_VAGUE = ("ceramic", "polarised")


def choose_family(clues: Sequence[Clue]) -> tuple[str, str]:
    """Return the family with the most weight and the source of its best clue; "" if none."""
    scores = _totals(clues)
    for narrow, broad in BROADER.items():
        if any(c.kind.family == narrow and c.weight >= FIRM and c.source != REMARK for c in clues):
            shared = [clue for clue in clues if clue.kind.family == broad]
            if not any(clue.kind.technology and clue.weight > PREFIX_WEIGHT for clue in shared):
                scores[narrow] += _totals(shared)[broad]
    if not scores:
        return "", ""
    family = max(scores, key=scores.__getitem__)
    own = (clue for clue in clues if clue.kind.family == family)
    return family, max(own, key=lambda clue: (clue.source != PREFIX, clue.weight)).source


def choose_technology(family: str, cells: Sequence[Cell], clues: Sequence[Clue]) -> str:
    """Return the technology that the row names for a part of this family, or ""."""
    named = [clue for clue in clues if clue.kind.family == family and clue.kind.technology]
    named += [
        Clue(word.kind, WORDS[role] * WEAK_WORD, role)
        for role, text in cells
        if role in WORDS and role != MPN
        for word in words_in(text)
        if word.section == "technologies" and word.kind.family == family
    ]
    ranks = precedence()

    def merit(clue: Clue) -> tuple[bool, int, float]:
        return clue.kind.technology not in _VAGUE, -ranks.get(clue.kind, len(ranks)), clue.weight

    return max(named, key=merit).kind.technology if named else ""


def _totals(clues: Sequence[Clue]) -> defaultdict[str, float]:
    """Sum the weights by family. A source counts once, however often it repeats itself."""
    best: dict[tuple[str, str], float] = {}
    for kind, weight, source in clues:
        best[kind.family, source] = max(weight, best.get((kind.family, source), 0.0))
    totals: defaultdict[str, float] = defaultdict(float)
    for (family, _), weight in best.items():
        totals[family] += weight
    return totals
