import pytest

from relopt.tables.errors import InputError

# Lite fits R1 and R2; Pro fits R1 and R3.
LAYOUTS = {
    "words": ("Lite;Pro", "Populated;Populated", "Populated;DNP", "DNP;Populated"),
    "markers alone": ("Lite;Pro", ";", ";DNF", "nicht bestückt;"),
    "dnp columns": ("DNP (Lite);DNP (Pro)", ";", ";x", "x;"),
    "fitted columns": ("Fitted Lite;Fitted Pro", "yes;yes", "yes;no", "no;yes"),
    "named variants": ("Variant Lite;Variante Pro", "x;x", "x;", ";x"),
    "quantities": ("Qty Lite;Qty Pro", "1;1", "1;0", ";1"),
    "a list": ("Variant", "All", "Lite", "Pro only"),
    "lists": ("Assembly variants", "Lite, Pro", "Lite", "Pro"),
    "signs": ("Config", "", "+Lite", "+Pro"),
    "minus signs": ("Config", "", "+Lite", "-Lite -Test +Pro"),
}


def table(layout):
    header, *cells = layout
    rows = (f"R{n};{n}k;{cell}" for n, cell in enumerate(cells, 1))
    return "\n".join([f"Ref;Value;{header}", *rows])


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_the_first_variant_is_taken_and_named_unless_one_is_asked_for(bom, statuses, layout):
    first, asked = bom(table(layout)), bom(table(layout), variant="pro")
    assert (statuses(first), statuses(asked)) == (("R1 R2", "R3", ""), ("R1 R3", "R2", ""))
    assert ["'Lite' is taken" in said and "'Pro'" in said for said in first.warnings] == [True]
    assert not asked.warnings
    with pytest.raises(InputError, match=r"no variant 'Prro'.*Did you mean 'Pro'"):
        bom(table(layout), variant="Prro")


def test_bare_marks_leave_nothing_out_until_a_variant_is_named(bom, statuses):
    text = table(("Lite;Pro", "x;x", "x;", ";x"))
    assert statuses(bom(text))[0] == "R1 R2 R3"
    assert "may be variants" in bom(text).warnings[0]
    assert statuses(bom(text, variant="Pro"))[0] == "R1 R3"


@pytest.mark.parametrize(
    "layout",
    [
        ("Qty;Qty to order", "1;1", "1;0", "1;1"),
        ("DNP;Exclude from BOM", ";", ";", ";"),
        ("Critical;Polarised", "no;no", "yes;no", "no;yes"),
        ("Variant", "SMD", "THT", ""),
        ("Config", "pull-up", "strap", ""),
    ],
)
def test_other_columns_of_marks_are_no_variants(bom, statuses, layout):
    read = bom(table(layout))
    assert (statuses(read)[0], read.warnings) == ("R1 R2 R3", ())
    with pytest.raises(InputError, match="variant"):
        bom(table(layout), variant="Pro")


@pytest.mark.parametrize(
    "text",
    [
        "Ref;Value (EU);Value (US)\nR1;1k;1k\nR2;220k;100k",
        "Ref;Value;Variant\nR1;1k;\nR2;220k;EU\nR2;100k;US",
    ],
)
@pytest.mark.parametrize(("variant", "value"), [("EU", "220k"), ("US", "100k")])
def test_a_designator_has_another_value_in_each_variant(bom, text, variant, value):
    read = bom(text, variant=variant)
    assert ([line.text.value for line in read.lines], read.warnings) == (["1k", value], ())


def test_each_variant_has_its_own_quantities(bom):
    text = "Part;Qty Mono;Qty Stereo\nLM386;1;2\nFuse 1A;1;1\n10k pot;0;1"
    assert [line.quantity for line in bom(text, variant="Stereo").lines] == [2, 1, 1]


@pytest.mark.parametrize(
    ("header", "cells", "warns"),
    [("Value;A;B", "2k;DNP;Fitted", False), ("Value A;Value B", "2k;3k", True)],
)
def test_a_written_bom_asks_for_its_variant_only_if_figures_hang_on_it(bom, header, cells, warns):
    shared = "1k;1k" if warns else "1k;Fitted;Fitted"
    read = bom(f"Ref;{header};excluded\nR1;{shared};no\nR2;{cells};no")
    assert (len(read.lines), bool(read.warnings)) == (2, warns)
