"""Distributors' price lists. The part numbers in the small lists here are made up."""

import csv
import re

import pytest

from relopt.catalog.changes.editing import set_fields
from relopt.catalog.changes.importing import import_files
from relopt.catalog.store import open_catalog
from relopt.tables.errors import InputError

HEADER = "Distributor,SKU,Mfr Part #,Description,MOQ,Stock,Price (USD)\n"
RESISTOR = "Acme,A-1,TEST-R,Thick film resistor 4.7k Ohm 1% 1/8W 0805,10,500,0.02\n"


def test_a_row_becomes_a_makers_part_of_the_commercial_series(load, ask):
    load(HEADER + RESISTOR)
    part, (offer,) = ask("by_mpn", "test-r"), ask("offers", "TEST-R")
    assert (part.value_min, part.value_max, part.group) == (4700, 4700, "chip-r")
    assert (part.lambda0_fit, part.kp.id, part.grade) == (3, "film", "commercial")
    assert part.ratings == {"power_w": 0.125, "voltage_v": 150}
    assert part.estimated.count("rated_voltage_v") == 1
    assert "rated_power_w" not in part.estimated
    assert (offer.supplier, offer.moq, offer.stock, offer.breaks) == ("Acme", 10, 500, ((1, 0.02),))
    assert ask("by_mpn", "a-1") == part
    assert load(HEADER + RESISTOR).edits == []


def test_a_corrected_series_reaches_its_parts_unless_overridden(load, db, ask):
    load(HEADER + RESISTOR)
    set_fields(db, "r-0805", {"lambda0_fit": "9", "lambda0_max_fit": "20"})
    assert ask("require", "TEST-R").lambda0_fit == 9
    set_fields(db, "TEST-R", {"lambda0_fit": "30"})
    part = ask("require", "TEST-R")
    assert (part.lambda0_fit, part.lambda0_max_fit) == (30, None)


def test_the_series_is_the_one_of_the_nearest_rating(load, ask):
    load(HEADER + "Acme,A-2,TEST-C,CAP CER 10NF 63V X7R 10% 0603,1,1,0.1\n")
    part = ask("require", "TEST-C")
    assert (part.lambda0_fit, part.ratings, part.group) == (6, {"voltage_v": 63}, "chip-c")


@pytest.mark.parametrize(
    "description",
    [
        "Thick film resistor 4.7k Ohm 1/8W 0805",
        "Thick film resistor 4.7k Ohm 1% 0805",
        "Thick film resistor 1% 1/8W 0805",
        "Thick film resistor 4.7k Ohm 1% 1/8W",
        "Resistor 4.7k Ohm 1% 1/8W 0805",
        "Thick film resistor array 4.7k Ohm 1% 1/8W 0805",
        "NTC thermistor 4.7k Ohm 1% 1/8W 0805",
        "Ceramic capacitor 10nF 50V 10% 0603",
        "Ceramic capacitor 10nF 50V Y5V 10% 0603",
        "Ceramic capacitor 10nF 50V X7T 10% 0603",
        "Ceramic capacitor 10nF 50V X7R 10% 0603 -40°C to +85°C",
        "Feed through capacitor 10nF 50V X7R 10% 0603",
        "IC MCU 8BIT 32KB FLASH 32TQFP",
    ],
)
def test_a_part_not_fully_read_replaces_nothing(load, ask, description):
    other = (
        "id,family,lambda0_fit,max_temp_c\ncapacitor-other,capacitor,9,\nc-50v,capacitor,6,125\n"
    )
    load(other, f"{HEADER}Acme,A-1,TEST-X,{description},1,1,0.1\n")
    assert ask("require", "TEST-X").group == ""


def test_a_row_that_names_a_type_is_only_an_offer(load, db, ask):
    set_fields(db, "ic-other", {"mpn": "TEST-U"})
    outcome = load(HEADER + "Acme,A-3,test-u,,1,1,1.5\nAcme,A-4,r-0603,,1,1,0.1\n")
    assert [edit.key for edit in outcome.edits] == [
        ("ic-other", "Acme", "A-3"),
        ("r-0603", "Acme", "A-4"),
    ]


