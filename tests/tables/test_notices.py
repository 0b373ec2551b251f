from relopt.tables.notices import Notice, folded, some_of


def test_a_frequent_kind_folds_into_its_first_warning():
    rows = [Notice(f"line {number}: no value", "value") for number in (2, 3, 4, 5)]
    rare = [Notice(f"line {number}: odd price", "price") for number in (6, 7)]
    assert folded([rows[0], "plain", *rare, *rows[1:], "plain"]) == [
        "line 2: no value (3 more like it; --all shows them)",
        "plain",
        *rare,
    ]


def test_a_long_list_of_names_is_cut_with_a_count():
    assert (some_of("AB", 2), some_of("ABCDE", 2)) == ("A, B", "A, B and 3 more")
