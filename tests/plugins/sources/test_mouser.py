"""Mouser, against recorded replies and a stand-in."""

import logging

import pytest

from relopt.plugins.sources import web
from relopt.plugins.sources.prices import amount_in

KEY = "0000-made-up-key"
NUMBERS = [f"AB{n:02}" for n in range(25)]


def part(mpn, **fields):
    usual = {
        "ManufacturerPartNumber": mpn,
        "MouserPartNumber": f"77-{mpn}",
        "Manufacturer": "Acme",
        "PriceBreaks": [{"Quantity": 1, "Price": "0,125 €", "Currency": "EUR"}],
    }
    return usual | fields


def found(*parts, total=0):
    return {"Errors": [], "SearchResults": {"NumberOfResult": total or len(parts), "Parts": parts}}


def refusal(status, code, message):
    return status, {"Errors": [{"Code": code, "Message": message}], "SearchResults": None}, {}


def asked(request):
    return request.json["SearchByPartRequest"]["mouserPartNumber"].split("|")


def all_found(request):
    return found(*map(part, asked(request)))


@pytest.fixture
def mouser(sync, server, monkeypatch):
    """Sync the numbers. The stand-in gives the `first` replies, and then finds every number."""
    monkeypatch.setenv("MOUSER_API_KEY", KEY)

    def run(numbers, *first, then=all_found, flags=()):
        replies = list(first)
        server.answer = lambda request: (replies.pop(0) if replies else None) or then(request)
        result = sync("mouser", server.url, *(f"--number={n}" for n in numbers), *flags)
        assert KEY not in result.out + result.err
        return result

    return run


def test_recorded_replies(mouser, recorded, listed):
    mouser(["5MF 6-R"], recorded("mouser_part_usd"))
    mouser(["LM358BAIPWR"], recorded("mouser_keyword_jpy"))
    assert "no listing came for 5MF 6-R" in mouser(["5MF 6-R"], recorded("mouser_no_match")).err
    [fuse], [amplifier] = listed("530-5MF6-R"), listed("LM358BAIPWR")
    assert fuse.breaks == ((1, 0.25), (10, 0.227), (25, 0.21), (100, 0.189))
    assert (fuse.currency, fuse.stock, fuse.lead_days) == ("USD", 6809, 178)
    assert (amplifier.breaks[1], amplifier.breaks[-1]) == ((10, 32.8), (8000, 18.7))
    assert (amplifier.currency, amplifier.stock, amplifier.lead_days) == ("JPY", 6178, 42)


@pytest.mark.parametrize(
    ("text", "currency", "amount"),
    [
        ("$1.250", "USD", 1.25),
        ("$1,250.50", "USD", 1250.5),
        ("0,125 €", "EUR", 0.125),
        ("1,250 €", "EUR", 1.25),
        ("€ 2,10", "EUR", 2.1),
        ("€1.250", "EUR", 1.25),
        ("1.250,50 €", "EUR", 1250.5),
        ("1\u202f250,50 kr", "SEK", 1250.5),
        ("1,250 $", "CAD", 1.25),
        ("¥1,250", "JPY", 1250),
        ("Fr. 1'250.50", "CHF", 1250.5),
        ("12.500 ₫", "VND", 12500),
        ("Quote", "USD", None),
    ],
)
def test_prices_in_any_locale(text, currency, amount):
    assert amount_in(text, currency) == amount


def test_terms(mouser, listed):
    terms = {
        "Min": "3000",
        "Mult": "1500",
        "Availability": "9,000 On Order",
        "LeadTime": "12 Wochen",
    }
    breaks = [{"Quantity": 3000, "Price": "¥0.52", "Currency": "RMB"}]
    state = {"LifecycleStatus": "End of Life", "Description": "Thick film AEC-Q200"}
    mouser(["AB1"], found(part("AB1", **terms, **state, PriceBreaks=breaks), part("AB1X")))
    [one] = listed("AB1")
    assert (one.moq, one.multiple, one.stock, one.lead_days) == (3000, 1500, 0, 84)
    assert (one.currency, one.lifecycle, one.grade) == ("CNY", "eol", "automotive")
    assert listed("AB1X") == ()


