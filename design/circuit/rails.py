"""Follow the supplies across a board, and name the nets that look like one but have no voltage."""

from collections.abc import Iterator, Mapping
from math import copysign

from .board import DECOUPLING_F, Board, flood
from .claims import Rail, RailSource
from .facts import facts
from .names import is_signal
from .parts import Kind, Part
from .regulators import divider_at, is_mux, is_regulator, passing_gain, regulated
from .supplies import Supplies

# Up to this, a resistor before a capacitor filters a supply and drops little of it.
_FILTER_OHMS = 100.0
_SUPPLY_F, _BULK_F = 9e-8, 9e-7
_MOST_STAGES = 50


def find_supplies(board: Board, claims: Mapping[str, Rail]) -> Supplies:
    """Apply the surest rule that finds anything, until none does."""
    supplies = Supplies(board, claims)
    for _ in range(_MOST_STAGES):
        found = next(filter(None, (list(rule(supplies)) for rule in _RULES)), None)
        if not found:
            break
        for rail in sorted(found, key=lambda rail: abs(rail.voltage_v)):
            supplies.rails[rail.net] = rail
    return supplies


def _unknown(supplies: Supplies) -> list[str]:
    return [node for node in supplies.board.nets if node not in supplies]


def _derived(node: str, volts: float, reason: str) -> Rail:
    return Rail(node, round(volts, 4), RailSource.DERIVED, reason)


def _behind_inductors(supplies: Supplies) -> Iterator[Rail]:
    """With no capacitor beyond it, an inductor leads to a switch node."""
    for part in supplies.board.of(Kind.INDUCTOR):
        for node in part.ends:
            source = part.other(node)
            is_fed = node not in supplies and supplies.is_live(source)
            if is_fed and supplies.is_decoupled(node) and not _rivals(node, supplies):
                yield Rail(node, supplies[source], RailSource.JOINED, f"behind {part.ref}")


def _held_by_zeners(supplies: Supplies) -> Iterator[Rail]:
    board = supplies.board
    for part in board.of(Kind.ZENER):
        for node in part.ends:
            if node in supplies or not part.value or part.other(node) not in supplies.grounds:
                continue
            feeds = board.beyond(node, Kind.RESISTOR)
            is_alone = not board.channels(node) and not board.on(node, Kind.SWITCH, Kind.CONNECTOR)
            is_fed = len(set(feeds)) == 1 and feeds[0] in supplies
            if is_alone and is_fed and abs(supplies[feeds[0]]) > part.value:
                yield _derived(
                    node, copysign(part.value, supplies[feeds[0]]), f"held by {part.ref}"
                )


def _behind_diodes_and_switches(supplies: Supplies) -> Iterator[Rail]:
    board = supplies.board
    for node in _unknown(supplies):
        parts = board.on(node)
        onward = (part.other(node) for part in parts if _is_filter(part))
        leads_on = len(parts) == 2 and any(map(supplies.is_decoupled, onward))
        if not (leads_on or supplies.capacitance_f(node) >= _SUPPLY_F):
            continue
        volts, ref = _highest_feed(node, supplies)
        if volts and not _has_other_source(node, supplies):
            yield _derived(node, volts, f"behind {ref}")


def _highest_feed(node: str, supplies: Supplies) -> tuple[float, str]:
    feeds = ((_passed(part, node, supplies) or 0.0, part.ref) for part in supplies.board.on(node))
    return max(feeds, key=lambda feed: abs(feed[0]), default=(0.0, ""))


def _passed(part: Part, node: str, supplies: Supplies) -> float | None:
    """Return the voltage that a part passes on to a node from a rail, if it does."""
    if part.kind is Kind.IC:
        outputs = part.nets_of("output")
        is_output = node in outputs if outputs else supplies.capacitance_f(node) >= _BULK_F
        return passing_gain(part) * max(supplies.voltages(part), default=0.0) if is_output else None
    source = part.other(node)
    if node not in part.ends or not supplies.is_live(source):
        return None
    volts = supplies[source]
    if part.kind in (Kind.FET, Kind.SWITCH) and len(part.ends) == 2:
        # With a resistor to ground and little capacitance, it is a button's line.
        return volts if supplies.capacitance_f(node) >= _BULK_F or part.kind is Kind.FET else None
    if part.kind is not Kind.DIODE:
        return None
    if part.is_directed:
        conducts = (part.ends[0] == source) == (volts > 0)
    else:
        conducts = supplies.capacitance_f(node) >= _BULK_F
    # A diode back across a regulator protects it, and feeds nothing.
    around = (ic for ic in supplies.board.on(node, Kind.IC) if source in ic.ends)
    if not conducts or any(is_regulator(ic, supplies) for ic in around):
        return None
    drop_v = facts("drops_v")["schottky" if part.technology == "schottky" else "junction"]
    return volts - copysign(min(drop_v, abs(volts)), volts)


