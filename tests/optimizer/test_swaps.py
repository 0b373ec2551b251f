"""A swap must still work in the circuit."""

import random

import pytest

from relopt import api

HEADER = (
    "id,family,group,lambda0_fit,price,rated_voltage_v,"
    "value_min,value_max,tolerance_pct,package,technology"
)
BUILT = "built,capacitor,g,100,1,50,1e-9,1e-6,10,0603,x7r"


@pytest.mark.parametrize(
    "bait",
    [
        "bait,capacitor,other,1,0.1,50,1e-9,1e-6,10,0603,x7r",
        "bait,capacitor,g,1,0.1,50,1e-9,1e-8,10,0603,x7r",
        "bait,capacitor,g,1,0.1,50,1e-9,1e-6,20,0603,x7r",
        "bait,capacitor,g,1,0.1,50,1e-9,1e-6,,0603,x7r",
        "bait,capacitor,g,1,0.1,50,1e-9,1e-6,10,RADIAL-5,x7r",
        "bait,capacitor,g,1,0.1,35,1e-9,1e-6,10,0603,x7r",
        "bait,capacitor,g,1,0.1,,1e-9,1e-6,10,0603,x7r",
        "bait,capacitor,g,1,0.1,50,1e-9,1e-6,10,0603,x5r",
        "bait,capacitor,g,1,0.1,50,1e-9,1e-6,10,0402,x7r",
        "bait,capacitor,g,1,,50,1e-9,1e-6,10,0603,x7r",
    ],
    ids=["group", "value", "tolerance", "no tolerance", "mounting", "assumed stress", "no rating",
         "dielectric", "smaller case", "no price"],
)  # fmt: skip
def test_a_cheaper_and_better_type_that_breaks_a_rule_is_not_taken(bench, bait):
    sound = "sound,capacitor,g,90,0.9,50,1e-9,1e-6,10,0603,x7r"
    bench.catalogue(f"{HEADER}\n{BUILT}\n{bait}\n{sound}").board("ref,value,type\nC1,100n,built")
    assert bench.types("--target", 0.5) == {"C1": "sound"}


def test_a_stated_stress_allows_a_lower_rating_up_to_the_derating_limit(bench):
    lower = [f"v{v},capacitor,g,100,{v / 100},{v},1e-9,1e-6,10,0603,x7r" for v in (6.3, 10, 16)]
    bench.catalogue("\n".join([HEADER, BUILT, *lower])).board(
        "ref,value,type,op_voltage\nC1,100n,built,9"
    )
    assert bench.types("--target", 0.5) == {"C1": "v16"}
    assert bench.types("--target", 0.5, "--derating", "none") == {"C1": "v10"}


def test_a_guessed_rating_is_replaced_only_by_one_that_is_sure_to_be_enough(bench):
    """100 nF is made in 0603 up to 100 V, so the real part may be rated that high."""
    bench.board("ref,value,package\nC1,100n,0603")
    best = bench.json("choose", "--budget", 1000)["lines"][0]
    assert best["type"] != bench.json("predict")["lines"][0]["type"]
    assert best["ratings"]["voltage_v"] >= 100


def test_declared_alternates_and_groups_widen_the_choice(bench):
    bench.catalogue("id,family,group,lambda0_fit,price\na,ic,,100,3\nb,ic,,100,2\nc,ic,far,100,1")
    assert bench.board("ref,type\nU1,a").types("--target", 0.5) == {"U1": "a"}
    assert bench.board("ref,type\nU1,a", '[parts.U1]\nalternates = ["b"]').types(
        "--target", 0.5
    ) == {"U1": "b"}
    assert bench.board("ref,type\nU1,a", '[parts.U1]\ngroups = ["f*"]').types("--target", 0.5) == {
        "U1": "c"
    }


