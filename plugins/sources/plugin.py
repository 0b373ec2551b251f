"""Register the built-in sources."""

from ..hookspecs import hookimpl
from ..supply import Source


@hookimpl
def relopt_sources() -> list[Source]:
    return []
