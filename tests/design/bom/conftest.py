import pytest

from relopt.design.bom.reader import read_bom
from relopt.plugins.registry import load_registry


@pytest.fixture(scope="session")
def read():
    registry = load_registry()
    return lambda path, **options: read_bom(path, registry, **options)


@pytest.fixture
def bom(read, write):
    """Read a BOM from its text."""
    return lambda text, **options: read(write("bom.csv", text), **options)


@pytest.fixture(scope="session")
def statuses():
    """Return a BOM's fitted, unfitted and non-electrical designators, each joined by spaces."""

    def joined(bom):
        left_out = (
            [one for one in bom.excluded if one.reason == why] for why in ("dnp", "non-electrical")
        )
        return tuple(
            " ".join(ref for line in lines for ref in line.refs) for lines in (bom.lines, *left_out)
        )

    return joined
