"""Digi-Key, against recorded replies and a stand-in."""

from urllib.parse import unquote

import pytest

SECRET = "made-up-secret"
LOCALE = {"SearchLocaleUsed": {"Currency": "EUR"}}
NOT_FOUND = (404, {"title": "Not Found", "status": 404}, {})


def product(mpn, maker="Acme", **fields):
    packing = {
        "DigiKeyProductNumber": f"{maker}-{mpn}-ND",
        "StandardPricing": [{"BreakQuantity": 1, "UnitPrice": 0.5}],
    }
    usual = {"ManufacturerProductNumber": mpn, "Manufacturer": {"Name": maker}}
    return usual | {"ProductVariations": [packing]} | fields


def details(request):
    return LOCALE | {"Product": product(unquote(request.path.split("/")[-2]))}


@pytest.fixture
def digikey(sync, server, monkeypatch):
    """Sync the numbers. The stand-in gives the `first` replies, and then finds every number."""
    monkeypatch.setenv("DIGIKEY_CLIENT_ID", "made-up-id")
    monkeypatch.setenv("DIGIKEY_CLIENT_SECRET", SECRET)

    def run(numbers, *first, token=None, expires_in=599):
        replies, run.tokens = list(first), 0

        def answer(request):
            if request.path == "/v1/oauth2/token":
                run.tokens += 1
                return token or {"access_token": f"token-{run.tokens}", "expires_in": expires_in}
            if request.headers["Authorization"] != f"Bearer token-{run.tokens}":
                return 401, b"", {}
            return (replies.pop(0) if replies else None) or details(request)

        server.answer = answer
        result = sync("digikey", server.url, *(f"--number={n}" for n in numbers))
        assert SECRET not in result.out + result.err
        assert "token-" not in result.out + result.err
        return result

    return run


def test_recorded_details(digikey, recorded, listed):
    numbers = ["BC847BLT1G", "C0805C104K5RACTU", "RMCF0805JT10K0"]
    run = digikey(numbers, *(recorded(f"digikey_details_{mpn}") for mpn in numbers))
    assert "10 listings added" in run.out
    terms = {o.sku: (o.moq, o.multiple, o.fee, o.stock, o.breaks[0]) for o in listed(numbers[0])}
    assert terms == {
        "BC847BLT1GOSTR-ND": (3000, 3000, 0, 0, (3000, 0.02292)),
        "BC847BLT1GOSCT-ND": (1, 1, 0, 0, (1, 0.12)),
        "BC847BLT1GOSDKR-ND": (1, 1, 7, 0, (1, 0.12)),
        "2156-BC847BLT1G-OS-ND": (11539, 1, 0, 21836970, (11539, 0.03)),
    }
    bjt, capacitor, resistor = (listed(mpn)[0] for mpn in numbers)
    assert bjt.parameters["marketplace"] == "Rochester Electronics, LLC"
    assert (bjt.family, bjt.package, bjt.lead_days, bjt.max_temp_c) == (
        "transistor",
        "SOT-23",
        70,
        150,
    )
    assert bjt.ratings == {"voltage_v": 45, "current_a": 0.1, "power_w": 0.3}
    assert (capacitor.technology, capacitor.value, capacitor.package) == ("x7r", 1e-7, "0805")
    assert (capacitor.ratings, capacitor.grade) == ({"voltage_v": 50}, "")
    assert (resistor.technology, resistor.value, resistor.tolerance_pct) == ("thick-film", 1e4, 5)
    assert (resistor.ratings, resistor.grade) == ({"power_w": 0.125}, "automotive")
    assert (resistor.lifecycle, resistor.currency) == ("active", "USD")


def test_recorded_keyword_search(digikey, recorded, listed):
    digikey(["LM358BAIPWR"], NOT_FOUND, recorded("digikey_keyword"))
    [tape] = listed("296-LM358BAIPWRCT-ND")
    assert (tape.family, tape.package, tape.grade) == ("ic", "TSSOP-8", "automotive")
    assert (tape.stock, tape.lead_days, tape.breaks[-1]) == (4197, 42, (1000, 0.13059))
    assert len(listed("LM358BAIPWR")) == 3


def test_the_request_and_the_currency_of_the_reply(digikey, server, listed, monkeypatch):
    monkeypatch.setenv("DIGIKEY_ACCOUNT_ID", "42")
    digikey(["LT1/A#PBF"])
    token, search = server.requests
    assert b"grant_type=client_credentials" in token.body
    assert search.path == "/products/v4/search/LT1%2FA%23PBF/productdetails"
    sent = [
        search.headers[f"X-DIGIKEY-{n}"] for n in ("Client-Id", "Account-Id", "Locale-Currency")
    ]
    assert sent == ["made-up-id", "42", "USD"]
    assert listed("LT1/A#PBF")[0].currency == "EUR"


