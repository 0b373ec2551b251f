"""The nets that a bus label stands for: `D[0..7]`, `{SDA SCL}`, `USB{DP DM}` or `PORT{ALIAS}`."""

import re
from collections.abc import Mapping, Sequence

from .. import limits

_VECTOR = re.compile(r"([^\s\[\]]*)\[([0-9]{1,9})\.\.([0-9]{1,9})\]([-+PN}]*)")
# Braces after ~, ^ or _ draw an overbar or an index, and `{slash}` is one character.
_GROUP = re.compile(r"((?:[~^_]\{[^{}]*\}|[^\s{}\[\]])*+)\{(.*)\}")
_ESCAPE = re.compile(
    r"\{(?:slash|backslash|colon|space|comma|dblquote|quote|lt|gt|bar|dollar|tab|return|brace)\}"
)


def is_bus(label: str) -> bool:
    plain = _ESCAPE.sub("/", label)
    return bool(_VECTOR.fullmatch(plain) or _GROUP.fullmatch(plain))


def members(label: str, aliases: Mapping[str, Sequence[str]], file: str) -> dict[int | str, str]:
    """Return each member's net, by what matches it on a joined bus of another name.

    That is its position in a vector, and its name without the prefix in a group.
    """
    label = label.replace("{slash}", "/")
    group = _GROUP.fullmatch(label)
    if not group:
        return dict(enumerate(_vector(label, file)))
    prefix = f"{group[1]}." if group[1] else ""
    found: dict[int | str, str] = {}
    count = 0
    for word in re.findall(r"[^\s,]+", group[2]):
        for name in (name for one in aliases.get(word, [word]) for name in _vector(one, file)):
            found[name] = prefix + name
            count += 1
            limits.check(count, limits.BUS_MEMBERS, "members in a bus", file)
    return found


def _vector(label: str, file: str) -> list[str]:
    found = _VECTOR.fullmatch(label)
    if not found:
        return [label]
    first, last = sorted((int(found[2]), int(found[3])))
    limits.check(last - first + 1, limits.BUS_MEMBERS, "members in a bus", file)
    return [f"{found[1]}{number}{found[4]}" for number in range(first, last + 1)]
