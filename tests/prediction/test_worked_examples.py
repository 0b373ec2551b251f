"""The worked examples of the λ-method course texts, through the command line.

Rates there are per 10⁶ hours, so a thousand times that is FIT. Each tolerance is half of the
last digit given.
"""

from math import log

import pytest
from pytest import approx


def counted(bench, rows, settings=""):
    """Set up a parts list of (count, λ0 per 10⁶ h, Kp, repair hours)."""
    types = ["id,family,lambda0_fit,kp_table,repair_hours,price"]
    kp, bom = ["kp_table,load,temperature_c,kp"], ["type,qty"]
    for n, (count, rate, factor, repair) in enumerate(rows):
        types.append(f"t{n},generic,{rate * 1000:g},k{n},{repair},1")
        kp.append(f"k{n},1,125,{factor}")
        bom.append(f"t{n},{count}")
    return bench.catalogue("\n".join(types), "\n".join(kp)).board("\n".join(bom), settings)


RESISTOR = "id,family,lambda0_fit,rated_power_w,price\nhalf-watt,resistor,500,0.5,0.01"


def test_1_load_factor(bench):
    bench.catalogue(RESISTOR).board("ref,value,type,op_current\nR1,1k,half-watt,10mA")
    assert bench.json("predict")["lines"][0]["load_factor"] == approx(0.2)


def test_2_load_factor_past_the_knee(bench):
    bench.catalogue(
        "id,family,lambda0_fit,rated_power_w,knee_temp_c,max_temp_c,power_at_max_temp_w,price\n"
        "t,transistor,290,0.15,60,85,0.058,1"
    ).board("ref,type,op_power\nVT1,t,66mW", "[conditions]\ntemp_c = 45\nhot_zone_rise_c = 18")
    assert bench.json("predict")["lines"][0]["load_factor"] == approx(0.475, abs=5e-4)


def test_3_parts_count(bench):
    parts = [(12, 3), (4, 5), (148, 1.4), (3, 2.4), (140, 0.5), (1, 3), (6, 1), (3, 0.5)]
    result = counted(bench, [(*part, 1, 1) for part in parts]).json(
        "predict", "--times", "100,200,300"
    )
    assert result["failure_rate_fit"] == approx(350_900)
    chances = [row["reliability"] for row in result["reliability_at"]]
    assert chances == approx([0.96552, 0.93223, 0.90008], abs=5e-6)
    assert result["mttf_hours"] == approx(2849.8, abs=0.05)


def test_4_amplifier_rough(bench):
    parts = [(5, 0.4), (20, 0.05), (5, 0.4), (1, 0.2), (90, 0.04)]
    counted(bench, [(*part, 7, 1) for part in parts])  # A rough estimate must ignore this Kp.
    result = bench.json("predict", "--depth", "rough", "--operating-factor", 2.5, "--gamma", 99)
    assert result["failure_rate_fit"] == approx(22_000)
    assert result["mttf_hours"] == approx(45455, abs=0.5)
    assert result["reliability"] == approx(0.97824, abs=5e-6)
    assert result["gamma_life_hours"] == approx(456.8, abs=0.05)


def test_5_amplifier_refined(bench):
    rows = [
        (5, 0.4, 1.5, 0.8), (10, 0.05, 0.15, 0.5), (5, 0.05, 0.7, 0.5), (5, 0.05, 0.2, 0.5),
        (5, 0.55, 2, 0.55), (1, 0.2, 1, 3), (90, 0.04, 3, 0.5),
    ]  # fmt: skip
    result = counted(bench, rows).json("predict", "--gamma", 99, "--repair-within", 1.5)
    assert result["failure_rate_fit"] == approx(19_800)
    assert result["mttf_hours"] == approx(50505, abs=0.5)
    assert result["reliability"] == approx(0.98039, abs=5e-6)
    assert result["gamma_life_hours"] == approx(507.6, abs=0.05)
    assert result["mean_repair_hours"] == approx(0.5846, abs=5e-5)
    assert result["repair_probability"] == approx(0.9231, abs=5e-5)
    assert result["availability"] == approx(0.9999884, abs=5e-8)


def test_6_flip_flop_refined(bench):
    rows = [
        (6, 0.5, 0.27),
        (1, 0.5, 0.33),
        (1, 0.5, 0.76),
        (2, 3, 0.32),
        (2, 1.4, 0.07),
        (2, 1.7, 0.07),
    ]
    result = counted(bench, [(*row, 1) for row in rows]).json("predict")
    assert result["failure_rate_fit"] == approx(3709)
    assert result["reliability"] == approx(0.99630, abs=5e-6)


def test_7_resistor_loads(bench):
    loads = [
        (10, "820"),
        (1.06, "820"),
        (0.17, "10k"),
        (1.06, "10k"),
        (3.3, "3k"),
        (1.66, "3.9k"),
        (1.3, "3.9k"),
        (0.3, "3k"),
    ]
    rows = [f"R{n},{ohms},half-watt,{ma} mA" for n, (ma, ohms) in enumerate(loads, start=1)]
    bench.catalogue(RESISTOR).board("\n".join(["ref,value,type,op_current", *rows]))
    expected = [0.164, 0.001843, 0.000578, 0.02247, 0.06534, 0.02149, 0.01318, 0.00054]
    assert [line["load_factor"] for line in bench.json("predict")["lines"]] == approx(
        expected, rel=3e-4
    )


