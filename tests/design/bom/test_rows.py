import pytest
from hypothesis import given
from hypothesis import strategies as st

from relopt.tables.errors import InputError


def counts(bom):
    return [(" ".join(line.refs), line.quantity) for line in bom.lines]


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ('Ref,Qty,MPN\n"R1,R2",2,RES-A\nR9,1,RES-A', [("R1 R2", 2), ("R9", 1)], ""),
        ("ref,qty,value\nVT,5,a\nR1,20,b\nVT,2,c", [("VT", 5), ("R1", 20), ("VT", 2)], ""),
        ("ref,qty,value\nR1,20,1k\nC1,20,1n", [("R1", 20), ("C1", 20)], ""),
        ("type,group,qty\nr-1,,3\n,c-x7r,2", [("line2", 3), ("line3", 2)], ""),
        ("Ref,Qty,Value\nR1-R2,40,1k\nC1,20,1n", [("R1 R2", 2), ("C1", 1)], "20 boards"),
        ("Board Qty:,5\nRef,Qty,Value\nR1,5,1k", [("R1", 1)], "5 boards"),
        ("Ref,Qty,Value\nR1-R2,3,1k", [("R1 R2", 2)], "line 2, column Qty: the quantity is 3"),
        ("Ref,Qty,Value\nR1-R2,2,1k\nC1,4,1n", [("R1 R2", 2), ("C1", 4)], "4 are counted"),
        ("Ref,Value\nR1,1k\nLED,red\nR1,1k\nLED,red", [("R1", 1), ("LED", 1)], "counted once"),
        ("Ref,Value\nR1 R1,1k", [("R1", 1)], "listed twice"),
        ("Ref,Value\nR?,1k\nR?,2k", [("R?", 1), ("R?", 1)], ""),
        ("Ref,Value\nU1,NE555\nU1,DIP-8 socket", [("U1", 1), ("U1", 1)], "its holder"),
        ("Ref,Value\nR1,DNP\nR1,2k", [("R1", 1)], "only one is fitted"),
        ("Ref,Value\nR1 RT1 R2,10k", [("R1 R2", 2), ("RT1", 1)], ""),
        ("Ref,Value\nR1,1k\nplus a battery", [("R1", 1)], "line 3: 'plus a battery'"),
        ("R5,2k\nRef,Value\nR1,1k", [("R1", 1)], "above the header"),
        ("Ref,Value\nR1,1k\nQty,Description\n2,Fan", [("R1", 1)], "other columns"),
        ("Ref,Value\nR1,1k\n,LED", [("R1", 1)], "line 3: 'LED' has no designator"),
        ("Ref,Qty,Value\nR1-2,2,1k\n,3,LED", [("R1 R2", 2), ("line3", 3)], "line 3, column Ref"),
        ("Reference,Qty,MPN\n,3,RES-A", [("line2", 3)], ""),
        ("Ref,Value,Order Qty.\nR1,1k,100", [("R1", 1)], ""),
        ("Mfr. #,Order Qty.\nRES-A,4", [("line2", 4)], ""),
        ("Item,Qty,Price\n10k resistor,4,1\nShipping,1,5", [("line2", 4)], ""),
        ("Ref,Value\nHC 05 BT,module", [("HC 05 BT", 1)], ""),
        ("Ref,Value\nFor example,SRAM", [("For example", 1)], "is not a designator"),
        ("Ref,Value,Qty,Unit\nW1,Wire,0.5,m", [("W1", 1)], "'0.5 m' is not a count"),
        ("Ref,Value,Qty\nR1,1k,1\n,,7", [("R1", 1)], "'7' has no designator"),
        ("Ref,Value\nR1,1k,spare", [("R1", 1)], "under no heading"),
    ],
)
def test_counts_and_what_is_said_about_them(bom, text, expected, warning):
    read = bom(text)
    assert counts(read) == expected
    assert [warning in said for said in read.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ref,Value,MPN\nR1,10k,\n,1k,", "line 3, column Ref: the part has no designator"),
        ("Ref,Value\nR1,1k\nr1,2k", "line 3, column Ref: 'r1' is already on line 2"),
        ("Ref,Qty,Value\nR1,-1,1k", "line 2, column Qty"),
        ("Ref,Qty,Value\nR1,1.5,1k\nR2,-2,1k", "2 problems"),
        ("Ref,Qty,Value\nR1,1e12,1k", "limit"),
        ("Ref,Value\nR1-R99999,1k", "line 2, column Ref.*limit"),
        ("Ref,Value\nR1,R2,10k", "line 2: the row's cells do not line up"),
        ("Ref,Value,MPN\nC1,4,7uF", "do not line up"),
        ("ref,value,op_power\nR1,1k,0,05", "do not line up"),
        ("ref,op_power,op_power\nR1,1,2", "two columns"),
        ("Ref,Value\n", "no parts"),
        ("Where,What\nR1,1k", "'Where', 'What'.*--column ref="),
        ("Where,Value,Qty\nR1,1k,1", "--column ref='Where'"),
        ("Ref,What\nU1,NE555", "'Ref', 'What'.*--column"),
    ],
)
def test_faults_are_located(bom, text, message):
    with pytest.raises(InputError, match=message):
        bom(text)


