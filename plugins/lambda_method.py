"""The λ-method: λ = λ0 · Kp(load, temperature) · Ke · further factors."""

from dataclasses import replace
from math import prod

from ..tables.errors import InputError, suggest
from .families.common import COURSE, USUAL_EXPONENT, parameter
from .hookspecs import hookimpl
from .parts import ROUNDING, KpTable, PartType
from .rules import Family, Method, Quote, Rate, Use

ENVIRONMENTS = ("lab", "portable", "mobile")
JOINT_FAMILY = "joint"
JOINT_FIT = 1.0
UNKNOWN_LOAD = 0.5
# The top of the range that the method gives, for types that state no ratio of their own.
USUAL_STORAGE_RATIO = 0.1
# Kн^b tends to zero, but an idle part still fails. The starter tables give 0.03 to 0.3 at no load.
KP_FLOOR = 0.05

_SCREENED_GRADES = ("screened", "established")
_JOINT = Family(name=JOINT_FAMILY)


def rate(use: Use) -> Rate:
    """Return the rate of one part, with every factor that made it."""
    if use.part.maker_fit is not None:
        return Rate(use.part.maker_fit, {"maker_fit": use.part.maker_fit})
    notes: list[str] = []
    lambda0_fit = bounded_lambda0_fit(use, notes)
    kp, overstress = _table_kp(use, use.part.kp, notes) if use.part.kp else _power_law(use, notes)
    factors = {
        "lambda0_fit": lambda0_fit,
        "Kp": kp,
        "Ke": _ke(use, notes),
        **_further_factors(use),
        **_modes(use),
    }
    return Rate(prod(factors.values()), factors, tuple(notes), overstress)


def joint_rate(use: Use, joint: PartType | None) -> Rate:
    """Return the rate of one solder joint, in the surroundings of its part."""
    if joint is None:
        return Rate(JOINT_FIT, {"lambda0_fit": JOINT_FIT})
    return rate(replace(use, part=joint, family=_JOINT, stresses={}, value=None, modes=()))


def quoted_rate(use: Use, quote: Quote) -> Rate:
    """A maker's figure takes the place of λ0·Kp. It holds in a laboratory, so Ke still counts."""
    moved, notes = quote.moved, list(quote.moved.notes)
    ke = _ke(use, notes)
    return Rate(moved.fit * ke, {**moved.factors, "Ke": ke}, tuple(notes))


def idle_ratio(part: PartType) -> float:
    """Return the part's rate while off, over its working rate."""
    return USUAL_STORAGE_RATIO if part.storage_ratio is None else part.storage_ratio


def bounded_lambda0_fit(use: Use, notes: list[str]) -> float:
    """Return the least, mean or greatest λ0, whichever the design asks for."""
    part = use.part
    if use.lambda0 == "mean":
        return part.lambda0_fit
    bound = part.lambda0_min_fit if use.lambda0 == "min" else part.lambda0_max_fit
    if bound is None:
        notes.append(f"No {use.lambda0}imum λ0 is known: the mean is used.")
        return part.lambda0_fit
    return bound


def _known_load(use: Use, notes: list[str]) -> float:
    load = use.load
    if load is None:
        notes.append(f"No rating or stress to work out the load from: taken as {UNKNOWN_LOAD}.")
        return UNKNOWN_LOAD
    return load


def _table_kp(use: Use, table: KpTable, notes: list[str]) -> tuple[float, str]:
    """Return Kp, and why the part is past the end of its table if it is."""
    top_load, top_c = table.loads[-1], table.temperatures_c[-1]
    load = _known_load(use, notes) if use.family.load else top_load
    kp = table.at(load, use.temp_c)
    if table.covers(load, use.temp_c):
        return kp, ""
    if KpTable.covers(table, load, use.temp_c):
        return kp, f"Kp table {table.id} is blank at load {load:.3g} and {use.temp_c:.4g} °C"
    if KpTable.covers(table, top_load, use.temp_c):
        return kp, f"load {load:.3g} is past the end of Kp table {table.id} ({top_load:g})"
    return kp, f"{use.temp_c:.4g} °C is past the end of Kp table {table.id} ({top_c:g} °C)"


def _power_law(use: Use, notes: list[str]) -> tuple[float, str]:
    if use.family.load is None:
        return 1.0, ""
    load = _known_load(use, notes)
    exponents = (parameter(use.part, "load_exponent"), use.family.load_exponent, USUAL_EXPONENT)
    exponent = next(found for found in exponents if found is not None)
    notes.append(f"No Kp table: Kp = load^{exponent:g}, at least {KP_FLOOR}, at any temperature.")
    if load > ROUNDING:
        return 1.0, f"load {load:.3g} is above 1"
    return max(load**exponent, KP_FLOOR), ""


def _ke(use: Use, notes: list[str]) -> float:
    table, wanted = use.part.ke, use.environment.casefold()
    if table is None:
        if wanted != "lab" and use.family.name != "generic":
            notes.append(f"No Ke table: the rate in '{use.environment}' is taken as in the lab.")
        return 1.0
    for environment, ke in table.ke.items():
        if environment.casefold() == wanted:
            return ke
    raise InputError(
        f"Ke table {table.id} of type {use.part.id} has no environment '{use.environment}'",
        remedy=f"{suggest(use.environment, table.ke)} Or import a Ke row for it.".strip(),
    )


def _further_factors(use: Use) -> dict[str, float]:
    offered = use.family.factors
    for name in use.part.factors:
        if name not in offered:
            raise InputError(
                f"type {use.part.id} names the factor '{name}', which its family does not have",
                remedy=suggest(name, offered) or "Leave the type's `factors` blank.",
            )
    return {name: offered[name](use) for name in use.part.factors}


def _modes(use: Use) -> dict[str, float]:
    offered = use.family.modes
    for mode in use.modes:
        if mode not in offered:
            problem = f"family {use.family.name} has no mode '{mode}'"
            raise InputError(problem, remedy=suggest(mode, offered) or "Leave `modes` blank.")
    # The λ0 of a screened grade already has the benefit.
    spent = "screened" if use.part.grade in _SCREENED_GRADES else ""
    return {mode: offered[mode] for mode in use.modes if mode != spent}


LAMBDA = Method(
    name="lambda",
    source=COURSE,
    rate=rate,
    joint=joint_rate,
    environments=ENVIRONMENTS,
    uses_ke_tables=True,
    joints_are_alike=True,
    quoted=quoted_rate,
)


@hookimpl
def relopt_methods() -> list[Method]:
    return [LAMBDA]
