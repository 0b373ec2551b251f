"""The published formulas for Kp. Each takes the load factor and the temperature in °C.

They are those of the handbook "Надёжность электрорадиоизделий", known through public
transcriptions. Its symbols and its offset of 273 are kept, so that they can be compared.
"""

from collections.abc import Callable
from math import exp

Formula = Callable[[float, float], float]

BOLTZMANN_EV_PER_K = 8.617e-5
# The load below which a formula that would fall to zero is held.
LEAST_LOAD = 0.1


def resistor(a: float, b: float, nt: float, g: float, ns: float, j: float, h: float) -> Formula:
    def kp(load: float, temp_c: float) -> float:
        kelvin = temp_c + 273
        return a * exp(b * (kelvin / nt) ** g) * exp((load / ns * (kelvin / 273) ** j) ** h)

    return kp


def capacitor(a: float, b: float, nt: float, g: float, ns: float, h: float) -> Formula:
    return lambda load, temp_c: a * ((load / ns) ** h + 1) * exp(b * ((temp_c + 273) / nt) ** g)


def switching_at_85_c(cool: Formula, hot: Formula) -> Formula:
    return lambda load, temp_c: (cool if temp_c <= 85 else hot)(load, temp_c)


def by_current(a: float, nt: float, power: float) -> Formula:
    """A junction loaded by I / rated I, at the handbook's reference of 175 °C and a 25 °C knee."""
    return lambda load, temp_c: _junction(a, nt, power, 273 + temp_c + 150 * load)


def by_allowed_power(a: float, nt: float, power: float, max_c: float) -> Formula:
    """A junction loaded by P / allowed P, with its knee at 25 °C.

    The handbook's load is P / rated P. Converting to it keeps the heat from counting twice.
    """

    def kp(load: float, temp_c: float) -> float:
        of_rated = load * (max_c - temp_c) / (max_c - 25)
        return _junction(a, nt, power, 273 + temp_c + (175 - max_c) + of_rated * (max_c - 25))

    return kp


def _junction(a: float, nt: float, power: float, kelvin: float) -> float:
    return a * exp(nt / kelvin + (kelvin / 448) ** power)


def emitter(m: float) -> Formula:
    def kp(load: float, temp_c: float) -> float:
        load = max(load, LEAST_LOAD)
        return load**m * exp(0.6 / 8.625e-5 * (1 / 318 - 1 / (273 + temp_c + 20 * load)))

    return kp


def winding(a: float, g: float, tm: float) -> Formula:
    """The source's hot-spot rise of 35.85 °C is taken to hold at full load, in proportion to it."""
    return lambda load, temp_c: a * exp(((temp_c + 35.85 * load + 273) / tm) ** g)


def arrhenius(activation_ev: float, load_exponent: float = 0) -> Formula:
    """For families that have no published Kp: 1 at 25 °C and full load."""

    def kp(load: float, temp_c: float) -> float:
        heat = exp(activation_ev / BOLTZMANN_EV_PER_K * (1 / 298 - 1 / (temp_c + 273)))
        return max(load, LEAST_LOAD) ** load_exponent * heat

    return kp
