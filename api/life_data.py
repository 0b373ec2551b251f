"""From test and field data to laws, and to the catalogue."""

from pathlib import Path

from ..design.lifedata.reader import read_life_data
from ..design.lifedata.saving import Saved, Trial, save_study
from ..design.lifedata.study import Study, study_data
from ..plugins.registry import load_registry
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
    data = read_life_data(
        Path(path),
        units=units,
        duration=text(duration),
        interval=text(interval),
        time_unit=time_unit,
        sheet=sheet,
    )
    return study_data(data, confidence)


def save_fit(
    study: Study,
    catalog_path: FilePath,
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
    return save_study(study, Path(catalog_path), load_registry(), type_id, trial, save_as)
