"""How far a footprint settles the power of a part that is named by its number."""

import pytest

from relopt import api


@pytest.mark.parametrize(
    ("value", "watts", "rated", "is_guess"),
    [
        ("BZX83C6V2", 0.7, 0.5, False),
        ("ZPD6.2", 0.7, 0.5, False),
        ("Zener 6V2", 0.7, 1, False),
        ("Zener XY6B2", 0.7, 1, True),
        ("Zener XY6B2", 3, 1, True),
    ],
)
def test_an_unknown_number_is_rated_by_its_package_with_a_note(
    write, value, watts, rated, is_guess
):
    bom = write("bom.csv", f"Ref,Value,Package,op_power\nD1,{value},DO-41,{watts}\n")
    with api.open_catalog() as catalog:
        design = api.load_design(bom, catalog)
        part, line = api.stress(design).parts[0], design.lines[0]
    assert line.built.part.ratings["power_w"] == rated
    assert ("power_w" in line.guessed_ratings) == is_guess
    assert any("Give rated_power" in note for note in line.assumptions) == is_guess
    assert any(one.overstress for one in part.violations) == (watts > rated)
