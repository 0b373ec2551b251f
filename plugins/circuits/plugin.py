"""Register the built-in circuits."""

from ..circuit import CircuitReader
from ..hookspecs import hookimpl


@hookimpl
def relopt_circuit_readers() -> list[CircuitReader]:
    return []
