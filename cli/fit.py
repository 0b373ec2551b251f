"""`relopt fit`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, BadParameter, Option

from ..tables.errors import InputError
from .console import note, warn
from .design_options import Source, takes
from .opening import ready_catalog
from .options import CatalogOption, Format, FormatOption, SheetOption

if TYPE_CHECKING:
    from ..design.lifedata.saving import Saved
    from ..design.lifedata.study import Study


def _option(kind: Any, flag: str, metavar: str | None, text: str) -> Any:
    return Annotated[kind | None, Option(flag, metavar=metavar, help=text)]


DATA = {
    "data": Annotated[Path | None, Argument(metavar="DATA", help="A table of lives.")],
    "units": _option(int, "--units", "N", "Units on test; those not listed survived."),
    "duration": _option(str, "--duration", "TIME", "How long the test ran."),
    "interval": _option(str, "--interval", "TIME", "Time per row, for a column of failures alone."),
    "time_unit": _option(str, "--time-unit", "UNIT", "s, min, h, d, wk, mo, y, or cycles."),
    "sheet": SheetOption,
}
TOTALS = {
    "failures": _option(int, "--failures", "N", "In place of DATA: all failures."),
    "total_time": _option(
        str, "--total-time", "TIME", "Work of all units together; hours by default."
    ),
    "ended_by_failure": _option(bool, "--ended-by-failure", None, "The test stopped at a failure."),
}
SAVING = {
    "save_to": _option(str, "--save-to", "TYPE", "Store the result in this catalogue type."),
    "save_as": _option(str, "--save-as", "WHAT", "rate (default), flat-rate, best, or a law."),
    "load": _option(float, "--load", "SHARE", "The test's stress over the rating."),
    "temp_c": _option(float, "--temp", "°C", "The test's temperature. Default: 25."),
    "environment": _option(str, "--env", "NAME", "The test's environment. Default: lab."),
    "value": _option(str, "--value", "VALUE", "The tested parts' value, if a factor needs it."),
    "catalog": CatalogOption,
}
_TRIAL = ("load", "temp_c", "environment", "value")


@takes(DATA, TOTALS, SAVING)
def fit(
    source: Source,
    confidence: Annotated[
        float, Option("--confidence", metavar="P", help="Confidence of the bounds.")
    ] = 0.9,
    life_table: Annotated[
        bool, Option("--life-table", help="Show P(t), f(t) and λ(t); as CSV, in place of the laws.")
    ] = False,
    output_format: FormatOption = Format.TABLE,
    outputs: Annotated[
        list[Path] | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Also write .html, .csv or .json. May be repeated.",
        ),
    ] = None,
) -> None:
    """Fit lifetime laws to test or field data.

    DATA has the columns time, state (failed or survived) and count; or start, end and count; or
    up and down for a repair log.

    \b
    Example: relopt fit lab.csv --units 50
             relopt fit --units 10 --duration 2500h --failures 16
             relopt fit lab.csv --time-unit h --save-to psu --temp 60
    """
    from ..design.lifedata.columns import MOST_COUNT
    from ..report import fit as report
    from ..report.documents import json_text
    from ..report.files import check_outputs
    from ..tables.writing import atomic_write
    from .screens.fit import show_study

    given = {key: value for key, value in source.given.items() if value is not None}
    if "save_to" not in given and given.keys() & {"save_as", *_TRIAL}:
        raise BadParameter("it is needed with the test's conditions", param_hint="--save-to")
    for key in given.keys() & {"units", "failures"}:
        if not 0 <= given[key] <= MOST_COUNT:
            raise InputError(f"--{key} must be 0 to {MOST_COUNT:,}, got {given[key]}")
    inputs = [given[key] for key in ("data", "catalog") if key in given]
    check_outputs(outputs or [], inputs, report.ENDINGS)
    study = _from_file(given, confidence) if "data" in given else _from_totals(given, confidence)
    for warning in study.notes:
        warn(warning)
    saved = _save(study, given) if "save_to" in given else None
    for path in outputs or []:
        ending = path.suffix.casefold()
        atomic_write(path, report.fit_file(study, saved, ending, life_table=life_table))
        note(f"Wrote {path}")
    if output_format is Format.TABLE:
        show_study(study, saved, life_table=life_table)
        return
    if study.sample and not study.analysis.best:
        warn(study.analysis.verdict)
    if output_format is Format.JSON:
        sys.stdout.write(json_text(report.fit_document(study, saved)))
    else:
        sys.stdout.write(report.fit_csv(study, life_table=life_table))


def _from_file(given: dict[str, Any], confidence: float) -> "Study":
    from ..design.lifedata.reader import read_life_data
    from ..design.lifedata.study import study_data

    if given.keys() & TOTALS.keys():
        raise BadParameter("give a file or the totals of a test, not both", param_hint="DATA")
    reading = {key: given[key] for key in given.keys() & DATA.keys() - {"data"}}
    return study_data(read_life_data(given["data"], **reading), confidence)


def _from_totals(given: dict[str, Any], confidence: float) -> "Study":
    from ..design.lifedata.study import study_totals
    from ..design.lifedata.units import parse_time, parse_unit

    timing = given.keys() & {"total_time", "units", "duration", "interval", "sheet"}
    if "failures" not in given or timing not in ({"total_time"}, {"units", "duration"}):
        raise BadParameter(
            "give a file, or --failures with either --total-time or --units and --duration",
            param_hint="DATA",
        )
    unit = parse_unit(given.get("time_unit") or "h")
    each = given["duration" if "units" in given else "total_time"]
    total_time = given.get("units", 1) * parse_time(each, unit)
    ended = given.get("ended_by_failure", False)
    return study_totals(
        given["failures"], total_time, confidence, unit=unit, ended_by_failure=ended
    )


def _save(study: "Study", given: dict[str, Any]) -> "Saved":
    from ..design.lifedata.saving import Trial, save_study
    from ..plugins.registry import load_registry

    trial = Trial(**{key: given[key] for key in _TRIAL if key in given})
    path, save_as = ready_catalog(given.get("catalog")), given.get("save_as", "rate").casefold()
    saved = save_study(study, path, load_registry(), given["save_to"], trial, save_as)
    if "temp_c" not in given:
        warn(f"no --temp is given: the test is taken to have been at {trial.temp_c:g} °C")
    for warning in saved.warnings:
        warn(warning)
    return saved
