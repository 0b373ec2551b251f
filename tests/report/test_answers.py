"""What the screen of `choose` says of its changes."""

import sys

import pytest

from relopt.report.terminal.console import warn

TYPES = """
id,family,group,lambda0_fit,price,package
chip,ic,,9900,1,SOIC-8
plain,generic,g,100,1,0603
good,generic,g,90,2,0603
best,generic,g,80,3,0603
"""


def screen(bench, *flags):
    return " ".join(bench.run("choose", *flags).out.split())


def test_a_small_gain_is_said_with_the_family_that_holds_the_rest(bench):
    bench.catalogue(TYPES).board("ref,type\nU1,chip\nA1,plain")
    shown = screen(bench, "--max-fit", 9995)
    assert "take only 0.1 % off the failure rate; IC parts hold 99 % of it." in shown
    assert "As built 0.99005 10,000" in shown and "Chosen 0.99006 9,990" in shown
    assert "The changes take" not in screen(bench.board("ref,type\nA1,plain"), "--max-fit", 95)


def test_a_repair_needs_no_gain(bench):
    bench.board("ref,value,package,op_voltage\nC5,10uF 10V tantalum,CASE-B,9\nU1-U90,LM358,SOIC-8,")
    result = bench.json("choose", "--target", 0.5)
    assert 0.98 < result["failure_rate_fit"] / result["as_built"]["failure_rate_fit"] < 1
    assert "The changes take" not in result["answer"]


@pytest.mark.parametrize(
    ("goal", "step"),
    [(["--max-fit", 100], "Λ = 90.0 FIT"), (["--mttf", 9e6], "MTTF = 11,100,000 h")],
)
def test_the_next_step_is_in_the_goals_unit(bench, goal, step):
    bench.catalogue(TYPES.replace("g,90", "g,89.99")).board("ref,type\nA1,plain")
    assert f"Next step: {step} would" in screen(bench, *goal)


def test_only_lines_under_one_load_share_an_entry(bench):
    rows = (f"C{n},10uF 10V tantalum,CASE-B,{volts}" for n, volts in enumerate((9, 9, 8.6), 1))
    shown = screen(bench.board("\n".join(["ref,value,package,op_voltage", *rows])), "--target", 0.5)
    assert "C1, C2: 10 µF" in shown and "2 lines;" in shown
    assert "C3: 10 µF" in shown and "load 0.86" in shown


def test_a_new_layout_is_named_as_a_cost(bench):
    bench.board("ref,value,package,op_power\nR1,100,0603,0.45")
    assert "with 250.00 for a new layout." in screen(bench, "--target", 0.5, "--respin-cost", 250)


@pytest.mark.parametrize(("is_terminal", "lines"), [(True, 3), (False, 1)])
def test_a_warning_is_wrapped_only_on_a_terminal(capsys, monkeypatch, is_terminal, lines):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    warn("word " * 40)
    assert len(capsys.readouterr().err.splitlines()) == lines


def test_a_rate_that_misses_the_goal_is_not_rounded_to_meet_it(bench):
    bench.catalogue(TYPES.replace("9900", "3014.9")).board("ref,type\nU1,chip")
    assert "3,014.9 " in screen(bench, "--max-fit", 3014.8)


def test_a_guessed_rating_brings_the_legend(bench):
    shown = screen(bench.board("ref,value,package,op_voltage\nC1,1u,0603,12"), "--budget", 9)
    assert "1 µF ~" in shown and "(~ marks a guess)" in shown


def test_a_changed_part_with_a_role_asks_for_a_check(bench):
    bench.board("ref,value,package,op_voltage,op_role\nC5,10uF 10V tantalum,CASE-B,9,a timing part")
    assert "it is a timing part, so check the circuit; order" in screen(bench, "--target", 0.5)
