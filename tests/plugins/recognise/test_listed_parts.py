"""The recogniser against a seller's parts list. Run with -s to see the figures.

The rules were tuned on numbers with an even checksum. These have an odd one.
"""

import csv
import gzip
from collections import Counter, defaultdict
from zlib import crc32

from relopt.plugins import PartText
from relopt.plugins.recognise.spec import recognise

ONE_IN = 64
LISTS = {
    "resistors": ("R1", "resistor"),
    "capacitors": ("C1", "capacitor"),
    "inductors": ("L1", "inductor"),
    "diodes": ("D1", "diode"),
    "transistors": ("Q1", "transistor"),
    "ics": ("U1", "ic"),
}
NARROWER = {"zener": "zener", "mosfet": "fet"}
# Each check's least share of rows read, and of those read that agree with the list.
FLOORS = {
    "family from the number alone": (0.5, 0.97),
    "family from the row": (1, 0.93),
    "pins": (0.9, 0.93),
    "capacitor's voltage": (0.6, 0.98),
    "semiconductor's voltage": (0.3, 0.97),
    "semiconductor's current": (0.25, 0.92),
    "Zener voltage": (0.7, 0.97),
}


def sample(path):
    """Return the sampled rows, each with the commonest count of joints for its package.

    The list's count for a single part is often a stand-in, such as 5 for an SMA diode.
    """
    joints, rows = defaultdict(Counter), []
    with gzip.open(path, "rt", encoding="utf-8") as file:
        lines = csv.reader(file)
        header = next(lines)
        mpn, package, count = map(header.index, ("mpn", "package", "joints"))
        for cells in lines:
            joints[cells[package]][cells[count]] += 1
            if crc32(cells[mpn].encode()) % ONE_IN == 1:
                rows.append(dict(zip(header, cells, strict=True)))
    return [row | {"joints": joints[row["package"]].most_common(1)[0][0]} for row in rows]


def checks(row, ref, family):
    """Yield each check's name, and whether it agrees; None where nothing was read."""
    family = NARROWER.get(row["kind"], family)
    value = f"{float(row['farads']) * 1e6:.9f}uF" if row.get("farads") else ""
    said = {"value": value, "package": row["package"], "description": row.get("description", "")}
    alone = recognise(PartText(mpn=row["mpn"])).family
    spec = recognise(PartText(ref=ref, mpn=row["mpn"], **said))

    def within(figure, column, low, high):
        return figure and low <= figure / float(row[column]) <= high

    yield "family from the number alone", alone == family if alone else None
    yield "family from the row", spec.family == family
    if ref[0] in "DQU" and row["joints"]:
        # The list counts a thermal pad as a joint, for some packages.
        yield "pins", spec.pins and abs(spec.pins - int(row["joints"])) <= 1
    volts, amps = (spec.ratings.get(name) for name in ("voltage_v", "current_a"))
    if not float(row.get("volts") or 0) or row["kind"] == "tvs" or ref == "R1":
        return
    if family == "zener":
        yield "Zener voltage", within(spec.value, "volts", 0.94, 1.06)
    elif family == "capacitor":
        yield "capacitor's voltage", within(volts, "volts", 0.99, 1.01)
    else:
        yield "semiconductor's voltage", within(volts, "volts", 0.7, 1.1)
        if float(row["amps"] or 0):
            yield "semiconductor's current", within(amps, "amps", 0.5, 1.5)


def test_the_sample_is_read_as_it_is_listed(shared):
    outcomes = defaultdict(Counter)
    for name, (ref, family) in LISTS.items():
        for row in sample(shared / f"parts/jlcpcb-2026-05/{name}.csv.gz"):
            for check, agrees in checks(row, ref, family):
                outcomes[check][agrees] += 1
    short = []
    for check, (least_read, least_right) in FLOORS.items():
        rows, right = outcomes[check].total(), outcomes[check][True]
        read = right + outcomes[check][False]
        print(f"{check}: {rows} rows, {read / rows:.1%} read, {right / max(read, 1):.1%} agree")
        short += [check] if read < least_read * rows or right < least_right * read else []
    assert not short
