"""The list's files, from a folder or from an address by way of the cache."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

import httpx

from ....tables.errors import InputError, Place
from ....tables.writing import atomic_write
from ...supply import SyncRequest
from ..web import UnreachableError, is_address, open_client, send, shown

DEFAULT_ADDRESS = "https://yaqwsx.github.io/jlcparts/data/"
UNCHANGED = "The catalogue is as it was."
_AT_ONCE = 6


class Folder:
    """Files on disk. Any of them may be missing."""

    def __init__(self, request: SyncRequest) -> None:
        self.path = Path(request.origin).expanduser()
        self.name = str(self.path)
        if not self.path.is_dir():
            remedy = "Give the folder that holds manifest.json, or an http(s) address."
            raise InputError("there is no such folder", Place(self.name), remedy)

    def index(self, name: str) -> bytes | None:
        """Return a file that has no checksum, or None if it is not there."""
        try:
            return (self.path / name).read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror}", self.place(name)) from error

    def collect(self, checksums: Mapping[str, str]) -> dict[str, bytes]:
        """Return those of the named files that are there."""
        found = {name: self.index(name) for name in checksums}
        return {
            name: _verified(content, checksums[name], self.place(name))
            for name, content in found.items()
            if content is not None
        }

    def place(self, name: str) -> Place:
        return Place(str(self.path / name))

    def close(self) -> None:
        pass


class Site:
    """Files on a web server. The cache holds the latest of them, each under its checksum."""

    def __init__(self, request: SyncRequest) -> None:
        address = request.origin or DEFAULT_ADDRESS
        self._client, self._request = open_client(address), request
        self.name = shown(address)

    def index(self, name: str) -> bytes | None:
        reply = self._get(name)
        return None if reply is None else reply.content

    def collect(self, checksums: Mapping[str, str]) -> dict[str, bytes]:
        found: dict[str, bytes] = {}
        pool = ThreadPoolExecutor(_AT_ONCE)
        try:
            contents = pool.map(self._file, checksums, checksums.values())
            for done, (name, content) in enumerate(zip(checksums, contents, strict=True), 1):
                if content is not None:
                    found[name] = content
                self._request.progress("Fetching the list", done, len(checksums))
        finally:
            pool.shutdown(cancel_futures=True)
        self._forget_others({checksum.lower() for checksum in checksums.values()})
        return found

    def place(self, name: str) -> Place:
        return Place(f"{self.name.rstrip('/')}/{name}")

    def close(self) -> None:
        self._client.close()

    def _file(self, name: str, checksum: str) -> bytes | None:
        cached = self._request.cache and self._request.cache / f"{checksum.lower()}.shard"
        with suppress(OSError, InputError):
            if cached:
                return _verified(cached.read_bytes(), checksum, Place(name))
        reply = self._get(name)
        if reply is None:
            # Someone's own copy may be partial. The published list is not, unless being rebuilt.
            if self._request.origin:
                return None
            remedy = f"{UNCHANGED} The list may be being rebuilt: try again later."
            raise InputError("the server does not have this file", self.place(name), remedy)
        content = _verified(reply.content, checksum, self.place(name))
        # A cache that cannot be written costs only time.
        with suppress(OSError, InputError):
            if cached:
                cached.parent.mkdir(parents=True, exist_ok=True)
                atomic_write(cached, content)
        return content

    def _get(self, name: str) -> httpx.Response | None:
        try:
            reply = send(self._client, "GET", name, as_stored=name.endswith(".gz"))
        except UnreachableError as error:
            remedy = f"{UNCHANGED} Try again: what has come is not fetched again."
            raise InputError(error.problem, self.place(name), remedy) from None
        if reply.status_code == httpx.codes.NOT_FOUND:
            return None
        if not reply.is_success:
            problem = f"the server answered {reply.status_code} {reply.reason_phrase}"
            raise InputError(problem, self.place(name), UNCHANGED)
        return reply

    def _forget_others(self, checksums: set[str]) -> None:
        for path in self._request.cache.glob("*.shard") if self._request.cache else ():
            if path.stem not in checksums:
                with suppress(OSError):
                    path.unlink()


def open_files(request: SyncRequest) -> Folder | Site:
    return Site(request) if not request.origin or is_address(request.origin) else Folder(request)


def _verified(content: bytes, checksum: str, place: Place) -> bytes:
    if sha256(content).hexdigest() != checksum.lower():
        remedy = f"{UNCHANGED} The file is damaged, or of another day's list: fetch it again."
        raise InputError("the file does not have the checksum that the list gives", place, remedy)
    return content
