"""Digi-Key's Product Information service, version 4: one number a request, with its packings."""

import os
import time
from collections.abc import Iterator, Sequence
from math import inf
from typing import Any
from urllib.parse import quote

import httpx

from ...tables.money import currency_code
from ..supply import Listing, SyncRequest, SyncStoppedError, number_key
from .describing import describe, kind_of
from .facts import gathered, read_fact
from .prices import count_in, ladder
from .services import (
    MINUTE_SECONDS,
    Number,
    Service,
    body_of,
    key_from,
    lifecycle_of,
    today,
)
from .web import BadReplyError, retry_after_seconds

SELLER, ADDRESS = "Digi-Key", "https://api.digikey.com"

Product = dict[str, Any]

_KEYS = "Set DIGIKEY_CLIENT_ID and DIGIKEY_CLIENT_SECRET to those of your Digi-Key application."
_OPTIONAL_HEADERS = {
    "DIGIKEY_ACCOUNT_ID": "X-DIGIKEY-Account-Id",
    "DIGIKEY_SITE": "X-DIGIKEY-Locale-Site",
    "DIGIKEY_CURRENCY": "X-DIGIKEY-Locale-Currency",
}
_PAGE_SIZE, _MOST_PAGES = 50, 4
_RENEW_EARLY_SECONDS = 30
_TAPE_AND_REEL = 1
_DAYS_A_WEEK = 7


def fetch(request: SyncRequest) -> Iterator[Listing]:
    account = _Account(request)
    return account.service.listings([[number] for number in request.numbers], account.ask)


def listings_in(product: Product, currency: str) -> list[Listing]:
    """Return a listing for each packing. A product that has none gives one without a price."""
    mpn = product["ManufacturerProductNumber"].strip()
    parameters = product.get("Parameters") or ()
    facts = gathered(read_fact(one["ParameterText"], one["ValueText"] or "") for one in parameters)
    part = describe(_category(product.get("Category")), mpn, facts)
    weeks = count_in(product.get("ManufacturerLeadWeeks"))
    lifecycle = lifecycle_of((product.get("ProductStatus") or {}).get("Status"))
    listings: list[Listing] = []
    for packing in product.get("ProductVariations") or [{"DigiKeyProductNumber": mpn}]:
        steps = packing.get("MyPricing") or packing.get("StandardPricing") or ()
        breaks = ladder((step["BreakQuantity"], step["UnitPrice"]) for step in steps)
        moq = max(count_in(packing.get("MinimumOrderQuantity")) or 1, breaks[0][0] if breaks else 1)
        kind = packing.get("PackageType") or {}
        reel = count_in(packing.get("StandardPackage")) if kind.get("Id") == _TAPE_AND_REEL else 1
        terms = {"packing": str(kind["Name"])} if kind.get("Name") else {}
        if packing.get("MarketPlace"):
            terms["marketplace"] = str(
                (packing.get("Supplier") or {}).get("Name") or "another firm"
            )
        listings.append(
            Listing(
                seller=SELLER,
                sku=packing["DigiKeyProductNumber"].strip() or mpn,
                mpn=mpn,
                manufacturer=product["Manufacturer"]["Name"].strip(),
                lifecycle=lifecycle or ("eol" if product.get("EndOfLife") else ""),
                breaks=breaks,
                currency=currency,
                moq=moq,
                multiple=min(reel or moq, moq),
                fee=float(packing.get("DigiReelFee") or 0),
                stock=count_in(packing.get("QuantityAvailableforPackageType")),
                lead_days=weeks * _DAYS_A_WEEK if weeks else None,
                date=today(),
                **part | {"parameters": part["parameters"] | terms},
            )
        )
    return listings


def _category(category: dict[str, Any] | None) -> str:
    """Return the deepest name, on the way down to a product's category, that tells its kind."""
    names: list[str] = []
    while category:
        names.insert(0, category["Name"])
        category = next(iter(category.get("ChildCategories") or ()), None)
    return next((name for name in names if kind_of(name).family), "")


