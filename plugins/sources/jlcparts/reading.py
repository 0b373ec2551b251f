"""Read the list: format 2, with its manifest and shards, and the older one with an index."""

import gzip
import json
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import datetime
from typing import Any

from ....tables.errors import InputError, Place
from ....tables.notices import some_of
from ...supply import Listing, SyncRequest
from ..describing import describe
from ..facts import Fact, fact_named, gathered, read_fact
from ..prices import ladder
from ..web import MALFORMED
from .files import UNCHANGED, Folder, Site, open_files

SELLER, CURRENCY, FORMAT = "JLCPCB", "USD", 2

_MANIFEST, _OLD_INDEX = "manifest.json", "index.json"
_FILE_NAME = re.compile(r"\w[^/\\:?#%\0]*")
_CHECKSUM = re.compile(r"[0-9a-fA-F]{64}")
# The list gives 5 joints to thousands of two-terminal chips: it stands for "not known".
_UNKNOWN_JOINTS = 5


def fetch(request: SyncRequest) -> Iterator[Listing]:
    request = replace(request, origin=request.origin.removesuffix(_MANIFEST) or request.origin)
    with closing(open_files(request)) as files:
        if (manifest := files.index(_MANIFEST)) is not None:
            yield from _read_shards(files, manifest, request)
        elif (index := files.index(_OLD_INDEX)) is not None:
            yield from _read_categories(files, index, request)
        else:
            remedy = f"Give the folder or address that holds {_MANIFEST}."
            raise InputError("there is no jlcparts list here", Place(files.name), remedy)


def _read_shards(files: Folder | Site, content: bytes, request: SyncRequest) -> Iterator[Listing]:
    with _reading(files.place(_MANIFEST)):
        manifest = json.loads(content)
        if (version := manifest.get("version")) != FORMAT:
            raise InputError(
                f"the list has format version {version!r}, and this release reads {FORMAT}",
                files.place(_MANIFEST),
                f"{UNCHANGED} Upgrade relopt.",
            )
        date, table = _day(manifest["created"]), manifest["attributesLut"]
        categories = {
            shard: str(category["subcategory"])
            for category in manifest["categories"]
            for shard in category["shards"]
        }
        checksums = _checked({n: manifest["files"][n]["sha256"] for n in (table, *categories)})
    found = files.collect(checksums)
    if table not in found:
        remedy = f"{UNCHANGED} No part can be read without it."
        raise InputError("the table of attributes is missing", files.place(table), remedy)
    with _reading(files.place(table)):
        facts = _attribute_table(found.pop(table))
    for shard in _present(categories, found, files, request):
        with _reading(files.place(shard)):
            heading, *lines = gzip.decompress(found.pop(shard)).splitlines()
            column = json.loads(heading)
            attributes, stock = column["attributes"], column["stock"]
            for row in json.loads(b"[%b]" % b",".join(filter(None, lines))):
                stated = map(facts.__getitem__, row[attributes])
                yield _listing(row, column, stated, row[stock], categories[shard], date)


def _read_categories(
    files: Folder | Site, content: bytes, request: SyncRequest
) -> Iterator[Listing]:
    with _reading(files.place(_OLD_INDEX)):
        index = json.loads(content)
        date, categories, stocks, checksums = _day(index["created"]), {}, {}, {}
        for group in index["categories"].values():
            for category, about in group.items():
                parts, stock = (about["sourcename"] + end for end in (".json.gz", ".stock.json"))
                categories[parts], stocks[parts] = category, stock
                checksums |= _checked({parts: about["datahash"], stock: about["stockhash"]})
    found = files.collect(checksums)
    for name in _present(categories, found, files, request):
        with _reading(files.place(name)):
            parts = json.loads(gzip.decompress(found.pop(name)))
            in_stock = json.loads(found.get(stocks[name], "{}"))
            column = {heading: place for place, heading in enumerate(parts["schema"])}
            for row in parts["components"]:
                stated = (_fact(*attribute) for attribute in row[column["attributes"]].items())
                stock = in_stock.get(row[column["lcsc"]])
                yield _listing(row, column, stated, stock, categories[name], date)


