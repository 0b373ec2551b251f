"""Netlists and raw files, none of which needs ngspice."""

import struct
from contextlib import suppress
from math import sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from relopt.design.circuit.spice.deck import read_deck
from relopt.design.circuit.spice.devices import devices_of
from relopt.design.circuit.spice.numbers import evaluate
from relopt.design.circuit.spice.simulation import is_spice, simulate
from relopt.design.circuit.spice.steps import steps_of
from relopt.design.circuit.spice.vetting import left_out, vetted
from relopt.tables.errors import InputError

NETLIST = """* load
.param r=2 spare = 1 + r
V1 in 0 PWL(0 4 1 4 1 2)
XX1 in LOAD n=1
.subckt LOAD a params: n=2
R1 a 0 {r*n}
.ends
.step param r 1 2 1
.tran 4
.end
"""
# Time, voltage and current: 4 V for one second, in many points, and then 2 V for three.
POINTS = [(0, 4, 2), (0.25, 4, 2), (0.5, 4, 2), (1, 4, 2), (1, 2, 1), (4, 2, 1)]
EXPECTED = {"voltage_v": 4, "power_w": (8 + 3 * 2) / 4, "current_a": sqrt((4 + 3 * 1) / 4)}


def raw(kind, points=POINTS):
    is_ltspice = kind.startswith("ltspice")
    flags = kind.partition(" ")[2]
    names = ("time", "V(in)", "I(x1:R1)") if is_ltspice else ("time", "v(in)", "i(@r.xx1.r1[i])")
    header = (
        f"Title: load\nDate: today\nPlotname: Transient Analysis\nFlags: real {flags}\n"
        f"No. Variables: 3\nNo. Points: {len(points)}\nVariables:\n"
    ) + "".join(f"\t{at}\t{name}\tkind\n" for at, name in enumerate(names))
    if flags == "text":
        values = "".join(f"{at}\t{t}\n\t{v}\n\t{i}\n" for at, (t, v, i) in enumerate(points))
        return f"{header}Values:\n{values}".replace("\n", "\r\n").encode()
    codes = "dff" if is_ltspice and flags != "double" else "ddd"
    data = b"".join(struct.pack(f"<{codes}", -t if is_ltspice else t, v, i) for t, v, i in points)
    if flags == "fastaccess":
        columns = zip(codes, zip(*points, strict=True), strict=True)
        data = b"".join(struct.pack(f"<{len(one)}{code}", *one) for code, one in columns)
    return f"{header}Binary:\n".encode("utf-16-le" if is_ltspice else "ascii") + data


KINDS = ["ngspice", "ngspice text", "ltspice", "ltspice double", "ltspice fastaccess"]


@pytest.fixture
def saved(write, tmp_path):
    def save(content):
        write("load.net", NETLIST)
        (tmp_path / "load.raw").write_bytes(content)
        return tmp_path / "load.raw"

    return save


@pytest.mark.parametrize("kind", KINDS)
def test_raw_files_are_weighted_by_time(kind, saved):
    path = saved(raw(kind))
    found = simulate(path)
    assert is_spice(path)
    assert found.stresses == {"XX1.R1": approx(EXPECTED)}
    assert found.files == (path, path.with_suffix(".net"))


def test_the_worst_of_each_figure_over_the_steps_counts(saved):
    steady = [(0, 3, 1.5), (4, 3, 1.5)]
    found = simulate(saved(raw("ltspice stepped", POINTS + steady))).stresses["XX1.R1"]
    assert found == approx({"voltage_v": 4, "power_w": 4.5, "current_a": 1.5})


def test_a_window_may_end_between_points(saved):
    path = saved(raw("ngspice", [(0, 0, 1), (4, 8, 1)]))
    found = simulate(path, window="1000ms .. 2").stresses["XX1.R1"]
    assert found == approx({"voltage_v": 4, "power_w": 3, "current_a": 1})
    for window, message in (("3..5", "0 s to 4 s"), ("2..1", "2ms..3ms"), ("1s", "2ms..3ms")):
        with pytest.raises(InputError, match=message):
            simulate(path, window=window)


def test_a_raw_file_without_its_netlist_gives_currents(saved):
    path = saved(raw("ngspice"))
    moved = path.with_suffix(".net").rename(path.with_name("other.net"))
    found = simulate(path)
    assert found.stresses == {"XX1.R1": approx({"current_a": EXPECTED["current_a"]})}
    assert "without its netlist" in found.warnings[-1]
    assert simulate(path, netlist=moved).stresses["XX1.R1"] == approx(EXPECTED)


def test_a_raw_file_that_is_cut_short_or_of_another_circuit_is_refused(saved, write):
    with pytest.raises(InputError, match="cut short"):
        simulate(saved(raw("ltspice")[:-3]))
    with pytest.raises(InputError, match="same run"):
        simulate(saved(raw("ltspice")), netlist=write("other.cir", "title\nR7 a b 1k\n"))


