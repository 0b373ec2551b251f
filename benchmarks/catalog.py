"""How the catalogue scales: the time of an import, and of `choose` beside 100,000 other parts.

Run it with `python benchmarks/catalog.py`. Both figures are ratios of times taken in one run.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from relopt.catalog.changes.importing import import_files
from relopt.catalog.changes.starter import create_catalog

SIZES = (10_000, 30_000, 100_000)
EXAMPLE = "strain-gauge"
REPEATS = 5


def write_types(path: Path, rows: int) -> None:
    """Write synthetic priced types, in groups that no example uses."""
    lines = ["id,family,group,package,rated_power_w,value_min,value_max,lambda0_fit,price_breaks"]
    lines += [
        f"bulk-{n},resistor,bulk-{n % 500},0603,0.1,{n},{n},{1 + n % 50},1:0.1;100:0.0{1 + n % 9}"
        for n in range(1, rows + 1)
    ]
    path.write_text("\n".join(lines), encoding="utf-8")


def import_seconds(folder: Path, rows: int) -> float:
    catalog, types = folder / f"{rows}.db", folder / f"{rows}.csv"
    create_catalog(catalog)
    write_types(types, rows)
    start = perf_counter()
    import_files(catalog, [types])
    return perf_counter() - start


def choose_seconds(catalog: Path) -> float:
    command = [sys.executable, "-c", "from relopt.cli.main import main; main()", "choose"]
    command += ["--example", EXAMPLE, "--target", "0.99", "--catalog", str(catalog)]
    start = perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return perf_counter() - start


def run(_bench: object = None) -> list[str]:
    """Return the report, as lines of Markdown."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        seconds = {rows: import_seconds(folder, rows) for rows in SIZES}
        megabytes = {rows: (folder / f"{rows}.db").stat().st_size / 1e6 for rows in SIZES}
        starter, large = folder / "starter.db", folder / f"{SIZES[-1]}.db"
        create_catalog(starter)
        # Taken in turns, so that other load on the machine falls on both alike.
        turns = [(choose_seconds(starter), choose_seconds(large)) for _ in range(REPEATS)]
    small_s, large_s = map(min, zip(*turns, strict=True))
    per_row = {rows: seconds[rows] / rows for rows in SIZES}
    return [
        "| Types imported, each with an offer | Seconds | Time per row, relative | File, MB |",
        "|--:|--:|--:|--:|",
        *(
            f"| {rows:,} | {seconds[rows]:.1f} | {per_row[rows] / per_row[SIZES[0]]:.2f} "
            f"| {megabytes[rows]:.0f} |"
            for rows in SIZES
        ),
        "",
        f"`choose --example {EXAMPLE}` takes {small_s:.2f} s with the starter catalogue and "
        f"{large_s:.2f} s with {SIZES[-1]:,} more parts: {large_s / small_s:.2f}× "
        f"(best of {REPEATS}; the limit is 1.5×).",
    ]


if __name__ == "__main__":
    print("\n".join(run()))
