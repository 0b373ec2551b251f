"""The built-in recogniser's hook. Any other plugin is asked first."""

from ..hookspecs import hookimpl
from ..reading import PartSpec, PartText


@hookimpl(trylast=True)
def relopt_recognise(text: PartText, family: str) -> PartSpec:
    # Imported here, so that designs which name all their types need not load it at start-up.
    from .spec import recognise

    return recognise(text, family)
