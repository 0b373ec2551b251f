"""The hooks. Built-in plugins use the same ones as any other."""

import pluggy

from .circuit import CircuitReader
from .reading import BomReader, PartSpec, PartText
from .rules import Family, Method
from .supply import Source

PROJECT = "relopt"
hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def relopt_families() -> list[Family]:
    """Return the families that this plugin rates. A name claimed twice is an error."""
    ...


@hookspec
def relopt_methods() -> list[Method]:
    """Return the prediction methods that this plugin offers to `--method`."""
    ...


@hookspec
def relopt_bom_readers() -> list[BomReader]:
    """Return BOM readers. They are tried before the built-in ones."""
    ...


@hookspec
def relopt_circuit_readers() -> list[CircuitReader]:
    """Return readers of designs with connections. They are tried before the built-in ones."""
    ...


@hookspec
def relopt_sources() -> list[Source]:
    """Return the sources of parts and offers that this plugin offers to `catalog sync`."""
    ...


@hookspec(firstresult=True)
def relopt_recognise(text: PartText, family: str) -> PartSpec | None:
    """Read a part's description, or return None to pass. `family` is set if already known."""
    ...