def test_8_blocks_in_series(bench):
    bench.board(settings="[blocks]\na.mttf_hours = 1000\nb.mttf_hours = 3200\nc.mttf_hours = 1800")
    result = bench.json("predict", "--times", "50,100")
    assert [row["reliability"] for row in result["reliability_at"]] == approx(
        [0.91083, 0.82961], abs=5e-6
    )
    assert result["mttf_hours"] == approx(535.3, abs=0.05)


def test_9_rates_that_grow(bench):
    # A rate of a·t^k integrates to a/(k+1)·t^(k+1), which is a Weibull law.
    bench.board(
        settings="""
        [blocks]
        a.fit = 1.5e5
        b.law = "weibull(rho=1e-5, shape=2)"
        c.law = "weibull(rho=2e-6, shape=2.5)"
        """
    )
    assert bench.json("predict", "--hours", 100)["reliability"] == approx(0.72979, abs=5e-6)


def test_14_nested_hot_spares(bench):
    bench.board(
        settings="""
        [blocks]
        all = {parallel = true}
        main = {parent = "all"}
        a = {parent = "main", reliability = 0.6, units = 3}
        b = {parent = "main", reliability = 0.95}
        c = {parent = "main", reliability = 0.8, units = 2}
        backup = {parent = "all"}
        d = {parent = "backup", reliability = 0.6}
        e = {parent = "backup", reliability = 0.95}
        f = {parent = "backup", reliability = 0.8}
        """
    )
    assert bench.json("predict")["reliability"] == approx(0.920376, abs=5e-7)


def test_15_hot_pair(bench):
    bench.board(settings="[blocks.pair]\nmttf_hours = 5000\nunits = 2")
    assert bench.json("predict")["mttf_hours"] == approx(7500)


@pytest.mark.parametrize(
    ("spares", "expected"),
    [('"hot"', 0.600424), ('"warm"\nwaiting_ratio = 0.1', 0.717963), ('"cold"', 0.735759)],
)
def test_16_pair_at_one_mean_life(bench, spares, expected):
    bench.board(settings=f"[blocks.pair]\nmttf_hours = 1000\nunits = 2\nspares = {spares}")
    assert bench.json("predict")["reliability"] == approx(expected, abs=5e-7)


@pytest.mark.parametrize(("spares", "expected"), [("hot", 2179.7), ("cold", 3012.0)])
def test_17_mean_life_with_spares(bench, spares, expected):
    bench.board(
        settings=f"""
        [blocks]
        a = {{mttf_hours = 4000, units = 2, spares = "{spares}"}}
        b = {{mttf_hours = 5000}}
        c = {{mttf_hours = 2000, units = 4, spares = "{spares}"}}
        """
    )
    assert bench.json("predict")["mttf_hours"] == approx(expected, abs=0.05)


def wired(bench, fit, short_to_open, arrangement, units):
    open_pct = 100 / (1 + short_to_open)
    bench.catalogue(
        f"id,family,lambda0_fit,open_pct,short_pct,drift_pct,price\n"
        f"d,generic,{fit},{open_pct},{100 - open_pct},0,1"
    ).board(f"ref,type,arrangement,units\nD1,d,{arrangement},{units}")
    return bench.json("predict")["reliability"]


@pytest.mark.parametrize(
    ("ratio", "pairs_in_parallel", "pairs_in_series"),
    [(0.1, 0.652345, 0.755537), (1, 0.798231, 0.798231), (10, 0.755537, 0.652345)],
)
def test_18_diode_quad(bench, ratio, pairs_in_parallel, pairs_in_series):
    assert wired(bench, 5e5, ratio, "quad", 4) == approx(pairs_in_parallel, abs=5e-7)
    assert wired(bench, 5e5, ratio, "quad-bridged", 4) == approx(pairs_in_series, abs=5e-7)


@pytest.mark.parametrize(
    ("units", "expected"), [(2, 0.96), (3, 0.95025), (4, 0.934933), (5, 0.919395)]
)
def test_19_capacitors_in_series(bench, units, expected):
    assert wired(bench, -log(0.9) * 1e6, 5, "series", units) == approx(expected, abs=5e-7)


def test_21_work_storage_and_switching(bench):
    bench.catalogue("id,family,lambda0_fit,storage_ratio,price\nu,generic,20000,0.05,1").board(
        "ref,type\nA1,u",
        """
        phases = [{hours = 2000}, {hours = 6760, on = false}]
        [conditions]
        cycles = 500
        failure_per_cycle = 2e-6
        """,
    )
    result = bench.json("predict")
    assert (result["hours"], result["reliability"]) == (8760, approx(0.953363, abs=5e-7))


def test_22_power_law(bench):
    bench.catalogue("id,family,lambda0_fit,rated_voltage_v,price\nc,capacitor,60,100,1")
    result = bench.board("ref,type,op_voltage\nC1,c,70").json("predict", "--hours", 10000)
    assert result["failure_probability"] == approx(2.0578e-4, abs=5e-9)


def test_23_weibull(bench):
    bench.catalogue(
        'id,family,lambda0_fit,law,price\nw,generic,6646,"weibull(rho=1e-3, shape=0.6)",1'
    )
    result = bench.board("ref,type\nA1,w").json("predict")
    assert result["reliability"] == approx(0.938854, abs=5e-7)
    assert result["mttf_hours"] == approx(150458, abs=0.5)


def test_24_dn(bench):
    bench.board(settings='[blocks.a]\nlaw = "dn(mean=1000, cv=1)"')
    chances = [
        row["reliability"]
        for row in bench.json("predict", "--times", "100,500,1000")["reliability_at"]
    ]
    assert chances == approx([0.995924, 0.635024, 0.331898], abs=5e-7)
