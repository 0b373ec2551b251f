"""Goals, levers, limits and explanations, on catalogues small enough to work by hand."""

from math import exp

import pytest
from pytest import approx

GRADES = """
id,family,group,lambda0_fit,price,package,mass_g,area_mm2,lifecycle
plain,generic,g,1000,1,A,1,4,active
twin,generic,g,1000,1,A,1,4,active
good,generic,g,400,2,A,3,4,active
best,generic,g,100,5,B,1,9,obsolete
"""
TWO = "ref,type\nA1,twin\nA2,plain"


@pytest.fixture
def grades(bench):
    return bench.catalogue(GRADES).board(TWO)


def test_ties_keep_the_part_as_built(grades):
    assert grades.types("--target", 0.9) == {"A1": "twin", "A2": "plain"}
    assert "keep it as built" in grades.run("choose", "--target", 0.9).out


@pytest.mark.parametrize(
    "goal", [("--target", exp(-0.00081)), ("--max-fit", 800), ("--mttf", 1.25e6), ("--budget", 4.5)]
)
def test_each_goal(grades, goal):
    assert grades.types(*goal) == {"A1": "good", "A2": "good"}


def test_cost_per_failure(grades):
    # Per line: 1 + 5 for plain, 2 + 2 for good, 5 + 0.5 for best.
    assert grades.types("--failure-cost", 5000) == {"A1": "good", "A2": "good"}


def test_changes_say_what_they_buy_and_what_came_second(grades):
    result = grades.board("ref,type\nA1,plain").json("choose", "--max-fit", 500)
    (change,) = result["changes"]
    assert (change["saved_fit"], change["extra_cost"], change["saved_fit_per_cost"]) == approx(
        (600, 1, 600)
    )
    assert change["runner_up"] == {
        "fitting": "best",
        "mpn": None,
        "extra_cost": 3,
        "extra_fit": approx(-300),
        "meets_goal": True,
    }
    assert (result["next_step"]["extra_cost"], result["cost_lower_bound"]) == (3, 2)
    assert not change["footprint_changed"]
    assert "new footprint A → B" in grades.run("choose", "--max-fit", 100).out


def test_a_next_step_that_is_not_proven_says_so(relopt, monkeypatch):
    choose = ("choose", "--example", "amplifier", "--special-order", "always", "--target", 0.5)
    exact = relopt(*choose, "--format", "json").json
    assert exact["next_step"]["cost_lower_bound"] == exact["next_step"]["cost"]
    assert "at most" not in relopt(*choose).out
    monkeypatch.setattr("relopt.optimizer.choose._NEXT_STEP_STATES", 0)
    cut = relopt(*choose, "--format", "json").json
    assert (cut["status"], cut["cost"]) == ("optimal", exact["cost"])
    step = cut["next_step"]
    assert step["cost_lower_bound"] < exact["next_step"]["cost"] <= step["cost"] + 1e-9
    assert "would cost at most" in relopt(*choose).out


def test_an_unreachable_target_gives_the_best_there_is(grades, tmp_path):
    run = grades.run("choose", "--target", 0.9999, "--format", "json", "-o", tmp_path / "new.csv")
    assert (run.code, run.json["status"], run.json["conflicts"]) == (3, "infeasible", [])
    assert (run.json["best_reliability"], run.json["cost"]) == approx((exp(-0.0002), 10))
    assert not (tmp_path / "new.csv").exists()
    assert "The lines that limit it" in grades.run("choose", "--target", 0.9999).out


@pytest.mark.parametrize(
    ("flags", "conflicts"),
    [
        (["--keep-footprint", "--max-mass", 99], ["keep_footprint"]),
        (["--no-obsolete"], ["no_obsolete"]),
        (["--max-area", 12, "--max-changes", 2], ["max_area_mm2"]),
        (["--max-changes", 1], ["max_changes"]),
        (["--budget", 6], ["budget"]),
        (["--max-mass", 3, "--max-area", 13], ["max_mass_g", "max_area_mm2"]),
    ],
)
def test_limits_that_conflict_are_named(grades, flags, conflicts):
    assert grades.json("choose", "--max-fit", 500)["cost"] == 7
    assert grades.json("choose", "--max-fit", 500, *flags)["conflicts"] == conflicts


def test_locked_lines_stay(grades):
    grades.board("ref,type,lock\nA1,plain,yes\nA2,plain,")
    assert grades.types("--max-fit", 1100) == {"A1": "plain", "A2": "best"}
    assert grades.json("choose", "--max-fit", 800)["conflicts"] == ["lock"]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], "a"),
        (["--in-stock"], "b"),
        (["--in-stock", "--max-lead-days", 30], "c"),
        (["--supplier", "south"], "c"),
    ],
)
def test_limits_on_supply(bench, flags, expected):
    bench.catalogue(
        "id,family,group,lambda0_fit\na,generic,g,1\nb,generic,g,1\nc,generic,g,1",
        "type,price_breaks,supplier,stock,lead_days\na,1:1,North,150,5\nb,1:2,North,500,90\nc,1:3,South,500,5",
    ).board("ref,group\nA1 A2,g")
    assert bench.types("--target", 0.5, *flags)["A1"] == expected


