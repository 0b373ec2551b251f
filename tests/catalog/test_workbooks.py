"""Catalogue workbooks, whose cells show more than the number that they hold."""

import pytest
from openpyxl import Workbook

from relopt import api


@pytest.fixture
def db(file_db):
    return file_db


@pytest.fixture
def book(tmp_path):
    """Write one row under its headings. A pair is a value and its number format."""

    def write_book(**cells):
        workbook = Workbook()
        workbook.active.append(list(cells))
        for column, cell in enumerate(cells.values(), 1):
            value, form = cell if isinstance(cell, tuple) else (cell, "General")
            workbook.active.cell(2, column, value).number_format = form
        workbook.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return write_book


def test_a_cell_shown_in_per_cent_is_read_in_its_columns_unit(db, book, ask):
    shares = {"open_pct": (0.575, "0%"), "short_pct": (0.425, "0.0%"), "drift_pct": 0}
    file = book(id="r-0603", tolerance_pct=(0.05, "0%"), storage_ratio=(0.1, "0%"), **shares)
    api.import_files(db, file)
    part = ask("require", "r-0603")
    assert (part.tolerance_pct, part.storage_ratio) == (5, 0.1)
    assert (part.open_pct, part.short_pct) == (57.5, 42.5)
    api.import_files(db, book(kp_table="new", load=(0.5, "0%"), temperature_c=25, kp=1))
    assert ask("kp_table", "new").loads == (0.5,)


def test_a_format_that_names_a_currency_or_a_unit_counts(db, book, ask):
    euros = (1.5, "[$€-407] #,##0.00")
    api.import_files(db, book(id="r-0603", price=euros, rated_power_w=(250, '0 "mW"')))
    (offer,) = ask("offers", "r-0603")
    assert (offer.breaks, offer.currency) == (((1, 1.5),), "EUR")
    assert ask("require", "r-0603").ratings["power_w"] == 0.25
    api.import_files(db, book(setting="part_cost", value=euros))
    assert ask("stored_costs")["part_cost"].currency == "EUR"


@pytest.mark.parametrize("cell", ["#N/A", "=1/8"])
@pytest.mark.parametrize("column", ["rated_power_w", "price", "kp_table", "package", "mpn", "name"])
def test_a_failed_or_uncalculated_formula_is_refused(db, book, contents, column, cell):
    before = contents()
    with pytest.raises(api.InputError) as refusal:
        api.import_files(db, book(id="r-0603", lambda0_fit=3, **{column: cell}))
    assert (refusal.value.place.row, refusal.value.place.column) == (2, column)
    assert contents() == before
