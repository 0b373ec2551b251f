"""A stand-in server on loopback, and an empty catalogue to sync into."""

import json
import shutil
import time
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import pytest

from relopt import api
from relopt.plugins.sources import digikey, mouser, services, web
from relopt.plugins.sources.jlcparts import files


@dataclass
class Request:
    path: str
    query: dict
    headers: object
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Handler(BaseHTTPRequestHandler):
    """`server.answer(request)` gives a body, (status, body, headers), "hang" or "cut"."""

    def answer(self):
        url = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(url.path, dict(parse_qsl(url.query)), self.headers, body)
        self.server.requests.append(request)
        reply = self.server.answer(request)
        if reply == "hang":
            self.rfile.read(1)  # Returns when the client gives up.
            return
        status, content, headers = reply if isinstance(reply, tuple) else (200, reply, {})
        content = content if isinstance(content, bytes) else json.dumps(content).encode()
        self.send_response(status)
        for name, value in {"Content-Length": len(content) + (reply == "cut"), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = answer

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as stand_in:
        stand_in.requests, stand_in.url = [], f"http://127.0.0.1:{stand_in.server_port}"
        Thread(target=stand_in.serve_forever, args=(0.01,), daemon=True).start()
        yield stand_in
        stand_in.shutdown()


@pytest.fixture(autouse=True)
def waits(monkeypatch, tmp_path):
    """Keep every test off the real services, cache and clock. Return the waits asked for."""
    for module, name in ((digikey, "ADDRESS"), (mouser, "ADDRESS"), (files, "DEFAULT_ADDRESS")):
        monkeypatch.setattr(module, name, "no address in tests")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    asked = []
    for module in (web, services):
        monkeypatch.setattr(
            module, "time", SimpleNamespace(sleep=asked.append, monotonic=time.monotonic)
        )
    return asked


@pytest.fixture(scope="session")
def empty_original(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "empty.db"
    api.create_catalog(path, empty=True)
    return path


@pytest.fixture
def db(empty_original, tmp_path):
    return shutil.copy(empty_original, tmp_path / "parts.db")


@pytest.fixture
def sync(relopt, db):
    """Run `relopt catalog sync SOURCE --from ORIGIN`."""
    return lambda source, origin, *flags: relopt(
        "catalog", "sync", source, "--from", origin, "--catalog", db, *flags
    )


@pytest.fixture
def listed(db):
    def by_number(number):
        with api.open_catalog(db) as catalog:
            return catalog.listings.by_numbers([number])[number]

    return by_number


@pytest.fixture
def recorded(shared):
    return lambda name: json.loads((shared / "parts" / "api" / f"{name}.json").read_bytes())