def random_bom(rng):
    rows = ["ref,value,package,op_voltage,op_power"]
    for n in range(1, 9):
        volts = rng.choice(["", "", 3.3, 12, 30])
        rating = rng.choice(["", " 50V", " 100V"])
        value = rng.choice(["22p C0G", "1n C0G", "10n X7R", "100n X7R", "1u X5R", "100n"])
        rows.append(f"C{n},{value}{rating},{rng.choice(['0402', '0603', '0805', '1206'])},{volts},")
        value = rng.choice(["0R", "0.01", "47", "1k 0.1%", "10k 1%", "4k7 5%", "1M"])
        package = rng.choice(["0402", "0603", "1206", "R_Axial_DIN0207"])
        # 40 mW in 1 MΩ would be 200 V, past every chip's rating.
        powers = {"0R": [""], "1M": ["", "1mW"]}.get(value, ["", "1mW", "40mW"])
        rows.append(f"R{n},{value},{package},,{rng.choice(powers)}")
    others = [
        "Q1,BC547,TO-92",
        "Q2,IRLML6244,SOT-23",
        "U1,LM358,SOIC-8",
        "D1,SS34,SMA",
        "J1,Conn_01x04,PinHeader_1x04",
    ]
    return "\n".join(rows + [f"{row},," for row in others])


@pytest.mark.parametrize("seed", range(8))
def test_no_point_of_the_front_breaks_a_rule_of_interchange(bench, seed):
    bench.board(random_bom(random.Random(seed)))
    with api.open_catalog() as catalog:
        front = api.frontier(api.load_design(bench.design, catalog), points=25)
    swaps = [
        (old, new)
        for point in front.points
        for old, new in zip(front.as_built.lines, point.prediction.lines, strict=True)
        if old.fitting.part.id != new.fitting.part.id
    ]
    assert len(swaps) > 20
    for old, new in swaps:
        line, before, after = old.line, old.fitting.part, new.fitting.part
        assert (after.group, after.family, after.mounting) == (
            before.group,
            before.family,
            before.mounting,
        )
        for name, stress in line.stresses.items():
            assert stress <= 0.8 * after.ratings.get(name, float("inf")) * (1 + 1e-9)
        for name in line.assumed & before.ratings.keys():
            assert after.ratings[name] >= before.ratings[name]
        if before.family in ("resistor", "capacitor"):
            assert after.value_min * 0.999 <= line.value <= after.value_max * 1.001
            assert before.tolerance_pct is None or after.tolerance_pct <= before.tolerance_pct
            assert after.technology == "c0g" or "C0G" not in line.row.text.value
            assert after.technology != "x5r" or "X7R" not in line.row.text.value
        else:
            assert (after.package, after.pins, after.ratings) == (
                before.package,
                before.pins,
                before.ratings,
            )
            assert after.grade != before.grade


def test_a_fuse_keeps_its_rating(bench):
    types = "id,family,group,lambda0_fit,rated_current_a,price\n"
    bench.catalogue(types + "f1,fuse,f,100,1,1\nf10,fuse,f,100,10,0.1\nother,fuse,f,100,1,0.9")
    assert bench.board("ref,type\nF1,f1").types("--target", 0.9) == {"F1": "other"}


def test_an_open_line_under_stress_takes_no_unrated_type(bench):
    types = "id,family,group,lambda0_fit,rated_voltage_v,price\n"
    bench.catalogue(types + "lo,capacitor,g,1,50,3\nhi,capacitor,g,1,1000,9\nx,capacitor,g,1,,1")
    assert bench.board("ref,group,op_voltage\nC1,g,400").types("--target", 0.9) == {"C1": "hi"}


def test_other_pins_are_another_footprint(bench):
    types = "id,family,group,lambda0_fit,pins,price\na,ic,g,100,8,2\nb,ic,g,100,14,1"
    bench.catalogue(types).board("ref,type\nU1,a")
    assert bench.types("--target", 0.9, "--keep-footprint") == {"U1": "a"}
    assert bench.json("choose", "--target", 0.9)["changes"][0]["footprint_changed"]


def test_a_type_with_no_package_cannot_promise_the_mounting(bench):
    types = "id,family,group,lambda0_fit,package,price\na,resistor,g,1,0805,2\nb,resistor,g,1,,1"
    assert bench.catalogue(types).board("ref,type\nR1,a").types("--target", 0.9) == {"R1": "a"}
