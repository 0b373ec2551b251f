"""Prices, with the currency that they name. Errors carry no place."""

import re
from difflib import get_close_matches

from . import limits
from .cell_errors import refuse_error
from .currencies import ISO_CODES
from .errors import InputError
from .quantities import parse_number

# Where a sign has several currencies, only the dollar has a default.
_SIGNS = {
    "$": ("USD", "CAD", "AUD", "NZD", "HKD", "SGD", "MXN", "TWD"),
    "kr": ("SEK", "NOK", "DKK", "ISK"),
    "¥": ("CNY", "JPY"),
    "￥": ("CNY", "JPY"),
    "rs": ("INR", "PKR", "LKR"),
}
_CODES = {
    "€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "₴": "UAH", "грн": "UAH", "₽": "RUB",
    "руб": "RUB", "р": "RUB", "₹": "INR", "₩": "KRW", "₺": "TRY", "₪": "ILS", "zł": "PLN",
    "kč": "CZK", "ft": "HUF", "fr": "CHF", "元": "CNY", "rmb": "CNY", "cn¥": "CNY", "円": "JPY",
    "jp¥": "JPY", "us$": "USD", "$us": "USD", "c$": "CAD", "ca$": "CAD", "a$": "AUD", "au$": "AUD",
    "nz$": "NZD", "hk$": "HKD", "s$": "SGD", "nt$": "TWD", "r$": "BRL",
}  # fmt: skip
_COMMON_CODES = frozenset(_CODES.values()).union(*_SIGNS.values())
# Codes that are also words or names count only in capitals, and in a heading only in brackets.
_WORDS = frozenset(("ALL", "AMD", "BOB", "CUP", "GEL", "MAD", "MOP", "PEN", "SOS", "TOP"))
_PRICE = r"([^\d.,]*?(?:(?<=[^\W\d])\.)?)\s*([-+−]?[.,]?\d(?:.*\d)?)(?:[.,]-)?\s*(\D*)"


def parse_money(text: str, decimal_mark: str = "", currency: str = "") -> tuple[float, str]:
    """Return the amount and ISO code of a price such as "0,275 €"; "" if it names no currency.

    `currency` is what the user says the file is in. It settles signs such as "kr", and is
    returned for a price that names none.
    """
    refuse_error(text)
    found = re.fullmatch(_PRICE, text.strip()) if len(text) <= limits.NUMBER_CHARACTERS else None
    if not found:
        raise InputError(f"'{text[:40]}' is not a price", remedy="Write it as in 0.25 or 0.25 EUR.")
    before, digits, after = found.groups()
    if "-" in before or "−" in before or digits[0] in "-−":
        raise InputError(f"the price '{text}' is negative")
    signs = [sign for sign in (before, after) if sign.strip()]
    codes = [currency_code(sign, currency) for sign in signs if sign.strip() not in _SIGNS]
    # A code beside a shared sign settles it: "$0.10 CAD".
    named = {currency_code(sign, codes[0] if codes else currency) for sign in signs}
    if len(named) > 1:
        raise InputError(f"the price '{text}' names two currencies")
    return parse_number(digits, decimal_mark), named.pop() if named else currency.upper()


def currency_code(sign: str, currency: str = "") -> str:
    """Return the ISO code for a sign, name or code. `currency` settles a shared sign."""
    word = sign.casefold().replace(" ", "").rstrip(".")
    if word in _SIGNS:
        if currency.upper() in _SIGNS[word]:
            return currency.upper()
        if word == "$":
            return "USD"
        raise InputError(
            f"'{sign.strip()}' may stand for several currencies",
            remedy=f"Name the currency: {', '.join(_SIGNS[word])}.",
        )
    if word in _CODES:
        return _CODES[word]
    code = word.upper()
    if code in ISO_CODES and (code not in _WORDS or code in (sign.strip(), currency.upper())):
        return code
    near = get_close_matches(code, sorted(_COMMON_CODES), n=1) if len(code) == 3 else []
    remedy = f"Use an ISO 4217 code, such as {near[0] if near else 'EUR'}."
    raise InputError(f"'{sign.strip()}' is not a currency", remedy=remedy)


def currency_in(text: str) -> str:
    """Return the currency that a heading such as "Price (EUR)" names, as written, or ""."""
    for word in re.findall(r"[^\W\d_]*[$€£¥￥₴₽₹₩₺₪]|[^\W\d_]+", text):
        if word.upper() in _WORDS:
            if word.isupper() and f"({word})" in text:
                return word
        elif word == "RS" and text.startswith(word):
            continue  # The distributor, not the rupee.
        elif word.upper() in ISO_CODES or word.casefold() in _CODES or word.casefold() in _SIGNS:
            return word
    return ""
