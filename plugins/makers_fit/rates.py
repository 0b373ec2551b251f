"""A maker's failure rate, or the life test behind it, moved to the conditions of a part at work."""

from functools import lru_cache
from math import exp, prod

from ..families.inputs import PartInputs
from ..parts import VOLTAGE
from ..rules import Quote, Rate, Use
from . import iec61709
from .figures import RATE_FIGURES, Figures

# What makers of semiconductors usually quote their figures at (JESD85).
USUAL_CONFIDENCE, USUAL_REFERENCE_C = 0.6, 55.0
# For light emitters, which that convention does not cover, the activation energy is FIDES's.
_USUAL_EA_EV = {
    **dict.fromkeys(("ic", "diode", "zener", "transistor", "fet", "thyristor"), 0.7),
    **dict.fromkeys(("led", "optocoupler"), 0.4),
}
# A power of the voltage tends to zero, but an idle part still fails.
_LEAST_VOLTAGE_RATIO = 0.1
_TEST = ("test_device_hours", "test_failures", "test_temp_c")


def arrhenius(*, ea_ev: float, from_c: float, to_c: float) -> float:
    """Return how many times faster a part fails at `to_c` than at `from_c`."""
    return exp(ea_ev / 8.617e-5 * (1 / (from_c + 273.15) - 1 / (to_c + 273.15)))


@lru_cache(maxsize=256)
def life_test_fit(*, device_hours: float, failures: int, confidence: float) -> float:
    """Return the χ² bound on the rate at the test's own conditions."""
    from ...reliability.bounds import chi_square_bounds  # It brings in SciPy.

    return 1e9 * chi_square_bounds(failures, device_hours, confidence).one_sided


def check_rate(figures: Figures) -> None:
    """Refuse conditions that are incomplete or contradict each other."""
    values = figures.values
    for name in (*_TEST, "test_confidence"):
        figures.require(name, *_TEST)
    if "test_device_hours" in values:
        if "fit" in values:
            problem = "and the FIT beside it are two figures for one rate"
            raise figures.error("test_device_hours", problem, "Keep one.")
        if values["test_failures"] % 1:
            raise figures.error("test_failures", "is not a whole number", "Count the failures.")
    elif "fit" in values:
        for name in RATE_FIGURES:
            figures.require(name, "fit_temp_c")
    else:
        for name in sorted(figures.on_line & RATE_FIGURES.keys()):
            figures.require(name, "fit")


def has_conditions(figures: Figures) -> bool:
    values = figures.values
    return "test_device_hours" in values or ("fit" in values and "fit_temp_c" in values)


def source_notes(figures: Figures) -> tuple[str, ...]:
    return (f"The maker's FIT is from: {figures.source}",) if figures.source else ()


def quote_of(figures: Figures, use: Use) -> Quote:
    """Move a figure that has its conditions to the part's own temperature and voltage."""
    values, given = figures.values, PartInputs(use)
    reference_c = values.get("fit_temp_c", USUAL_REFERENCE_C)
    ea_ev, row = values.get("fit_ea_ev"), iec61709.row_of(use.part)
    if ea_ev is None and use.part.family in _USUAL_EA_EV:
        ea_ev = _USUAL_EA_EV[use.part.family]
        given.assume(f"fit_ea_ev {ea_ev}")
    elif ea_ev is None and not row:
        given.notes.append("The maker's FIT is not moved for temperature: give its fit_ea_ev.")

    def heat(from_c: float, to_c: float) -> float:
        if ea_ev is not None:
            return arrhenius(ea_ev=ea_ev, from_c=from_c, to_c=to_c)
        return iec61709.pi_t(row, temp_c=to_c, reference_c=from_c) if row else 1.0

    if "fit" in values:
        reference_fit = values["fit"]
    else:
        reference_fit = _tested_fit(figures, given) * heat(values["test_temp_c"], reference_c)
    own_c = given.own_temp_c()
    factors = {
        "maker_fit": reference_fit,
        "pi_T": heat(reference_c, own_c),
        **_voltage_factor(figures, given, row),
    }
    notes = (*source_notes(figures), *given.all_notes("Moving the maker's FIT"))
    return Quote(
        moved=Rate(prod(factors.values()), factors | {"junction_c": own_c}, notes),
        reference_fit=reference_fit,
        reference_c=reference_c,
        ea_ev=ea_ev,
    )


def _tested_fit(figures: Figures, given: PartInputs) -> float:
    values = figures.values
    if "test_confidence" not in values:
        given.assume(f"test_confidence {USUAL_CONFIDENCE}")
    if not values["test_failures"]:
        given.notes.append("A life test with no failure shows how much was tested, not how good.")
    return life_test_fit(
        device_hours=values["test_device_hours"],
        failures=int(values["test_failures"]),
        confidence=values.get("test_confidence", USUAL_CONFIDENCE),
    )


def _voltage_factor(figures: Figures, given: PartInputs, row: str) -> dict[str, float]:
    reference = figures.values.get("fit_voltage_ratio")
    exponent = figures.values.get("fit_voltage_exponent")
    if exponent is None and not iec61709.has_voltage_factor(row):
        if reference is not None:
            given.notes.append(
                "The maker's FIT is not moved for voltage: give its fit_voltage_exponent."
            )
        return {}
    if exponent is not None and reference is None:
        given.assume("fit_voltage_ratio 1")
    ratio = given.ratio(VOLTAGE)
    if exponent is not None:
        return {"pi_U": (max(ratio, _LEAST_VOLTAGE_RATIO) / (reference or 1.0)) ** exponent}
    # The standard's formula ends at the rated voltage, so a harder test earns no more.
    return {"pi_U": iec61709.pi_u(row, voltage_ratio=ratio, reference_ratio=min(reference or 0, 1))}