def test_real_ltspice_files(shared):
    folder = shared / "circuits" / "spice" / "ltspice"
    currents_a = {
        "rectifier": 0.5103, "rl_circuit_tran": 3.446, "rl_circuit_tran64b": 3.446,
        "TRAN": 0.3191e-3, "op": 50e-6,
    }  # fmt: skip
    for name, current_a in currents_a.items():
        found = simulate(folder / f"{name}.raw").stresses
        assert found["R1"]["current_a"] == approx(current_a, rel=0.001)
    with pytest.raises(InputError, match="no stress"):
        simulate(folder / "AC.raw")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("50M", 0.05), ("1Meg", 1e6), ("10uF", 1e-5), ("1F", 1e-15), ("4k7", 4700), ("2R2", 2.2),
        ("1e3", 1000), ("{-r / 2 + 1k}", 995), ("'r^2'", 100), ("{v(a)}", None), ("{1/0}", None),
        ("{9^9^9}", None), ("RMODEL", None),
    ],
)  # fmt: skip
def test_numbers(text, value):
    assert evaluate(text, {"r": 10.0}) == (value and approx(value, rel=1e-9, abs=0))


def test_only_circuit_cards_reach_ngspice(write):
    cards = (
        '.model a d_process(process_file="x")', ".model b numd", ".osdi x.osdi", "*#echo",
        ".options rawfile=x reltol=1e-4", ".csparam a=1", ".control\nrun\n.endc", ".model c D",
    )  # fmt: skip
    deck = read_deck(write("a.cir", "*ng_script\n" + "\n".join(cards)))
    assert vetted(deck, [], {}) == "relopt\n.options reltol=1e-4\n.model c D\n.op\n.end\n"
    assert len(left_out(deck)) == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (".include a.cir", "includes itself"),
        (".subckt A n\nX1 n A\n.ends\nX1 n A", "inside each other"),
        (".subckt A n\nR1 n 0 1", "line 2: the subcircuit has no .ends"),
        (".subckt A n\n.ends\nX1 a b A", "has 1 pins, not 2"),
        ("R1 a", "needs 2 nodes"),
        ("R1 a 0 1\nr1 a 0 1", "several parts"),
        ("V#echo a 0 1", "not a part"),
        ("V1 a 0 SIN(0 1 1k)\n.op", "no .tran"),
        ("V1 a 0 AC 1\n.ac dec 10 1 1k", "no stress"),
        (".control\nrun", "no .endc"),
        (".step param r 1 1e9 1", "limit of 100 steps"),
        (".step V1 1 2 1", "cannot be run"),
    ],
)
def test_bad_netlists_are_refused(text, message, write):
    with pytest.raises(InputError, match=message):
        prepare(write("a.cir", f"title\n{text}\n"))


def prepare(path):
    deck = read_deck(path)
    devices = devices_of(deck)
    return [vetted(deck, devices, step) for step in steps_of(deck)]


def test_what_is_missing_is_named(write, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="apt install ngspice"):
        simulate(write("a.cir", NETLIST))
    with pytest.raises(InputError, match=r"line 3: the file 'gone\.lib' is missing"):
        simulate(write("a.cir", "title\nR1 a 0 1\n.lib gone.lib\n"))


def test_other_files_are_not_spice(write, tmp_path):
    assert is_spice(write("netlist", NETLIST))
    assert not is_spice(write("bom.cir", "Title: amplifier\nRef,Value\nC1,.1uF\n.op,1\n"))
    assert not is_spice(tmp_path)


@st.composite
def spliced(draw, content):
    """The content with a few bytes of it replaced."""
    at, lost = draw(st.integers(0, len(content))), draw(st.integers(0, 20))
    marks = st.sampled_from([b"\n", b"\n+", b"\r", b"{", b"=", b"-1", b"\xff" * 8, b"\n*#"])
    return content[:at] + draw(marks | st.binary(max_size=4)) + content[at + lost :]


@given(content=spliced(f"{NETLIST[:-5]}.control\nrun\n.endc\n".encode()))
def test_damaged_netlists_give_a_clear_error_or_a_copy_without_scripts(content, tmp_path):
    (tmp_path / "a.cir").write_bytes(content)
    with suppress(InputError):
        for copy in prepare(tmp_path / "a.cir"):
            assert "\n.control" not in copy.lower()
            assert "\n*" not in copy


@given(content=st.one_of(spliced(raw(kind)) for kind in KINDS))
def test_damaged_raw_files_give_a_clear_error_or_finite_figures(content, saved, monkeypatch):
    monkeypatch.setenv("PATH", "")  # Without its header, the file would be run as a netlist.
    with suppress(InputError):
        figures = simulate(saved(content)).stresses["XX1.R1"].values()
        assert all(0 <= figure < float("inf") for figure in figures)
