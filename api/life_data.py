"""From test and field data to laws, and to the catalogue."""

from pathlib import Path

from ..catalog.storage.address import CatalogPath, address_of
from ..lifedata.columns import MOST_COUNT
from ..lifedata.reader import read_life_data
from ..lifedata.saving import Saved, Trial, save_study
from ..lifedata.study import Study, study_data, study_totals
from ..lifedata.units import parse_time, parse_unit
from ..plugins.registry import load_registry
from ..tables.errors import InputError
from .arguments import FilePath, Time, text


def fit(
    path: FilePath,
    *,
    units: int | None = None,
    duration: Time = "",
    interval: Time = "",
    time_unit: str = "",
    sheet: str | None = None,
    confidence: float = 0.9,
) -> Study:
    """Fit the lifetime laws to a file of lives. The arguments are the command's options."""
    _check_counts(units=units)
    data = read_life_data(
        Path(path),
        units=units,
        duration=text(duration),
        interval=text(interval),
        time_unit=time_unit,
        sheet=sheet,
    )
    return study_data(data, confidence)


def fit_totals(
    failures: int,
    *,
    total_time: Time = "",
    units: int | None = None,
    duration: Time = "",
    time_unit: str = "",
    ended_by_failure: bool = False,
    confidence: float = 0.9,
) -> Study:
    """Bound a constant rate from all failures, and `total_time` or `units` with `duration`."""
    _check_counts(units=units, failures=failures)
    unit = parse_unit(time_unit or "h")
    each = parse_time(text(total_time if units is None else duration), unit)
    total = each if units is None else units * each
    return study_totals(failures, total, confidence, unit=unit, ended_by_failure=ended_by_failure)


def _check_counts(**counts: int | None) -> None:
    for name, count in counts.items():
        if count is not None and not 0 <= count <= MOST_COUNT:
            raise InputError(f"--{name} must be 0 to {MOST_COUNT:,}, got {count}")


def save_fit(
    study: Study,
    catalog_path: CatalogPath,
    type_id: str,
    *,
    temp_c: float,
    load: float | None = None,
    environment: str = "lab",
    value: float | str = "",
    save_as: str = "rate",
) -> Saved:
    """Convert the result from the test's conditions to reference ones, and store it in a type."""
    trial = Trial(load, temp_c, environment, text(value))
    return save_study(
        study, address_of(catalog_path), load_registry(), type_id, trial, save_as.casefold()
    )