def test_rows_that_cannot_be_placed_are_counted_and_listed(command, write):
    rows = "Acme,A-5,TEST-Q,Qwerty,1,1,1\nAcme,A-6,Z,Resistor,1,1,0\nAcme,A-7,T,Res,1,1,ask\n"
    run = command("import", write("list.csv", HEADER + RESISTOR + rows))
    assert "3 rows of list.csv could not be placed" in run.out
    assert re.findall(r"(?m)^ +(\d) ", run.out) == ["3", "4", "5"]
    assert "1 type added, 1 offer added" in run.out


@pytest.mark.parametrize(
    ("columns", "row", "terms"),
    [
        (
            "DK Part #,Mfr Part #,Supplier,Price,@ qty,Min Qty,Package,Package / Case",
            "1-ND,TEST-R,Maker,$0.02,10,10,Cut Tape (CT),0805 (2012 Metric)",
            ("Digi-Key", 10, 1),
        ),
        (
            "LCSC Part Number,Manufacture Part Number,Package,Min\\Mult Order Qty.,Unit Price($)",
            "C1,TEST-R,0805,100\\50,0.02",
            ("LCSC", 100, 50),
        ),
    ],
)
def test_the_shops_own_exports(load, ask, columns, row, terms):
    load(f"{columns},Description\n{row},Thick film resistor 4.7k Ohm 1% 1/8W\n")
    (offer,) = ask("offers", "TEST-R")
    assert (offer.supplier, offer.moq, offer.multiple) == terms
    assert ask("require", "TEST-R").package == "0805"


def test_the_date_option_stands_in_for_an_uncertain_date(command, write, ask):
    path = write("list.csv", "mpn,price,date\nr-0603,0.1,3/4/2026\n")
    assert "give --date" in " ".join(command("import", path).err.split())
    command("import", path, "--date", "2026-03-04", "--supplier", "Acme")
    (offer,) = [offer for offer in ask("offers", "r-0603") if offer.supplier == "Acme"]
    assert str(offer.date) == "2026-03-04"


def test_a_list_with_nothing_to_place_is_refused(load):
    with pytest.raises(InputError, match="no row can be placed"):
        load(HEADER + "Acme,A-5,TEST-Q,Qwerty,1,1,1\n")


@pytest.mark.parametrize(
    "text",
    ["mpn,qty,unit price\nr-0603,1,0.1\nr-0603,100,0.03\n", "mpn,1+,100+\nr-0603,0.1,0.03\n"],
)
def test_breaks_in_rows_or_in_columns(load, ask, text):
    load(text, supplier="Acme", currency="eur", date="2026-01-31")
    offer = ask("offers", "r-0603")[1]
    assert (offer.supplier, offer.currency, offer.date) == ("Acme", "EUR", "2026-01-31")
    assert offer.breaks == ((1, 0.1), (100, 0.03))


def test_a_price_with_soldering_is_marked_and_overwrites_no_bare_price(load, ask):
    load("lcsc,mpn,price_usd\nC0,r-0603,0.001\n")
    outcome = load("lcsc,mpn,price_usd_incl_soldering\nC0,r-0603,0.004\n")
    found = [
        (offer.supplier, offer.breaks[0][1], offer.estimated) for offer in ask("offers", "r-0603")
    ]
    assert found[1:] == [("LCSC", 0.001, False), ("LCSC incl. soldering", 0.004, True)]
    assert any("include soldering" in warning for warning in outcome.warnings)


@pytest.mark.parametrize(
    ("name", "sku", "value", "price"),
    [
        ("jlcpcb_basic_2019.csv", "C25792", 47e3, 0.0041),
        ("jlcparts_price_breaks_sample.csv", "C1532", 22e-9, 0.010688406),
        ("derived_jlcpcb_2026.csv", "C1744", 4.7e-9, 0.008),
        ("derived_digikey_mouser_breaks.csv", "311-100HRTR-ND", 100, 0.00312),
    ],
)
def test_real_lists_import_as_they_come(shared, starter_copy, name, sku, value, price):
    path, file = starter_copy, shared / "prices" / name
    outcome = import_files(path, [file])
    with file.open(encoding="latin-1", newline="") as lines:
        assert len(outcome.unplaced) < 0.1 * len(list(csv.reader(lines)))
    with open_catalog(path) as catalog:
        part = catalog.by_mpn(sku)
        (offer,) = (offer for offer in catalog.offers(part.id) if offer.sku == sku)
    assert (part.value_min, offer.breaks[0][1]) == (pytest.approx(value), price)
    grouped = {edit.new["family"] for edit in outcome.edits if "group" in edit.new}
    assert grouped <= {"resistor", "capacitor"}
