"""When a part wears out: electrolytic capacitors, contacts and fans. A life is not a rate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import fsum, inf
from typing import NamedTuple

from ..parts import CURRENT, PartType
from ..rules import Use
from .figures import Figures

# Makers credit no ambient below this, and no life past 15 years: the seal ages too.
COOLEST_COUNTED_C, LONGEST_CAPACITOR_HOURS = 40.0, 131_400.0
_USUAL_FAN_C = 40.0


class Ageing(NamedTuple):
    """Life grows `base` times for each `step_c` of ambient and `ripple_step_c` of own heating."""

    base: float
    step_c: float
    ripple_step_c: float
    rated_rise_c: float


_WET = Ageing(2, 10, 5, 5)
_AGEING = {"polymer": Ageing(10, 20, 20, 20), "hybrid": Ageing(2, 10, 10, 10)}
_POLYMER_CHIP_RISE_C = 10.0


class Spell(NamedTuple):
    """A part in one phase, with that phase's share of the time."""

    share: float
    use: Use
    on: bool


@dataclass(frozen=True)
class Life:
    """A life in calendar hours, and what it follows from. `notes` are its assumptions.

    A life that is a guess may still be known to be no longer than `at_best_hours`.
    """

    hours: float
    basis: str
    is_guess: bool = False
    notes: tuple[str, ...] = ()
    at_best_hours: float = inf


def capacitor_life_hours(
    *,
    ageing: Ageing,
    endurance_hours: float,
    endurance_c: float,
    ambient_c: float,
    ripple_ratio: float,
) -> float:
    """L = L0·b^((T0 − T)/s + (ΔT0 − ΔT)/sr), before the cap. `ripple_ratio` is I/Irated."""
    cooler = (endurance_c - max(ambient_c, COOLEST_COUNTED_C)) / ageing.step_c
    calmer = ageing.rated_rise_c * (1 - ripple_ratio**2) / ageing.ripple_step_c
    return endurance_hours * ageing.base ** (cooler + calmer)


def fan_life_hours(*, l10_hours: float, rated_c: float, ambient_c: float) -> float:
    """L10 falls by 1.5 for each 10 °C. Cooler air than it is stated for earns nothing."""
    return l10_hours / 1.5 ** (max(0.0, ambient_c - rated_c) / 10)


def contact_fit(*, b10_operations: float, operations_per_hour: float) -> float:
    """ISO 13849-1: the constant rate that B10 implies, which holds only within that life."""
    return 1e9 * 0.1 * operations_per_hour / b10_operations


def check_life(figures: Figures) -> None:
    """Refuse figures that give no life."""
    figures.require("l10_temp_c", "l10_hours")
    if figures.part.max_temp_c is None:
        figures.require("endurance_hours", "endurance_temp_c")
    for name in sorted(figures.on_line & {"endurance_temp_c", "rated_ripple_a"}):
        figures.require(name, "endurance_hours")


def states_life(figures: Figures) -> bool:
    return not STATED_LIVES.keys().isdisjoint(figures.values)


def life_of(figures: Figures, spells: Sequence[Spell]) -> Life | None:
    """Return the shortest life that the figures give over the mission's phases."""
    lives = (life(figures, spells) for name, life in STATED_LIVES.items() if name in figures.values)
    return min(lives, key=lambda life: life.hours, default=None)


def _over(spells: Sequence[Spell], hours_in: Callable[[Spell], float]) -> float:
    """Each phase uses up its share: 1/L = Σ share/Lᵢ."""
    lives = [(spell.share, hours_in(spell)) for spell in spells]
    used = fsum(share / hours if hours else inf for share, hours in lives)
    return 1 / used if used else inf


def _ageing(part: PartType, rated_rise_c: float | None) -> Ageing:
    ageing = _AGEING.get(part.technology, _WET)
    if rated_rise_c is None and part.technology == "polymer" and part.package.startswith("CASE"):
        rated_rise_c = _POLYMER_CHIP_RISE_C
    return ageing if rated_rise_c is None else ageing._replace(rated_rise_c=rated_rise_c)


def _capacitor(figures: Figures, spells: Sequence[Spell]) -> Life:
    values, part = figures.values, figures.part
    endurance_hours = values["endurance_hours"]
    endurance_c = values.get("endurance_temp_c", part.max_temp_c or 0.0)
    ripple_a, rated_a = spells[0].use.known(CURRENT), values.get("rated_ripple_a")
    ageing = _ageing(part, values.get("rated_rise_c"))

    def hours_with(ripple_ratio: float) -> float:
        def hours_in(spell: Spell) -> float:
            return capacitor_life_hours(
                ageing=ageing,
                endurance_hours=endurance_hours,
                endurance_c=endurance_c,
                ambient_c=spell.use.temp_c,
                ripple_ratio=ripple_ratio * spell.on,
            )

        return min(_over(spells, hours_in), LONGEST_CAPACITOR_HOURS)

    basis = f"an endurance of {endurance_hours:,.0f} h at {endurance_c:g} °C"
    guessed = figures.is_estimated("endurance_hours")
    if ripple_a is None or rated_a is None:
        notes = ("No rated ripple is known: the life is that at the rated ripple.",)
        return Life(hours_with(1.0), basis, guessed, () if ripple_a is None else notes)
    ratio = ripple_a / rated_a
    basis += f", with {100 * ratio:.0f} % of its rated ripple"
    if not guessed and figures.is_estimated("rated_ripple_a"):
        return Life(hours_with(ratio), basis, True, at_best_hours=hours_with(0.0))
    return Life(hours_with(ratio), basis, guessed)


def _contacts(figures: Figures, spells: Sequence[Spell]) -> Life:
    b10, per_hour = figures.values["b10_operations"], figures.values.get("operations_per_hour")
    if per_hour is None:
        return Life(inf, "", notes=("B10 gives no life without the line's operations_per_hour.",))
    hours = _over(spells, lambda spell: b10 / per_hour if spell.on and per_hour else inf)
    fit = contact_fit(b10_operations=b10, operations_per_hour=per_hour)
    note = f"By ISO 13849-1, B10 also implies {fit:,.0f} FIT while working. That is not counted."
    basis = f"a B10 of {b10:,.0f} operations, at {per_hour:g} an hour"
    return Life(hours, basis, figures.is_estimated("b10_operations"), (note,))


def _fan(figures: Figures, spells: Sequence[Spell]) -> Life:
    l10_hours, rated_c = figures.values["l10_hours"], figures.values.get("l10_temp_c", _USUAL_FAN_C)

    def hours_in(spell: Spell) -> float:
        running = fan_life_hours(l10_hours=l10_hours, rated_c=rated_c, ambient_c=spell.use.temp_c)
        return running if spell.on else inf

    notes = () if "l10_temp_c" in figures.values else (f"L10 is taken to hold at {rated_c:g} °C.",)
    basis = f"an L10 of {l10_hours:,.0f} h at {rated_c:g} °C"
    return Life(_over(spells, hours_in), basis, figures.is_estimated("l10_hours"), notes)


STATED_LIVES = {"endurance_hours": _capacitor, "b10_operations": _contacts, "l10_hours": _fan}