def _has_other_source(node: str, supplies: Supplies) -> bool:
    """Tell whether something of unknown voltage may feed a node too, or pull it down."""
    board = supplies.board
    if _rivals(node, supplies):
        return True
    if any(node in ic.nets_of("output") for ic in board.on(node, Kind.IC) if passing_gain(ic)):
        return False
    if board.on(node, Kind.CONNECTOR) and supplies.is_called(node, "input"):
        return True
    if any(part.other(node) in supplies.grounds for part in board.channels(node)):
        return True
    return any(supplies.is_switched(far) for far in _anodes(node, supplies))


def _anodes(node: str, supplies: Supplies) -> list[str]:
    """Return the far ends of the diodes that may conduct towards a node."""
    diodes = supplies.board.on(node, Kind.DIODE)
    return [one.other(node) for one in diodes if not (one.is_directed and one.ends[0] == node)]


def _rivals(node: str, supplies: Supplies) -> list[str]:
    """Return the nodes of unknown voltage that may feed a node, and stand above its known feeds."""
    board, own_v = supplies.board, abs(_highest_feed(node, supplies)[0])

    def is_source(far: str) -> bool:
        is_outer = board.on(far, Kind.CONNECTOR) and not supplies.is_called(far, "output")
        makers = (ic for ic in board.on(far, Kind.IC) if node not in ic.ends)
        is_made = any(far in ic.nets_of("output") and is_regulator(ic, supplies) for ic in makers)
        is_named = supplies.is_called(far, "input") and supplies.is_called(far, "supply")
        # A node that is fed from a higher rail will be known at a later stage.
        is_higher = 0 < own_v < abs(_highest_feed(far, supplies)[0])
        return bool(is_outer or is_made or is_named or is_higher)

    inputs = [far for far in _switch_inputs(node, supplies) if far not in supplies]
    reached = flood([node], lambda near: _upstream(near, supplies))[1:]
    return [far for far in reached if far in inputs or is_source(far)]


def _upstream(node: str, supplies: Supplies) -> Iterator[str]:
    """Yield the nodes of unknown voltage from which one part may pass a supply on to a node."""
    board = supplies.board
    packed = (far for far in board.beyond(node, Kind.ARRAY) if supplies.is_called(far, "input"))
    switched = board.beyond(node, Kind.FET, Kind.SWITCH)
    for far in (*switched, *_anodes(node, supplies), *_switch_inputs(node, supplies), *packed):
        # With a transistor to ground, a net is an output, and a diode on it catches its load.
        is_sunk = any(part.other(far) in supplies.grounds for part in board.channels(far))
        if far not in supplies and not is_sunk:
            yield far


def _switch_inputs(node: str, supplies: Supplies) -> Iterator[str]:
    """Yield the inputs of the load switches and power multiplexers that may feed a node."""
    for ic in filter(passing_gain, supplies.board.on(node, Kind.IC)):
        if outputs := ic.nets_of("output"):
            yield from ic.nets_of("input") if node in outputs else ()
            continue
        for far in ic.ends:
            is_bulky = supplies.capacitance_f(far) >= _BULK_F
            is_port = is_mux(ic) and (is_bulky or supplies.board.on(far, Kind.CONNECTOR))
            if far != node and (is_port or supplies.is_called(far, "input")):
                yield far


def _is_filter(part: Part) -> bool:
    return part.kind is Kind.RESISTOR and (part.value or 0.0) <= _FILTER_OHMS


