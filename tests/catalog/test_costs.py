"""The costs that are paid once an order."""

import pytest
from pytest import approx

from relopt import api


def amounts(costs):
    return {name: cost.amount for name, cost in costs.items()}


def test_the_starter_assumes_all_three_and_an_empty_catalogue_none(ask):
    with api.open_catalog() as starter:
        assert list(amounts(starter.stored_costs).values()) == [3.04, 5, 300]
        assert all(cost.estimated and cost.source for cost in starter.stored_costs.values())
    assert amounts(ask("stored_costs")) == {}


def test_a_sum_that_the_user_sets_is_no_longer_assumed(command, load, ask):
    load("setting;value;estimated;source\npart_cost;1,5;yes;guess\nchange_cost;4;yes;guess\n")
    assert "part_cost: 1.5 USD (assumed)" in command("costs").out
    costs = command("costs", "part_cost=2", "change_cost=", "--format", "json").json["costs"]
    own = {"amount": 2, "currency": "USD", "estimated": False, "source": "entered directly"}
    assert costs == {"part_cost": own}
    api.undo(ask("path"))
    assert amounts(ask("stored_costs")) == {"part_cost": 1.5, "change_cost": 4}


def test_a_cost_keeps_its_currency_and_needs_a_rate(command, load, ask, db, write):
    def rates():
        with api.open_catalog(db) as catalog:
            design = api.load_design(bom, catalog)
            one_off = api.to_dict(api.predict(design))["order"]["one_off"]
        return [one_off[name] for name in ("part_cost", "change_cost", "respin_cost")]

    load("id,family,lambda0_fit,price\na,generic,1,1\n")
    bom = write("bom.csv", "ref,type\nA1,a")
    command("costs", "part_cost=3", "respin_cost=200 €")
    assert "EUR: no rate" in command("costs").err
    assert rates() == [3, 0, 0]
    command("rate", "EUR", "1.25")
    assert rates() == [3, 0, 250]
    command("currency", "EUR")
    command("costs", "change_cost=7")
    assert rates() == approx([2.4, 7, 200])


def test_a_bare_sum_is_in_the_currency_that_its_file_sets(load, ask):
    load("setting,value\npart_cost,2\ncurrency,EUR\n")
    assert ask("stored_costs")["part_cost"].currency == "EUR"


@pytest.mark.parametrize(
    ("field", "words"),
    [("part_cost=-1", "negative"), ("part_cost=lots", "not a price"), ("respin=1", "respin_cost")],
)
def test_a_bad_cost_changes_nothing(command, contents, field, words):
    before, run = contents(), command("costs", "change_cost=1", field)
    assert (run.code, contents()) == (1, before)
    assert words in run.err
