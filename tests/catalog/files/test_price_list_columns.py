"""What the columns of distributors' lists mean. The part numbers are made up."""

import pytest

from relopt.tables.errors import InputError
from relopt.tables.money import currency_in, parse_money

PART = "TEST-R,Thick film resistor 4.7k Ohm 1% 1/8W 0805"


@pytest.fixture
def db(file_db):
    return file_db


@pytest.fixture
def read(load, ask):
    """Import one row under the columns, and return its offer and the warnings."""

    def read_row(columns, row):
        text = f"Mfr Part #,Description,{columns}\n{PART},{row}\n"
        outcome = load(text, supplier="Acme")
        (offer,) = ask("offers", "TEST-R")
        return offer, "\n".join(outcome.warnings)

    return read_row


@pytest.mark.parametrize(
    ("columns", "row", "breaks", "currency"),
    [
        ("Price VAT,Unit Price", "20,£1.85", ((1, 1.85),), "GBP"),
        ("Price All,Price", "20,2", ((1, 2),), "USD"),
        ("Price,Unit Price", "20,2", ((1, 2),), "USD"),
        ("List Price,Price Net", "3,2", ((1, 2),), "USD"),
        ("Price incl. VAT,Price excl. VAT", "3,2", ((1, 2),), "USD"),
        ("Net price (zł)", "2", ((1, 2),), "PLN"),
        ("price_thb", "2", ((1, 2),), "THB"),
        ("Price/Unit", "2", ((1, 2),), "USD"),
        ("Price,Price Unit", "4.50,1000", ((1, 0.0045),), "USD"),
        ("Price,Price per", "4.50,100 pcs", ((1, 0.045),), "USD"),
        ("Price per 100,Pack Size", "0.45,5000", ((1, 0.0045),), "USD"),
        ("Price EUR/100pcs", "0.45", ((1, 0.0045),), "EUR"),
        ('"Price per 1,000 (GBP)"', "4.5", ((1, 0.0045),), "GBP"),
        ("Price/1k,Qty", "4.5,500", ((500, 0.0045),), "USD"),
        ("Price,Quantity the price refers to", "4.50,1000", ((1, 0.0045),), "USD"),
        ("Price,Price base qty", "4.50,100 pcs", ((1, 0.045),), "USD"),
        ("Price,Pieces per price", "4.50,10", ((1, 0.45),), "USD"),
        ("Price,Price for quantity", "4.50,22.50", ((1, 4.5),), "USD"),
        ("Price,Qty,Bin", "2,750,A4", ((1, 2),), "USD"),
        ("Price,Quantity,ReorderLevel", "2,750,20", ((1, 2),), "USD"),
        ("Price,Break Qty,Location", "2,750,Leeds", ((750, 2),), "USD"),
        ("Price,Price Qty", "2,1", ((1, 2),), "USD"),
        ("Price,Price @ 100", "2,1", ((1, 2), (100, 1)), "USD"),
        ("Price 1+ EUR,Price 10+ EUR,Price 1+ GBP", "3,2,1", ((1, 3), (10, 2)), "EUR"),
        ("Price,@ qty", "2,0", ((1, 2),), "USD"),
        ("Price,Quantity,@ qty", "2,7,5", ((5, 2),), "USD"),
        ("Price,Quantity", "2,10+", ((10, 2),), "USD"),
        ("Price,Quantity", "2,10 - 99", ((10, 2),), "USD"),
    ],
)
def test_the_price_of_one_piece(read, columns, row, breaks, currency):
    offer, _ = read(columns, row)
    assert (offer.breaks, offer.currency) == (breaks, currency)
    assert (offer.price_per, offer.multiple) == ("piece", 1)


@pytest.mark.parametrize(
    ("row", "terms"),
    [
        ("Each (Supplied on Cut Tape),10+,10,10,300", (10, "piece", 1, 10, 10, 300)),
        ("Each (In a Pack of 5),5+,5,,300", (5, "piece", 1, 5, 5, 300)),
        ("Pack of 50,2+,2,1,300", (100, "pack", 50, 100, 50, 15000)),
        ("50,,,,", (1, "pack", 50, 1, 1, None)),
    ],
)
def test_farnell_counts_in_what_the_price_is_for(read, row, terms):
    one, _ = read("Unit Price,Price For,Quantity,MOQ,Order Multiple,Availability", f"£1.85,{row}")
    ((start, price),) = one.breaks
    assert (price, one.currency) == (1.85, "GBP")
    assert (start, one.price_per, one.pack_size, one.moq, one.multiple, one.stock) == terms