RESISTORS = """
id,family,group,lambda0_fit,rated_power_w,value_min,value_max,pins,price
small,resistor,r,100,0.25,1,1e6,2,0.01
large,resistor,r,100,1,1,1e6,2,0.50
low,resistor,r,100,5,0.001,0.1,2,0.20
"""


def test_a_violation_as_built_is_repaired_where_it_can_be(bench):
    bench.catalogue(RESISTORS).board("ref,value,type,op_power\nR1,100,small,0.22\nR2,100,large,0.9")
    assert [len(line["violations"]) for line in bench.json("predict")["lines"]] == [1, 1]
    result = bench.json("choose", "--target", 0.5)
    assert [line["type"] for line in result["lines"]] == ["large", "large"]
    assert result["changes"][0]["reason"].startswith("repairs: power 220 mW")
    assert [stuck["refs"] for stuck in result["unrepaired"]] == [["R2"]]


def test_a_line_with_no_candidate_says_what_excluded_each_near_miss(bench):
    run = (
        bench.catalogue(RESISTORS)
        .board("ref,value,group,op_power\nR1,100,r,2")
        .run("choose", "--target", 0.5)
    )
    assert run.code == 3
    assert "large: power 2 W is above its rating of 1 W" in run.out
    assert "low: not made in 100 Ω" in run.out


def test_sharing_a_load_pays_for_joints_and_placement(bench):
    bench.catalogue(RESISTORS).board(
        "ref,value,type,op_power,redundancy,max_units\nR1,100,large,0.5,share,4",
        "[conditions]\nplacement_cost = 0.02\njoint_cost = 0.005",
    )
    (line,) = bench.json("choose", "--target", 0.5)["lines"]
    assert (line["units"], line["load_factor"]) == (["small"] * 3, approx(0.5 / 3 / 0.25))
    assert line["unit_value"] == approx(
        {"share-parallel": 300, "share-series": 100 / 3}[line["arrangement"]]
    )
    assert (line["cost"], line["joints_fit"]) == approx((3 * 0.01 + 2 * (0.02 + 2 * 0.005), 6))


@pytest.mark.parametrize(("open_pct", "expected"), [(95, "parallel"), (5, "series")])
def test_wiring_follows_the_failure_mode(bench, open_pct, expected):
    bench.catalogue(
        f"id,family,lambda0_fit,open_pct,short_pct,price\n"
        f"d,generic,1000,{open_pct},{100 - open_pct},1"
    )
    bench.board("ref,type,redundancy\nD1,d,parallel;series")
    assert bench.types("--max-fit", 200) == {"D1": f"2× d ({expected})"}


def test_lightened_mode_of_an_ic(bench):
    bench.catalogue("id,family,lambda0_fit,price\nu,ic,1000,2")
    bench.board("ref,type\nU1,u", "[parts.U1]\nmode_costs = {lightened = 0.5, screened = 3}")
    result = bench.json("choose", "--max-fit", 400)
    assert (result["lines"][0]["modes"], result["cost"]) == (["lightened"], 2.5)
    assert 100 <= bench.json("choose", "--budget", 9)["failure_rate_fit"] <= 300


def test_a_fan_cools_its_block_only(bench):
    bench.catalogue(
        "id,family,lambda0_fit,kp_table,price\nu,ic,1000,k,2",
        "kp_table,load,temperature_c,kp\nk,1,25,1\nk,1,85,8",
    ).board(
        "ref,type,block\nU1,u,power\nU2,u,",
        "[blocks.power]\ntemp_rise_c = 40\n"
        '[measures.fan]\ncost = 3\nblock = "power"\ntemp_drop_c = 20\nfit = 50',
    )
    assert bench.json("choose", "--max-fit", 5001)["measures"] == []
    result = bench.json("choose", "--max-fit", 4000)
    assert (result["measures"], result["failure_rate_fit"], result["cost"]) == (
        ["fan"],
        approx(3050),
        7,
    )


def test_ratings_must_hold_in_the_worst_phase(bench):
    bench.catalogue(
        "id,family,group,lambda0_fit,max_temp_c,price\ncool,generic,g,1,70,1\nhot,generic,g,1,125,2"
    )
    assert bench.board("ref,group\nA1,g").types("--target", 0.5) == {"A1": "cool"}
    bench.board("ref,group\nA1,g", "phases = [{hours = 999}, {hours = 1, temp_c = 80}]")
    assert bench.types("--target", 0.5) == {"A1": "hot"}


def test_mttf_with_spares_is_refused_not_approximated(grades):
    run = grades.board("ref,type,redundancy\nA1,plain,active").run("choose", "--mttf", 1e6)
    assert run.code == 1 and "cannot be solved exactly" in run.err


def test_parts_in_unlike_parallel_blocks_are_held_and_it_is_said(grades):
    grades.board(
        "ref,type,block\nA1,plain,a\nA2,plain,b\nA3,plain,",
        '[blocks]\nboth = {parallel = true}\na = {parent = "both"}\nb = {parent = "both"}',
    )
    run = grades.run("choose", "--budget", 99, "--format", "json")
    assert [line["type"] for line in run.json["lines"]] == ["plain", "plain", "best"]
    assert run.json["reliability"] == approx((1 - (1 - exp(-0.001)) ** 2) * exp(-0.0001), rel=1e-12)
    assert "stay as built" in run.err


