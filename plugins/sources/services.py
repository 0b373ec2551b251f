"""What the distributors' services share: keys, limits, and going on after a bad reply."""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

import httpx

from ...tables.errors import InputError
from ..supply import Listing, SyncRequest, SyncStoppedError
from .web import LONGEST_WAIT_SECONDS, MALFORMED, UnreachableError, open_client, send, shown

Number = tuple[str, str]

# Both services count calls by the minute, so this wait ends any limit but the day's.
MINUTE_SECONDS = 60.0
_MOST_WAITS = 3
# So many requests in a row may get a bad answer, or none, before the sync ends.
_MOST_BAD, _MOST_UNANSWERED = 10, 2
_LONGEST_QUOTE = 200
_LIFECYCLES = {
    "obsolete": ("obsolete", "discontinued", "no longer manufactured"),
    "eol": ("end of life", "eol", "last time buy"),
    "nrnd": ("not for new designs", "not recommended for new designs", "nrnd"),
    "active": ("active", "new product", "new at mouser", "preliminary"),
}


class Service:
    """One distributor's web service. Nothing that it reports holds any of its `secrets`."""

    def __init__(self, seller: str, address: str, request: SyncRequest, *secrets: str) -> None:
        self.seller, self.request, self.secrets = seller, request, list(secrets)
        self._address = request.origin or address
        # A redirect would carry the key to a host that the user did not name.
        self._client = open_client(self._address, follow_redirects=False)

    def listings(
        self, batches: Sequence[Sequence[Number]], ask: Callable[[Sequence[Number]], list[Listing]]
    ) -> Iterator[Listing]:
        """Ask for each batch in turn. One that fails is reported; several in a row end the sync."""
        failed: list[tuple[Sequence[Number], str]] = []
        with self._client:
            for done, batch in enumerate(batches):
                self.request.progress(f"Asking {self.seller}", done, len(batches))
                most = _MOST_BAD
                try:
                    found = ask(batch)
                except SyncStoppedError as error:
                    first = failed[0][0] if failed else batch
                    raise SyncStoppedError(error.problem, error.remedy, first[0][0]) from None
                except InputError as error:
                    most = _MOST_UNANSWERED if isinstance(error, UnreachableError) else most
                    failed.append((batch, self.quoted(error.problem)))
                except MALFORMED as error:
                    failed.append((batch, f"the reply cannot be read ({type(error).__name__})"))
                else:
                    self._report(failed)
                    failed.clear()
                    yield from found
                if len(failed) >= min(most, len(batches)):
                    problem = f"{self.seller} at {shown(self._address)}: {failed[-1][1]}"
                    raise SyncStoppedError(problem, "Try again later.", failed[0][0][0][0])
        self._report(failed)

    def call(
        self, path: str, wait_seconds: Callable[[httpx.Response], float | None], **request: Any
    ) -> httpx.Response:
        """Send a request, with a body by POST. `wait_seconds` tells a refusal by a limit."""
        method = "POST" if request.keys() & {"json", "data"} else "GET"
        for waits in range(_MOST_WAITS + 1):
            reply = send(self._client, method, path, **request)
            seconds = wait_seconds(reply)
            if seconds is None:
                return reply
            if seconds > LONGEST_WAIT_SECONDS or waits == _MOST_WAITS:
                break
            self.request.progress(f"Waiting {seconds:.0f} s for {self.seller}'s limit", 0, 0)
            time.sleep(seconds)
        remedy = "Go on tomorrow, when it is renewed."
        raise SyncStoppedError(f"the day's quota of {self.seller} requests is used up", remedy)

    def refusal(self, reply: httpx.Response, detail: object) -> str:
        said = f": {self.quoted(str(detail))}" if detail else ""
        return f"the service answered {reply.status_code} {self.quoted(reply.reason_phrase)}{said}"

    def quoted(self, text: str) -> str:
        """Return the server's own words, which may repeat the request, fit for a message."""
        for secret in self.secrets:
            text = text.replace(secret, "***")
        return " ".join(text.split())[:_LONGEST_QUOTE].rstrip(".")

    def _report(self, failed: Iterable[tuple[Sequence[Number], str]]) -> None:
        for batch, problem in failed:
            self.request.warn(f"{', '.join(mpn for mpn, _ in batch)}: {problem}")


def key_from(variable: str, remedy: str) -> str:
    key = os.environ.get(variable, "").strip()
    if not key:
        raise InputError(f"{variable} is not set", remedy=remedy)
    if not (key.isascii() and key.isprintable()):
        raise InputError(f"{variable} holds characters that no key has", remedy="Copy it again.")
    return key


def body_of(reply: httpx.Response) -> dict[str, Any]:
    """Return the object in a reply, or an empty one: an error page need not be JSON."""
    try:
        body = reply.json()
    except (ValueError, RecursionError):
        return {}
    return body if isinstance(body, dict) else {}


def lifecycle_of(status: str | None) -> str:
    """Return the life cycle that an English status names, or "" for any other."""
    said = (status or "").strip().lower()
    return next((name for name, statuses in _LIFECYCLES.items() if said in statuses), "")


def today() -> str:
    return datetime.now(UTC).date().isoformat()
