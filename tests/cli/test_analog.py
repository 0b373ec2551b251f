import pytest

FITS = (3000, 100, 500, 1600, 3000, 8000, 15000, 8200)


def test_worked_example_10_by_count(relopt):
    arguments = ("analog", "--observed", 1500, "--analog-parts", 8200, "--parts", 6500)
    found = relopt(*arguments, "--format", "json").json
    assert found["mttf_hours"] == pytest.approx(1892.3, abs=0.05)
    assert found["by_parts_list_hours"] is None
    assert "1,892 h" in relopt(*arguments).out


def test_worked_example_11_by_parts_lists(relopt, write):
    def parts_list(name, counts):
        rows = (f"generic-other,{n},{fit},0\n" for n, fit in zip(counts, FITS, strict=True))
        return write(name, "type,qty,fit,pins\n" + "".join(rows))

    old = parts_list("old.csv", (800, 50, 1200, 400, 10, 12, 50, 15))
    new = parts_list("new.csv", (80, 250, 900, 600, 9, 12, 60, 20))
    found = relopt("analog", new, "--analog", old, "--observed", 340, "--format", "json").json
    rates = [found[product]["failure_rate_fit"] for product in ("analog", "new")]
    assert rates == pytest.approx([4644e3, 2862e3])
    assert found["correction"] == pytest.approx(1.579, abs=5e-4)
    assert found["mttf_hours"] == found["by_parts_list_hours"] == pytest.approx(551.7, abs=0.05)
    assert found["by_count_hours"] == pytest.approx(340 * 2537 / 1931)


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("--observed 100 --parts 5", 2, "--analog-parts"),
        ("new.csv --observed 100 --parts 5 --analog-parts 5", 2, "not both"),
        ("--observed 0 --parts 5 --analog-parts 5", 1, "not above zero"),
    ],
)
def test_wrong_use(relopt, arguments, code, message):
    run = relopt("analog", *arguments.split())
    assert (run.code, run.out) == (code, "")
    assert message in run.err
