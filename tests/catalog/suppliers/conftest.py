"""A plugin's sources, which yield the made-up listings that a test hands them."""

from types import SimpleNamespace

import pytest

from relopt import api
from relopt.catalog.store import open_catalog
from relopt.plugins import Listing, Source, hookimpl


@pytest.fixture
def listing():
    def make(sku, mpn="", **fields):
        usual = {"seller": "Shop", "breaks": ((1, 0.1),), "currency": "USD", "date": "2026-05-21"}
        return Listing(sku=sku, mpn=mpn or f"PART-{sku}", **usual | fields)

    return make


@pytest.fixture
def sync(db):
    """Sync the listings. An exception among them is raised at its turn. `asked` is the request."""

    def run(*items, by_number=False, **options):
        def fetch(request):
            run.asked = request
            for item in items:
                if isinstance(item, Exception):
                    raise item
                yield item

        source = Source(name="shop", fetch=fetch, by_number=by_number)
        plugin = SimpleNamespace(relopt_sources=hookimpl(lambda: [source]))
        if by_number:
            options.setdefault("numbers", [one.mpn for one in items if isinstance(one, Listing)])
        return api.sync_catalog(db, "shop", plugins=plugin, **options)

    return run


@pytest.fixture
def listed(db):
    """Open the catalogue afresh and return what one method of its listings does."""

    def answer(name, *arguments, **options):
        with open_catalog(db) as catalog:
            return getattr(catalog.listings, name)(*arguments, **options)

    return answer


@pytest.fixture
def stored(listed):
    return lambda: listed("by_prefixes", ["PART"])["PART"]
