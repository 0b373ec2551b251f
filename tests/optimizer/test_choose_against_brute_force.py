"""`choose` and `frontier` against trying every design, with rates and prices worked out here."""

import json
import random
from collections import Counter
from itertools import combinations_with_replacement, product
from math import exp, expm1, log, log1p, prod

import pytest
from pytest import approx

from relopt import api

HOURS = 1000


class Case:
    """A small random board of resistors whose Kp is 0.1 at no load and 1 at full load."""

    def __init__(self, seed, levers):
        rng = self.rng = random.Random(seed)
        self.levers, self.boards = levers, rng.choice([1, 7, 100])
        scale = 10 ** rng.uniform(-1, 4)
        self.types = [self._type(n, scale) for n in range(8)]
        self.lines = [self._line(n) for n in range(3 if levers else 4)]
        self.mix = levers and rng.random() < 0.5
        self.shock_cost = round(rng.uniform(0.05, 1), 2) if levers else None
        # Every other board has one-off costs, of about the size of what a swap may save.
        self.one_off = {
            name: round(rng.uniform(0, most) * self.boards, 2) * (seed % 2)
            for name, most in (("part_cost", 1), ("change_cost", 0.5), ("respin_cost", 2))
        }

    def _type(self, n, scale):
        rng, price = self.rng, round(self.rng.uniform(0.05, 2), 2)
        return {
            "id": f"t{n}", "group": f"g{n % 2}", "fit": round(scale * 10 ** rng.uniform(0, 1), 4),
            "watts": 1 if n < 2 else rng.choice([0.25, 0.5, 1, 2]), "mass": rng.randint(1, 5),
            "package": rng.choice(["2010", "2512"]),
            "breaks": [(1, price),
                       (rng.choice([5, 20, 250]), round(price * rng.uniform(0.3, 0.9), 3))],
            "moq": rng.choice([1, 1, 10]), "multiple": rng.choice([1, 1, 4]),
        }  # fmt: skip

    def _line(self, n):
        rng = self.rng
        return {
            "refs": [f"R{10 * n + k}" for k in range(1, rng.randint(2, 4))],
            "ohms": rng.choice([100, 100, 470]), "watts": round(rng.uniform(0.01, 0.7), 3),
            "built": self.types[rng.randrange(2)],
            "spares": rng.choice(["", "active", "standby"]) if self.levers else "",
        }  # fmt: skip

    def set_up(self, bench):
        types = ["id,family,group,lambda0_fit,rated_power_w,mass_g,kp_table,package"]
        offers = ["type,price_breaks,moq,multiple"]
        for t in self.types:
            cells = (
                t["id"],
                "resistor",
                t["group"],
                t["fit"],
                t["watts"],
                t["mass"],
                "k",
                t["package"],
            )
            types.append(",".join(map(str, cells)))
            breaks = ";".join(f"{quantity}:{price}" for quantity, price in t["breaks"])
            offers.append(f"{t['id']},{breaks},{t['moq']},{t['multiple']}")
        kp = "kp_table,load,temperature_c,kp\nk,0,125,0.1\nk,1,125,1"
        bom = ["ref,value,type,op_power,redundancy"] + [
            f"{' '.join(x['refs'])},{x['ohms']},{x['built']['id']},{x['watts']},{x['spares']}"
            for x in self.lines
        ]
        settings = (
            f"[measures.mounts]\ncost = {self.shock_cost}\nshock_mounts = true"
            if self.levers
            else ""
        )
        bench.catalogue("\n".join(types), kp, "\n".join(offers)).board("\n".join(bom), settings)

    def _price(self, t, needed):
        def pieces(least):
            return next(
                n for n in range(max(needed, least, t["moq"]), 10**6) if n % t["multiple"] == 0
            )

        return min(pieces(least) * price for least, price in t["breaks"])

    def _fittings(self, line):
        fits = [
            t
            for t in self.types
            if t["group"] == line["built"]["group"] and line["watts"] <= 0.8 * t["watts"]
        ]
        pairs = combinations_with_replacement(fits, 2) if self.mix else [(t, t) for t in fits]
        return [(t,) for t in fits] + (list(pairs) if line["spares"] else [])

    def _hazard(self, line, units, factor):
        h = [
            factor * t["fit"] * 1e-9 * HOURS * 10 ** (line["watts"] / t["watts"] - 1) for t in units
        ]
        if len(h) == 1:
            return h[0]
        if line["spares"] == "active":
            return -log1p(-prod(-expm1(-x) for x in h))
        # Two cold units: the series of the sum of two exponential lives, which does not cancel.
        failed, term = 0.0, 1.0
        for n in range(2, 30):
            term /= n
            failed += (-1) ** n * term * sum(h[0] ** k * h[1] ** (n - k) for k in range(1, n))
        return -log1p(-failed)

    def designs(self):
        """Yield (whole cost per board, hazard, mass, changes) of every valid design."""
        for mounted in (False, True) if self.levers else (False,):
            menus = [
                [
                    (units, len(x["refs"]) * self._hazard(x, units, 0.85 if mounted else 1))
                    for units in self._fittings(x)
                ]
                for x in self.lines
            ]
            for picks in product(*menus):
                needed, mass, changes = Counter(), 0, 0
                respin = False
                for line, (units, _) in zip(self.lines, picks, strict=True):
                    changes += units != (line["built"],)
                    respin |= [t["package"] for t in units] != [line["built"]["package"]]
                    for t in units:
                        needed[int(t["id"][1:]), line["ohms"]] += len(line["refs"]) * self.boards
                        mass += t["mass"] * len(line["refs"])
                counts = {"part_cost": len(needed), "change_cost": changes, "respin_cost": respin}
                cost = (
                    sum(self._price(self.types[n], count) for (n, _), count in needed.items())
                    + sum(self.one_off[name] * count for name, count in counts.items())
                ) / self.boards
                yield (
                    cost + (self.shock_cost if mounted else 0),
                    sum(h for _, h in picks),
                    mass,
                    changes + mounted,
                )


