"""Capacitors: loaded by voltage."""

from ..hookspecs import hookimpl
from ..parts import CURRENT, POWER, VOLTAGE, PartType
from ..rules import Family, Sharing, Stresses, Use
from .common import CAPACITOR_EXPONENT, COURSE, finer_process, needs, ratio_of

_CLASS_II = {"x7r", "x5r"}
_POLARISED = {"aluminium", "polymer", "tantalum", "supercap"}
_LINEAR = {"film", "paper", "mica"}
_OWN_JOB = {"trimmer", "supercap"}
_KEPT = {
    "c0g": "C0G stays C0G: the circuit may rely on its stability",
    "safety": "only another safety capacitor may stand on the mains",
}
_CHIPS = ("01005", "0201", "0402", "0603", "0805", "1206", "1808", "1210", "1812", "2220", "2225")
_TANTALUM_CASES = ("CASE-A", "CASE-B", "CASE-C", "CASE-D", "CASE-E")
# A rating may rise by more than this factor only within the low-voltage series.
_MOST_LEAP, _LOW_ESR_UP_TO_V, _ORDINARY_UP_TO_V = 3.0, 100.0, 250.0

# KC = scale · (C / unit)^power
_KC_BY_TECHNOLOGY = {
    **dict.fromkeys(("c0g", "x7r", "x5r"), (0.4, 1e-12, 0.12)),
    "mica": (0.4, 1e-12, 0.14),
}
_KC_OTHERS = (1.0, 1e-6, 0.05)


def veto(built: PartType, candidate: PartType) -> str | None:
    old, new = built.technology, candidate.technology
    if old and new and old != new and (reason := _dielectric_veto(old, new)):
        return reason
    if _is_smaller(candidate.package, built.package):
        if old in _CLASS_II and new in _CLASS_II:
            return "a class II ceramic in a smaller case loses more capacitance under DC bias"
        if old in _POLARISED and new in _POLARISED:
            return "an electrolytic in a smaller case has more ESR and takes less ripple"
    return _voltage_veto(built, candidate) or finer_process(built, candidate)


def _voltage_veto(built: PartType, candidate: PartType) -> str | None:
    old_v, new_v = built.ratings.get(VOLTAGE), candidate.ratings.get(VOLTAGE)
    if not (old_v and new_v and built.technology):
        return None
    if candidate.technology == "tantalum" and new_v < old_v:
        return "a tantalum of lower voltage has less margin against the surges that ignite it"
    if new_v > _MOST_LEAP * old_v:
        if candidate.technology in _POLARISED and new_v > _LOW_ESR_UP_TO_V:
            return "a high-voltage electrolytic has several times the ESR"
        if new_v > _ORDINARY_UP_TO_V:
            return f"a {new_v:g} V part is a speciality, far above the {old_v:g} V as built"
    return None


def _dielectric_veto(old: str, new: str) -> str | None:
    if old in _KEPT:
        return _KEPT[old]
    if _OWN_JOB & {old, new}:
        return f"{new} does not do the job of {old}"
    if (old, new) == ("x7r", "x5r"):
        return "X5R holds its capacitance only to 85 °C, X7R to 125 °C"
    if new in _POLARISED and old in _CLASS_II | _LINEAR:
        return f"{new} is polarised, and {old} is not"
    if new in _CLASS_II and old in _LINEAR:
        return f"{new} changes with voltage and is microphonic, unlike {old}"
    if old == "polymer" and new in _POLARISED:
        return f"{new} has more ESR than polymer"
    return None


def _is_smaller(package: str, than: str) -> bool:
    """Compare two packages of one kind. Those of different kinds have no order."""
    for sizes in (_CHIPS, _TANTALUM_CASES):
        if package in sizes and than in sizes:
            return sizes.index(package) < sizes.index(than)
    (kind, _, diameter), (other_kind, _, other) = package.partition("-"), than.partition("-")
    try:
        return kind == other_kind and float(diameter) < float(other)
    except ValueError:
        return False


def share(stresses: Stresses, farads: float | None, units: int) -> list[Sharing]:
    """In series they split the voltage. In parallel they split only the ripple, if one is given."""
    if not farads or units < 2:
        return []

    def split(*names: str) -> Stresses:
        return {name: s / units if name in names else s for name, s in stresses.items()}

    ways = [Sharing("series", farads * units, split(VOLTAGE, POWER))]
    if CURRENT in stresses:
        ways.append(Sharing("parallel", farads / units, split(CURRENT, POWER)))
    return ways


def capacitance_factor(use: Use) -> float:
    if not use.value:
        raise needs(use, "KC", "the capacitance")
    scale, unit_f, power = _KC_BY_TECHNOLOGY.get(use.part.technology, _KC_OTHERS)
    return scale * (use.value / unit_f) ** power


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="capacitor",
            source=COURSE,
            value_unit="F",
            stresses=(VOLTAGE,),
            load=ratio_of(VOLTAGE),
            load_exponent=CAPACITOR_EXPONENT,
            factors={"KC": capacitance_factor},
            veto=veto,
            share=share,
            interchangeable=True,
        )
    ]
