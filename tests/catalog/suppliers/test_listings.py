"""Looking listings up."""

from sqlalchemy import event

from relopt.catalog.store import open_catalog


def skus(answer):
    return {key: [one.sku for one in found] for key, found in answer.items()}


def test_a_listing_comes_back_whole(sync, listing, stored):
    one = listing(
        "1", manufacturer="O'Neil 电子", family="capacitor", technology="aluminium", value=4.7e-5,
        tolerance_pct=20.0, ratings={"voltage_v": 6.3}, package="CAN-5", mounting="smd", pins=2,
        max_temp_c=105.0, grade="automotive", lifecycle="nrnd", parameters={"esr_ohm": "0.7"},
        breaks=((5, 0.024285714), (3000, 0.00001)), moq=5, multiple=5, fee=7.0, stock=3 * 10**9,
        lead_days=42.0,
    )  # fmt: skip
    sync(one)
    assert stored() == (one,)


def test_numbers_match_whatever_their_spelling(sync, listing, listed):
    sync(listing("C1", "ERJ3EKF1002V"), listing("C2", "1-1734-5"), listing("C3", "5MF 6-R"))
    wanted = {
        "erj-3ekf1002v": ["C1"],
        "5MF6R": ["C3"],
        " c2 ": ["C2"],
        "1-1734-5": ["C2"],
        "11-734-5": [],
        "ERJ3EKF1002": [],
        "%' OR 1=1 --": [],
        "nul\0": [],
        "": [],
    }
    assert skus(listed("by_numbers", wanted)) == wanted


def test_prefixes(sync, listing, listed):
    sync(listing("1", "BAV99-7-F"), listing("2", "BAV99Q-7-F"), listing("3", "BAV9A"))
    wanted = {"bav99": ["1", "2"], "BAV99-Q": ["2"], "BAV9": ["1", "2", "3"], "BAV_": [], "": []}
    assert skus(listed("by_prefixes", wanted)) == wanted


def test_values_give_priced_parts_in_stock_of_the_makers_asked(sync, listing, listed):
    usual = {"family": "capacitor", "value": 1.0000000000000001e-07, "manufacturer": "A"}
    sync(
        listing("enough", **usual, stock=100),
        listing("few", **usual, stock=99),
        listing("unknown", **usual),
        listing("unpriced", **usual, stock=500, breaks=()),
        listing("other-maker", **usual | {"manufacturer": "B"}, stock=500),
        listing("inductor", **usual | {"family": "inductor"}, stock=500),
        listing("larger", **usual | {"value": 1.02e-7}, stock=500),
        listing("link", family="resistor", value=0.0, stock=500),
    )
    key, link = ("capacitor", 9.999999999999999e-08), ("resistor", 0)
    found = listed("by_values", [key], makers=["A"], least_stock=100)
    assert skus(found) == {key: ["enough", "unknown"]}
    found = listed("by_values", [key, link], makers=None, least_stock=101)
    assert skus(found) == {key: ["other-maker", "unknown"], link: ["link"]}


def test_only_a_whole_list_with_figures_covers_a_family(sync, listing, listed):
    assert (listed("sellers"), listed("makers")) == ((), ())
    chip = {"family": "resistor", "technology": "thick-film", "value": 1e3, "manufacturer": "B"}
    sync(listing("1", **chip), listing("2", family="capacitor", manufacturer="A"), listing("3"))
    sync(listing("4", seller="Other", family="inductor", value=1e-6), by_number=True)
    assert (listed("sellers"), listed("makers")) == (("Other", "Shop"), ("A", "B"))
    assert listed("covers", "resistor")
    assert listed("covers", "resistor", "thick-film")
    assert not listed("covers", "resistor", "thin-film")
    assert not listed("covers", "capacitor")
    assert not listed("covers", "inductor")


def test_many_questions_take_few_queries_and_are_asked_once(sync, listing, db):
    sync(listing("1"))
    numbers = [f"N{n}X" for n in range(150)]
    with open_catalog(db) as catalog:
        listings, queries = catalog.listings, []
        listings.sellers()
        event.listen(catalog.connection, "before_execute", lambda *_: queries.append(1))
        for _ in range(2):
            listings.by_numbers(numbers)
            listings.by_prefixes(numbers)
            listings.by_values([("resistor", n) for n in range(150)], makers=None, least_stock=1)
    assert len(queries) == 4
