"""What the catalogue knows of an element type, as plugins receive it."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import exp, log

# A stress and its rating share a name that ends in the unit: `power_w` and `rated_power_w`.
POWER, VOLTAGE, CURRENT = "power_w", "voltage_v", "current_a"

# Lets a figure that sits on a limit pass, whatever rounding it has been through.
ROUNDING = 1 + 1e-9
# A grid point with less weight than this does not count, and may be blank.
_LEAST_WEIGHT = 1e-12


@dataclass(frozen=True)
class KpTable:
    """Kp over a full grid: `kp[i][j]` holds at `loads[i]` and `temperatures_c[j]`, both rising."""

    id: str
    loads: tuple[float, ...]
    temperatures_c: tuple[float, ...]
    kp: tuple[tuple[float, ...], ...]
    source: str = ""

    def covers(self, load: float, temp_c: float) -> bool:
        """Tell whether the point is on or below the grid. Anything above it is overstress."""
        return load <= self.loads[-1] * ROUNDING and temp_c <= self.temperatures_c[-1] + 1e-9

    def at(self, load: float, temp_c: float) -> float:
        """Interpolate ln Kp inside the grid, and hold the edge value outside it."""
        total, columns = 0.0, _neighbours(self.temperatures_c, temp_c)
        for row, row_weight in _neighbours(self.loads, load):
            for column, column_weight in columns:
                if (weight := row_weight * column_weight) > _LEAST_WEIGHT:
                    total += weight * log(self.kp[row][column])
        return exp(total)

    def around(self, load: float, temp_c: float) -> list[tuple[int, int, float]]:
        """Return the row, column and weight of each grid point that counts at this one."""
        return [
            (row, column, row_weight * column_weight)
            for row, row_weight in _neighbours(self.loads, load)
            for column, column_weight in _neighbours(self.temperatures_c, temp_c)
            if row_weight * column_weight > _LEAST_WEIGHT
        ]


def _neighbours(axis: tuple[float, ...], point: float) -> tuple[tuple[int, float], ...]:
    above = bisect_left(axis, point)
    if above in (0, len(axis)):
        return ((min(above, len(axis) - 1), 1.0),)
    share = (point - axis[above - 1]) / (axis[above] - axis[above - 1])
    return ((above - 1, 1 - share), (above, share))


@dataclass(frozen=True)
class KeTable:
    """Ke by environment name."""

    id: str
    ke: Mapping[str, float]
    source: str = ""


@dataclass(frozen=True, kw_only=True)
class PartType:
    """A series at one rating and grade, or one maker's part (then it has an `mpn`).

    Values are in SI units. Empty text and None both mean that the catalogue does not say.
    """

    id: str
    family: str
    group: str = ""
    name: str = ""
    technology: str = ""
    grade: str = ""
    mpn: str = ""
    manufacturer: str = ""
    lifecycle: str = "active"

    value_min: float | None = None
    value_max: float | None = None
    tolerance_pct: float | None = None
    package: str = ""
    mounting: str = ""
    pins: int | None = None
    mass_g: float | None = None
    area_mm2: float | None = None

    ratings: Mapping[str, float] = field(default_factory=dict[str, float])
    knee_temp_c: float | None = None
    max_temp_c: float | None = None
    power_at_max_temp_w: float | None = None
    theta_c_per_w: float | None = None

    lambda0_fit: float
    lambda0_min_fit: float | None = None
    lambda0_max_fit: float | None = None
    kp: KpTable | None = None
    ke: KeTable | None = None
    factors: tuple[str, ...] = ()
    maker_fit: float | None = None
    law: str = ""
    storage_ratio: float | None = None
    repair_hours: float | None = None
    open_pct: float | None = None
    short_pct: float | None = None
    drift_pct: float | None = None

    mil_style: str = ""
    mil_quality: str = ""
    parameters: Mapping[str, str] = field(default_factory=dict[str, str])

    source: str = ""
    estimated: tuple[str, ...] = ()

    def covers(self, value: float) -> bool:
        """Tell whether the type is made in this value."""
        above_least = self.value_min is None or value * ROUNDING >= self.value_min
        return above_least and (self.value_max is None or value <= self.value_max * ROUNDING)

    def allowed(self, stress: str, temp_c: float) -> float | None:
        """Return the rating for `stress` at the part's temperature.

        Power falls in a straight line from the knee to the highest temperature.
        """
        rating, knee_c, top_c = self.ratings.get(stress), self.knee_temp_c, self.max_temp_c
        if rating is None or stress != POWER or knee_c is None or top_c is None:
            return rating
        if temp_c <= knee_c:
            return rating
        past = (min(temp_c, top_c) - knee_c) / (top_c - knee_c) if top_c > knee_c else 1.0
        return rating + past * ((self.power_at_max_temp_w or 0.0) - rating)
