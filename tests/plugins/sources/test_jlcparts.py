"""The jlcparts list, from a folder and from a stand-in site. The small list here is made up."""

import csv
import gzip
import json
from hashlib import sha256

import pytest

from relopt.plugins import Listing, SyncRequest
from relopt.plugins.sources.jlcparts import files, reading

ATTRIBUTES = [
    ["Manufacturer", {"primary": "default", "values": {"default": ["Acme", "string"]}}],
    ["Package", {"primary": "default", "values": {"default": ["0603", "string"]}}],
    ["Resistance", {"primary": "ohms", "values": {"ohms": [4700.000000000001, "resistance"]}}],
    ["Power", {"default": "power", "values": {"power": ["NaN", "power"]}}],
    ["Type", {"primary": "default", "values": {"default": ["Thin Film Resistor", "string"]}}],
    ["Colour", {}],
]
COLUMNS = {"stock": 0, "lcsc": 1, "mfr": 2, "joints": 3, "price": 4, "attributes": 5}
PRICES = [{"qFrom": 100, "qTo": None, "price": 0.01}, {"qFrom": 1, "qTo": 99, "price": 0.02}]
SHARDS = {
    "Chip Resistor - Surface Mount": [[70, "C1", "AX-472", 5, PRICES, [0, 1, 2, 3, 4, 5]]],
    "Buzzers": [[0, "C2", "BZ1", 3, [], [0]], [5, "C3", "BZ2", 2, [{"qFrom": 1, "price": 0}], []]],
}


def write_list(folder, shards=SHARDS, **manifest):
    texts = {"lut.json.gz": json.dumps(ATTRIBUTES, indent=1)}
    for number, rows in enumerate(shards.values()):
        texts[f"{number}.jsonl.gz"] = "".join(f"{json.dumps(row)}\n" for row in [COLUMNS, *rows])
    packed = {name: gzip.compress(text.encode(), mtime=0) for name, text in texts.items()}
    whole = {
        "version": 2,
        "created": "2026-05-21T07:51:38+00:00",
        "attributesLut": "lut.json.gz",
        "categories": [
            {"subcategory": name, "shards": [f"{number}.jsonl.gz"]}
            for number, name in enumerate(shards)
        ],
        "files": {name: {"sha256": sha256(data).hexdigest()} for name, data in packed.items()},
    }
    folder.mkdir(exist_ok=True)
    for name, data in (packed | {"manifest.json": json.dumps(whole | manifest).encode()}).items():
        (folder / name).write_bytes(data)
    return folder


@pytest.fixture
def folder(tmp_path):
    return write_list(tmp_path / "list")


@pytest.fixture
def site(server, folder):
    def answer(request):
        path = folder / request.path.removeprefix("/data/")
        # Some servers call a stored .gz file's compression their own.
        headers = {"Content-Encoding": "gzip"} if path.suffix == ".gz" else {}
        return (200, path.read_bytes(), headers) if path.exists() else (404, b"", {})

    server.answer = answer
    return f"{server.url}/data"


def test_a_folder(sync, folder, listed):
    run = sync("jlcparts", folder)
    assert (run.code, run.err) == (0, "")
    assert "JLCPCB: 3 listings added." in run.out
    assert listed("AX472") == (
        Listing(
            seller="JLCPCB", sku="C1", mpn="AX-472", manufacturer="Acme", family="resistor",
            technology="thin-film", value=4700, package="0603", mounting="smd", pins=2,
            breaks=((1, 0.02), (100, 0.01)), currency="USD", stock=70, date="2026-05-21",
        ),
    )  # fmt: skip
    [buzzer], [free] = listed("BZ1"), listed("BZ2")
    assert (buzzer.family, buzzer.pins, buzzer.stock, buzzer.breaks) == ("", 3, 0, ())
    assert free.breaks == ()


def test_a_partial_folder_says_what_is_missing(sync, folder):
    (folder / "1.jsonl.gz").unlink()
    run = sync("jlcparts", folder / "manifest.json", "--format", "json")
    assert run.json["added"] == 1
    assert "1 of its 2 files of parts are missing (Buzzers)" in run.err


