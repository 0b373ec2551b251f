"""What ten times the lines costs: on the hard BOM, and with 20 catalogue types to each line."""

import random
import shutil
from collections.abc import Iterator
from pathlib import Path

from boards import Bench, Board, case_of, hard_board
from commands import HALFWAY, best_of, command, target

from relopt import api
from relopt.catalog.changes.importing import import_files

TYPES = 20


def own_types(bench: Bench, lines: int) -> tuple[Board, Path]:
    """Write a BOM whose lines each choose from a group of their own, and a catalogue with those."""
    rng, rows = random.Random(1), ["ref,type,value,op_power"]
    types = [
        "id,family,group,mpn,package,rated_power_w,value_min,value_max,lambda0_fit,price_breaks"
    ]
    for line in range(1, lines + 1):
        rows.append(f"R{line},own-{line}-0,{line},{rng.uniform(0.005, 0.045):.5f}")
        for rank in range(TYPES):
            fit, price = rng.uniform(8, 12) / (1 + rank), rng.uniform(0.8, 1.2) * 0.05 * 1.2**rank
            types.append(
                f"own-{line}-{rank},resistor,own-{line},OWN{line}X{rank},0603,0.1,{line},{line},"
                f"{fit:.3f},1:{2 * price:.4f};100:{price:.4f}"
            )
    bom, listed, catalog = (bench.folder / f"own-{lines}{end}" for end in (".csv", "t.csv", ".db"))
    bom.write_text("\n".join(rows), encoding="utf-8")
    listed.write_text("\n".join(types), encoding="utf-8")
    shutil.copy(bench.folder / "starter.db", catalog)
    import_files(catalog, [listed])
    return Board(bom.stem, bom), catalog


def pair(small: tuple[Board, Path], large: tuple[Board, Path], hazard: float) -> Iterator[str]:
    """Time both sizes. The lines are drawn alike, so ten times the hazard is the same goal."""
    times = []
    for (board, catalog), limit, repeats in ((small, hazard, 2), (large, 10 * hazard, 1)):
        choose = command("choose", board, catalog, *target(limit))
        predicting, choosing = best_of(repeats, command("predict", board, catalog), choose)
        times.append(choosing.seconds)
        growth = f"{times[1] / times[0]:.1f}×" if times[1:] else ""
        over, peak_mb = choosing.seconds / predicting.seconds, choosing.peak_mb
        yield f"| {board.name} | {times[-1]:.1f} | {over:.1f}× | {growth} | {peak_mb:.0f} |"


def run(bench: Bench) -> Iterator[str]:
    yield "| BOM | `choose`, s | Over `predict` | Over a tenth of the lines | Peak MB |"
    yield "|---|--:|--:|--:|--:|"
    hard, starter = bench.hard, bench.folder / "starter.db"
    larger = hard_board(bench.folder, 10 * len(hard.problem.slots))
    yield from pair((hard.board, starter), (larger, starter), hard.limits[HALFWAY])
    lines = 30 if bench.quick else 300
    small = own_types(bench, lines)
    with api.open_catalog(small[1]) as catalog:
        case = case_of(small[0], catalog)
    assert case and all(len(slot.cost) == TYPES for slot in case.problem.slots)
    yield from pair(small, own_types(bench, 10 * lines), case.limits[HALFWAY])
