"""Changes that a designer would not review, or would not sign, are not proposed."""

import pytest
from pytest import approx

HEAD = "ref,value,package,op_voltage,fit\n"
EQUAL = "".join(f"C{n},100n 16V X7R,0603,8,\n" for n in range(1, 5))
SMALL_AND_LARGE = "R1,10k,0603,3,\nC1-C40,100n 16V X7R,0603,8,\nU1,STM32F103,LQFP-48,,10000"


def changed(result):
    return [ref for change in result["changes"] for ref in change["refs"]]


def test_equal_parts_on_rows_of_their_own_change_together(bench):
    as_built = bench.board(HEAD + EQUAL).json("predict")["failure_rate_fit"]
    goal = ("choose", "--max-fit", 0.99 * as_built)
    tied = bench.json(*goal)
    assert changed(tied) == ["C1", "C2", "C3", "C4"] and len(tied["order"]["items"]) == 1
    assert tied["order"]["one_off"]["changed_lines"] == 4
    assert len(changed(bench.json(*goal, "--max-changes", 4))) == 1


def test_tied_lines_share_their_runner_up(bench):
    bench.board(HEAD + "C1-C4,100n 16V X7R,0603,8,")
    goal = ("choose", "--max-fit", 0.99 * bench.json("predict")["failure_rate_fit"])
    (whole,) = bench.json(*goal)["changes"]
    each = bench.board(HEAD + EQUAL).json(*goal)["changes"]
    assert [4 * change["runner_up"]["extra_fit"] for change in each] == approx(
        [whole["runner_up"]["extra_fit"]] * 4
    )


@pytest.mark.parametrize(
    ("flags", "is_changed"),
    [([], False), (["--change-cost", 0], True), (["--failure-cost", 1e9], True)],
)
def test_a_change_that_saves_a_trifle_is_left_out(bench, flags, is_changed):
    result = bench.board(HEAD + SMALL_AND_LARGE).json("choose", "--budget", 99, *flags)
    assert "C1" in changed(result) and ("R1" in changed(result)) == is_changed


def test_a_goal_out_of_reach_tells_of_the_trifles(bench):
    run = bench.board(HEAD + SMALL_AND_LARGE).run("choose", "--max-fit", 1)
    assert run.code == 3 and "--change-cost 0 admits them" in run.err


def test_a_small_repair_is_no_trifle(bench):
    bench.board(HEAD + SMALL_AND_LARGE.replace("10k,0603,3", "10k,0603,30"))
    assert changed(bench.json("choose", "--target", 0.5)) == ["R1"]


@pytest.mark.parametrize("row", ["R1,75 1%,0402,P75.0LCT-ND,", "C1,22uF,0603,445-9077-1-ND,"])
def test_a_part_known_only_by_a_sellers_code_is_left_alone(bench, row):
    result = bench.board(f"ref,value,package,digikey,mpn\n{row}").json("choose", "--budget", 99)
    assert not result["changes"] and "is not known" in " ".join(result["warnings"])


@pytest.mark.parametrize(("watts", "is_uprated"), [("", False), (0.001, False), (0.05, True)])
def test_only_a_resistor_that_is_known_to_work_gets_more_power(bench, watts, is_uprated):
    bench.board(f"ref,value,package,op_power\nR1,10k,0603,{watts}")
    (line,) = bench.json("choose", "--budget", 99, "--keep-footprint")["lines"]
    assert line["grade"] == "automotive" and (line["ratings"]["power_w"] > 0.1) == is_uprated


def test_a_ceramic_within_its_derating_keeps_its_case(bench):
    bench.board(HEAD + "C1,10uF 50V X7R,1210,24,")
    assert not any(c["footprint_changed"] for c in bench.json("choose", "--budget", 99)["changes"])


@pytest.mark.parametrize(
    ("value", "package", "gains"), [("10uF 6.3V X5R", "0805", True), ("10uF 10V", "CASE-B", False)]
)
def test_a_regulators_ceramic_may_gain_voltage(bench, value, package, gains):
    role = "a regulator's input or output capacitor"
    bench.board(f"ref,value,package,op_voltage,op_role\nC1,{value},{package},3.3,{role}")
    changes = bench.json("choose", "--budget", 99)["changes"]
    assert [change["footprint_changed"] for change in changes] == [False] * gains


@pytest.mark.parametrize(
    ("volts", "flags", "is_uprated"),
    [(6.3, [], True), (25, [], False), (25, ["--supply", 12], True)],
)
def test_half_of_a_high_rating_buys_no_higher_one(bench, volts, flags, is_uprated):
    bench.board(f"ref,value,package\nC1,1uF {volts}V X7R,0603")
    (line,) = bench.json("choose", "--budget", 99, *flags)["lines"]
    assert (line["ratings"]["voltage_v"] > volts) == is_uprated


@pytest.mark.parametrize(("value", "is_estimated"), [("2.2uF", True), ("2.2uF 10V", False)])
def test_a_saving_on_a_guessed_rating_is_an_estimate(bench, value, is_estimated):
    bench.board(f"{HEAD}C1,{value} X7R,0805,4,")
    (change,) = bench.json("choose", "--budget", 99, "--grade", "commercial")["changes"]
    assert change["estimated"] == is_estimated
