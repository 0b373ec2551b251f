"""The result of `relopt fit`, from a file or from the totals of a test."""

from dataclasses import dataclass
from statistics import fmean

from ..design.model import FIT_PER_HOUR
from ..reliability.analysis import Analysis, analyse
from ..reliability.bounds import check_confidence, chi_square_bounds
from ..reliability.indicators import availability
from ..reliability.sample import Sample
from ..tables.errors import InputError, Place
from .reader import LifeData
from .units import HOURS_IN


@dataclass(frozen=True)
class Repairs:
    count: int
    mean_time: float
    availability: float


@dataclass(frozen=True, kw_only=True)
class Study:
    """Every time and rate in it is in `unit`, which is "" if the data do not state one.

    `file` is "" and `sample` None for a test given as totals.
    """

    file: str
    unit: str
    sample: Sample | None
    analysis: Analysis
    repairs: Repairs | None = None
    notes: tuple[str, ...] = ()

    @property
    def unit_hours(self) -> float | None:
        """The hours in one `unit`, if it is a unit of time."""
        return HOURS_IN.get(self.unit)

    def in_fit(self, rate: float | None) -> float | None:
        """Convert a rate to FIT, if `unit` is a unit of time."""
        return (
            None if rate is None or not self.unit_hours else rate / self.unit_hours * FIT_PER_HOUR
        )


def study_data(data: LifeData, confidence: float = 0.9) -> Study:
    """Fit the laws to the data, with two-sided bounds at `confidence`."""
    check_confidence(confidence)
    try:
        analysis = analyse(data.sample, confidence)
    except InputError as error:
        raise error.located(Place(data.file)) from None
    repairs = None
    if data.down_times and analysis.constant.rate:
        counts = list(data.down_times.values())
        down = fmean(data.down_times, counts)
        repairs = Repairs(sum(counts), down, availability(1 / analysis.constant.rate, down))
    return Study(
        file=data.file,
        unit=data.unit,
        sample=data.sample,
        analysis=analysis,
        repairs=repairs,
        notes=data.notes,
    )


def study_totals(
    failures: int,
    total_time: float,
    confidence: float = 0.9,
    *,
    unit: str = "h",
    ended_by_failure: bool = False,
) -> Study:
    """Bound a constant rate from the failures in the time that all units worked together."""
    constant = chi_square_bounds(
        failures, total_time, confidence, ended_by_failure=ended_by_failure
    )
    analysis = Analysis(confidence=confidence, constant=constant)
    return Study(file="", unit=unit, sample=None, analysis=analysis)
