"""A swap made by hand, to see what it does."""

from collections.abc import Mapping
from dataclasses import replace

from ...design.file.layers import Selector
from ...design.matching.grades import is_same_part, regraded
from ...design.matching.trust import MatchedBy
from ...design.model import Design, Line
from ...plugins.parts import PartType
from ...purchasing.prices import Prices
from .candidates import Candidates
from .interchange import Miss


def swapped(design: Design, swaps: Mapping[str, str]) -> Design:
    """Put types in at some designators, under the same stresses, and lock them there.

    A swap that `choose` would not make is made too, with a warning that says why not.
    """
    if not swaps:
        return design
    selector = Selector(ref for line in design.lines for ref in line.refs)
    wanted = {ref: type_id for refs, type_id in swaps.items() for ref in selector.select(refs)}
    candidates = Candidates(design, Prices(design).namer)
    lines: list[Line] = []
    warnings = list(design.warnings)
    for line in design.lines:
        groups: dict[str | None, list[str]] = {}
        for ref in line.refs:
            groups.setdefault(wanted.get(ref), []).append(ref)
        for type_id, refs in groups.items():
            piece = replace(
                line, refs=tuple(refs), quantity=line.quantity * len(refs) // len(line.refs)
            )
            if type_id is not None and type_id != line.built.part.id:
                verdicts = [found for found in candidates.of(line) if _id_of(found) == type_id]
                if not verdicts or isinstance(verdicts[0], Miss):
                    rule = (
                        verdicts[0].rule
                        if verdicts and isinstance(verdicts[0], Miss)
                        else "not in its group"
                    )
                    warnings.append(f"{type_id} may not work at {piece.label}: {rule}")
                piece = _with_type(design, piece, type_id)
            lines.append(piece)
    return replace(design, lines=tuple(lines), warnings=tuple(warnings))


def _id_of(found: PartType | Miss) -> str:
    return found.type_id if isinstance(found, Miss) else found.id


def _with_type(design: Design, line: Line, type_id: str) -> Line:
    part, built = design.catalog.require(type_id), line.built
    if is_same_part(line.family, design.catalog.require(built.part.id), part):
        part = regraded(built.part, part)
    return replace(
        line,
        built=replace(built, parts=(part,) * len(built.parts)),
        rules=line.rules.without_figures(),
        matched_by=MatchedBy.TYPE,
        locked=True,
    )