@pytest.mark.parametrize("ending", [".lp", ".mps"])
def test_the_written_model_has_the_same_optimum(grades, tmp_path, ending):
    import highspy

    path = tmp_path / f"model{ending}"
    assert grades.run("choose", "--max-fit", 500, "--write-model", path).code == 0
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(path))
    solver.run()
    assert solver.modelStatusToString(solver.getModelStatus()) == "Optimal"


UNPRICED = """
id,family,group,lambda0_fit,price,pins
kept,generic,g,1,,
worse,generic,g,100,1,
better,generic,g,0.1,,
"""


def test_an_unpriced_part_stays_where_no_priced_one_meets_the_target(bench):
    bench.catalogue(UNPRICED).board("ref,type\nA1,kept")
    assert bench.types("--max-fit", 200) == {"A1": "worse"}
    result = bench.json("choose", "--max-fit", 2)
    assert (result["status"], result["cost"], result["changes"]) == ("optimal", None, [])


def test_options_with_no_price_are_named(bench):
    bench.catalogue(UNPRICED).board("ref,type,redundancy\nA1,kept,active")
    run = bench.run("choose", "--max-fit", 0.001, "--format", "json")
    # Two of "worse" fail together with (100 FIT × 1,000 h)² = 1e-8, which is 0.01 FIT.
    assert (run.code, run.json["failure_rate_fit"]) == (3, approx(0.01, rel=1e-3))
    assert "better was left out: it has no price" in run.err
    assert "kept in active was left out" in run.err


def test_a_front_never_counts_a_missing_price_as_zero(bench):
    bench.catalogue("id,family,lambda0_fit,price\na,generic,1,\nb,generic,1,2")
    (point,) = bench.board("ref,type\nA1,a\nA2,b").json("frontier")["points"]
    assert (point["cost"], point["priced_cost"]) == (None, 2)


@pytest.mark.parametrize(
    ("bom", "block"), [("", "reliability = 0.9"), ("ref,type\nA1,a", 'parts = "A1"')]
)
def test_spares_with_no_price_are_not_free(bench, bom, block):
    bench.catalogue("id,family,lambda0_fit\na,generic,1")
    run = bench.board(bom, f"[blocks.x]\n{block}\nmax_units = 4").run("choose", "--target", 0.98)
    assert run.code == 1
    assert "spares of block 'x' cannot be chosen" in run.err


@pytest.mark.parametrize(
    ("row", "said"), [("quad,2", "max_units is under 4"), (",3", "allows no `redundancy`")]
)
def test_spares_that_cannot_be_used_are_named(grades, row, said):
    grades.board(f"ref,type,redundancy,max_units\nA1,plain,{row}")
    assert said in " ".join(grades.run("choose", "--target", 0.9).err.split())


def test_a_budget_that_buys_nothing_gives_the_least_cost(grades):
    run = grades.run("choose", "--budget", 0.5, "--format", "json")
    assert (run.code, run.json["cost_lower_bound"]) == (3, 2)
    assert "No design costs less than 2.00 USD" in run.json["answer"]


def test_another_type_of_the_same_grade_is_another_part(bench):
    bench.catalogue("id,family,group,lambda0_fit,price\na,generic,g,1000,1\nb,generic,g,100,2")
    result = bench.board("ref,type,price\nA1,a,7").json("choose", "--max-fit", 200)
    # The designer pays 6 more than the catalogue for `a`, so `b` is no saving: it costs 1 more.
    assert (result["cost"], result["order"]["items"][0]["unit_price"]) == (8, 2)
    assert "same part" not in result["changes"][0]["reason"]


@pytest.mark.parametrize(
    "bom", ["ref,type\nU1,g\nU2,g", "ref,group\nU1,x\nU2,x", "ref,type,value\nU1,g,\nU2,,g"]
)
def test_rows_that_name_one_type_are_bought_together(bench, bom):
    types = "id,family,group,lambda0_fit\ng,generic,x,1"
    bench.catalogue(types, "type,price_breaks,stock\ng,1:1;200:0.5,150").board(bom)
    run = bench.run("choose", "--target", 0.9, "--format", "json")
    assert run.json["cost"] == 1
    assert "more than is in stock" in run.err
    assert bench.run("choose", "--target", 0.9, "--in-stock").code == 3


def test_a_row_with_no_footprint_changes_only_for_a_repair(bench):
    bench.board("ref,value,op_power\nR1,330,\nR2,330,0.2\nC1,100nF 400V,")
    run = bench.run("choose", "--budget", 100, "--format", "json")
    assert "no footprint is given for R1, R2" in run.err
    assert all(change["before"]["load_factor"] > 0.8 for change in run.json["changes"])
    assert all(
        line["ratings"]["power_w"] >= 0.25 for line in run.json["lines"] if "R2" in line["refs"]
    )
