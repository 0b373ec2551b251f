"""The worst of each stress over every step of a simulation."""

from collections.abc import Iterable, Sequence

import numpy as np

from ....tables.errors import InputError, Place
from ....tables.notices import some_of
from .devices import Device
from .measuring import currents_alone, measure
from .raw import Plot
from .window import Stretch, Window, stretches

Stresses = dict[str, dict[str, float]]
_SETTLED_RATIO = 1.2
_NEGLIGIBLE = {"voltage_v": 0.1, "power_w": 1e-3, "current_a": 1e-3}


def worst(
    plots: Iterable[Plot], devices: Sequence[Device] | None, window: Window, place: Place
) -> tuple[Stresses, list[str]]:
    """Return the stresses, and warnings. `devices` is None for a raw file with no netlist."""
    whole: Stresses = {}
    late: Stresses = {}
    with np.errstate(all="ignore"):  # Figures that are not finite are left out.
        for stretch in (one for plot in plots for one in stretches(plot, window, place)):
            _raise(whole, stretch, devices)
            if window == (None, None):
                _raise(late, stretch.second_half(), devices)
    if not whole:
        remedy = "Check that the raw file and the netlist come from the same run."
        raise InputError("the results hold no voltage or current of any part", place, remedy)
    warnings = []
    refs = [one.component.ref for one in devices or ()]
    if lacking := [ref for ref in refs if "voltage_v" not in whole.get(ref, ())]:
        warnings.append(f"{place}: the voltage across {some_of(lacking)} was not saved")
    if unsettled := [ref for ref in late if _is_higher(whole.get(ref, {}), late[ref])]:
        warnings.append(
            f"{place}: the stresses of {some_of(unsettled)} are higher early in the run; "
            "if that is the start-up, leave it out with --spice-window"
        )
    return whole, warnings


def _raise(stresses: Stresses, stretch: Stretch, devices: Sequence[Device] | None) -> None:
    measured = ((one.component.ref, measure(one, stretch)) for one in devices or ())
    for ref, figures in currents_alone(stretch) if devices is None else measured:
        for name, value in figures.items():
            known = stresses.setdefault(ref, {})
            known[name] = max(value, known.get(name, 0.0))


def _is_higher(whole: dict[str, float], late: dict[str, float]) -> bool:
    return any(
        whole.get(name, 0.0) > max(_SETTLED_RATIO * value, _NEGLIGIBLE[name])
        for name, value in late.items()
    )
