"""The text in a parts list that is not a part: totals, signatures and the drawing's frame."""

import re

_TOTAL = re.compile(
    r"(?i)\W*(?:(?:parts? )?(?:grand |sub[- ]?)?totals?|sum|summe"
    r"|итого|всего|разом|усього|всього|合[计計]|小[计計]|gesamt|합계)\b"
)
_SIGNATURE = re.compile(
    r"(?i)(?:approved|checked|drawn|prepared|created|generated|printed)(?: (?:by|on|with)\b.*)?"
    r"|notes?|date|author|revision|page ?\d+(?: of \d+)?|bill of materials.*"
)
_STAMP = re.compile(
    r"(?i)(?:изм|зм|змн|лист|листов|арк|аркуш|аркушів|лит|літ|(?:№|n) ?докум|подп|підп|підпис"
    r"|подпись|дата|разраб|розроб|пров|перев|перевір|[нт]\.? ?контр|утв|затв|затверд|копировал"
    r"|копіював|формат ?[aа]\d)\.?|.*(?:\bп[эе][3з]\b|перечень элементов|перелік елементів).*",
    re.DOTALL,
)
_MARGIN = re.compile(
    r"(?i)(?:подп|підп)\w*\.? (?:и|і|та) дата|(?:вза[мм]\w*|зам)\.? ?[иі]нв.*|[иі]нв\. ?(?:№|n).*"
    r"|(?:справ|довід)\w*\.? ?(?:№|n)|перв\w*\.? ?(?:прим|застос|викор)\w*\.?"
)


def is_margin_text(cell: str) -> bool:
    """Tell the captions up the side of a GOST frame, which share rows with parts."""
    return bool(_MARGIN.fullmatch(cell))


def is_caption(cells: list[str]) -> bool:
    """Tell a total, a "Name: figure" line, a signature or a drawing's stamp by its filled cells."""
    words = [cell for cell in cells if re.search(r"[^\W\d_]", cell)]
    if not words:
        return False
    if words[0].endswith(":") or _TOTAL.match(words[0]) or _SIGNATURE.fullmatch(words[0]):
        return True
    return not all(map(str.isascii, words)) and any(map(_STAMP.fullmatch, words))
