"""`relopt fit`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, BadParameter, Option

from ... import api
from ...report.terminal.console import warn
from ..delivery import deliver
from ..design_options import AllOption, Source, takes
from ..opening import ready_catalog
from ..options import CatalogOption, Format, FormatOption, SheetOption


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
_USUAL_TEMP_C = 25.0


@takes(DATA, TOTALS, SAVING)
def fit(
    source: Source,
    confidence: Annotated[
        float, Option("--confidence", metavar="P", help="Confidence of the bounds.")
    ] = 0.9,
    life_table: Annotated[
        bool, Option("--life-table", help="Show P(t), f(t) and λ(t); as CSV, in place of the laws.")
    ] = False,
    everything: AllOption = False,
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
    from ...report.files import STUDY_ENDINGS, check_outputs

    given = source.stated(*source.given)
    if "save_to" not in given and given.keys() & {"save_as", *_TRIAL}:
        raise BadParameter("it is needed with the test's conditions", param_hint="--save-to")
    check_outputs(
        outputs or [], map(Path, source.stated("data", "catalog").values()), STUDY_ENDINGS
    )
    study = _study(source, confidence)
    saved = _save(study, source) if "save_to" in given else None
    deliver(study, output_format, outputs, everything, life_table=life_table, saved=saved)


def _study(source: Source, confidence: float) -> "api.Study":
    data = source.stated(*DATA)
    totals = source.stated(*TOTALS)
    if "data" in data:
        if totals:
            raise BadParameter("give a file or the totals of a test, not both", param_hint="DATA")
        return api.fit(data.pop("data"), confidence=confidence, **data)
    timing = (data | totals).keys() & {"total_time", "units", "duration", "interval", "sheet"}
    if "failures" not in totals or timing not in ({"total_time"}, {"units", "duration"}):
        raise BadParameter(
            "give a file, or --failures with either --total-time or --units and --duration",
            param_hint="DATA",
        )
    return api.fit_totals(confidence=confidence, **data, **totals)


def _save(study: "api.Study", source: Source) -> "api.Saved":
    given, trial = source.given, source.stated(*_TRIAL, "save_as")
    trial.setdefault("temp_c", _USUAL_TEMP_C)
    saved = api.save_fit(study, ready_catalog(given["catalog"]), given["save_to"], **trial)
    if given["temp_c"] is None:
        warn(f"no --temp is given: the test is taken to have been at {_USUAL_TEMP_C:g} °C")
    for warning in saved.warnings:
        warn(warning)
    return saved