class _Account:
    def __init__(self, request: SyncRequest) -> None:
        self._login = {
            "client_id": key_from("DIGIKEY_CLIENT_ID", _KEYS),
            "client_secret": key_from("DIGIKEY_CLIENT_SECRET", _KEYS),
        }
        self._headers = {
            "X-DIGIKEY-Client-Id": self._login["client_id"],
            "X-DIGIKEY-Locale-Site": "US",
            "X-DIGIKEY-Locale-Language": "en",
            "X-DIGIKEY-Locale-Currency": request.currency,
        }
        for variable, header in _OPTIONAL_HEADERS.items():
            if os.environ.get(variable, "").strip():
                self._headers[header] = key_from(variable, "")
        self.service = Service(SELLER, ADDRESS, request, *self._login.values())
        self._token_ends = -inf

    def ask(self, batch: Sequence[Number]) -> list[Listing]:
        [(mpn, maker)] = batch
        body = self._search(f"{quote(mpn, safe='')}/productdetails")
        found = _of_number(mpn, [body["Product"]], body) if body else []
        # A number that several makers use is refused, or answered with any one of them.
        if not any(_is_by(maker, one) for one in found):
            try:
                found += self._by_keyword(mpn)
            except BadReplyError:
                if not found:
                    raise
        return found

    def _by_keyword(self, mpn: str) -> list[Listing]:
        found: list[Listing] = []
        offset = 0
        for _ in range(_MOST_PAGES):
            body = self._search(
                "keyword", json={"Keywords": mpn, "Limit": _PAGE_SIZE, "Offset": offset}
            )
            if not body:
                break
            exact, page = body.get("ExactMatches") or [], body["Products"] or []
            found += _of_number(mpn, exact + page, body)
            offset += len(page)
            if exact or not page or offset >= body["ProductsCount"]:
                break
        return found

    def _search(self, path: str, **request: Any) -> dict[str, Any]:
        """Return a search's answer, which is empty if the service has no single product."""
        problem = ""
        for is_retry in (False, True):
            if is_retry or time.monotonic() >= self._token_ends:
                self._renew_token()
            reply = self.service.call(
                f"products/v4/search/{path}", _wait_seconds, headers=self._headers, **request
            )
            body = body_of(reply)
            if reply.is_success:
                if not body:
                    raise BadReplyError("the reply cannot be read")
                return body
            if reply.status_code in (httpx.codes.NOT_FOUND, httpx.codes.BAD_REQUEST):
                return {}
            problem = self.service.refusal(reply, body.get("detail") or body.get("title"))
            if reply.status_code not in (httpx.codes.UNAUTHORIZED, httpx.codes.FORBIDDEN):
                raise BadReplyError(problem)
        remedy = "The application needs Product Information v4, and may need DIGIKEY_ACCOUNT_ID."
        raise SyncStoppedError(f"Digi-Key refused the search: {problem}", remedy)

    def _renew_token(self) -> None:
        form = self._login | {"grant_type": "client_credentials"}
        reply = self.service.call("v1/oauth2/token", _wait_seconds, data=form)
        body = body_of(reply)
        if not reply.is_success:
            problem = self.service.refusal(reply, body.get("error_description"))
            raise SyncStoppedError(f"Digi-Key gave no access token: {problem}", _KEYS)
        self.service.secrets.append(body["access_token"])
        self._headers["Authorization"] = f"Bearer {body['access_token']}"
        self._token_ends = time.monotonic() + float(body["expires_in"]) - _RENEW_EARLY_SECONDS


def _wait_seconds(reply: httpx.Response) -> float | None:
    if reply.status_code != httpx.codes.TOO_MANY_REQUESTS:
        return None
    if reply.headers.get("X-RateLimit-Remaining") == "0":
        return inf
    seconds = retry_after_seconds(reply)
    return MINUTE_SECONDS if seconds is None else seconds


def _of_number(mpn: str, products: Sequence[Product], body: dict[str, Any]) -> list[Listing]:
    """Keep the products that have this number or sku: a search also returns those like it."""
    # A locale that the service does not know falls back silently, so only the reply can be trusted.
    currency = currency_code(body["SearchLocaleUsed"]["Currency"])
    wanted = number_key(mpn)
    each = (listings_in(product, currency) for product in products)
    return [
        listing
        for listings in each
        if any(wanted in (number_key(one.mpn), number_key(one.sku)) for one in listings)
        for listing in listings
    ]


def _is_by(maker: str, listing: Listing) -> bool:
    """Compare loosely: a wrong "no" costs one more request."""
    return not maker.strip() or maker.split()[0].casefold() in listing.manufacturer.casefold()
