"""Results as a spreadsheet: real numbers, formats and a chart."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.chart import Chart
from xlsxwriter.worksheet import Worksheet

from ..design.provenance import provenance
from ..optimizer.changes import board_changes
from ..optimizer.choose import Choice
from ..optimizer.frontier import Frontier
from ..prediction.assumptions import general_notes, ranked_assumptions, warnings_of
from ..prediction.comparison import Comparison
from ..prediction.predict import Prediction
from ..tables.writing import add_table, write_cell
from . import answers, sheets
from .figures import conditions_text
from .new_bom import has_one_bom, new_bom
from .sections.choice import builds_of
from .sections.frontier import front_builds, front_warnings
from .sections.grounds import provenance_table
from .sheets import Cell, Sheet

_MONEY, _FIT, _PROBABILITY, _WHOLE = "#,##0.00##", "#,##0.0##", "0.00000####", "#,##0"
# By the words of a column's name; the first that it holds decides.
_FORMATS = {
    "per": "0.00E+00",
    "reliability": _PROBABILITY,
    "target": _PROBABILITY,
    "fit": _FIT,
    "share": "0.0%",
    "load": "0.00",
    **dict.fromkeys(("cost", "price", "total"), _MONEY),
    **dict.fromkeys(("needed", "bought", "spare", "break", "hours"), _WHOLE),
}
# Any other key becomes a heading as it stands, in words.
_HEADINGS = {
    "refs": "Designators",
    "mpn": "Part number",
    "sku": "Supplier's number",
    "temp_c": "Temperature, °C",
    "reliability": "P(t)",
    "failure_rate_fit": "Failure rate, FIT",
    "failure_rate_a_fit": "Failure rate of A, FIT",
    "failure_rate_b_fit": "Failure rate of B, FIT",
    "saved_fit": "FIT saved",
    "extra_fit": "Extra FIT",
    "cost_per_fit": "Cost per FIT",
    "one_off_cost": "One-off cost",
    "whole_cost": "Cost with one-off",
    "age_days": "Age of offer, days",
    "before": "Type before",
    "after": "Type after",
    "type_a": "Type in A",
    "type_b": "Type in B",
    "cost_a": "Cost in A",
    "cost_b": "Cost in B",
}
_MOST_BARS = 10
_SUMMARY_WIDTHS = (26, 22, 22, 40)
_CHARACTERS_PER_LINE, _LINE_POINTS = 110, 15


def workbook(result: Prediction | Choice | Frontier | Comparison, front: Frontier | None) -> bytes:
    """A choice's workbook holds the new BOM first, so that it can be read back as a BOM."""
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        writer = _Writer(book)
        match result:
            case Prediction():
                writer.design(answers.prediction_answer(result), {"As built": result}, front)
            case Choice():
                if result.status != "infeasible" and has_one_bom(result.chosen.design):
                    add_table(book, "BOM", *new_bom(result, in_words=True))
                writer.design(answers.choice_answer(result), builds_of(result), front, result)
            case Frontier():
                writer.design(answers.frontier_answer(result), front_builds(result), front)
            case Comparison():
                writer.comparison(result)
    return content.getvalue()


