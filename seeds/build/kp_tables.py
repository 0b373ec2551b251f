"""The Kp tables: each formula with its constants, and the grid that it is tabulated on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from . import formulas as f

# A junction's formula passes 1e30 in the corner of its grid, where no part survives.
MOST_KP = 1000.0

_EVEN = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_FINE = tuple(step / 20 for step in range(21))
_POWER_LAW = tuple(sorted((*_EVEN, 0.125, 0.15, 0.25)))
_NO_LOAD = (0.0, 1.0)


def _up_to(top_c: int, step_c: int = 15, *more: int) -> tuple[int, ...]:
    return tuple(sorted({*range(25, top_c, step_c), top_c, *more}))


@dataclass(frozen=True)
class Table:
    formula: f.Formula
    loads: Sequence[float]
    temperatures_c: Sequence[int]
    source: str


def _handbook(what: str) -> str:
    return f"Russian ERI handbook (transcribed): {what}"


def _estimate(what: str) -> str:
    return f"Estimate (no published Kp): {what}; 1 at 25 °C"


TABLES = {
    "resistor-film": Table(
        f.resistor(0.26, 0.5078, 343, 9.278, 0.878, 1, 0.886),
        _EVEN,
        _up_to(155, 15, 110, 120, 140, 150),
        _handbook("metal-dielectric resistors"),
    ),
    "resistor-carbon": Table(
        f.resistor(0.06, 1.616, 328, 2.746, 0.622, 1.198, 0.77),
        (0.0, 0.025, *_EVEN[1:]),
        _up_to(155),
        _handbook("composition film resistors"),
    ),
    "resistor-wirewound": Table(
        f.resistor(0.0368, 1.985, 373, 2.331, 0.556, 1, 1.115),
        _EVEN,
        _up_to(250),
        _handbook("wirewound power resistors"),
    ),
    "capacitor-ceramic": Table(
        f.capacitor(5.909e-7, 14.3, 398, 1, 0.3, 3),
        _FINE,
        (25, 85, 125, 155),
        _handbook("ceramic capacitors"),
    ),
    "capacitor-mica": Table(
        f.capacitor(9.885e-8, 16, 358, 1, 0.4, 3), _EVEN, (25, 55, 85), _handbook("mica capacitors")
    ),
    "capacitor-paper": Table(
        f.capacitor(0.0569, 2.5, 358, 18, 0.4, 3),
        _EVEN,
        _up_to(85, 10, 70, 80),
        _handbook("paper capacitors"),
    ),
    "capacitor-aluminium": Table(
        f.switching_at_85_c(
            f.capacitor(0.0359, 4.09, 358, 5.9, 0.55, 3), f.capacitor(0.24, 4.09, 398, 5.9, 0.55, 3)
        ),
        _EVEN,
        _up_to(125, 10),
        _handbook("aluminium electrolytics"),
    ),
    "capacitor-tantalum": Table(
        f.capacitor(0.0105, 5.5, 398, 2.5, 0.55, 3),
        _EVEN,
        _up_to(125, 20),
        _handbook("solid tantalum capacitors"),
    ),
    "capacitor-film": Table(
        f.switching_at_85_c(
            f.capacitor(0.055, 2.5, 358, 18, 0.4, 3), f.capacitor(0.462, 2.5, 398, 18, 0.4, 3)
        ),
        _EVEN,
        _up_to(125, 10, 70, 80, 110, 120),
        _handbook("plastic film capacitors"),
    ),
    "diode": Table(f.by_current(44.1025, -2138, 17.7), _FINE, _up_to(150, 10), _handbook("diodes")),
    "thyristor": Table(
        f.by_current(37.2727, -2050, 9.6), _EVEN, _up_to(125, 10), _handbook("thyristors")
    ),
    "limiter": Table(
        f.by_current(2.1935, -800, 14), _FINE, _up_to(150, 10), _handbook("voltage limiters")
    ),
    "zener": Table(
        f.by_allowed_power(2.1935, -800, 14, 150),
        (*_EVEN[:-1], 0.95, 1.0),
        _up_to(150, 20),
        _handbook("Zener diodes"),
    ),
    "transistor": Table(
        f.by_allowed_power(5.2, -1162, 13.8, 150),
        (*_EVEN[:-1], 0.95, 1.0),
        _up_to(150, 20),
        _handbook("bipolar and field-effect transistors"),
    ),
    "led": Table(f.emitter(1.5), _POWER_LAW, _up_to(125), _handbook("GaAlAs and GaAsP LEDs")),
    "winding": Table(
        f.winding(0.894, 8.7, 364),
        _EVEN[::2],
        _up_to(125, 10),
        _handbook("transformers rated 120-140 °C"),
    ),
    "ic": Table(f.arrhenius(0.4), _NO_LOAD, _up_to(150), _estimate("Arrhenius at 0.4 eV")),
    "contact": Table(
        f.arrhenius(0.15, load_exponent=1),
        _POWER_LAW,
        _up_to(125, 25),
        _estimate("load (at least 0.1) × Arrhenius at 0.15 eV"),
    ),
    "hardware": Table(
        f.arrhenius(0.15), _NO_LOAD, _up_to(250, 25), _estimate("Arrhenius at 0.15 eV")
    ),
}


def kp_rows() -> Iterator[dict[str, object]]:
    for name, table in TABLES.items():
        for load in table.loads:
            for temp_c in table.temperatures_c:
                kp = min(table.formula(load, temp_c), MOST_KP)
                yield {
                    "kp_table": name,
                    "load": load,
                    "temperature_c": temp_c,
                    "kp": f"{kp:.4g}",
                    "source": table.source,
                }