@pytest.mark.parametrize(
    ("columns", "row", "message"),
    [
        ("Price,Price For,MOQ", "2,50,50", "line 2, column Price For: .*Pack of 50"),
        ("Price,Price For", "2,Reel", "column Price For: .*of how many"),
        ("Price,UOM", "2,Metre", "column UOM: .*Write 'Each'"),
        ("Price,Price Qty", "2,100", "column Price Qty: .*'Break Qty'"),
        ("Price,Price Unit", "2,0", "column Price Unit: "),
        ("Price per 100,Price Unit", "2,1000", "column Price Unit: .*100 in its heading"),
        ("Price per 100,Price For", "2,Pack of 5", "both for a pack"),
        ("Price,Quantity", "2,some", "line 2, column Quantity: "),
        ("Price,Min/Mult", "2,lots", "column Min/Mult: .*100/50"),
        ("Price,Currency", "2,EUE", "column Currency: .*such as EUR"),
        ("Price (kr)", "2", r"line 1, column Price \(kr\): .*SEK"),
        ("Price (EUE),Currency", "2,EUR", r"price list with no price.*a price: 'Price \(EUE\)'"),
        ("Type,Price 100", "Chip,2", "price list with no price.*'Price per 100'"),
    ],
)
def test_a_price_in_doubt_is_refused(read, columns, row, message):
    with pytest.raises(InputError, match=message):
        read(columns, row)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Description,Price,Currency\nx,1,EUR", "a price list with no part number"),
        ("currency,rate,date\nEUR,1,2026-01-31", "exchange rates with no column to_currency"),
    ],
)
def test_an_unknown_table_is_likened_to_the_nearest_kind(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_only_iso_codes_are_currencies(command):
    assert "such as EUR" in " ".join(command("rate", "EUE", "1.1").err.split())
    assert command("currency", "FOR").code != 0
    assert command("rate", "thb", "0.03").code == 0
    headings = ("Price For", "PRICE ALL", "RS Price", "Price (ALL)", "Price (THB)")
    assert [currency_in(heading) for heading in headings] == ["", "", "", "ALL", "THB"]
    with pytest.raises(InputError, match="'PCS' is not a currency"):
        parse_money("5 PCS")


def test_a_plain_part_number_beside_the_makers_is_the_sellers(load, ask):
    load(f"Part Number,Manufacturer Part Number,Description,Price\n1-ND,{PART},1\n")
    assert (ask("require", "TEST-R").mpn, ask("offers", "TEST-R")[0].sku) == ("TEST-R", "1-ND")


def test_every_unread_column_is_listed(read):
    columns = "Part Number,SKU,Price,Unit Price,Stock,Available,Colour"
    offer, warnings = read(columns, "own,A-1,9,1,5,6,red")
    assert (offer.sku, offer.stock) == ("A-1", 5)
    assert "not imported: Part Number, Price, Available, Colour" in warnings


def test_of_several_packagings_a_single_piece_is_cut_tape(read):
    row = '"1TR-ND,1CT-ND",0.1,0,1,"Tape & Reel (TR),Cut Tape (CT)",0805'
    assert read("DK Part #,Price,@ qty,Min Qty,Package,Package / Case", row)[0].sku == "1CT-ND"


@pytest.mark.parametrize(
    ("column", "cell", "field", "value"),
    [
        ("Availability", '"1,234 In Stock"', "stock", 1234),
        ("Availability", "12 In Stock 500 On Order", "stock", 12),
        ("Availability", "500 On Order", "stock", 0),
        ("Availability", "Non-Stocked", "stock", 0),
        ("Availability", "0", "stock", 0),
        ("Availability", "In Stock", "stock", None),
        ("Supplier Stock", "1000+", "stock", 1000),
        ("Available,Backorder", "10,0", "stock", None),
        ("Manufacturer Standard Lead Time", "12 Weeks", "lead_days", 84),
        ("Lead Time", "8-10 wks", "lead_days", 70),
        ("Lead Time (weeks)", "2", "lead_days", 14),
        ("Lead Weeks", "3 days", "lead_days", 3),
        ("Multiplicity", "100", "multiple", 100),
        ("TME Symbol", "SMD-1", "sku", "SMD-1"),
    ],
)
def test_terms_in_the_sellers_words(read, column, cell, field, value):
    offer, warnings = read(f"Price (USD),{column}", f"1,{cell}")
    assert getattr(offer, field) == value
    assert "left out" not in warnings


@pytest.mark.parametrize(
    ("column", "cell"), [("Lead Time", "12"), ("Stock", "ask"), ("Lifecycle", "Special Order")]
)
def test_an_unclear_term_is_left_out_with_a_warning(read, column, cell):
    offer, warnings = read(f"Price (USD),{column}", f"1,{cell}")
    assert (offer.stock, offer.lead_days) == (None, None)
    assert f"line 2, column {column}: '{cell}'" in warnings


@pytest.mark.parametrize(
    ("columns", "row", "terms"),
    [
        ("Min/Mult", "-- / --", (1, 1)),
        ("Min/Mult", "N/A\\N/A", (1, 1)),
        ("Min/Mult", "50\\–", (50, 1)),
        ("MOQ,Multiple", "—,none", (1, 1)),
        ("MOQ,Multiple", "No minimum,10 pcs", (1, 10)),
        ("Min Qty,Shelf", "200,B2", (1, 1)),
    ],
)
def test_a_minimum_that_is_not_stated(read, columns, row, terms):
    offer, _ = read(f"Price,{columns}", f"2,{row}")
    assert (offer.moq, offer.multiple) == terms


def test_a_seller_with_warehouses_keeps_its_breaks(load, ask):
    load(f"MPN,Description,Qty,Price,Location\n{PART},10,2,Leeds\n{PART},100,1,Leeds\n")
    assert ask("offers", "TEST-R")[0].breaks == ((10, 2), (100, 1))


def test_an_error_costs_only_what_depends_on_it(load, ask):
    rows = [f"{PART},2,#N/A,#REF!", "#N/A,Resistor 1k 0805,2,A,", "TEST-S,Resistor 1k,#DIV/0!,A,"]
    outcome = load("\n".join(["MPN,Description,Price,Manufacturer,Margin", *rows]))
    assert not ask("get", "TEST-R").manufacturer
    assert [(one.place.row, one.place.column) for one in outcome.unplaced] == [
        (3, "MPN"),
        (4, "Price"),
    ]
    assert any("column Manufacturer" in one and "#N/A" in one for one in outcome.warnings)
