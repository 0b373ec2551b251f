"""What only a workbook has: merged cells, number formats and errors."""

import pytest
from openpyxl import Workbook

from relopt.tables.errors import InputError


@pytest.fixture
def workbook(read, tmp_path):
    def build(rows, merged=(), formats=()):
        book = Workbook()
        for row in rows:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        for cell, shown in formats:
            book.active[cell].number_format = shown
        book.save(tmp_path / "bom.xlsx")
        return read(tmp_path / "bom.xlsx")

    return build


@pytest.mark.parametrize(("quantity", "warns"), [(4, False), (7, True)])
def test_a_merged_quantity_is_for_its_rows_together(workbook, quantity, warns):
    rows = [("Ref", "Value", "Qty"), ("R1", "1k", quantity), ("R2", "2k"), ("R3 R4", "2k")]
    bom = workbook([*rows, ("C1", "1n", 1)], merged=["C2:C4"])
    assert [line.quantity for line in bom.lines] == [1, 1, 2, 1]
    assert ["merged over 3 rows" in said for said in bom.warnings] == [True] * warns


def test_makers_beside_merged_designators_are_second_sources(workbook):
    rows = [("Ref", "Qty", "MPN"), ("U1 U2", 2, "LM358DR"), (None, None, "BA10358F")]
    (line,) = workbook(rows, merged=["A2:A3", "B2:B3"]).lines
    assert (line.quantity, line.text.mpn) == (2, "LM358DR")


def test_a_format_gives_the_unit(workbook):
    rows = [("Ref", "Value", "Tolerance", "Price", "op_power"), ("R1", "1k", 0.001, 1.5, 25)]
    formats = [("C2", "0.0%"), ("D2", "[$€-407] #,##0.00"), ("E2", '0 "mW"')]
    (line,) = workbook(rows, formats=formats).lines
    assert (line.text.remarks, line.unit_price, line.currency) == (("0.1%",), 1.5, "EUR")
    assert line.plain == {"op_power": "25 mW"}


@pytest.mark.parametrize("column", ["Ref", "Value", "type", "op_power"])
def test_an_error_that_hides_the_part_is_refused(bom, column):
    cells = {"Ref": "R1", "Value": "1k", column: "#REF!"}
    with pytest.raises(InputError, match=f"line 2, column {column}.*#REF!"):
        bom(f"{','.join(cells)}\n{','.join(cells.values())}")


def test_an_error_elsewhere_is_a_warning(workbook):
    bom = workbook([("Ref", "Value", "MPN", "Price", "Stock"), ("R1", "1k", *["#N/A"] * 3)])
    assert (bom.lines[0].text.mpn, bom.lines[0].unit_price) == ("", None)
    assert ["#N/A" in said for said in bom.warnings] == [True, True]