def test_packings(digikey, listed):
    def packing(sku, kind, moq, **fields):
        prices = [{"BreakQuantity": moq, "UnitPrice": 0.5}]
        usual = {"DigiKeyProductNumber": sku, "PackageType": {"Id": kind}, "StandardPackage": 4000}
        return usual | {"MinimumOrderQuantity": moq, "StandardPricing": prices} | fields

    own = [{"BreakQuantity": 1, "UnitPrice": 0.4}]
    packings = [packing("TR", 1, 8000), packing("CT", 2, 1, MyPricing=own, DigiReelFee=7)]
    digikey(["AB1"], LOCALE | {"Product": product("AB1", ProductVariations=packings)})
    terms = [(one.moq, one.multiple, one.fee, one.breaks) for one in listed("AB1")]
    assert terms == [(1, 1, 7, ((1, 0.4),)), (8000, 4000, 0, ((8000, 0.5),))]


def test_a_token_is_kept_until_it_runs_out_or_is_refused(digikey):
    digikey(["AB1", "AB2", "AB3"])
    assert digikey.tokens == 1
    digikey(["AB1", "AB2", "AB3"], expires_in=1)
    assert digikey.tokens == 3
    assert "1 listing added" in digikey(["AB4"], (401, b"", {})).out
    assert digikey.tokens == 2


def test_refusals(digikey):
    run = digikey(["AB1"], token=(401, {"error_description": f"Bad secret {SECRET}"}, {}))
    assert run.code == 1
    assert "DIGIKEY_CLIENT_SECRET" in run.err
    run = digikey(["AB1", "AB2"], *[(403, {"detail": "token-2 has no access"}, {})] * 2)
    assert run.code == 1
    assert "has no access" in run.err


def test_a_number_of_several_makers_is_searched_page_by_page(digikey, server, listed):
    first = [product("SS34", "A"), *(product(f"SS34-{n}X") for n in range(49))]
    pages = [
        LOCALE | {"Products": page, "ProductsCount": 51} for page in (first, [product("SS34", "B")])
    ]
    assert "2 listings added" in digikey(["SS34"], NOT_FOUND, *pages).out
    assert [one.manufacturer for one in listed("SS34")] == ["A", "B"]
    assert [one.json["Offset"] for one in server.requests[2:]] == [0, 50]


def test_an_obsolete_or_unknown_part_keeps_its_offer(digikey, listed):
    digikey(["AB1", "AB2"])
    gone = product("AB1", ProductVariations=[], ProductStatus={"Status": "Obsolete"})
    nothing = LOCALE | {"Products": [], "ProductsCount": 0}
    run = digikey(["AB1", "AB2"], LOCALE | {"Product": gone}, NOT_FOUND, nothing)
    assert "no price came for AB1" in run.err
    assert "no listing came for AB2" in run.err
    [one], [other] = listed("Acme-AB1-ND"), listed("AB2")
    assert (one.lifecycle, one.breaks, other.breaks) == ("obsolete", ((1, 0.5),), ((1, 0.5),))


def test_limits(digikey, waits):
    burst, day = ((429, b"", {"Retry-After": seconds}) for seconds in ("12", "30000"))
    past = (429, b"", {"Retry-After": "Wed, 21 Oct 2015 07:28:00 GMT"})
    busy = (503, b"", {"Retry-After": "3"})
    run = digikey(["AB1", "AB2", "AB3"], burst, past, busy, None, day)
    assert waits == [12, 0, 3]
    assert "1 listing added" in run.out
    assert "--start-at AB2" in run.err


@pytest.mark.parametrize(
    "reply",
    [
        b"{",
        {"Product": product("AB1")},
        LOCALE | {"Product": None},
        LOCALE | {"Product": product("AB1", Manufacturer=None)},
        {"Product": product("AB1"), "SearchLocaleUsed": {"Currency": "??"}},
        LOCALE | {"Product": product("AB1", "nul\0")},
        LOCALE
        | {
            "Product": product(
                "AB1", ProductVariations=[{"DigiKeyProductNumber": "X", "DigiReelFee": -1}]
            )
        },
    ],
)
def test_a_malformed_reply_costs_only_its_own_number(reply, digikey):
    run = digikey(["AB1", "AB2"], reply)
    assert "1 listing added" in run.out
    assert "AB1" in run.err
