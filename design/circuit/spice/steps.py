"""The runs that LTspice's `.step` asks for. ngspice has no such command."""

from itertools import product
from math import floor, log, prod

from ....plugins.circuits import limits
from ....tables.errors import InputError
from .deck import Card, Deck
from .numbers import evaluate

_BASES = {"dec": 10, "oct": 2}


def steps_of(deck: Deck) -> list[dict[str, float]]:
    """Return the parameters of each run. "temp" is the temperature."""
    swept = dict(_sweep(card) for card in deck.cards if card.name == ".step")
    limits.check(prod(map(len, swept.values())), limits.SPICE_STEPS, "steps", deck.path)
    return [dict(zip(swept, values, strict=True)) for values in product(*swept.values())]


def _sweep(card: Card) -> tuple[str, list[float]]:
    words = card.text.lower().replace("=", " ").split()[1:]
    scale = words.pop(0) if words and words[0] in ("lin", *_BASES) else "lin"
    match words:
        case ["param", name, *rest] | ["temp" as name, *rest] if name.isidentifier():
            is_list = rest[:1] == ["list"]
            numbers = [evaluate(word, {}) for word in rest[is_list:]]
            known = [number for number in numbers if number is not None]
            if known == numbers and (values := known if is_list else _range(scale, known)):
                return name, values
    remedy = "Step a parameter, as in `.step param r 1k 5k 1k`, or give LTspice's raw file."
    raise InputError("this .step cannot be run", card.place, remedy)


def _range(scale: str, numbers: list[float]) -> list[float]:
    """Return the values from a start to a stop, both included. Too many are cut short."""
    try:
        start, stop, by = numbers
        ratio = _BASES[scale] ** (1 / by) if scale in _BASES else 0
        span = log(stop / start, ratio) if ratio else (stop - start) / by
        count = min(floor(span - 1e-9) + 1, limits.SPICE_STEPS)
        values = [start * ratio**at if ratio else start + by * at for at in range(count)]
    except (ValueError, ArithmeticError):
        return []
    return [*values, stop] if span >= 0 else []