def test_ten_numbers_a_request_and_no_key_in_logs_or_files(mouser, server, caplog, db):
    caplog.set_level(logging.INFO, "httpx")
    assert "25 listings added" in mouser([*NUMBERS, "A|B", "X"]).out
    assert [len(asked(one)) for one in server.requests] == [10, 10, 5]
    assert server.requests[0].query == {"apiKey": KEY}
    assert "partnumber" in caplog.text
    assert KEY not in caplog.text + db.read_text("latin-1")


def test_a_full_page_is_asked_for_in_halves(mouser):
    assert "4 listings added" in mouser(NUMBERS[:4], found(part("AB00"), total=60)).out


def test_the_limit_of_a_minute_is_waited_out(mouser, waits):
    by_minute = refusal(403, "TooManyRequests", "Maximum calls per minute exceeded.")
    assert "1 listing added" in mouser(["AB1"], by_minute, (429, b"", {"Retry-After": "7"})).out
    assert waits == [60, 7]


@pytest.mark.parametrize("message", ["Maximum calls per day exceeded.", "Trop d'appels."])
def test_a_spent_quota_keeps_what_came_and_says_how_to_go_on(message, mouser):
    run = mouser(NUMBERS, None, *[refusal(403, "TooManyRequests", message)] * 4)
    assert "10 listings added" in run.out
    assert "quota" in run.err
    assert "--start-at AB10" in run.err
    assert "15 listings added" in mouser(NUMBERS, flags=["--start-at", "AB10"]).out


def test_a_refused_key_inside_a_200_reply(mouser, server, db):
    before = db.read_bytes()
    run = mouser(NUMBERS, refusal(200, "Invalid", f"Invalid unique identifier {KEY}."))
    assert (run.code, len(server.requests), db.read_bytes()) == (1, 1, before)
    assert "MOUSER_API_KEY" in run.err


def test_a_missing_key(sync, server, monkeypatch):
    monkeypatch.delenv("MOUSER_API_KEY", raising=False)
    assert "MOUSER_API_KEY is not set" in sync("mouser", server.url, "--number", "AB1").err


@pytest.mark.parametrize(
    "reply",
    [
        b"<html>",
        [1],
        {"Errors": "x"},
        {"SearchResults": None},
        found(3),
        (302, b"", {"Location": "/"}),
    ],
)
def test_a_malformed_reply_costs_only_its_own_numbers(reply, mouser):
    run = mouser(NUMBERS, reply)
    assert "15 listings added" in run.out
    assert "AB09: the " in run.err


@pytest.mark.parametrize("price", ["0,00 €", "Quote", "", None, "1 - 2 €", 7])
def test_no_price_never_replaces_a_good_one(price, mouser, listed):
    mouser(["AB1"])
    breaks = [{"Quantity": 1, "Price": price, "Currency": "EUR"}]
    assert "AB1" in mouser(["AB1"], found(part("AB1", PriceBreaks=breaks))).err
    assert listed("AB1")[0].breaks == ((1, 0.125),)


def test_a_service_that_goes_silent(mouser, monkeypatch):
    monkeypatch.setattr(web, "TIMEOUT_SECONDS", 0.3)
    monkeypatch.setattr(web, "PAUSES_SECONDS", (0,))
    run = mouser(
        NUMBERS, "cut", None, then=lambda r: all_found(r) if "AB00" in asked(r) else "hang"
    )
    assert "no answer came" in run.err
    assert "--start-at AB10" in run.err
    assert "10 listings added" in run.out


def test_a_design_is_asked_for_first_and_then_its_replacements(mouser, server, write, db, relopt):
    assert relopt("catalog", "update", "--catalog", db).code == 0
    bom = write("bom.csv", "Reference,Value,Footprint,MPN\nR1,10k,0603,RC0603FR-0710KL\n")
    mouser([], flags=[bom])
    assert [asked(one) for one in server.requests] == [["RC0603FR-0710KL"]]
    mouser([], flags=[bom, "--replacements"])
    numbers = [mpn for one in server.requests[1:] for mpn in asked(one)]
    assert numbers[0] == "RC0603FR-0710KL"
    assert "AC0603FR-0710KL" in numbers