def whole_cost(prediction):
    return prediction.cost + prediction.one_off_cost


@pytest.mark.parametrize("levers", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_choose_equals_brute_force(bench, seed, levers):
    case = Case(seed, levers)
    case.set_up(bench)
    designs, rng = list(case.designs()), case.rng
    with api.open_catalog(bench.options[1]) as catalog:
        for _ in range(3):
            cost, hazard, mass, changes = rng.choice(designs)
            limits = rng.choice([{}, {"max_mass_g": mass}, {"max_changes": changes}])
            allowed = [
                d
                for d in designs
                if d[2] <= limits.get("max_mass_g", 1e9) and d[3] <= limits.get("max_changes", 9)
            ]
            # A hair either side of a real design is where a solver's tolerance would show.
            target = exp(-hazard * rng.choice([1.0001, 0.9999]))
            meeting = [d[0] for d in allowed if d[1] <= -log(target)]
            settings = {"quantity": case.boards, "mix": case.mix, **case.one_off, **limits}
            for presolve in (True, False):

                def chosen(settings=settings, presolve=presolve, **goal):
                    return api.choose(
                        api.load_design(bench.design, catalog, **settings, **goal),
                        presolve=presolve,
                    )

                result = chosen(target=target)
                assert result.status == ("optimal" if meeting else "infeasible")
                if meeting:
                    assert whole_cost(result.chosen) == approx(min(meeting))
                    assert result.chosen.reliability >= target
                else:
                    assert result.best_reliability == approx(
                        exp(-min(d[1] for d in allowed)), rel=1e-12
                    )
                affordable = min(d[1] for d in allowed if d[0] <= cost + 1e-6)
                assert chosen(budget=cost + 1e-6).chosen.hazard == approx(
                    affordable, rel=1e-7, abs=0
                )
                price = cost / hazard
                total = chosen(failure_cost=price).chosen
                assert whole_cost(total) + price * total.hazard == approx(
                    min(d[0] + price * d[1] for d in allowed)
                )


@pytest.mark.parametrize("levers", [False, True])
@pytest.mark.parametrize("seed", range(100, 106))
def test_frontier_equals_brute_force_and_choose(bench, seed, levers):
    case = Case(seed, levers)
    case.set_up(bench)
    front = []
    for cost, hazard in sorted((round(d[0], 9), d[1]) for d in case.designs()):
        if not front or hazard < front[-1][1] * (1 - 1e-9):
            front.append((cost, hazard))
    settings = {"quantity": case.boards, "mix": case.mix, **case.one_off}
    with api.open_catalog(bench.options[1]) as catalog:
        design = api.load_design(bench.design, catalog, **settings)
        points = api.frontier(design, points=1000).points
        assert [point.cost + point.one_off_cost for point in points] == approx(
            [cost for cost, _ in front]
        )
        assert [point.prediction.hazard for point in points] == approx(
            [h for _, h in front], rel=1e-7, abs=0
        )
        thinned = api.frontier(design, points=4).points
        assert len(thinned) == min(4, len(front))
        assert [thinned[0].whole_cost, thinned[-1].whole_cost] == approx(
            [front[0][0], front[-1][0]]
        )
        for point in thinned:
            aim = api.load_design(
                bench.design, catalog, max_fit=point.prediction.failure_rate_fit, **settings
            )
            assert whole_cost(api.choose(aim).chosen) == approx(point.whole_cost)


def test_copies_of_a_block_and_its_parts_are_chosen_together(bench):
    types = {"a": (90_000, 1.0), "b": (30_000, 1.9), "c": (8_000, 4.7)}
    rows = [f"{name},generic,g,{fit},{price}" for name, (fit, price) in types.items()]
    bench.catalogue("\n".join(["id,family,group,lambda0_fit,price", *rows])).board(
        "ref,type,block\nA1,a,unit\nA2,a,unit\nA3,a,", "[blocks.unit]\nmax_units = 3"
    )
    designs = [
        (
            copies * (x[1] + y[1]) + z[1],
            (1 - (1 - exp(-(x[0] + y[0]) / 1e6)) ** copies) * exp(-z[0] / 1e6),
        )
        for x, y, z in product(types.values(), repeat=3)
        for copies in (1, 2, 3)
    ]
    for target in (0.8, 0.9, 0.95, 0.97, 0.985, 0.991):
        cheapest = min(cost for cost, chance in designs if chance >= target)
        assert bench.json("choose", "--target", target)["cost"] == approx(cheapest)


@pytest.mark.parametrize(("index", "kind"), [(0, "without_mixing"), (32, "with_mixing")])
def test_fyffe_through_the_command_line(bench, shared, index, kind):
    data = json.loads((shared / "cases" / "fyffe.json").read_text())
    types = [
        f"s{s}-{n},generic,s{s},{-log(part['reliability']) * 1e6!r},{part['cost']},{part['weight']}"
        for s, parts in enumerate(data["subsystems"])
        for n, part in enumerate(parts)
    ]
    bom = [f"A{s + 1},s{s},active,8" for s in range(len(data["subsystems"]))]
    bench.catalogue("\n".join(["id,family,group,lambda0_fit,price,mass_g", *types]))
    bench.board("\n".join(["ref,group,redundancy,max_units", *bom]))
    instance = data["instances"][index]
    mix = ["--mix"] if kind == "with_mixing" else []
    result = bench.json(
        "choose", "--budget", data["cost_limit"], "--max-mass", instance["weight_limit"], *mix
    )
    assert result["reliability"] == approx(instance[kind]["reliability"], abs=1e-11)
