"""Altium's boards (.PcbDoc). The format is not published; only parts and nets are read."""

import struct
from collections import defaultdict
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from ...tables.errors import InputError, Place
from ...tables.text import read_bytes
from ..circuit import Circuit, Component, Pin
from . import limits
from .assembly import assemble

_STREAMS = ("Nets6/Data", "Components6/Data", "Pads6/Data", "Texts6/Data")
_NONE = 0xFFFF
_PAD, _TEXT = 2, 5
_INSTEAD = "Give the BOM, and with --circuit the board (.PcbDoc) or an IPC-D-356 netlist."


def read(path: Path) -> Circuit | None:
    """Return None for the other files that use this container, such as Excel's."""
    streams = _streams(path)
    if streams is None:
        return None
    try:
        components = _components(streams, path)
    except (struct.error, LookupError, ValueError):
        problem = "this Altium board is damaged, or of a version that is not known"
        raise InputError(problem, Place(str(path)), "Export an IPC-D-356 netlist.") from None
    return assemble(components, [path], has_values=False)


def _streams(path: Path) -> list[bytes] | None:
    content = read_bytes(path)
    is_board = "Components6".encode("utf-16-le") in content
    if not is_board:
        if b"|HEADER=Protel for Windows - Schematic" in content:
            raise InputError("an Altium schematic is not read", Place(str(path)), _INSTEAD)
        return None
    import olefile

    try:
        with olefile.OleFileIO(BytesIO(content)) as container:
            if not all(map(container.exists, _STREAMS)):
                return None
            # A damaged size would have a looped chain of sectors read without end.
            sizes = [getattr(container.root, "size", 0), *map(container.get_size, _STREAMS)]
            if max(sizes) > len(content):
                raise OSError("a stream is longer than its file")
            return [container.openstream(name).read() for name in _STREAMS]
    except Exception:  # olefile lets errors of many kinds through on damaged files.
        raise InputError("this Altium board is damaged", Place(str(path)), _INSTEAD) from None


def _components(streams: list[bytes], path: Path) -> list[Component]:
    nets, parts, pads, texts = streams
    names = {at: one["NAME"] for at, one in enumerate(_properties(nets, path))} | {_NONE: ""}
    pins: dict[int, list[Pin]] = defaultdict(list)
    for name, *_, body, _ in _records(pads, 6, _PAD, path):
        net, _, owner = struct.unpack_from("<HHH", body, 3)
        pins[owner].append(Pin(_short_text(name), names[net]))
    refs, comments = {}, {}
    for body, text in _records(texts, 2, _TEXT, path):
        (owner,) = struct.unpack_from("<H", body, 7)
        if body[41]:
            refs[owner] = _short_text(text)
        elif body[40]:
            comments[owner] = _short_text(text)
    return [
        Component(
            # A repeated channel has one source designator, and its own only in the text.
            ref=refs.get(at) or part.get("SOURCEDESIGNATOR", ""),
            pins=tuple(pins[at]),
            value=comments.get(at, ""),
            package=part.get("PATTERN", ""),
            description=part.get("SOURCEDESCRIPTION", ""),
            symbol=part.get("SOURCELIBREFERENCE", ""),
        )
        for at, part in enumerate(_properties(parts, path))
        if pins[at]
    ]


def _records(data: bytes, blocks: int, kind: int | None, path: Path) -> Iterator[list[bytes]]:
    """A record is a byte for its kind, if it has one, and blocks that start with their length."""
    at = count = 0
    while at < len(data):
        count += 1
        limits.check(count, limits.PINS, "pins", path)
        if kind is not None:
            if data[at] != kind:
                raise ValueError("not the expected kind of record")
            at += 1
        record = []
        for _ in range(blocks):
            length = struct.unpack_from("<I", data, at)[0] & 0xFFFFFF
            record.append(struct.unpack_from(f"{length}s", data, at + 4)[0])
            at += 4 + length
        yield record


def _properties(data: bytes, path: Path) -> Iterator[dict[str, str]]:
    """Read records of `|KEY=VALUE`. A key with the prefix %UTF8% repeats one in that encoding."""
    for (block,) in _records(data, 1, None, path):
        pairs = [item.partition(b"=")[::2] for item in block.rstrip(b"\0").split(b"|")]
        yield {
            key.removeprefix(b"%UTF8%").decode("latin-1").upper(): text.decode(
                "utf-8" if key.startswith(b"%UTF8%") else "cp1252", "replace"
            )
            for key, text in sorted(pairs, key=lambda pair: pair[0].startswith(b"%UTF8%"))
        }


def _short_text(block: bytes) -> str:
    return block[1 : 1 + block[0]].decode("cp1252", "replace").strip()
