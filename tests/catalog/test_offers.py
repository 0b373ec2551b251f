"""Prices, packs and currencies, from the file to the cost of an order."""

import pytest

from relopt.catalog.changes.editing import set_currency, set_fields, set_rate
from relopt.purchasing.tariff import Tariff, tiers_of
from relopt.tables.errors import InputError


@pytest.fixture
def order(ask):
    """Return the pieces bought and their cost."""

    def buy(needed):
        (offer,) = ask("offers", "r-0603")
        tier, pieces = Tariff(tuple(tiers_of(offer, 1.0, within_stock=False))).cheapest(needed)
        return pieces, pytest.approx(pieces * tier.unit_price)

    return buy


@pytest.mark.parametrize(
    ("terms", "needed", "bought"),
    [
        ("price_breaks\nr-0603,10:0.20", 3, (10, 2.0)),
        ("price,moq,multiple\nr-0603,0.10,5,5", 12, (15, 1.5)),
        ("price,pack_size,price_per\nr-0603,0.004,2000,piece", 2000, (2000, 8.0)),
        ("pack_price,pack_size\nr-0603,8,2000", 1500, (2000, 8.0)),
        ("price,price_breaks\nr-0603,0.5,100:0.1", 2, (2, 1.0)),
    ],
)
def test_an_order_follows_the_terms(load, order, terms, needed, bought):
    load(f"type,{terms}\n")
    assert order(needed) == bought


def test_the_pack_size_changes_the_unit_price(load, db, order):
    load("type,price,pack_size,price_per\nr-0603,20.00,1,pack\n")
    assert order(50) == (50, 50 * 20.0)
    set_fields(db, "r-0603", {"pack_size": "50"})
    assert order(50) == (50, 50 * 0.40)


def test_a_pack_size_needs_a_word_on_what_the_price_buys(load, db):
    with pytest.raises(InputError, match="per piece or per pack"):
        load("type,price,pack_size\nr-0603,0.004,2000\n")
    with pytest.raises(InputError, match="per piece or per pack"):
        set_fields(db, "r-0603", {"pack_size": "50"})


@pytest.mark.parametrize(
    "breaks",
    [
        "1:0.10;100:0.03",
        "100:0.03; 1:0.1;",
        "1-99:0.10,100-:0.03",
        "1:0,10;100:0,03",
        "1+:$0.1 100+:$0.03",
    ],
)
def test_breaks_in_every_spelling(load, ask, breaks):
    load(f'type,price_breaks\nr-0603,"{breaks}"\n')
    assert ask("offers", "r-0603")[0].breaks == ((1, 0.1), (100, 0.03))


def test_a_crown_must_be_named(load, ask):
    with pytest.raises(InputError, match="kr"):
        load("type;price\nr-0603;1.204,50 kr\n")
    load("type;price;currency\nr-0603;1.204,50 kr;SEK\n")
    (offer,) = ask("offers", "r-0603")
    assert (offer.breaks, offer.currency) == (((1, 1204.5),), "SEK")
    assert ask("exchange_rate", "SEK") is None


def test_a_new_currency_relabels_no_price_and_no_rate(load, db, ask):
    set_rate(db, "eur", "1.25")
    set_rate(db, "GBP", "1.5")
    assert ask("exchange_rate", "EUR") == 1.25
    set_currency(db, "EUR")
    assert [ask("exchange_rate", code) for code in ("EUR", "USD", "GBP")] == [1, 0.8, None]
    load("type,supplier,price\nr-0603,A,1\n")
    assert [offer.currency for offer in ask("offers", "r-0603")] == ["USD", "EUR"]


@pytest.mark.parametrize("day", ["2026-01-31 10:00", "31.01.2026", "1/31/2026", "31 Jan 2026"])
def test_dates_that_are_certain(load, ask, day):
    load(f"type,date\nr-0603,{day}\n")
    assert ask("offers", "r-0603")[0].date == "2026-01-31"


def test_a_new_price_keeps_the_offers_currency_and_says_so(db):
    set_currency(db, "EUR")
    assert "in USD" in set_fields(db, "r-0603", {"price": "3"}).warnings[0]


def test_terms_without_a_price_are_not_dropped_in_silence(load):
    assert "moq" in load("id,family,lambda0_fit,price,moq\nx,generic,1,,5\n").warnings[0]


def test_the_first_releases_class_prices_are_estimates_until_replaced(load, db, ask):
    load(
        "type,supplier,price,source\n"
        'c-16v,class price (not a quote),0.1,"Price: median of 9 offers, 2021."\n'
    )
    assert ask("offers", "c-16v")[1].estimated
    set_fields(db, "c-16v", {"supplier": "class price (not a quote)", "price": "0.2"})
    assert not ask("offers", "c-16v")[1].estimated
