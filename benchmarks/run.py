"""Run every benchmark, or those named, and print the figures as Markdown."""

from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from boards import Bench

from relopt import api

BENCHMARKS = ("solver", "commands", "scaling", "ablation", "fyffe", "catalog")
QUICK = BENCHMARKS[:3]

if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("--quick", action="store_true", help="take a sample, and smaller sizes")
    parser.add_argument("--synced", type=Path, help="a catalogue with the jlcparts list in it")
    given = parser.parse_args()
    if not set(given.names) <= set(BENCHMARKS):
        parser.error(f"the benchmarks are {', '.join(BENCHMARKS)}")
    with TemporaryDirectory() as folder:
        api.create_catalog(Path(folder, "starter.db"))
        with api.open_catalog(Path(folder, "starter.db")) as catalog:
            bench = Bench(Path(folder), catalog, quick=given.quick)
            bench.synced = given.synced
            for name in given.names or (QUICK if given.quick else BENCHMARKS):
                print(f"## {name.capitalize()}\n", flush=True)
                for line in import_module(name).run(bench):
                    print(line, flush=True)
                print()