@contextmanager
def _reading(place: Place) -> Iterator[None]:
    try:
        yield
    except (*MALFORMED, EOFError, gzip.BadGzipFile, zlib.error) as error:
        problem = f"this is not in the format of jlcparts ({type(error).__name__}: {error})"
        raise InputError(
            problem, place, f"{UNCHANGED} Fetch it again, or upgrade relopt."
        ) from error


def _day(created: str) -> str:
    return datetime.fromisoformat(created).date().isoformat()


def _checked(checksums: dict[str, str]) -> dict[str, str]:
    """Both become the names of files, so neither may lead out of its folder."""
    for name, checksum in checksums.items():
        if not _FILE_NAME.fullmatch(name) or not _CHECKSUM.fullmatch(checksum):
            raise ValueError(f"{name!r} is no file name with a checksum")
    return checksums


def _present(
    categories: Mapping[str, str],
    found: Mapping[str, bytes],
    files: Folder | Site,
    request: SyncRequest,
) -> Iterator[str]:
    """Yield the files of parts that are there, having said which are not."""
    sizes = {name: len(found[name]) for name in categories if name in found}
    if not sizes:
        problem = f"none of the list's {len(categories):,} files of parts is here"
        raise InputError(problem, Place(files.name), UNCHANGED)
    if missing := [category for name, category in categories.items() if name not in sizes]:
        names = list(dict.fromkeys(missing))
        request.warn(
            f"the list is partial: {len(missing):,} of its {len(categories):,} files of parts are "
            f"missing ({some_of(names, 3, '; ')})"
        )
    done, total = 0, sum(sizes.values())
    for name, size in sizes.items():
        request.progress("Reading the list", done, total)
        yield name
        done += size


def _attribute_table(content: bytes) -> list[Fact | None]:
    # Decoded an entry at a time: as objects, the whole table would take 300 MB.
    text, decode = gzip.decompress(content).decode(), json.JSONDecoder().raw_decode
    between = re.compile(r"[\s,]*")
    facts: list[Fact | None] = []
    position = text.index("[") + 1
    while text[position := between.match(text, position).end()] != "]":  # pyright: ignore[reportOptionalMemberAccess]
        (name, attribute), position = decode(text, position)
        facts.append(_fact(name, attribute))
    return facts


def _fact(name: str, attribute: Mapping[str, Any]) -> Fact | None:
    if not fact_named(name) or not (values := attribute.get("values")):
        return None
    primary = attribute.get("primary") or attribute.get("default")
    value = (values.get(primary) or next(iter(values.values())))[0]
    if isinstance(value, dict):
        value = value.get("name2", "")
    text = f"{value:.6g}" if isinstance(value, float) else str(value)
    frequency = values.get("frequency", [None])[0]
    return read_fact(
        name, f"{text}@{frequency:.0f}Hz" if isinstance(frequency, int | float) else text
    )


def _listing(
    row: Sequence[Any],
    column: Mapping[str, int],
    stated: Iterable[Fact | None],
    stock: int | None,
    category: str,
    date: str,
) -> Listing:
    facts, mpn = gathered(stated), str(row[column["mfr"]] or "").strip()
    part = describe(category, mpn, facts)
    if not part["pins"] and (joints := row[column["joints"]]) and joints != _UNKNOWN_JOINTS:
        part["pins"] = int(joints)
    breaks = ladder([(step["qFrom"], step["price"]) for step in row[column["price"]] or ()])
    return Listing(
        seller=SELLER,
        sku=row[column["lcsc"]].strip(),
        mpn=mpn,
        manufacturer=facts.get("manufacturer", ""),
        breaks=breaks,
        currency=CURRENCY,
        moq=breaks[0][0] if breaks else 1,
        stock=None if stock is None else max(int(stock), 0),
        date=date,
        **part,
    )
