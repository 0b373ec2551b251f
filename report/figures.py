"""Figures and short phrases as people read them, the same on the screen and on the page."""

from collections.abc import Callable, Sequence
from math import floor, inf, log10

from ..design.bom.designators import compress_designators
from ..design.model import Design, Line
from ..tables.quantities import format_quantity

UNKNOWN = "n/a"
_HOURS_PER_YEAR = 8760
_MOST_DIGITS = 7
_LIMIT_NAMES = {
    "max_mass_g": "--max-mass",
    "max_area_mm2": "--max-area",
    "max_lead_days": "--max-lead-days",
    "suppliers": "--supplier",
    "makers": "--maker",
    "grades": "--grade",
    "lock": "the locked lines",
}


def number(value: float | None, digits: int = 3, *, signed: bool = False) -> str:
    """Round to significant digits, with every digit before the point kept."""
    if value is None:
        return UNKNOWN
    sign = "+" if signed and value else ""
    if abs(value) == inf:
        return "∞"
    if value and not 1e-4 <= abs(value) < 1e12:
        return f"{value:{sign}.{digits}g}"
    decimals = max(0, digits - 1 - floor(log10(abs(value)))) if value else 0
    return f"{value:{sign},.{decimals}f}"


def rounded(value: float, digits: int) -> str:
    """Round to significant digits, those before the point too."""
    return number(float(f"{value:.{digits}g}"), digits)


def probability(value: float, digits: int = 3) -> str:
    """Show enough nines that the chance of failure keeps its digits."""
    if value < 1e-3:
        return f"{value:.3g}"
    if value >= 1:
        return "1"
    decimals = min(max(digits - 1 - floor(log10(1 - value)), digits + 1), 15)
    # 0.98996 must not be shown as 0.9900, which would seem to meet a target of 0.99.
    while (text := f"{value:.{decimals}f}").endswith("0") and float(text) > value + 1e-13:
        decimals += 1
    return text


def apart(values: Sequence[float], write: Callable[[float, int], str]) -> list[str]:
    """Write figures with three digits, or with as many more as show their differences."""
    distinct = {float(f"{value:.12g}") for value in values}
    digits = 3
    while digits < _MOST_DIGITS and len({write(x, digits) for x in distinct}) < len(distinct):
        digits += 1
    return [write(value, digits) for value in values]


def money(value: float | None, currency: str = "", *, signed: bool = False) -> str:
    if value is None:
        return UNKNOWN
    decimals = 2 if abs(value) >= 1 or not round(value, 4) else 3 if abs(value) >= 0.1 else 4
    sign = "+" if signed and round(value, decimals) else ""
    return f"{round(value, decimals) + 0.0:{sign},.{decimals}f} {currency}".strip()


def duration(hours: float, *, years: bool = True) -> str:
    text = f"{number(hours) if hours != round(min(hours, 1e12)) else f'{hours:,.0f}'} h"
    return (
        f"{text} ({number(hours / _HOURS_PER_YEAR)} years)"
        if years and _HOURS_PER_YEAR <= hours < inf
        else text
    )


def life(hours: float) -> str:
    """Write a predicted time, of which a handbook supports two digits."""
    short = float(f"{hours:.2g}")
    years = (
        f" ({rounded(hours / _HOURS_PER_YEAR, 2)} years)" if _HOURS_PER_YEAR <= hours < inf else ""
    )
    return f"{number(short, 2)} h{years}"


def percent(share: float) -> str:
    return f"{100 * share:.0f} %" if share >= 0.0995 else f"{100 * share:.1f} %"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def value_text(line: Line) -> str:
    """Return the line's value, or the BOM's own word for a part that has none."""
    if line.value is not None and line.family.value_unit:
        return format_quantity(line.value, line.family.value_unit)
    return line.row.text.value or line.row.text.mpn


def refs_text(refs: Sequence[str], width: int | None = None) -> str:
    """List designators in ranges; past `width` characters, count the rest."""
    text = compress_designators(refs)
    if width is None or len(text) <= width or ", " not in text:
        return text
    return f"{text[: max(text.rfind(', ', 0, width - 8), text.find(', '))]} … ({len(refs)})"


def limit_names(limits: Sequence[str]) -> str:
    return " and ".join(_LIMIT_NAMES.get(name, "--" + name.replace("_", "-")) for name in limits)


def conditions_text(design: Design) -> str:
    conditions = design.conditions
    place = f"profile {conditions.profile}" if design.method.profiles else conditions.environment
    where = f"{place}, {conditions.temp_c:g} °C"
    return (
        f"{duration(conditions.hours)}, "
        f"{counted(len(design.phases), 'phase') if design.phases else where}; "
        f"method {design.method.name}; derating {design.derating.name}; "
        f"prices for {counted(conditions.quantity, 'board')}"
    )


def goal_text(design: Design, currency: str) -> str:
    goal = design.goal
    aims = [
        goal.target and f"P ≥ {goal.target!r}",
        goal.mttf_hours and f"MTTF ≥ {duration(goal.mttf_hours, years=False)}",
        goal.max_fit and f"Λ ≤ {goal.max_fit:g} FIT",
        goal.budget is not None and f"cost ≤ {money(goal.budget, currency)}",
        goal.failure_cost is not None and f"{money(goal.failure_cost, currency)} a failure",
    ]
    return ", ".join(aim for aim in aims if isinstance(aim, str))
