"""The starter's real series: the numbers that they write, and what they cost."""

import csv
import gzip
from collections import defaultdict
from itertools import permutations

import pytest

from relopt.catalog.store import open_catalog
from relopt.design.matching.match import Matcher
from relopt.plugins.numbers.ranges import ranges
from relopt.plugins.numbers.writing import features_of, write_number
from relopt.plugins.reading import PartText
from relopt.plugins.registry import load_registry


@pytest.fixture(scope="module")
def by_id(types):
    return {part.id: part for part in types}


@pytest.fixture(scope="module")
def written(types):
    """Each type with each of its values, and the number that it writes for it."""
    return [
        (part, value, write_number(part, value, made.tolerance_pct))
        for part in types
        for made in ranges(part.parameters.get("values", ""))
        for value in made.values
    ]


# Numbers as sellers list them.
@pytest.mark.parametrize(
    ("type_id", "value", "mpn"),
    [
        ("res-thick-0603", 10e3, "RC0603FR-0710KL"),
        ("res-thick-0603-automotive", 4.99e3, "AC0603FR-074K99L"),
        ("res-thick-2512-automotive", 1, "AC2512FK-071RL"),
        ("res-thick-0805-0.25w-automotive", 100, "AC0805FR-7W100RL"),
        ("res-thick-0603-0.33w-automotive-pulse", 10e3, "CRCW060310K0FKEAHP"),
        ("res-thin-0603-automotive", 1e3, "AT0603BRD071KL"),
        ("res-metal-axial-0207-0.25w", 10e3, "MFR-25FTE52-10K"),
        ("cap-x7r-0603-50v-max100n", 100e-9, "CC0603KRX7R9BB104"),
        ("cap-c0g-0402-50v-max1n-automotive", 330e-12, "AC0402JRNPO9BN331"),
        ("cap-x7r-0402-50v-max10n-soft", 1e-9, "CS0402KRX7R9BB102"),
        ("cap-x7r-0603-50v-max100n-automotive-soft", 100e-9, "C0603X104K5RACAUTO"),
        ("cap-tantalum-case-b-16v", 10e-6, "TAJB106K016RNJ"),
        ("cap-tantalum-case-b-16v-automotive", 10e-6, "TAJB106K016TNJ"),
        ("cap-alu-can-6.3-35v-automotive-fk", 100e-6, "EEEFK1V101XP"),
        ("cap-alu-radial-12.5-50v-fr", 470e-6, "EEUFR1H471"),
    ],
)
def test_a_type_writes_its_makers_number(by_id, type_id, value, mpn):
    assert write_number(by_id[type_id], value, None).mpn == mpn


def test_every_value_that_a_type_lists_gets_a_number(written):
    assert len(written) > 10_000
    assert [(part.id, value) for part, value, number in written if number is None] == []


def test_only_special_orders_are_offered_without_a_number(types):
    for part in types:
        is_special = part.grade in ("screened", "established")
        assert is_special == ("code" not in part.parameters), part.id
        is_coded = part.parameters.get("code", "none") != "none"
        assert is_coded == ("values" in part.parameters), part.id


def test_no_step_up_in_the_same_case_looks_like_a_saving(types, offers):
    cases = defaultdict(list)
    for part in types:
        if offers[part.id].date:
            cases[part.group, part.technology, part.package].append(part)
    steps = [
        (plain, better)
        for parts in cases.values()
        for plain, better in permutations(parts, 2)
        if "series" not in plain.parameters
        and plain.grade in ("commercial", better.grade)
        and features_of(better) >= features_of(plain)
        and all(better.ratings[name] >= rating for name, rating in plain.ratings.items())
        and max(plain.value_min, better.value_min) <= min(plain.value_max, better.value_max)
    ]
    assert len(steps) > 1000
    for plain, better in steps:
        for (_, low), (_, high) in zip(
            *(offers[p.id].breaks for p in (plain, better)), strict=True
        ):
            assert high >= low, (plain.id, better.id)


def test_a_large_ceramic_costs_several_times_a_small_one(offers):
    small, large = "cap-x7r-0805-25v-max100n", "cap-x5r-0805-25v-max22u"
    assert dict(offers[large].breaks)[100] > 5 * dict(offers[small].breaks)[100]


def test_written_numbers_are_listed_and_agree_with_their_listings(written, shared):
    listed = {}
    for name in ("resistors", "capacitors"):
        path = shared / f"parts/jlcpcb-2026-05/{name}.csv.gz"
        with gzip.open(path, "rt", encoding="utf-8") as file:
            listed |= {row["mpn"]: row for row in csv.DictReader(file)}
    found = [(part, value, listed[n.mpn]) for part, value, n in written if n.mpn in listed]
    assert len(found) > 0.9 * len(written)
    for part, value, row in found:
        assert float(row.get("ohms") or row.get("farads") or value) == value, row["mpn"]
        assert row["package"] == part.package or not part.package.isdigit(), row["mpn"]
        for column, name in (("watts", "power_w"), ("volts", "voltage_v")):
            if row.get(column):
                assert float(row[column]) >= 0.98 * part.ratings[name], row["mpn"]


def test_the_stock_types_of_a_group_are_priced_from_one_list(types, offers):
    dates = defaultdict(set)
    for part in types:
        if "code" in part.parameters:
            dates[part.group].add(offers[part.id].date)
    assert [group for group, found in dates.items() if len(found) > 1] == []


@pytest.mark.parametrize(
    ("mpn", "grade"),
    [
        ("C0603C332K5RACTU", "commercial"),
        ("C1608X7R1H332K080AA", "commercial"),
        ("C0603X104K5RACTU", "commercial"),
        ("T491B226K016AT", "commercial"),
        ("C0603C104K5RACAUTO", "automotive"),
        ("GRT188R61A106KE13D", "automotive"),
        ("CRCW06031K00FKEA", "automotive"),
    ],
)
def test_a_part_as_built_gets_a_type_of_its_own_grade(mpn, grade):
    with open_catalog() as catalog:
        assert Matcher(catalog, load_registry()).match(PartText(mpn=mpn)).part.grade == grade
