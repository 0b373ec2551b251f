"""Public boards. The layout program's own nets are the oracle for those traced in a schematic."""

import json
import shutil
from pathlib import Path

import pytest

from relopt.tables.errors import InputError


def test_the_files_of_one_board_give_the_same_nets(shared, read, nets, tmp_path):
    folder, compared = shared / "circuits", 0
    truth = json.loads((folder / "truth.json").read_text(encoding="utf-8"))
    for board in truth:
        found = []
        for file in (board["file"], *board["also"]):
            path = folder / file
            if path.suffix in (".kicad_pcb", ".brd"):
                path = Path(shutil.copy(path, tmp_path))  # away from its schematic
            circuit = read(path)
            names = {*nets(circuit), *(one for all_ in circuit.aliases.values() for one in all_)}
            assert names >= {*board["declare"], *board["rails"]}, file
            assert {one.ref for one in circuit.components} >= {p["ref"] for p in board["parts"]}
            found.append([set(pins.split()) for pins in nets(circuit).values()])
        # A layout adds mounting holes, and a symbol may have a pin that its footprint lacks.
        everywhere = [set().union(*one) for one in found]
        common = set.intersection(*everywhere)
        assert len(set.union(*everywhere) - common) <= 4, board["name"]
        joined = {
            frozenset(frozenset(net & common) for net in one if net & common) for one in found
        }
        assert len(joined) == 1, board["name"]
        compared += len(found) - 1
    assert compared >= 8


def test_the_samples_of_other_formats(shared, read, nets):
    folder = shared / "circuits" / "formats"
    altium = read(folder / "CAN.PcbDoc")
    assert (len(altium.components), len(nets(altium))) == (48, 33)
    assert nets(read(folder / "ipc-d-356.ipc"))["A_REALLY_LONG_NET_NAME"] == "NA.69"
    with pytest.raises(InputError, match="binary file of Eagle"):
        read(folder / "volts_v01.brd")