class _Writer:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.styles = {code: book.add_format({"num_format": code}) for code in _FORMATS.values()}
        self.heading = book.add_format({"bold": True, "bottom": 1, "align": "right", "indent": 2})

    def table(self, name: str, table: Sheet) -> None:
        codes = [
            next((code for word, code in _FORMATS.items() if word in column.split("_")), None)
            for column in table.header
        ]
        styles = {index: self.styles[code] for index, code in enumerate(codes) if code}
        header = [
            _HEADINGS.get(key, key.replace("_", " ").capitalize() if key.islower() else key)
            for key in table.header
        ]
        sheet = add_table(self.book, name, header, table.rows, styles)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(table.header) - 1)
        for index in styles:
            # Autofit goes by the bare number, not by what its format shows.
            sheet.set_column(index, index, max(13, len(header[index]) + 4))
            write_cell(sheet, 0, index, header[index], self.heading)

    def design(
        self,
        answer: str,
        builds: dict[str, Prediction],
        front: Frontier | None,
        choice: Choice | None = None,
    ) -> None:
        sides = list(builds.values())
        name, build, design = list(builds)[-1].lower(), sides[-1], sides[-1].design
        cost = f"Cost of a board, {build.currency}"
        warnings = [*warnings_of(build), *(front.warnings if front else ()), *front_warnings(front)]
        self.summary(
            [design.name, answer, conditions_text(design)],
            list(builds),
            [
                ("P(t)", _PROBABILITY, [side.reliability for side in sides]),
                ("Failure rate, FIT", _FIT, [side.failure_rate_fit for side in sides]),
                ("MTTF, h", _WHOLE, [side.mttf_hours for side in sides]),
                (cost, _MONEY, [side.cost for side in sides]),
                ("One-off costs, a board", _MONEY, [side.order.one_off_cost for side in sides]),
                ("Boards", _WHOLE, [side.order.boards for side in sides]),
                ("Cost of the order", _MONEY, [s.cost and s.order.priced_total for s in sides]),
                ("Of that, on estimates", "0.0%", [side.order.estimated_share for side in sides]),
            ],
            [
                f"The sheets Parts, Order and Assumptions are for the design {name}.",
                *(f"Also: {step}." for step in board_changes(sides[0], build)),
                *(f"Warning: {text}" for text in warnings),
                *general_notes(build),
            ],
            self.frontier_chart(front) if front and front.points else None,
        )
        if choice and choice.changes:
            self.table("Changes", sheets.changes_sheet(choice.changes))
        self.table("Parts", _of_design(name, sheets.parts_sheet(build)))
        self.table("Order", _of_design(name, sheets.order_sheet(build.order)))
        if front and front.points:
            self.table("Frontier", sheets.frontier_sheet(front))
        if front and front.targets:
            self.table("Targets", sheets.targets_sheet(front))
        self.table("Assumptions", sheets.assumptions_sheet(ranked_assumptions(build)))
        self.table("Reproduce", _provenance_sheet({"value": provenance(design)}))

    def summary(
        self,
        opening: Sequence[str],
        columns: Sequence[str],
        figures: Sequence[tuple[str, str, Sequence[Cell]]],
        notes: Sequence[str],
        chart: Chart | None,
    ) -> None:
        sheet = self.book.add_worksheet("Summary")
        sheet.activate()
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)
        for index, width in enumerate(_SUMMARY_WIDTHS):
            sheet.set_column(index, index, width)
        for row, text in enumerate(opening):
            self.paragraph(sheet, row, text, bold=row < 2)
        row = len(opening) + 1
        for column, name in enumerate(columns, 1):
            write_cell(sheet, row, column, name, self.heading)
        for label, code, cells in figures:
            row += 1
            write_cell(sheet, row, 0, label)
            for column, cell in enumerate(cells, 1):
                write_cell(sheet, row, column, cell, self.styles[code])
        for at, text in enumerate(notes, row + 2):
            self.paragraph(sheet, at, text)
        if chart:
            chart.set_legend({"none": True})
            chart.set_size({"width": 780, "height": 380})
            sheet.insert_chart(row + len(notes) + 3, 0, chart)

    def paragraph(self, sheet: Worksheet, row: int, text: str, *, bold: bool = False) -> None:
        style = self.book.add_format({"text_wrap": True, "valign": "top", "bold": bold})
        sheet.merge_range(row, 0, row, len(_SUMMARY_WIDTHS) - 1, "", style)
        write_cell(sheet, row, 0, text, style)
        sheet.set_row(row, _LINE_POINTS * (1 + len(text) // _CHARACTERS_PER_LINE))

    def frontier_chart(self, front: Frontier) -> Chart:
        table, built = sheets.frontier_sheet(front), front.as_built
        chart = self.book.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
        assert chart is not None
        chart.add_series(
            {
                "name": "Cheapest design for each P(t)",
                "categories": _column("Frontier", table, "whole_cost"),
                "values": _column("Frontier", table, "reliability"),
                "line": {"width": 1},
                "marker": {"type": "circle", "size": 5},
            }
        )
        chart.set_title({"name": "The price of reliability"})
        chart.set_x_axis({"name": f"Cost of a board, {built.currency}", "num_format": "General"})
        chart.set_y_axis({"name": f"P({built.hours:,g} h)", "num_format": "General"})
        return chart

    def differences_chart(self, table: Sheet) -> Chart:
        largest = Sheet(table.header, table.rows[:_MOST_BARS])
        chart = self.book.add_chart({"type": "bar"})
        assert chart is not None
        chart.add_series(
            {
                "categories": _column("Differences", largest, "refs"),
                "values": _column("Differences", largest, "extra_fit"),
            }
        )
        chart.set_title({"name": "Lines that differ most: B − A, FIT"})
        chart.set_y_axis({"reverse": True, "label_position": "low"})
        return chart

    def comparison(self, comparison: Comparison) -> None:
        a, b = sides = comparison.a, comparison.b
        differences = sheets.comparison_sheet(comparison)
        self.summary(
            [f"A: {a.name}; B: {b.name}", answers.comparison_answer(comparison)],
            ["A", "B"],
            [
                ("Hours", _WHOLE, [side.hours for side in sides]),
                ("P(t)", _PROBABILITY, [side.reliability for side in sides]),
                ("Failure rate, FIT", _FIT, [side.failure_rate_fit for side in sides]),
                (
                    f"Cost of a board, {'/'.join(dict.fromkeys([a.currency, b.currency]))}",
                    _MONEY,
                    [a.cost, b.cost],
                ),
            ],
            [
                *(f"Warning: {text}" for text in comparison.warnings),
                *(f"A: {note}" for note in a.notes if note not in b.notes),
                *(f"B: {note}" for note in b.notes if note not in a.notes),
                *(f"Both: {note}" for note in a.notes if note in b.notes),
            ],
            self.differences_chart(differences) if differences.rows else None,
        )
        self.table("Differences", differences)
        self.table("Reproduce", _provenance_sheet({"a": a.provenance, "b": b.provenance}))


def _of_design(name: str, table: Sheet) -> Sheet:
    """Name the design on every row, since a sheet is often copied out of its workbook."""
    return Sheet([*table.header, "design"], [[*row, name] for row in table.rows])


def _column(sheet: str, table: Sheet, name: str) -> list[object]:
    """Return the range of a column, as a chart refers to it."""
    index = table.header.index(name)
    return [sheet, 1, index, len(table.rows), index]


def _provenance_sheet(sides: Mapping[str, Mapping[str, Any]]) -> Sheet:
    return Sheet(["item", *sides], provenance_table(sides).rows)
