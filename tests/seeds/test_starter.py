"""What the starter catalogue promises: parts that are made, and a source for every figure."""

import re
from collections import defaultdict
from math import exp

import pytest


def made(types, technology, package, value, volts=0):
    return [
        part
        for part in types
        if (part.technology, part.package) == (technology, package)
        and part.group
        and part.covers(value)
        and part.ratings.get("voltage_v", 0) >= volts
    ]


@pytest.mark.parametrize(
    ("technology", "package", "value", "volts"),
    [
        ("x7r", "0402", 100e-9, 16),  # GRM155R71C104KA88D
        ("x7r", "0603", 100e-9, 100),  # CL10B104KC8NNNC
        ("x7r", "1206", 2.2e-6, 100),  # CL31B225KCHSNNE
        ("x5r", "0402", 10e-6, 6.3),  # GRM155R60J106ME15D
        ("x5r", "0805", 47e-6, 10),  # GRM21BR61A476ME15L
        ("c0g", "0603", 10e-9, 50),  # GRM1885C1H103JA01D
        ("aluminium", "CAN-10", 47e-6, 100),  # AEK1010470M100R
        ("thin-film", "0603", 33e3, 0),  # RR0816P-333-D
        ("shunt", "5931", 300e-6, 0),  # WSLP5931L3000FEA
    ],
)
def test_parts_of_real_boards_are_there(types, technology, package, value, volts):
    assert made(types, technology, package, value, volts)


@pytest.mark.parametrize(
    ("technology", "package", "value", "volts"),
    [
        ("x5r", "0402", 100e-6, 0),
        ("x7r", "0402", 1e-6, 100),
        ("x7r", "0603", 10e-6, 50),
        ("c0g", "0603", 100e-9, 0),
        ("aluminium", "CAN-5", 1000e-6, 0),
        ("tantalum", "CASE-A", 10e-6, 50),
        ("thin-film", "0402", 10e6, 0),
        ("thick-film", "0402", 1e3, 200),
    ],
)
def test_parts_that_nobody_makes_are_not(types, technology, package, value, volts):
    assert not made(types, technology, package, value, volts)


def test_a_higher_voltage_never_holds_more_in_the_same_case(types):
    most = defaultdict(lambda: defaultdict(float))
    for part in types:
        is_plain = part.grade == "commercial" and "series" not in part.parameters
        if part.family == "capacitor" and part.group and is_plain:
            ladder, volts = most[part.technology, part.package], part.ratings["voltage_v"]
            ladder[volts] = max(ladder[volts], part.value_max)
    assert len(most) > 30
    for case, ladder in most.items():
        tops = [ladder[volts] for volts in sorted(ladder)]
        assert tops == sorted(tops, reverse=True), case


def test_the_types_of_a_group_have_the_same_pins_and_family(types):
    kinds = defaultdict(set)
    for part in types:
        kinds[part.group].add((part.family, part.pins))
    assert [group for group, found in kinds.items() if group and len(found) > 1] == []


def test_a_better_grade_fails_less_and_costs_more(types, offers):
    plain = {part.id: part for part in types if part.grade == "commercial"}
    pairs = [(plain.get(part.id.removesuffix(f"-{part.grade}")), part) for part in types]
    pairs = [(base, part) for base, part in pairs if base and base is not part]
    assert len(pairs) > 200
    for base, better in pairs:
        assert better.lambda0_fit < base.lambda0_fit, better.id
        assert dict(offers[better.id].breaks)[100] > dict(offers[base.id].breaks)[100], better.id


@pytest.mark.parametrize(
    ("type_id", "marks", "is_active"),
    [
        ("res-thick-0603", 2, False),
        ("cap-tantalum-case-b-16v", 2, False),
        ("cap-x7r-0603-50v-max100n", 1, False),
        ("diode-switching-do-35", 2, True),
        ("ic-other", 2, True),
    ],
)
def test_automotive_grades_take_the_credit_that_fides_gives(types, type_id, marks, is_active):
    """AEC-Q adds `marks` to Σ in ΠPM = exp(1.39 (1 − Σ · ε / 24 or 36) − 0.69), at ε = 3."""
    rates = {part.id: part.lambda0_fit for part in types}
    ratio = exp(-1.39 * marks * 3 / (36 if is_active else 24))
    assert rates[f"{type_id}-automotive"] / rates[type_id] == pytest.approx(ratio, abs=0.001)


def test_each_semiconductor_has_an_automotive_grade_to_lend_a_twin(types):
    ids = {part.id for part in types}
    families = ("diode", "zener", "transistor", "fet", "ic")
    plain = [p for p in types if p.family in families and p.grade == "commercial"]
    assert len(plain) > 100
    assert {p.technology for p in plain if f"{p.id}-automotive" not in ids} == {"module"}


def test_every_figure_has_a_source_or_is_marked_as_an_estimate(types, offers):
    typical = ("value_min", "value_max", "max_temp_c", "theta_c_per_w", "mass_g", "area_mm2")
    for part in types:
        stated = re.fullmatch(r"λ0: (.+)\. Modes: (.+?)\.( Ratings .+)? Price: .+\.", part.source)
        assert stated, part.id
        rate, modes, series = stated.groups()
        from_table = rate.startswith("λ-method course tables") and "×" not in rate
        assert from_table != ("lambda0_fit" in part.estimated), part.id
        assert modes.startswith("λ-method course tables") != ("open_pct" in part.estimated), part.id
        assert offers[part.id].estimated, part.id
        assert bool(series) == ("values" in part.parameters), part.id
        figures = {name for name in typical if getattr(part, name) is not None}
        if series:
            figures -= {"value_min", "value_max", "max_temp_c"}
        else:
            figures |= {f"rated_{name}" for name in part.ratings}
            figures |= {f"param_{name}" for name in part.parameters if "endurance" in name}
        assert figures <= set(part.estimated), part.id
        assert all(table.source for table in (part.kp, part.ke) if table), part.id
        assert not part.mpn, part.id


def test_every_electrolytic_that_wears_out_has_an_endurance(types):
    wearing = [p for p in types if p.group and p.technology in ("aluminium", "polymer")]
    assert wearing
    for part in wearing:
        figures = ("endurance_hours", "endurance_temp_c", "rated_ripple_a")
        assert all(float(part.parameters[name]) > 0 for name in figures), part.id


@pytest.mark.parametrize(
    ("type_id", "per_million_hours", "split"),
    [
        ("res-thick-0603", (None, 0.01, None), (20, 0, 80)),
        ("cap-x7r-0603-50v-max100n", (0.001, 0.01, 0.02), (5, 60, 35)),
        ("cap-alu-radial-5-50v", (0.05, 0.07, 0.13), (36, 36, 28)),
        ("diode-switching-do-35", (None, 0.07, None), (15, 20, 65)),
        ("bjt-to-92-45v-0.1a", (None, 0.29, None), (15, 15, 70)),
        ("led-0603", (0.15, 0.38, 1.0), (50, 0, 50)),
    ],
)
def test_base_figures_are_those_of_the_course_tables(types, type_id, per_million_hours, split):
    part = next(part for part in types if part.id == type_id)
    rates = (part.lambda0_min_fit, part.lambda0_fit, part.lambda0_max_fit)
    assert rates == pytest.approx([rate and 1000 * rate for rate in per_million_hours])
    assert (part.open_pct, part.short_pct, part.drift_pct) == split
