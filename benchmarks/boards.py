"""The boards and goals that the benchmarks share.

The real boards are third-party files in `shared` beside the checkout. Without them the examples
stand in.
"""

import json
import random
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage
from time import process_time

from relopt import api
from relopt.design.file.reading import examples
from relopt.optimizer.problem import Effort, Goal, Problem, Solution
from relopt.optimizer.problems import Problems
from relopt.optimizer.solver.solve import solve

SHARED = Path(__file__).resolve().parents[2] / "shared"
METHODS = ("lambda", "fides")
QUANTITIES = (1, 100, 10_000)
# How far each goal lies from the most reliable design towards the cheapest, in hazard.
SHARES = (0.8, 0.5, 0.2, 0.05, 0.01)
E24 = (
    10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91,
)  # fmt: skip
# By family, the rating that gets a random load, and that stress's key in a design file.
_LOADS = {"resistor": ("power_w", "power"), "capacitor": ("voltage_v", "voltage")}


@dataclass(frozen=True)
class Board:
    name: str
    path: Path
    kind: str = ""


def boms() -> list[Path]:
    """Return the real BOMs, by falling number of parts."""
    manifest = SHARED / "boms" / "manifest.json"
    if not manifest.is_file():
        return list(examples().values())
    files = json.loads(manifest.read_text(encoding="utf-8"))["files"]
    files.sort(key=lambda entry: -entry["truth"]["fitted"])
    return [manifest.with_name(entry["name"]) for entry in files]


def real_boards(folder: Path, catalog: api.Catalog) -> list[Board]:
    """Write design files for the three largest BOMs, stressed, and for the circuits."""
    truth = SHARED / "circuits" / "truth.json"
    if not truth.is_file():
        return [Board(name, path, "Examples") for name, path in examples().items()]
    boards = [_stressed(bom, folder, catalog) for bom in boms()[:3]]
    for circuit in json.loads(truth.read_text(encoding="utf-8")):
        rails = [f"{json.dumps(net)} = {volts}" for net, volts in circuit["declare"].items()]
        file = truth.parent / circuit["file"]
        boards.append(_written(folder, circuit["name"], "Circuits", file, ["[rails]", *rails]))
    return boards


def _stressed(bom: Path, folder: Path, catalog: api.Catalog) -> Board:
    """Give each resistor and capacitor a seeded random 5 to 45 % of its rating."""
    rng, tables = random.Random(1), []
    for line in api.load_design(bom, catalog).lines:
        stress, key = _LOADS.get(line.family.name, ("", ""))
        if rating := line.built.part.ratings.get(stress):
            tables += [
                f"[parts.{json.dumps(ref)}]\n{key} = {rating * rng.uniform(0.05, 0.45):.6g}"
                for ref in line.refs
            ]
    return _written(folder, bom.stem, "Stressed BOMs", bom, tables)


def _written(folder: Path, name: str, kind: str, source: Path, tables: list[str]) -> Board:
    path = folder / f"{name}.toml"
    text = "\n".join(["format = 1", f"bom = {json.dumps(str(source))}", *tables])
    path.write_text(text, encoding="utf-8")
    return Board(name, path, kind)


def hard_board(folder: Path, lines: int) -> Board:
    """Write a synthetic BOM of one part a row, each with a stress of its own."""
    rng = random.Random(1)
    rows = ["ref,value,package,op_power,op_voltage"]
    for number in range(1, lines + 1):
        if number % 2:
            ohms, size = rng.choice(E24) * 10 ** rng.randrange(3), rng.choice(["0603", "0805"])
            rows.append(f"R{number},{ohms},{size},{rng.uniform(0.001, 0.07):.5f},")
        else:
            farads = f"{rng.choice(E24[::4]) * 10 ** rng.randrange(2, 4)}p"
            size = rng.choice(["0603", "0805"])
            rows.append(f"C{number},{farads} 50V X7R,{size},,{rng.uniform(1, 35):.3f}")
    path = folder / f"hard-{lines}.csv"
    path.write_text("\n".join(rows), encoding="utf-8")
    return Board(path.stem, path)


@dataclass(frozen=True)
class Case:
    """A board under one method and order size, with the hazard limit of each of `SHARES`."""

    board: Board
    method: str
    quantity: int
    problem: Problem
    limits: list[float]

    def __str__(self) -> str:
        return f"{self.board.name}, {self.method}, {self.quantity:,} boards"

    @cached_property
    def solves(self) -> list[tuple[float, Solution]]:
        """The CPU seconds and the solution at each limit, with nothing kept from other goals."""
        return [timed_solve(self.problem, Goal(max_hazard=limit)) for limit in self.limits]

    @property
    def slowest(self) -> int:
        return max(range(len(self.limits)), key=lambda goal: self.solves[goal][0])


def case_of(
    board: Board, catalog: api.Catalog, method: str = "lambda", quantity: int = 100, **more: object
) -> Case | None:
    """Take the narrowest problem: orderable parts. Return None if some line has no valid option."""
    design = api.load_design(board.path, catalog, method=method, quantity=quantity, **more)
    table = next((table for table in Problems(design) if not table.blocked), None)
    if table is None:
        return None
    problem = table.problem
    cheapest, safest = (solve(problem, Goal(minimise=end), Effort()) for end in ("cost", "hazard"))
    assert cheapest and safest
    limits = [safest.hazard + share * (cheapest.hazard - safest.hazard) for share in SHARES]
    return Case(board, method, quantity, problem, limits)


def timed_solve(problem: Problem, goal: Goal) -> tuple[float, Solution]:
    start = cpu_seconds()
    solution = solve(replace(problem), goal, Effort())
    assert solution and solution.optimal, "the optimum was not proven"
    return cpu_seconds() - start, solution


def cpu_seconds() -> float:
    """Return the CPU time of this process and of the children that have ended."""
    children = getrusage(RUSAGE_CHILDREN)
    return process_time() + children.ru_utime + children.ru_stime


class Bench:
    """A scratch folder with the starter catalogue. A `quick` run takes a sample of the cases."""

    def __init__(self, folder: Path, catalog: api.Catalog, *, quick: bool) -> None:
        self.folder, self.catalog, self.quick = folder, catalog, quick
        self.synced: Path | None = None

    @cached_property
    def boards(self) -> list[Board]:
        return real_boards(self.folder, self.catalog)

    @cached_property
    def cases(self) -> list[Case]:
        grid = list(product(self.boards, METHODS, QUANTITIES))[:: 13 if self.quick else 1]
        found = (case_of(board, self.catalog, *settings) for board, *settings in grid)
        return [case for case in found if case]

    @cached_property
    def hard(self) -> Case:
        case = case_of(hard_board(self.folder, 100 if self.quick else 1_000), self.catalog)
        assert case
        return case
