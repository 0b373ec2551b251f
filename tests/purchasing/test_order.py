"""The cost of an order. Each total is worked by hand from the offer."""

import pytest
from pytest import approx

TYPE = "id,family,lambda0_fit,mpn\nres,generic,1,RES-A"


def order(bench, offer, bom, boards=1):
    header = "type,price_breaks,moq,multiple,pack_size,price_per"
    return (
        bench.catalogue(TYPE, f"{header}\nres,{offer}").board(bom).json("predict", "--qty", boards)
    )


@pytest.mark.parametrize(
    ("offer", "needed", "bought", "total"),
    [
        ("10:0.20,,,,", 3, 10, 2.00),
        ("1:0.10,5,5,,", 12, 15, 1.50),
        ("2000:0.004,,2000,2000,piece", 2000, 2000, 8.00),
        ("1:20,,,1,pack", 50, 50, 1000.00),
        ("1:20,,,50,pack", 50, 50, 20.00),
        ("1:0.10;100:0.03,,,,", 29, 29, 2.90),
        ("1:0.10;100:0.03,,,,", 31, 100, 3.00),
    ],
)
def test_minimums_multiples_packs_and_overbuying(bench, offer, needed, bought, total):
    result = order(bench, offer, "ref,type\nR1,res", needed)
    item = result["order"]["items"][0]
    assert (item["bought"], item["spare"], item["total"]) == (
        bought,
        bought - needed,
        approx(total),
    )
    assert result["cost"] == approx(total / needed)


def test_equal_parts_are_pooled_across_lines(bench):
    result = order(bench, "1:1;3:0.5,,,,", 'Ref,Qty,MPN\n"R1,R2",2,RES-A\nR9,1,RES-A')
    assert [line["cost"] for line in result["lines"]] == approx([1.0, 0.5])
    assert [item["needed"] for item in result["order"]["items"]] == [3]


def test_one_series_is_pooled_by_value(bench):
    bench.catalogue("id,family,lambda0_fit\nc,capacitor,1", "type,price_breaks\nc,1:1;2:0.5").board(
        "ref,value,type\nC1,100n,c\nC2,0.1uF,c\nC3,1uF,c"
    )
    assert bench.json("predict", "--qty", 1)["cost"] == approx(2 * 0.5 + 1)


def test_different_ics_of_one_class_are_not_pooled(bench):
    bench.board("ref,value,package\nU1,LM358,SOIC-8\nU2,TL072,SOIC-8\nU3,LM358,SOIC-8")
    assert sorted(item["needed"] for item in bench.json("predict")["order"]["items"]) == [100, 200]


def test_a_missing_price_is_never_zero(bench):
    bench.catalogue("id,family,lambda0_fit,price\na,generic,1,2\nb,generic,1,").board(
        "ref,type\nA1,a\nA2,b"
    )
    run = bench.run("predict", "--format", "json")
    assert (run.json["cost"], run.json["priced_cost"], run.json["unpriced"]) == (None, 2, ["A2"])
    assert "no price for A2" in run.err
    assert bench.run("choose", "--budget", 10).code == 1


def test_a_price_column_is_the_price_as_built(bench):
    bench.board("Ref,Value,Package,Unit Price\nR1 R2,10k,0603,0.25")
    assert bench.json("predict")["cost"] == approx(0.5)


def test_a_screened_part_costs_more_than_the_designers_own_price(bench):
    bench.board("Ref,Value,Package,Unit Price\nU1,STM32F405RGT6,LQFP-64,80")
    costs = [point["cost"] for point in bench.json("frontier")["points"]]
    assert len(costs) > 1 and costs[0] == approx(80)


def test_currencies_are_summed_only_at_a_stored_rate(bench):
    bench.catalogue("id,family,lambda0_fit,price,currency\na,generic,1,2,USD\nb,generic,1,10,EUR")
    assert bench.board("ref,type\nA2,b").json("predict")["currency"] == "EUR"
    run = bench.board("ref,type\nA1,a\nA2,b").run("predict")
    assert run.code == 1 and "relopt catalog rate EUR" in run.err
    bench.relopt("catalog", "rate", "EUR", "1.1", *bench.options)
    assert bench.json("predict")["cost"] == approx(13)


def test_the_order_list_shows_risks_and_estimates(bench):
    bench.catalogue(
        "id,family,lambda0_fit,lifecycle\na,generic,1,eol\nb,generic,1,active",
        "type,price_breaks,supplier,stock,lead_days,estimated\na,1:1,North,40,120,no\nb,1:3,South,,,yes",
    ).board("ref,type\nA1,a\nA2,b")
    result = bench.json("predict")["order"]
    assert result["items"][0]["risks"] == ["eol", "only 40 in stock", "lead time 120 days"]
    assert result["estimated_share"] == approx(0.75)
    screen = bench.run("predict", "--order").out
    assert "Order: North, 100.00 USD" in screen and "Total for 100 boards: 400.00 USD" in screen


def test_the_order_names_what_the_bom_says_and_the_type_does_not(bench):
    bench.board("""
        ref,value,package,mpn,description
        C1,15uF 100V X7R,2220,,
        C2,100nF 50V X7R,0603,MAKER-104,
        U1,,SOIC-8,,Dual op-amp
        U2,,SOIC-8,,Dual comparator
    """)
    parts = {tuple(i["refs"]): i["part"] for i in bench.json("predict")["order"]["items"]}
    assert "100 V" in parts["C1",] and "MAKER-104" in parts["C2",]
    assert (parts["U1",], parts["U2",]) == ("Dual op-amp", "Dual comparator")


def test_a_guessed_package_makes_no_overstress(bench):
    assert not bench.board("ref,value,op_power\nQ1,MOSFET,2").json("predict")["overstressed"]


def test_the_order_keeps_each_quote_in_its_own_currency(bench):
    bench.catalogue(
        "id,family,lambda0_fit\na,generic,1\nb,generic,1\nc,generic,1",
        "type,price_breaks,supplier,currency,pack_size,price_per\n"
        "a,1:9;100:1.25,Acme,EUR,1000,pack\nb,1:3,South,USD,,",
    ).board("ref,type,price\nA1,a,\nA2,b,\nA3,c,4 EUR")
    bench.relopt("catalog", "rate", "EUR", "1.2", *bench.options)
    keys = ("total", "quoted_unit_price", "quoted_total", "quoted_currency")
    items = bench.json("predict", "--qty", 100_000)["order"]["items"]
    assert [[item[key] for key in keys] for item in items] == [
        [approx(150), approx(0.00125), approx(125), "EUR"],
        [300_000, 3, 300_000, "USD"],
        [approx(480_000), 4, 400_000, "EUR"],
    ]
    screen = bench.run("predict", "--qty", 100_000, "--order").out
    assert "Order: Acme, 150.00 USD, quoted as 125.00 EUR" in screen and "0.00125 EUR" in screen
    assert "Order: South, 300,000.00 USD\n" in screen
    table = bench.run("predict", "--qty", 100_000, "--order", "--format", "csv").out
    assert ",USD,0.00125,125" in table
