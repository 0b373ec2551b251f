"""A life-data study as JSON and CSV. Keys with no unit in their name are in `time_unit`."""

from dataclasses import asdict

from ..lifedata.saving import Saved
from ..lifedata.study import Study
from ..reliability.bounds import RateEstimate, inverse
from ..reliability.fitting import Fit
from ..reliability.laws import format_law
from ..tables.writing import csv_text
from .documents.common import FORMAT, Document

_COLUMNS = (
    "law",
    "parameter",
    "estimate",
    "lower",
    "upper",
    "time_unit",
    "loglik",
    "aic",
    "chi2_p",
)


def _rate(estimate: RateEstimate, study: Study) -> Document:
    rates = {
        "": estimate.rate,
        "_lower": estimate.lower,
        "_upper": estimate.upper,
        "_upper_one_sided": estimate.one_sided,
    }
    return {
        "failures": estimate.failures,
        "total_time": estimate.total_time,
        "method": estimate.method,
        **{f"rate{which}": rate for which, rate in rates.items()},
        **{f"failure_rate{which}_fit": study.in_fit(rate) for which, rate in rates.items()},
        "mtbf": inverse(estimate.rate),
        "mtbf_lower": inverse(estimate.upper),
        "mtbf_upper": inverse(estimate.lower),
        "mtbf_lower_one_sided": inverse(estimate.one_sided),
    }


def _fit(fit: Fit) -> Document:
    return {
        "law": fit.law,
        "loglik": fit.loglik,
        "aic": fit.aic,
        "parameters": fit.parameters,
        "intervals": dict(fit.intervals),
        "mean": float(fit.model.mean()),
        "chi2": fit.pearson and asdict(fit.pearson) | {"rejected": fit.pearson.rejected},
        **({"truncated": False} if fit.law == "normal" else {}),
    }


def _saved(saved: Saved) -> Document:
    return {
        "type": saved.type_id,
        "load_factor": saved.trial.load,
        "temp_c": saved.trial.temp_c,
        "environment": saved.trial.environment,
        "factors": dict(saved.factors),
        "previous_lambda0_fit": saved.previous_lambda0_fit,
        "lambda0_fit": saved.lambda0_fit,
        "lambda0_min_fit": saved.lambda0_min_fit,
        "lambda0_max_fit": saved.lambda0_max_fit,
        "law": saved.law and format_law(saved.law),
    }


def fit_document(study: Study, saved: Saved | None = None) -> Document:
    analysis, periods = study.analysis, study.analysis.periods
    return {
        "format": FORMAT,
        "command": "fit",
        "file": study.file or None,
        "time_unit": study.unit or None,
        "units": study.sample and study.sample.units,
        "failures": analysis.constant.failures,
        "confidence": analysis.confidence,
        "verdict": analysis.verdict,
        "best": analysis.best and analysis.best.law,
        "fits": [_fit(fit) for fit in analysis.fits],
        "unfitted": dict(analysis.unfitted),
        "constant_rate": _rate(analysis.constant, study),
        "repairs": study.repairs and asdict(study.repairs),
        "periods": periods
        and {
            "run_in_end": periods.run_in_end,
            "wear_out_start": periods.wear_out_start,
            "flat": periods.flat and _rate(periods.flat, study),
        },
        "estimator": analysis.estimator or None,
        "survival": [asdict(step) for step in analysis.steps],
        "life_table": [asdict(row) for row in analysis.bins],
        "saved": saved and _saved(saved),
        "warnings": [*study.notes, *(saved.warnings if saved else ())],
    }


def fit_csv(study: Study, *, life_table: bool = False) -> str:
    """Return a row for each parameter of each law, or else the life table."""
    analysis, unit = study.analysis, study.unit
    if life_table:
        header = ("start", "end", "failures", "reliability", "density", "rate")
        return csv_text(header, [[getattr(row, key) for key in header] for row in analysis.bins])
    rows: list[list[str | float | None]] = []
    for fit in analysis.fits:
        scores = [fit.loglik, fit.aic, fit.pearson.p_value if fit.pearson else None]
        for name, estimate in fit.parameters.items():
            rows.append([fit.law, name, estimate, *fit.intervals[name], unit, *scores])
    if not analysis.fits:
        constant = analysis.constant
        bounds = [constant.rate, constant.lower, constant.upper]
        rows.append(["constant rate", "rate", *bounds, unit, None, None, None])
    return csv_text(_COLUMNS, rows)
