"""Small circuits, written one part a line as `REF VALUE | NET NET` or `… | PIN=NET …`."""

import pytest

from relopt import api

_FOOTPRINTS = {"R": "R_0603_1608Metric", "C": "C_0603_1608Metric", "Q": "SOT-23"}


def netlist(text):
    """Return a KiCad netlist. A third field, after another bar, gives the footprint."""
    parts, nets = [], {}
    for row in text.strip().splitlines():
        head, pins, *footprint = (cell.strip() for cell in row.split("|"))
        ref, _, value = head.partition(" ")
        package = footprint[0] if footprint else _FOOTPRINTS.get(ref.rstrip("0123456789"), "")
        parts.append(f'(comp (ref "{ref}") (value "{value}") (footprint "{package}"))')
        for number, pin in enumerate(pins.split(), 1):
            name, _, net = pin.rpartition("=")
            function = f' (pinfunction "{name}")' if name else ""
            nets.setdefault(net, []).append(f'(node (ref "{ref}") (pin "{number}"){function})')
    listed = (
        f'(net (code "{code}") (name "{name}") {" ".join(nodes)})'
        for code, (name, nodes) in enumerate(nets.items(), 1)
    )
    return f'(export (version "E") (components {" ".join(parts)}) (nets {" ".join(listed)}))'


@pytest.fixture(scope="module")
def catalog():
    with api.open_catalog() as opened:
        yield opened


@pytest.fixture
def drawn(write):
    """Write a circuit and return its path."""
    return lambda text: write("board.net", netlist(text))


@pytest.fixture
def board(drawn, catalog):
    """Load a circuit as a design, with keywords for its rails."""
    return lambda text, **rails: api.load_design(drawn(text), catalog, rails=rails)
