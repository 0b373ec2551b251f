"""Register the built-in sources. Each is imported only when it is used."""

from collections.abc import Iterable
from functools import partial
from importlib import import_module

from ..hookspecs import hookimpl
from ..supply import Listing, Source, SyncRequest


def _fetch(module: str, request: SyncRequest) -> Iterable[Listing]:
    return import_module(module, __package__).fetch(request)


@hookimpl
def relopt_sources() -> list[Source]:
    return [
        Source(name="jlcparts", fetch=partial(_fetch, ".jlcparts.reading")),
        Source(name="digikey", fetch=partial(_fetch, ".digikey"), by_number=True),
        Source(name="mouser", fetch=partial(_fetch, ".mouser"), by_number=True),
    ]
