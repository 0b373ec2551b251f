"""The sections of a prediction."""

from collections.abc import Mapping, Sequence

from ...prediction.indicators import Figures, Indicators
from ...prediction.predict import LineResult, Prediction
from ...reliability.laws import format_law, parse_law
from ..figures import (
    counted,
    duration,
    life,
    money,
    number,
    percent,
    probability,
    refs_text,
    rounded,
    value_text,
)
from ..parts import fitted_text
from .certainty import range_text, wear_section
from .layout import Section, Table

_REASONS = {"dnp": "Not fitted", "non-electrical": "Not electrical"}


def title_text(prediction: Prediction) -> str:
    design = prediction.design
    fitted = sum(line.quantity for line in design.lines)
    parts = f": {counted(fitted, 'part')} on {counted(len(design.lines), 'line')}" if fitted else ""
    return design.name + parts


def load_text(result: LineResult) -> str:
    """A tilde marks a load that rests on an assumed stress, or on a bound."""
    if result.load_factor is None:
        return "-"
    sources = map(result.line.stress_sources.get, result.line.family.stresses[:1])
    assumed = any(source and not source.is_known for source in sources)
    return f"{'~' if assumed else ''}{result.load_factor:.2f}"


def factors_text(result: LineResult) -> str:
    unit = result.unit
    names = {"lambda0_fit": "λ0", "lambda0_ratio": "λ0/mean", "lambda_b": "λb"}
    factors = [
        f"{names.get(name, name.replace('pi_', 'π'))}={float(f'{value:.3g}'):g}"
        for name, value in unit.factors.items()
    ]
    if unit.stated_law:
        factors.insert(0, f"law={format_law(parse_law(unit.stated_law), 3)}")
    return " ".join([*factors, *([f"+joints={unit.joints_fit:.3g}"] if unit.joints_fit else [])])


def weakest_first(prediction: Prediction) -> list[LineResult]:
    return sorted(prediction.lines, key=lambda result: -prediction.share(result))


def parts_table(prediction: Prediction) -> Table:
    return Table(
        ["Parts", "Value", "Type", "Matched by", "Factors", ">Load", ">FIT", ">Share", ">Cost"],
        [
            [
                result.line.label,
                value_text(result.line),
                fitted_text(result, prediction),
                result.line.matched_by,
                factors_text(result),
                load_text(result),
                rounded(result.failure_rate_fit, 3),
                percent(prediction.share(result)),
                money(result.cost),
            ]
            for result in weakest_first(prediction)
        ],
        sortable=True,
    )


def violations_section(prediction: Prediction) -> Section:
    return Section(
        "Past a limit or a rating",
        [
            f"- {refs_text(result.line.refs, 30)}: {violation.message}"
            + (" (assumed stress)" if violation.stress in result.line.assumed else "")
            for result in prediction.lines
            for violation in result.violations
        ],
    )


def excluded_texts(prediction: Prediction) -> list[str]:
    excluded = prediction.design.excluded
    groups = {
        words: [ref for entry in excluded if entry.reason == reason for ref in entry.refs]
        for reason, words in _REASONS.items()
    }
    return [f"{words} ({len(refs)}): {refs_text(refs)}" for words, refs in groups.items() if refs]


def indicator_sections(prediction: Prediction, more: Indicators) -> list[Section]:
    times = [[duration(t, years=False)[:-2], probability(p, 2)] for t, p in more.reliability_at]
    splits = {"family": more.by_family, "mode": more.by_mode}
    tables = (
        Table(["Indicator", "Value"], _indicator_rows(prediction, more)),
        Table([">Hours", ">P(t)"], times),
        _variants_table("λ0", more.bounds),
        _variants_table("Calculation", more.side_by_side),
        _blocks_table(prediction),
    )
    return [
        *(Section("", [table]) for table in tables),
        Section(
            "Where the failures come from",
            [f"- By {name}: {_split(fits)}" for name, fits in splits.items() if any(fits.values())],
        ),
        wear_section(prediction),
    ]


def _indicator_rows(prediction: Prediction, more: Indicators) -> list[list[str]]:
    gamma = f"{more.gamma_pct:g} %"
    rows = [
        ["Failure rate Λ", f"{rounded(prediction.failure_rate_fit, 2)} FIT (failures per 10⁹ h)"],
        ["Plausible range", range_text(prediction)],
        ["MTTF", life(prediction.mttf_hours)],
        [f"{gamma} life", life(more.gamma_life_hours)],
        ["Cost per board", money(prediction.cost, prediction.currency)],
    ]
    if more.storage_fit:
        rows += [
            ["Storage rate", f"{rounded(more.storage_fit, 2)} FIT"],
            ["Storage life, mean", life(more.storage_life_hours)],
            [f"Storage life, {gamma}", life(more.storage_gamma_life_hours)],
        ]
    if repair := more.repair:
        partly = repair.covered_share <= 0.9995
        known = f" (known for {percent(repair.covered_share)} of failures)" if partly else ""
        rows += [
            ["Mean repair time", f"{number(repair.mean_hours)} h{known}"],
            [f"Repaired within {repair.within_hours:g} h", probability(repair.probability)],
            ["Availability", probability(repair.availability, 2)],
        ]
    return rows


def _variants_table(title: str, variants: Sequence[Figures]) -> Table:
    return Table(
        [title, ">FIT", ">P(t)", ">MTTF, h"],
        [
            [
                v.name,
                rounded(v.failure_rate_fit, 3),
                probability(v.reliability),
                rounded(v.mttf_hours, 3),
            ]
            for v in variants
        ],
    )


def _blocks_table(prediction: Prediction) -> Table:
    return Table(
        ["Block", "In", ">Units", ">Parts", ">FIT", ">P(t)"],
        [
            [
                block.name,
                block.parent,
                str(block.units),
                str(block.parts),
                rounded(block.failure_rate_fit, 3),
                probability(block.reliability),
            ]
            for block in prediction.blocks
        ],
    )


def _split(fits: Mapping[str, float]) -> str:
    total = sum(fits.values())
    return ", ".join(
        f"{name} {percent(fit / total)}".replace(" ", "\u00a0") for name, fit in fits.items() if fit
    )
