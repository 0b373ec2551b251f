"""The copy of a netlist that ngspice runs. Only what is known to describe a circuit gets in."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ....tables.errors import InputError, Place
from .deck import Card, Deck
from .devices import Device
from .numbers import evaluate, without_codes

_KEPT = (".subckt", ".ends", ".param", ".func", ".global", ".ic", ".nodeset", ".temp")
_CONDITIONS = re.compile(r"\.(?:if|elseif|else|endif)(?:\(|$)")
_ANALYSES = (".tran", ".dc", ".op")
_WITHOUT_EFFECT = re.compile(
    r"\.(?:end|title|print|plot|probe|save|meas\w*|four|backanno|width|wave|ac|noise|tf|pz|sens"
    r"|disto|net|step|csparam)"
)
_OPTIONS = re.compile(
    r"(?i)noopiter|(?:reltol|abstol|vntol|chgtol|trtol|pivtol|pivrel|gmin|gminsteps|srcsteps|itl\d"
    r"|method|maxord|xmu|temp|tnom|[rc]shunt|rseries|scale|def[lw]|seed)=[-+.\w]+"
)
# Other models can read or write files, load a library or start a program.
_MODELS = re.compile(
    r"(?i)\.model [-+./#\w]+ (?:ako: ?[-+./#\w]+ )?"
    r"(?:[rcld]|res|cap|ind|l?npn|l?pnp|[np](?:mos|jf|mf)"
    r"|vdmos[np]?|c?sw|[vi]switch|ltra|urc|txl|gain|summer|mult|divide|i?limit|climit|pwl|[ap]switch"
    r"|zener|sidiode|hyst|slew|int|d_dt|s_xfer|core|lcouple|oneshot|sine|square|triangle"
    r"|(?:adc|dac)_bridge|d_(?:buffer|inverter|n?and|x?n?or|[dt]ff|jkff|srff|dlatch|srlatch))"
    r"(?:[ (]|$)"
)
_VARYING = re.compile(r"(?i)[vi]\S* \S+ \S+ .*\b(?:sine?|pulse|pwl|exp|sffm|am)\b|b.*\btime\b")


def meter(device: Device, pin: int) -> str:
    """Name the source of 0 V that measures the current into a pin."""
    return f"vrelopt{pin}_{device.path[-1]}"


def metered_pins(device: Device) -> range:
    """The last pin's current follows from the others'. A model of an IC has no true currents."""
    return range(len(device.nodes) - 1 if len(device.nodes) <= 3 else 0)


def vetted(deck: Deck, devices: Sequence[Device], step: Mapping[str, float]) -> str:
    """Return the text to run, with an ammeter at each pin and the parameters of one step."""
    measured = {id(device.card): device for device in devices}
    lines, depth = ["relopt"], 0
    for card in deck.cards:
        depth += (card.name == ".subckt") - (card.name == ".ends")
        if not card.name.startswith("."):
            lines += _element(card, measured.get(id(card)))
        elif card.name == ".param" and not depth:
            lines.append(_with_values(card.text, step))
        elif card.name in _KEPT or _CONDITIONS.match(card.name) or _MODELS.match(card.text):
            lines += [] if card.name == ".temp" and "temp" in step else [card.text]
        elif card.name.startswith(".opt") and (kept := [*filter(_OPTIONS.fullmatch, card.words)]):
            lines.append(" ".join((".options", *kept)))
    stepped = [
        f".temp {to}" if name == "temp" else f".param {name}={to}" for name, to in step.items()
    ]
    return "\n".join((lines[0], *stepped, *lines[1:], _analysis(deck), ".end\n"))


def left_out(deck: Deck) -> list[str]:
    """Say what the copy lacks that could have changed the result."""
    notes = []
    if deck.has_script:
        notes.append(f"{deck.path}: scripts (.control) are never run, so the circuit is as written")
    for card in deck.cards:
        known = card.name in (*_KEPT, *_ANALYSES) or card.name.startswith(".opt")
        known = known or _CONDITIONS.match(card.name) or _WITHOUT_EFFECT.fullmatch(card.name)
        if card.name.startswith(".") and not known and not _MODELS.match(card.text):
            notes.append(f"{card.place}: '{card.text[:40]}' is not passed to ngspice")
    return notes


def _element(card: Card, device: Device | None) -> Iterator[str]:
    # ngspice switches a line off by writing * over its first letter, and `*#` starts a command.
    if not re.match(r"[A-Za-z](?!#)", card.text):
        raise InputError(f"'{card.text[:40]}' is not a part or a dot command", card.place)
    if device is None:
        yield card.text
        return
    words = list(card.words)
    for pin in metered_pins(device):
        yield f"{meter(device, pin)} {words[1 + pin]} n{meter(device, pin)} 0"
        words[1 + pin] = f"n{meter(device, pin)}"
    if device.letter in "rcl":
        words[3:4] = map(without_codes, words[3:4])
    yield " ".join(words)


def _with_values(text: str, step: Mapping[str, float]) -> str:
    _, *said = re.split(r" (\w+) ?=", text)
    pairs = zip(said[::2], said[1::2], strict=True)
    own = " ".join(f"{name}={step.get(name.lower(), value)}" for name, value in pairs)
    return f".param {own}" if step and said else text


def _analysis(deck: Deck) -> str:
    """Return the one analysis that says most. An operating point says nothing of a waveform."""
    asked = {card.name: card for card in deck.cards if card.name in _ANALYSES}
    if ".tran" in asked:
        return _transient(asked[".tran"])
    if varying := next((card for card in deck.cards if _VARYING.match(card.text)), None):
        problem = f"{varying.words[0]} varies with time, but the netlist has no .tran"
        remedy = "Add a line such as `.tran 1u 10m`, outside any .control block."
        raise InputError(problem, Place(str(deck.path)), remedy)
    if not asked and any(card.name in (".ac", ".noise") for card in deck.cards):
        problem = "a small-signal analysis holds no stress"
        raise InputError(problem, Place(str(deck.path)), "Add a line with .tran or .op.")
    return asked[".dc"].text if ".dc" in asked else ".op"


def _transient(card: Card) -> str:
    """LTspice lets the step be left out or zero, and has flags of its own."""
    flags = {word.lower() for word in card.words[1:] if word.isalpha()}
    times = [word for word in card.words[1:] if not word.isalpha()]
    if not times:
        raise InputError(".tran needs a time to stop at", card.place)
    if len(times) == 1 or evaluate(times[0], {}) == 0:
        times = times[1:] or times
        times.insert(0, f"{{({times[0].strip('{}')})/1000}}")
    return " ".join((".tran", *times, *(["uic"] if flags & {"uic", "startup"} else [])))