def _behind_filters(supplies: Supplies) -> Iterator[Rail]:
    """The capacitor leads to a rail, or to the next tap of a stack of cells."""
    board = supplies.board
    feeds: dict[str, Part] = {}
    for node in _unknown(supplies):
        filters = [part for part in board.on(node) if _is_filter(part)]
        is_quiet = not board.channels(node) and not board.on(node, Kind.LED, Kind.OTHER)
        source = filters[0].other(node) if len(filters) == 1 else ""
        if is_quiet and source in supplies and not supplies.is_called(source, "ground"):
            feeds[node] = filters[0]
    for node, feed in feeds.items():
        large = (c for c in board.on(node, Kind.CAPACITOR) if (c.value or 0.0) >= DECOUPLING_F)
        is_steady = any(part.other(node) in supplies or part.other(node) in feeds for part in large)
        if is_steady and not _rivals(node, supplies):
            supplies.droppers.add(feed.ref)
            yield _derived(node, supplies[feed.other(node)], f"behind {feed.ref}")


_RULES = (
    regulated,
    _behind_inductors,
    _held_by_zeners,
    _behind_diodes_and_switches,
    _behind_filters,
)


def undeclared(supplies: Supplies) -> list[str]:
    """Return the nodes that look like supplies and have no voltage, the likeliest first."""
    unknown = _unknown(supplies)
    found = {node for node in unknown if _looks_like_supply(node, supplies)}
    for node in unknown:
        if _is_fed_by_rail(node, supplies) and (rivals := _rivals(node, supplies)):
            found.update([node, *rivals])
    return sorted(found, key=lambda node: (-supplies.capacitance_f(node), node))


def _is_fed_by_rail(node: str, supplies: Supplies) -> bool:
    if supplies.capacitance_f(node) < _SUPPLY_F:
        return False
    filters = (
        one for one in supplies.board.on(node) if one.kind is Kind.INDUCTOR or _is_filter(one)
    )
    is_filtered = any(supplies.is_live(one.other(node)) for one in filters)
    return is_filtered or bool(_highest_feed(node, supplies)[0])


def _looks_like_supply(node: str, supplies: Supplies) -> bool:
    board, farads = supplies.board, supplies.capacitance_f(node)
    is_moving = any(map(is_signal, board.names[node])) or supplies.is_switched(node)
    if is_moving or divider_at(node, supplies):
        return False
    ics, is_outer = board.on(node, Kind.IC), bool(board.on(node, Kind.CONNECTOR))
    is_supply_pin = any(node in ic.nets_of("supply") for ic in ics)
    is_called_so = supplies.is_called(node, "supply")
    if len(ics) == 1 and board.has_only(node, Kind.IC, Kind.CAPACITOR, Kind.RESISTOR):
        if _has_own_supply(ics[0], supplies):
            # It is then the output of a regulator inside the IC, and stays below that supply.
            return farads >= _BULK_F and supplies.is_called(node, "input")
        return farads >= (_SUPPLY_F if is_supply_pin or is_called_so else _BULK_F)
    if is_called_so and (farads or is_outer):
        return True
    is_converted = any(map(supplies.is_switched, board.beyond(node, Kind.DIODE, Kind.INDUCTOR)))
    if is_supply_pin or is_converted:
        return farads >= _SUPPLY_F
    is_pulled = any(map(supplies.is_live, board.beyond(node, Kind.RESISTOR, Kind.VARIABLE)))
    feeders = board.on(node, Kind.DIODE, Kind.ARRAY) or board.channels(node)
    return farads >= _BULK_F and not is_pulled and bool(is_outer or ics[1:] or feeders)


def _has_own_supply(ic: Part, supplies: Supplies) -> bool:
    """A regulator has two, one on each side."""
    nodes = (*ic.ends, *supplies.converted(ic))
    known = {abs(supplies[node]) for node in nodes if supplies.is_live(node)}
    return len(known) > is_regulator(ic, supplies)


def listed(supplies: Supplies, claims: Mapping[str, Rail]) -> list[Rail]:
    """Return every net of known voltage, from the highest down."""
    rails: list[Rail] = []
    for node, rail in supplies.rails.items():
        for net in supplies.board.nets[node]:
            own = claims.get(net)
            if net == node or (own and own.voltage_v == rail.voltage_v):
                rails.append(rail if net == node or not own else own)
            else:
                rails.append(
                    Rail(
                        net,
                        rail.voltage_v,
                        RailSource.JOINED,
                        f"linked to {supplies.board.label(node)}",
                    )
                )
    return sorted(rails, key=lambda rail: (-rail.voltage_v, rail.net))
