import pytest

from relopt.catalog.store import open_catalog
from relopt.plugins.registry import load_registry


@pytest.fixture(scope="package")
def types():
    """Every type of the starter catalogue."""
    with open_catalog() as catalog:
        return [part for family in load_registry().families for part in catalog.series(family)]


@pytest.fixture(scope="package")
def offers(types):
    """The one offer of each type, by its id."""
    with open_catalog() as catalog:
        return {part.id: catalog.offers(part.id)[0] for part in types}


@pytest.fixture(scope="package")
def kp_tables(types):
    return {part.kp.id: part.kp for part in types if part.kp}
