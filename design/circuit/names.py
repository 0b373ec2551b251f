"""What the name of a net says about it."""

import re
from collections.abc import Iterable

from .facts import pattern, words

# CAD tools make these up from a pin. They differ between a schematic and its board.
_MADE_UP = re.compile(r"net-\(|unconnected-|n\$\d|\$|net[a-z]+\d+_\w+$|n\d{4,}$", re.IGNORECASE)
_LONGEST_NAME = 80
# 3V3, 5P0V, V1P8, 3.3V, 9-36V (the top counts) and V+5.
_VOLTAGE = re.compile(
    r"(?<![\d.])(?:(?P<a>\d{1,3})v(?P<b>\d{1,2})(?!\d)|(?P<c>\d{1,3})p(?P<d>\d{1,2})v"
    r"|v(?P<e>\d{1,2})p(?P<f>\d{1,2})|(?:\d{1,3}v?-)?(?P<g>\d{1,3})(?:[.,](?P<h>\d{1,3}))?v"
    r"|(?<=^v[+-])(?P<i>\d{1,3})(?:\.(?P<j>\d))?$|(?<=^[+-])(?P<k>\d{1,2})(?:\.(?P<l>\d))?$)"
)


def own_name(net: str) -> str:
    """Return the name that the designer gave, without its sheet; or "" if there is none."""
    name = net.rpartition("/")[2]
    return "" if _MADE_UP.match(net) or len(name) > _LONGEST_NAME else name


def is_named(names: Iterable[str], key: str) -> bool:
    """Tell whether one of a net's names is of a kind of the table [nets]."""
    return any(pattern("nets", key).fullmatch(name) for name in names)


def is_signal(name: str) -> bool:
    """Tell whether a name such as PG_3V3 or VIN_SENSE only speaks of a supply."""
    return not words("signal").isdisjoint(re.findall("[a-z]+", name.casefold()))


def named_voltage(name: str, *, has_capacitor: bool) -> float | None:
    """Return the voltage that a name states. One with unknown words needs a capacitor to ground."""
    name = name.casefold()
    found = list(_VOLTAGE.finditer(name))
    if len(found) != 1:
        return None
    before, after = name[: found[0].start()], name[found[0].end() :]
    others = set(re.findall("[a-z]+", f"{before} {after}"))
    is_plain = before in ("+", "-") or others <= words("supply") | words("negative")
    if others & (words("signal") | words("return")) or not (is_plain or has_capacitor):
        return None
    volts = float(".".join(filter(None, found[0].groups())))
    # The dash of VCC-5V only joins two words.
    has_minus = re.search(r"(^v?|[_ ])-$", before) or after == "-"
    return -volts if has_minus or others & words("negative") else volts
