"""HTTP for the sources: retries, and addresses that can be shown without a key or password."""

import logging
import re
import time
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import Any

import httpx

from ...tables.errors import InputError

TIMEOUT_SECONDS = 15.0
PAUSES_SECONDS = (0.5, 2.0)
LONGEST_WAIT_SECONDS = 120.0

# What reading a document of another shape than expected raises.
MALFORMED = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError)

_PRIVATE = re.compile(r"(?<=://).*@|[?#].*")


class BadReplyError(InputError):
    """One request got no usable answer. The next may."""


class UnreachableError(BadReplyError):
    """The server gave no answer, however often it was asked."""


def is_address(text: str) -> bool:
    return "://" in text


def shown(address: str) -> str:
    """Return an address without its login and its query, where a key may stand."""
    return _PRIVATE.sub("", address) if is_address(address) else address


def _without_keys(record: logging.LogRecord) -> bool:
    """httpx logs each request's address, and a program that uses relopt may keep its logs."""
    if isinstance(record.args, tuple):
        record.args = tuple(shown(str(a)) if isinstance(a, httpx.URL) else a for a in record.args)
    return True


def open_client(address: str, *, follow_redirects: bool = True) -> httpx.Client:
    logging.getLogger("httpx").addFilter(_without_keys)
    try:
        url = httpx.URL(address)
    except httpx.InvalidURL:
        url = httpx.URL()
    if url.scheme not in ("http", "https") or not url.host:
        raise InputError(
            f"'{shown(address)}' is not a web address", remedy="Start it with https:// or http://."
        )
    return httpx.Client(
        base_url=url,
        timeout=TIMEOUT_SECONDS,
        follow_redirects=follow_redirects,
        headers={"User-Agent": f"relopt/{version('relopt')}"},
    )


def send(
    client: httpx.Client, method: str, path: str, *, as_stored: bool = False, **request: Any
) -> httpx.Response:
    """Send a request, and again after a lost connection, a timeout or a server's own error.

    `as_stored` keeps the body compressed, even if the server calls that its transfer encoding.
    """
    for pause_seconds in PAUSES_SECONDS:
        with suppress(httpx.HTTPError):
            reply = _once(client, method, path, as_stored, request)
            pause_seconds = retry_after_seconds(reply) or pause_seconds
            if not reply.is_server_error or pause_seconds > LONGEST_WAIT_SECONDS:
                return reply
        time.sleep(pause_seconds)
    try:
        return _once(client, method, path, as_stored, request)
    except httpx.TimeoutException:
        problem = f"no answer came in {TIMEOUT_SECONDS:g} s"
    except httpx.ConnectError as error:
        problem = f"cannot connect: {error}"
    except httpx.HTTPError:
        problem = "the connection was lost"
    # Raised out here, so that no traceback holds the request and its key.
    raise UnreachableError(problem)


def _once(
    client: httpx.Client, method: str, path: str, as_stored: bool, request: dict[str, Any]
) -> httpx.Response:
    if not as_stored:
        return client.request(method, path, **request)
    with client.stream(method, path, headers={"Accept-Encoding": "identity"}, **request) as reply:
        return httpx.Response(reply.status_code, content=b"".join(reply.iter_raw()))


def retry_after_seconds(reply: httpx.Response) -> float | None:
    """Return the wait that a reply asks for, be it given in seconds or as a date."""
    text = reply.headers.get("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text):
        return float(text)
    try:
        return max((parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds(), 0.0)
    except (TypeError, ValueError):
        return None
