"""The voltages that the designer gives: by declaring a rail, or by naming its net."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from math import isclose

from ...plugins.circuit import Circuit
from ...tables.errors import suggest
from ...tables.quantities import format_quantity
from ..file.settings import SettingError
from .names import is_named, is_signal, named_voltage, own_name
from .parts import Kind, Part

USB_V = 5.0
_GROUND_NAMES = ("ground", "lowest")
_SAME_RAIL = 0.1
_BY_PIN = re.compile(r"net-\((.+)-pad(.+)\)|(.+?)\.(.+)")


class RailSource(StrEnum):
    DECLARED = "declared"
    REGULATOR = "regulator"
    NAMED = "named"
    JOINED = "joined"
    DERIVED = "derived"


@dataclass(frozen=True)
class Rail:
    """A net of steady voltage. `reason` says in a few words how that is known."""

    net: str
    voltage_v: float
    source: RailSource
    reason: str


def declared_rails(circuit: Circuit, voltages: Mapping[str, float]) -> dict[str, Rail]:
    """Find each net by its name, with or without its sheet, or by a pin such as J1.1."""
    pins = {
        (component.ref.casefold(), label.casefold()): pin.net
        for component in circuit.components
        for pin in component.pins
        for label in (pin.name, pin.number)
        if pin.net and label
    }
    nets = dict.fromkeys(pin.net for one in circuit.components for pin in one.pins if pin.net)
    names = [(name, net) for net in nets for name in (net, *circuit.aliases.get(net, ()))]
    rails: dict[str, Rail] = {}
    for name, volts in voltages.items():
        net = _net_called(name, names, pins)
        rail = rails.setdefault(net, Rail(net, volts, RailSource.DECLARED, "declared"))
        if rail.voltage_v != volts:
            both = " and ".join(format_quantity(v, "V") for v in (rail.voltage_v, volts))
            raise SettingError(name, f"the net {net} is declared as both {both}", "Keep one.")
    return rails


def _net_called(
    wanted: str, names: Sequence[tuple[str, str]], pins: Mapping[tuple[str, ...], str]
) -> str:
    folded = wanted.casefold()
    by_pin = _BY_PIN.fullmatch(folded)
    pin = tuple(filter(None, by_pin.groups())) if by_pin else ()
    found = (
        {net for name, net in names if name == wanted}
        or {net for name, net in names if name.casefold().lstrip("/") == folded.lstrip("/")}
        or {net for name, net in names if own_name(name).casefold() == folded.rpartition("/")[2]}
        or ({pins[pin]} if pin in pins else set[str]())
    )
    if len(found) > 1:
        listed = ", ".join(sorted(found)[:6])
        raise SettingError(wanted, f"several nets are called '{wanted}'", f"Name one of: {listed}.")
    if not found:
        hint = suggest(wanted, filter(None, (own_name(name) for name, _ in names)))
        remedy = f"{hint} A pin, such as J1.1, also names its net.".strip()
        raise SettingError(wanted, f"the circuit has no net '{wanted}'", remedy)
    return found.pop()


def named_rails(parts: Sequence[Part]) -> dict[str, Rail]:
    """Only a net's main name counts: a board does not keep the others of its schematic."""
    nets = dict.fromkeys(pin.net for part in parts for pin in part.pins)
    called = ({net for net in nets if is_named([own_name(net)], key)} for key in _GROUND_NAMES)
    grounds = next(filter(None, called), set[str]())
    capacitors = (part for part in parts if part.kind is Kind.CAPACITOR)
    steadied = {net for part in capacitors for net in part.ends if part.other(net) in grounds}
    rails = {net: Rail(net, USB_V, RailSource.NAMED, "USB's supply") for net in _usb_nets(parts)}
    for net in nets:
        name = own_name(net)
        volts = named_voltage(name, has_capacitor=net in steadied)
        if net in grounds and not is_signal(name):
            volts = 0.0
        if volts is not None:
            rails[net] = Rail(net, volts, RailSource.NAMED, "its name")
    return rails


def _usb_nets(parts: Sequence[Part]) -> list[str]:
    """A motor drive has a VBUS too, so that name counts only on a port or behind its fuse."""
    if any(part.says("power_delivery") for part in parts):
        return []
    ports = [part for part in parts if part.kind is Kind.CONNECTOR and part.says("usb")]
    pins = [pin for port in ports for pin in port.pins]
    near = {pin.net for pin in pins}
    links = [part for part in parts if part.kind is Kind.LINK and not near.isdisjoint(part.ends)]
    near.update(net for link in links for net in link.ends)
    nets = dict.fromkeys(pin.net for part in parts for pin in part.pins)
    return [pin.net for pin in pins if is_named([pin.name], "usb")] + [
        net
        for net in nets
        if is_named([own_name(net)], "usb") and (net in near or "usb" in own_name(net).casefold())
    ]


def join(parts: Sequence[Part], claims: Mapping[str, Rail]) -> dict[str, str]:
    """Return the node of each net: the net with the best claim among those that links join."""
    leaders = {pin.net: pin.net for part in parts for pin in part.pins}

    def leader(net: str) -> str:
        while leaders[net] != net:
            leaders[net] = leaders[leaders[net]]
            net = leaders[net]
        return net

    def rank(net: str) -> tuple[object, ...]:
        rail = claims.get(net)
        strength = (rail.source is RailSource.DECLARED, abs(rail.voltage_v)) if rail else ()
        return strength, bool(own_name(net)), -len(net), net

    for part in parts:
        for end in part.ends[1:] if part.kind in (Kind.LINK, Kind.SHUNT) else ():
            weaker, stronger = sorted((leader(part.ends[0]), leader(end)), key=rank)
            if not _clash(claims.get(weaker), claims.get(stronger)):
                leaders[weaker] = stronger
    return {net: leader(net) for net in leaders}


def _clash(one: Rail | None, other: Rail | None) -> bool:
    """A link between two different supplies is a choice of which only one is made."""
    if not one or not other or isclose(one.voltage_v, other.voltage_v, rel_tol=_SAME_RAIL):
        return False
    return one.source is other.source or one.voltage_v * other.voltage_v <= 0