FAULTS = {
    "format version 3": lambda folder: write_list(folder, version=3),
    "checksum": lambda folder: (folder / "1.jsonl.gz").write_bytes(b"half"),
    "table of attributes is missing": lambda folder: (folder / "lut.json.gz").unlink(),
    "manifest.json: this is not in the format": lambda f: (f / "manifest.json").write_text("<p>"),
    "1.jsonl.gz: this is not in the format": lambda f: write_list(f, SHARDS | {"Buzzers": [[1]]}),
    "no file name": lambda f: write_list(
        f, attributesLut="../x", categories=[], files={"../x": {"sha256": "0" * 64}}
    ),
    "none of the list's 2 files": lambda f: [path.unlink() for path in f.glob("*.jsonl.gz")],
    "no jlcparts list here": lambda folder: (folder / "manifest.json").unlink(),
    "no such folder": lambda folder: folder.rename(folder.with_name("moved")),
}


@pytest.mark.parametrize("problem", FAULTS)
def test_a_bad_list_leaves_the_catalogue_as_it_was(problem, sync, folder, db):
    sync("jlcparts", folder)
    before = db.read_bytes()
    FAULTS[problem](folder)
    run = sync("jlcparts", folder)
    assert (run.code, db.read_bytes()) == (1, before)
    assert problem in run.err


def test_an_unchanged_shard_is_not_fetched_again(sync, site, server, folder, listed, tmp_path):
    assert sync("jlcparts", site).code == 0
    write_list(folder, SHARDS | {"Buzzers": [[9, "C2", "BZ1", 3, PRICES, [0]]]})
    server.requests.clear()
    assert sync("jlcparts", site).code == 0
    assert [one.path for one in server.requests] == ["/data/manifest.json", "/data/1.jsonl.gz"]
    assert (listed("BZ1")[0].stock, listed("BZ2")) == (9, ())
    cached = list((tmp_path / "cache").rglob("*.shard"))
    assert len(cached) == 3
    cached[0].write_bytes(b"damaged")
    assert sync("jlcparts", site).code == 0


@pytest.mark.parametrize(
    ("reply", "problem"),
    [
        ("cut", "connection was lost"),
        ((503, b"", {}), "answered 503"),
        (b"another file", "checksum"),
        ((404, b"", {}), "does not have this file"),
    ],
)
def test_a_failed_download_changes_nothing(reply, problem, sync, site, server, db, monkeypatch):
    monkeypatch.setattr(files, "DEFAULT_ADDRESS", site.replace("//", "//me:secret@"))
    serve, before = server.answer, db.read_bytes()
    server.answer = lambda request: reply if "1.jsonl" in request.path else serve(request)
    run = sync("jlcparts", "")
    assert (run.code, db.read_bytes()) == (1, before)
    assert problem in run.err
    assert "secret" not in run.err


def test_one_lost_connection_is_tried_again(sync, site, server):
    serve = server.answer
    server.answer = lambda request: "cut" if len(server.requests) == 1 else serve(request)
    assert sync("jlcparts", site, "--format", "json").json["added"] == 3


def test_the_older_format(shared):
    request = SyncRequest(origin=str(shared / "parts" / "jlcparts-2024"))
    found = {one.sku: one for one in reading.fetch(request)}
    one = found["C22626"]
    assert len(found) == 5707
    assert (one.mpn, one.technology, one.package) == ("B0530WS SE", "schottky", "SOD-323")
    assert one.ratings == {"voltage_v": 30, "current_a": 0.5}
    assert (one.moq, one.breaks[0], one.date) == (20, (20, 0.024285714), "2024-02-23")
    assert found["C10040"].stock == 46090


def test_real_shards_agree_with_an_independent_extract(shared, tmp_path):
    real = shared / "parts" / "jlcparts-2026"
    for pattern in ("manifest.json", "attributes*", "*tantalum*", "*aluminum*"):
        for path in real.glob(pattern):
            (tmp_path / path.name).write_bytes(path.read_bytes())
    found = {one.sku: one for one in reading.fetch(SyncRequest(origin=str(tmp_path)))}
    assert len(found) == 2633 + 6045
    with gzip.open(
        shared / "parts/jlcpcb-2026-05/capacitors.csv.gz", "rt", encoding="utf-8"
    ) as file:
        rows = [row for row in csv.DictReader(file) if row["lcsc"] in found]
    described = 0
    for row in rows:
        one = found[row["lcsc"]]
        steps = [step.split(":") for step in row["prices"].split(";")]
        assert (one.mpn, one.stock) == (row["mpn"].strip(), int(row["stock"]))
        assert dict(one.breaks) == pytest.approx({int(q): float(p) for q, p in steps}, abs=1e-4)
        if one.value:
            described += 1
            assert one.value == pytest.approx(float(row["farads"]), abs=0)
            assert one.ratings["voltage_v"] <= float(row["volts"])
    assert described > 0.99 * len(found)
