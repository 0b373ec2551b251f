"""The plausible range, and the check under other methods."""

from contextlib import ExitStack
from math import exp, hypot

import pytest
from pytest import approx

from relopt import api
from relopt.plugins import Method, Rate, hookimpl
from relopt.prediction.cross_check import cross_check
from relopt.report.sections.certainty import cross_check_document, cross_check_section

TYPES = """
id,family,group,technology,mounting,rated_power_w,rated_voltage_v,lambda0_fit,mil_style,price
r,resistor,rs,thick-film,smd,0.1,,100,,0.1
r-praised,resistor,rs,thick-film,smd,0.1,,10,,0.2
c16,capacitor,cs,x7r,smd,,16,100,,0.1
c50,capacitor,cs,x7r,smd,,50,100,,0.2
unit,generic,,,,,,1000,,1
"""
BOM = "ref,value,type,op_power,op_voltage\nR1,1k,r,0.02,\nC1,10n,c16,,8"


@pytest.fixture
def own(bench):
    return bench.catalogue(TYPES)


@pytest.fixture
def load():
    with ExitStack() as stack:

        def load_design(own, **settings):
            catalog = stack.enter_context(api.open_catalog(own.options[1]))
            return api.load_design(own.design, catalog, **settings)

        yield load_design


def test_one_family_has_the_range_of_one_lognormal_however_many_parts(own, load):
    low, high = api.predict(load(own.board("ref,type\nA1-A200,unit"))).failure_rate_range_fit
    factor = exp(1.6448536 * hypot(0.67, 1))
    assert (low, high) == approx((200_000 / factor, 200_000 * factor))


def test_five_equal_groups_have_the_range_of_a_long_simulation(own, load):
    blocks = "".join(f"[blocks.{name}]\nfit = 200\n" for name in "abcde")
    found = api.predict(load(own.board(settings=blocks))).failure_rate_range_fit
    assert found == approx((362.5, 5815), rel=0.02)


def test_each_method_gives_the_total_that_it_would_give_if_asked(own, load):
    own.board(BOM)
    for first in ("lambda", "fides"):
        check = cross_check(api.predict(load(own, method=first)))
        totals = {o.method.name: o.after.failure_rate_fit for o in check.opinions}
        assert len(totals) == 4
        assert totals == approx(
            {m: api.predict(load(own, method=m)).failure_rate_fit for m in totals}
        )


def test_a_change_that_helps_under_one_method_is_marked(own, load):
    choice = api.choose(load(own.board(BOM), budget=10))
    check = cross_check(choice.chosen, choice.as_built)
    changes = {c["refs"][0]: c for c in cross_check_document(check)["changes"]}
    assert (changes["R1"]["helps_under"], changes["R1"]["unconfirmed"]) == (["lambda"], True)
    assert (len(changes["C1"]["helps_under"]), changes["C1"]["unconfirmed"]) == (4, False)
    assert "! Only by lambda does the change help at R1." in cross_check_section(check).items


def test_a_variant_of_the_choosing_method_confirms_nothing(bench, load):
    bench.catalogue(
        "id,family,group,rated_power_w,lambda0_fit,mil_style,price\n"
        "r,resistor,rs,0.5,10,RL,1\nwound,resistor,rs,0.5,10,RB,2"
    )
    bench.board("ref,value,type,op_power\nR1,1k,r,0.02")
    choice = api.choose(load(bench, budget=10, method="mil217f"))
    check = cross_check(choice.chosen, choice.as_built)
    [line] = check.unconfirmed
    assert check.helps_under(line) == ["mil217f", "vita51"]


def test_a_method_that_lacks_the_environment_says_so_and_the_rest_go_on(own, load):
    check = cross_check(api.predict(load(own.board(BOM), method="mil217f", environment="NU")))
    problems = {o.method.name: o.problem for o in check.opinions if not o.after}
    assert problems == {"lambda": "method lambda has no environment 'NU'"}


def first_release_plugin(rate, joint=lambda use, joint_type: Rate(0.0)):
    """A method with only the fields that release 1.0.0 had."""

    @hookimpl
    def relopt_methods():
        return [Method(name="flat", source="", rate=rate, joint=joint, environments=("lab",))]

    return type("Flat", (), {"relopt_methods": staticmethod(relopt_methods)})


def test_a_third_partys_method_predicts_chooses_and_checks(own, load):
    plugin = first_release_plugin(lambda use: Rate(use.part.lambda0_fit * use.temp_c / 25))
    choice = api.choose(load(own.board(BOM), plugins=[plugin], method="flat", max_fit=150))
    assert (choice.as_built.failure_rate_fit, choice.chosen.failure_rate_fit) == approx((200, 110))
    assert all(o.after for o in cross_check(choice.chosen, choice.as_built).opinions)


def test_a_method_that_fails_on_one_part_still_judges_the_other_changes(own, load):
    plugin = first_release_plugin(lambda use: Rate(use.part.ratings["voltage_v"] ** -1))
    choice = api.choose(load(own.board(BOM), plugins=[plugin], budget=10))
    flat = cross_check(choice.chosen, choice.as_built).opinions[-1]
    assert flat.after is None and "KeyError" in flat.problem
    assert {line.label: gain for line, gain in flat.gains.items()} == approx({"C1": 1 - 16 / 50})


def test_a_third_partys_joints_may_depend_on_anything(own, load):
    plugin = first_release_plugin(lambda use: Rate(0.0), lambda use, _: Rate(use.part.pins))
    design = load(own.board("ref,type,pins\nA1,unit,2\nA2,unit,3"), plugins=[plugin], method="flat")
    assert api.predict(design).failure_rate_fit == approx(2 * 2 + 3 * 3)


def test_an_assumed_stress_follows_each_methods_own_temperature(bench):
    # A Zener's rating falls from 25 °C, and FIDES's usual profile is warmer than that.
    bench.board("ref,value,package\nD1,5.1V zener 0.5W,SOD-123")
    asked = {m: bench.json("predict", "--method", m) for m in ("lambda", "fides")}
    assert asked["lambda"]["lines"][0]["stresses"] != asked["fides"]["lines"][0]["stresses"]
    for first, other in (("lambda", "fides"), ("fides", "lambda")):
        check = bench.json("predict", "--method", first, "--cross-check")["cross_check"]
        (told,) = (m["after"] for m in check["methods"] if m["method"] == other)
        assert told["failure_rate_fit"] == approx(asked[other]["failure_rate_fit"])