def test_decimal_commas_stay_in_their_cells(bom):
    read = bom("Ref;Value\nC1;0,0022uF\nC2;0,22uF")
    assert [line.text.value for line in read.lines] == ["0,0022uF", "0,22uF"]
    assert read.decimal_mark == ","


def test_rating_columns_keep_their_meaning_and_stresses_stay_apart(bom):
    header = (
        "Ref,Value,Voltage,Power (mW),Tolerance,Dielectric,Type,Height,op_voltage,Rated Current"
    )
    line = bom(f"{header}\nC1,1uF,16,125,10,X7R,SMD,2mm,5V,2").lines[0]
    assert line.text.remarks == ("16V", "125mW", "2A", "10%", "X7R", "SMD")
    assert line.plain == {"type": "SMD", "op_voltage": "5V"}


def test_columns_can_be_named_or_turned_off(bom):
    text = "Where,What,Type,Volts\nR1,1k,SMD,3"
    named = {"ref": "where", "value": "What", "type": "", "op_voltage": "Volts"}
    line = bom(text, columns=named).lines[0]
    assert (line.refs, line.text.value, line.text.remarks) == (("R1",), "1k", ())
    assert line.plain == {"op_voltage": "3"}
    for wrong, message in [({"reff": "Where"}, "'ref'"), ({"ref": "Wher"}, "'Where'")]:
        with pytest.raises(InputError, match=f"Did you mean {message}"):
            bom(text, columns=wrong)


def test_a_bare_number_as_a_resistors_description_is_its_value(bom):
    assert [line.text.value for line in bom("Ref,Desc\nR1,330\nJ1,2").lines] == ["330", ""]


def test_a_part_with_no_designator_is_not_classed_by_its_label(bom):
    assert [line.text.ref for line in bom("Qty,Part\n2,Teensy").lines] == [""]
    assert [line.text.ref for line in bom("Ref,Part\nline7,Teensy").lines] == [""]


def test_the_plain_column_wins_over_a_cad_column_of_the_same_name(bom):
    assert bom("Ref,type,Type,Units\nR1,r-1,SMD,pcs").lines[0].plain == {"type": "r-1"}


@pytest.mark.parametrize(
    ("heading", "cell", "price", "warns"),
    [
        ("Price", "0,275 €", (0.275, "EUR"), False),
        ("Unit Price (GBP)", "0.10", (0.1, "GBP"), False),
        ("Ціна, грн", "1,5", (1.5, "UAH"), False),
        ("Total Cost", "0.50", (0.25, ""), False),
        ("Price", "0", (None, ""), False),
        ("Price per 100", "5", (0.05, ""), True),
        ("Price @ 100", "5", (None, ""), True),
        ("Price VAT;Price", "0.2;1", (1, ""), False),
        ("Price Unit", "4.5", (4.5, ""), False),
        ("Price;Price Unit", "4.5;1000", (0.0045, ""), False),
        ("Preis;PE", "2,50;100 Stk", (0.025, ""), False),
        ("Cost;Per", "12;M", (0.012, ""), False),
        ("Prix;Unité de prix", "4;1 000", (0.004, ""), False),
        ("Price", "5 EUR / 100 pcs", (0.05, "EUR"), False),
        ("Price;Price Unit", "4.5;reel", (None, ""), True),
        ("単価(円)", "12", (12, "JPY"), False),
        ("Prezzo unitario", "0,5", (0.5, ""), False),
        ("單價", "0.5", (0.5, ""), False),
        ("Unit Price;Price For", "4.5;Each", (4.5, ""), False),
        ("Price", "1.204,50 kr", (None, ""), True),
    ],
)
def test_prices(bom, heading, cell, price, warns):
    read = bom(f"Ref;Value;Qty;{heading}\nR1 R2;1k;2;{cell}")
    assert (read.lines[0].unit_price, read.lines[0].currency) == price
    assert bool(read.warnings) == warns


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["R", "C", "U", "TP", "VD", "J", "H"]),
            st.sampled_from(
                ["10k", "", "DNP", "Total", "Resistors", "Value", "Note:", "~", "Лист"]
            ),
            st.sampled_from(["", "1", "0"]),
        ),
        min_size=1,
    )
)
def test_no_numbered_row_is_ever_lost(bom, statuses, rows):
    lines = [f"{prefix}{at},{value},{qty}" for at, (prefix, value, qty) in enumerate(rows, 1)]
    read = bom("\n".join(["Ref,Value,Qty", *lines]))
    assert sorted(" ".join(statuses(read)).split()) == sorted(line.split(",")[0] for line in lines)
