"""Mouser's Search service: ten numbers a request, with prices as text in the account's locale."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from math import inf
from typing import Any

import httpx

from ...tables.errors import InputError
from ...tables.money import currency_code
from ..supply import Listing, SyncRequest, SyncStoppedError, number_key
from .prices import amount_in, count_in, ladder
from .services import (
    MINUTE_SECONDS,
    Number,
    Service,
    body_of,
    key_from,
    lifecycle_of,
    today,
)
from .web import MALFORMED, BadReplyError, retry_after_seconds

SELLER, ADDRESS = "Mouser", "https://api.mouser.com"

_KEYS = "Set MOUSER_API_KEY to the key of your account's Search API."
_BATCH = 10
_ASKABLE = re.compile(r"[^|]{3,40}")
_AEC_Q = re.compile(r"(?<!non-)(?<!non )(?<!not )AEC-?Q\d{3}", re.IGNORECASE)
_WEEKS = re.compile(r"week|woche|sema[in]|settiman|週|周|주", re.IGNORECASE)
_DAYS_A_WEEK = 7


def fetch(request: SyncRequest) -> Iterator[Listing]:
    key = key_from("MOUSER_API_KEY", _KEYS)
    service = Service(SELLER, ADDRESS, request, key)
    numbers = [number for number in request.numbers if _ASKABLE.fullmatch(number[0])]
    if len(numbers) < len(request.numbers):
        request.warn("Mouser takes only numbers of 3 to 40 characters; the others were left out")
    batches = [numbers[start : start + _BATCH] for start in range(0, len(numbers), _BATCH)]
    return service.listings(batches, partial(_ask, service, key))


def listing_in(part: dict[str, Any]) -> Listing:
    """Read one part. Its reel and cut tape share a sku and a ladder, so they are one listing."""
    mpn, sku = part["ManufacturerPartNumber"].strip(), (part.get("MouserPartNumber") or "").strip()
    steps = part.get("PriceBreaks") or ()
    currencies = {currency_code(step["Currency"]) for step in steps}
    if len(currencies) > 1:
        raise ValueError("prices in several currencies")
    currency = next(iter(currencies), "")
    breaks = ladder((step["Quantity"], amount_in(step["Price"], currency)) for step in steps)
    lead_time = str(part.get("LeadTime") or "")
    lead_days = (count_in(lead_time) or 0) * (_DAYS_A_WEEK if _WEEKS.search(lead_time) else 1)
    return Listing(
        seller=SELLER,
        sku=mpn if sku in ("", "N/A") else sku,
        mpn=mpn,
        manufacturer=(part.get("Manufacturer") or "").strip(),
        grade="automotive" if _AEC_Q.search(part.get("Description") or "") else "",
        lifecycle=lifecycle_of(part.get("LifecycleStatus")),
        breaks=breaks,
        currency=currency,
        moq=max(count_in(part.get("Min")) or 1, breaks[0][0] if breaks else 1),
        multiple=count_in(part.get("Mult")) or 1,
        stock=_stock(part),
        lead_days=lead_days or None,
        date=today(),
    )


def _stock(part: dict[str, Any]) -> int | None:
    """Older replies have only the sentence, in which "500 On Order" is no stock."""
    if (stock := count_in(part.get("AvailabilityInStock"))) is not None:
        return stock
    sentence = str(part.get("Availability") or "")
    if re.search(r"in stock|auf lager|en stock|在庫|有库存", sentence, re.IGNORECASE):
        return count_in(sentence)
    return 0 if re.search(r"on order|non-stocked|^none$", sentence, re.IGNORECASE) else None


def _ask(service: Service, key: str, batch: Sequence[Number]) -> list[Listing]:
    search = {"mouserPartNumber": "|".join(mpn for mpn, _ in batch), "partSearchOptions": "Exact"}
    reply = service.call(
        "api/v1/search/partnumber",
        _wait_seconds,
        params={"apiKey": key},
        json={"SearchByPartRequest": search},
    )
    results = _results(service, reply)
    parts = results["Parts"] or []
    if results["NumberOfResult"] > len(parts):
        # This search has no second page, so a full first one is asked for in halves.
        if half := len(batch) // 2:
            return _ask(service, key, batch[:half]) + _ask(service, key, batch[half:])
        service.request.warn(f"{batch[0][0]}: Mouser gave only the first {len(parts)} of its parts")
    wanted = {number_key(mpn) for mpn, _ in batch}
    found: list[Listing] = []
    for part in parts:
        names = [part.get("ManufacturerPartNumber") or "", part.get("MouserPartNumber") or ""]
        if wanted.isdisjoint(map(number_key, names)):
            continue
        try:
            found.append(listing_in(part))
        except (InputError, *MALFORMED):
            service.request.warn(f"{names[0] or names[1]}: Mouser's entry for it cannot be read")
    return found


def _results(service: Service, reply: httpx.Response) -> dict[str, Any]:
    """An error may come with any status, 200 included."""
    errors = _errors(reply)
    if reply.is_success and not errors:
        return body_of(reply)["SearchResults"]
    problem = service.refusal(reply, "; ".join(str(one.get("Message")) for one in errors))
    is_of_key = any(
        one.get("Code") in ("Invalid", "Required")
        and one.get("PropertyName") in (None, "", "API Key")
        for one in errors
    )
    if is_of_key or reply.status_code in (httpx.codes.UNAUTHORIZED, httpx.codes.FORBIDDEN):
        raise SyncStoppedError(f"Mouser refused the key: {problem}", _KEYS)
    raise BadReplyError(problem)


def _errors(reply: httpx.Response) -> list[dict[str, Any]]:
    return body_of(reply).get("Errors") or []


def _wait_seconds(reply: httpx.Response) -> float | None:
    limits = [one for one in _errors(reply) if one.get("Code") == "TooManyRequests"]
    if not limits and reply.status_code != httpx.codes.TOO_MANY_REQUESTS:
        return None
    # Only its wording tells the day's limit from the minute's. Other wording costs a few waits.
    if re.search(r"day|daily", str(limits), re.IGNORECASE):
        return inf
    seconds = retry_after_seconds(reply)
    return MINUTE_SECONDS if seconds is None else seconds
