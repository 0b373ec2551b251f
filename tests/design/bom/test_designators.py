import pytest
from hypothesis import given
from hypothesis import strategies as st

from relopt.design.bom.designators import compress_designators, expand_designators
from relopt.tables.errors import InputError

PREFIXES = st.sampled_from(["R", "C", "VD", "LED", "RT"])


@pytest.mark.parametrize(
    ("text", "refs"),
    [
        ("R37,R38,R48-R50,R401,", "R37 R38 R48 R49 R50 R401"),
        ("C12 C13\nC7; C8", "C12 C13 C7 C8"),
        ("R2, 3, 5-7", "R2 R3 R5 R6 R7"),
        ("С1...С3, ХР1", "C1 C2 C3 XP1"),
        ("R1 – 3, R7 to R8", "R1 R2 R3 R7 R8"),
        ("C  2,C  3", "C2 C3"),
        ("C71A-C71C, U1A-B", "C71A C71B C71C U1A U1B"),
        ("R08-R10", "R08 R09 R10"),
        ("R1/R2 & R3", "R1 R2 R3"),
        ("A1-R1-A1-R3", "A1-R1 A1-R2 A1-R3"),
        (
            "REF**, G***, 1PIN, IC'1, EPROM-SOCKEL, X2-1, U$3",
            "REF** G*** 1PIN IC'1 EPROM-SOCKEL X2-1 U$3",
        ),
        (",,,", ""),
    ],
)
def test_lists_and_ranges(text, refs):
    assert expand_designators(text) == tuple(refs.split())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("R9-R1", "backwards"),
        ("R1-R999999999", "limit"),
        ("R1-R99999999999999", "limit"),
        ("R1-R9999," * 200, "limit"),
    ],
    ids=lambda text: text[:20],
)
def test_impossible_ranges_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        expand_designators(text)


def test_compression_sorts_by_number():
    assert compress_designators(["R10", "R9", "R1", "R3", "R2", "C1"]) == "C1, R1-R3, R9, R10"


@given(st.sets(st.tuples(PREFIXES, st.integers(0, 14), st.sampled_from(["", "", "", "A", "_2"]))))
def test_a_compressed_list_expands_to_the_same_designators(parts):
    refs = [f"{prefix}{number}{suffix}" for prefix, number, suffix in parts]
    assert sorted(expand_designators(compress_designators(refs))) == sorted(refs)


@given(
    st.lists(st.tuples(PREFIXES, st.integers(1, 999), st.integers(1, 9), st.booleans())),
    st.sampled_from(["-", " - ", "–", "...", "..", "…", "~", "÷"]),
    st.sampled_from([",", ", ", " ", ";", "\n"]),
)
def test_every_spelling_of_ranges_gives_their_members(ranges, dash, separator):
    text = separator.join(f"{p}{low}{dash}{p * again}{low + n}" for p, low, n, again in ranges)
    members = [f"{p}{at}" for p, low, n, _ in ranges for at in range(low, low + n + 1)]
    assert list(expand_designators(text)) == members
