"""Resistors: loaded by power, with their stresses tied together by Ohm's law."""

from bisect import bisect_right
from math import inf, sqrt

from ..hookspecs import hookimpl
from ..parts import CURRENT, POWER, VOLTAGE, PartType
from ..rules import Family, Sharing, Stresses, Use
from .common import COURSE, USUAL_EXPONENT, finer_process, needs

_OWN_JOB = {"jumper", "shunt", "array", "thermistor", "potentiometer"}
_STABILITY = {"carbon-film": 0, "thick-film": 1, "metal-film": 2, "thin-film": 2}
_TAKES_SURGES = {"wirewound", "power-film"}


def load(use: Use) -> float | None:
    """P / allowed P. A jumper is rated in amperes, and its heat goes with their square."""
    by_power, by_current = use.ratio(POWER), use.ratio(CURRENT)
    if by_current is not None and (by_power is None or use.value == 0):
        return by_current * by_current
    return by_power


def ohms_law(given: Stresses, ohms: float | None) -> Stresses:
    """Add the stresses that follow. Where those given disagree, the harsher one decides."""
    volts, amps = given.get(VOLTAGE), given.get(CURRENT)
    if not ohms:
        if volts is not None and amps is not None:
            return {POWER: volts * amps, **given}
        return {POWER: 0.0, VOLTAGE: 0.0, **given} if ohms == 0 and amps is not None else given
    implied = [] if volts is None else [volts * volts / ohms]
    implied += [] if amps is None else [amps * amps * ohms]
    watts = given.get(POWER, max(implied, default=None))
    if watts is None:
        return given
    return {POWER: watts, VOLTAGE: sqrt(watts * ohms), CURRENT: sqrt(watts / ohms), **given}


def share(stresses: Stresses, ohms: float | None, units: int) -> list[Sharing]:
    """Split the power. Jumpers do not share: their solder would decide the split."""
    if not ohms or units < 2:
        return []

    def split(*names: str) -> Stresses:
        return {name: s / units if name in names else s for name, s in stresses.items()}

    return [
        Sharing("parallel", ohms * units, split(POWER, CURRENT)),
        Sharing("series", ohms / units, split(POWER, VOLTAGE)),
    ]


def veto(built: PartType, candidate: PartType) -> str | None:
    is_weaker = candidate.ratings.get(POWER, inf) < built.ratings.get(POWER, 0.0)
    if built.technology in _TAKES_SURGES and is_weaker:
        return f"a {built.technology} resistor of lower power takes less surge energy"
    reason = _technology_veto(built.technology, candidate.technology)
    return reason or finer_process(built, candidate)


def _technology_veto(old: str, new: str) -> str | None:
    if not old or not new or old == new:
        return None
    if _OWN_JOB & {old, new}:
        return f"{new} does not do the job of {old}"
    if new == "wirewound":
        return f"wirewound is inductive, and {old} is not"
    if old in _TAKES_SURGES and new in _STABILITY:
        return f"{new} does not take the surges that {old} does"
    if old in _STABILITY and _STABILITY.get(new, 1) < _STABILITY[old]:
        return f"{new} is noisier and drifts more than {old}"
    return None


def resistance_factor(use: Use) -> float:
    """KR of metal-dielectric resistors: bands that end below 1 kΩ, 100 kΩ and 1 MΩ."""
    if use.value is None:
        raise needs(use, "KR", "the resistance")
    return (1.0, 0.7, 2.0, 0.6)[bisect_right((1e3, 1e5, 1e6), use.value)]


def power_factor(use: Use) -> float:
    """Km, printed for up to 0.5 W, 1-2 W and 5-10 W. A rating in a gap takes the band above."""
    watts = use.part.ratings.get(POWER)
    if watts is None:
        raise needs(use, "Km", "a rated power")
    return 0.7 if watts <= 0.5 else 1.5 if watts <= 2 else 4.5


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="resistor",
            source=COURSE,
            value_unit="Ω",
            stresses=(POWER, VOLTAGE, CURRENT),
            load=load,
            load_exponent=USUAL_EXPONENT,
            factors={"KR": resistance_factor, "Km": power_factor},
            complete=ohms_law,
            veto=veto,
            share=share,
            dissipates=True,
            interchangeable=True,
        )
    ]
