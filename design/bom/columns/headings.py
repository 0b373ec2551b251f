"""What a column's heading says about it, in the spellings of CAD tools and of people."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from ....tables.currencies import ISO_CODES
from ....tables.names import column_key
from ...file.parts import DUTY_KEYS, FIGURE_KEYS

PLAIN = (
    "type", "group", "op_assumed", "lock", "block", "redundancy", "max_units", "pins", "modes",
    "arrangement", "units", "spares", "was_type", "matched", "change", "board", "excluded",
    "op_source", "sourcing", *FIGURE_KEYS, *DUTY_KEYS,
)  # fmt: skip
RATINGS = {"voltage": "V", "power": "W", "current": "A", "tolerance": "%"}
PARAMETERS = {"resistance": "R", "capacitance": "C", "inductance": "L"}
ROLES = (
    "ref", "qty", "value", "description", "package", "mpn", "sku", "price", "currency", "dnp",
    "fitted", "variant", "level", "remarks", "dielectric", *RATINGS, *PLAIN,
)  # fmt: skip

OF_THE_PART = (
    "value", "name", "title", "description", "package", "symbol", "mpn", "maker", "sku", "seller",
    "link", "alternate", "price", "basis", "total", "currency", "dielectric", *RATINGS, *PARAMETERS,
)  # fmt: skip
# Known, and of no use in telling what a row is.
UNREAD = ("other", "seller", "link", "alternate", "level", "item", "basis")

_MAKER = (
    "(?:manufacturers?|manufacture|manufactor|manuf?|manfr?|mnfr?|mfr|mftr|mfgr?|mf|maker|producer"
    "|hersteller)"
)
_SELLER = (
    "(?:supplier|vendor|distributor|dist|lcsc|jlc|jlcpcb|digikey|dk|mouser|farnell|newark|tme|rs"
    "|arrow|reichelt|element14)"
)
_NUMBER = "(?:part(?:number|num|no|nr|code)?|pn|number|num|no|nr|code|ordercode|sku|ref|id)"
_COST = "(?:price|cost)"
_CURRENCY = (
    "(?:net|netto|税[込抜])?(?:in)?"
    f"(?:{'|'.join(sorted(ISO_CODES)).lower()}|rmb|euro|грн|руб|р|元|円|원)?"
)

# Matched against the heading in lower case with no spaces, signs or final number. Of two columns
# of one kind, that with the earlier pattern is asked first. "name" and "position" may hold
# designators, which only their content can tell; a "name" that does not may hold the value.
_ENGLISH = (
    ("ref", r"(?:part|schematic|component|pcb)?(?:ref(?:erence)?s?)?(?:designators?|des)(?:list)?"
            r"|(?:part|schematic|component|comp|cmp)?ref(?:erence)?s?(?:id|no|name)?"
            r"|customerreference|inschematic(?:no)?"),
    ("qty", r"(?:qty|qnty|quantity|quan|quant)(?:per|for)?(?:board|pcb|pcba|unit|assembly|assy)"),
    ("qty", r"(?:qty|qnty|qt|qte|quantity|quan|quant|count)(?:pcs|required|req|reqd|needed)?|pcs"),
    ("qty", r"(?:req|required)(?:qty|quantity)|amount|amt"),
    ("bought", r"(?:order|total)(?:qty|quantity)"),
    ("value", r"(?:part|component|comp|cmp)?val(?:ue)?s?"),
    ("name", r"comment|designation|(?:part|component|item)?name|parts?|components?|parttype"),
    ("position", r"id|item|pos|positions?|locations?|label|identifier"),
    ("description", r"(?:part|item|component|short|long)?(?:description|descr?)|properties"
                    r"|specifications?|spec"),
    ("package", r"(?:pcb|kicad|current)?footprints?(?:name)?"),
    ("package", r"(?:case|device)?package(?:case|type|size|footprint|reference)?|footprintpackage"
                r"|pattern|(?:pcb)?decal|case(?:code|size|eia)?|size|pkg"),
    ("mpn", rf"mpn|{_MAKER}1?{_NUMBER}|mfp"),
    ("mpn", r"part(?:number|num|no|nr)|pn"),
    ("sku", rf"{_SELLER}1?{_NUMBER}|sku|spn|order(?:ing)?(?:number|code|no)|oc{_SELLER}|cat(?:no)?"
            r"|lcsc|jlc|jlcpcb|digikey|mouser|farnell|newark|tme|stockcode"),
    ("maker", rf"(?:part|component)?{_MAKER}(?:name)?|mfn|make|madeby|brand(?:name)?"),
    ("symbol", r"lib(?:rary)?(?:part|ref(?:erence)?|name|id)|device|cmpname|symbol(?:name)?"
               r"|designitemid|sourcepackage"),
    ("basis", rf"{_COST}(?:for|units?|per|basis|base|qty|quantity)|per|pricing(?:unit|qty)"),
    ("price", rf"(?:{_SELLER}?(?:unit|piece|item){_COST}|{_COST}(?:per)?(?:unit|each|ea|piece|pc"
              rf"|part|item)){_CURRENCY}"),
    ("total", rf"(?:(?:ext|extended|line|total|sub){_COST}|{_COST}total"
              rf"|{_SELLER}?(?:sub|line)?total|ext|sum){_CURRENCY}"),
    ("price", rf"{_SELLER}?{_COST}{_CURRENCY}"),
    ("currency", rf"{_SELLER}?currency"),
    ("dnp", r"(?:kicad)?(?:dnp|dni|dnf|dnm|dns|nf|nopop|nofit|nostuff|noload|unfitted|unpopulated"
            r"|(?:donot|dont)(?:populate|place|fit|install|mount|stuff|load)"
            r"|not(?:fitted|populated|mounted|installed|placed)|excluded?frombom|bomignore"
            r")(?:yesno|yn)?"),
    ("fitted", r"(?:fitted|populated?|pop|placed?|install|installed|mounted|stuff|stuffed|assemble"
               r"|assembled|inbom)(?:yesno|yn)?|(?:fit|mount|load)(?:yesno|yn)"),
    ("variant", r"(?:assembly|assy|build|bom|board|product)?variants?(?:name)?"
                r"|(?:fitted|populated|used)(?:in|on|for)(?:variants?)?"),
    ("config", r"config|configuration|installoption|bomoption|population|fitoption|mount|load|bom"),
    ("remarks", r"(?:assembly|assy|bom)?(?:notes?|remarks?|comments|info|status)|assembly|options?"
                r"|(?:assembly|assy)?instructions?"),
    ("stress", r"(?:operating|applied|actual|рабоч..|робоч.)(?:voltage|power|current|напряжение"
               r"|напруга|мощность|потужність|ток|струм)|(?:power)?dissipated(?:power)?"),
    ("voltage", r"(?:rated|max|working)?(?:voltage|volts?)(?:rating|rated)?(?:dc|ac)?"),
    ("power", r"(?:rated|max)?(?:power|wattage|watts)(?:rating|rated)?"),
    ("current", r"(?:rated|max)?current(?:rating|rated)?"),
    ("tolerance", r"tolerance|tol"),
    ("dielectric", r"dielectric|material|technology|tempco"),
    ("resistance", r"resistance"),
    ("capacitance", r"capacitance"),
    ("inductance", r"inductance"),
    ("level", r"(?:bom|assembly|assy|indent|structure)?(?:level|lvl|lev)|indent(?:ure)?|depth"),
    ("item", r"|n|no|nr|(?:item|line|row|find|pos|seq|sl|sr)(?:no|number|item)?|sno|index"),
    ("seller", rf"{_SELLER}(?:name)?"),
    ("link", r".*(?:datasheet|url|link)s?"),
    ("alternate", r"(?:alt(?!ium|itude)|substitut|secondsource).*"),
)  # fmt: skip
_OTHER = re.compile(
    r"|sheet|layer|side|rotation|(?:pos|mid|center|ref|pad)?[xy](?:mm|mil)?|orientation|library"
    r"|avail|purch|moq|date|rev|revision|partrev|standard|rohs"
    r"|.*(?:datasheet|url|link|stock|lifecycle|designator|height|temperature|quantity"
    r"|qty|price|cost|uuid|tstamp|path|alternat|substitut|variant|sheet|author).*"
    r"|(?:alt|sim|spice|snapeda|lcsc|jlc|exclude).*"
)
_PRICE_WORD = "(?:price|cost|preis|prix|precio|prezzo|prijs|cena|цена|ціна|стоимость|вартість)"
# The trade writes C for a hundred and M for a thousand; a small m is a metre.
_LOT_NAMES = {"c": 100, "hundred": 100, "m": 1000, "k": 1000, "1k": 1000, "thousand": 1000}
_LOT = re.compile(
    rf"(?i){_PRICE_WORD}.*?(?:\b(?P<per>per|pro|je|pour|por|за)|/|@) ?"
    r"(?:(?P<size>1[,. ]?0+)(?![0-9])|(?P<name>(?-i:[CM])|1?k|hundred|thousand)\b)"
    r" ?(?P<pieces>pc|piece|st|шт)?"
)
_LAST_RANK = 1000
_COMBINED = ("ref", "qty", "value", "name", "description", "package", "mpn", "remarks")
_UNIT = re.compile(r"(?i)[,(\[_ ] ?((?:мк|[pnuµμmkмкнп])?(?:[VWAFHΩ%ВАФ]|Ohms?|Ом|Вт|Гн))[)\]]?$")


@lru_cache(maxsize=4096)
def kind_of(heading: str) -> tuple[str, int]:
    """Return the kind of a column ("" if unknown) and its rank among columns of that kind."""
    if len(heading) > 80 or not heading:
        return "", 0
    key = column_key(_unaccented(heading))
    # "Rated Voltage" is a CAD tool's free text; rated_voltage is relopt's own figure.
    if key in PLAIN or key.startswith("op_") or heading.casefold().startswith("rated_"):
        return key, 0
    if key == "unit":
        return ("price", 0) if re.search("[$€£]", heading) else ("unit", 0)
    if _LOT.search(heading):
        return ("price", 2 * _LAST_RANK) if lot_in(heading) > 1 else ("unclear price", 0)
    if "#" in heading and key and key not in ("item", "line", "row"):
        key += "_no"
    bare = re.sub(r"\(.*\)|\[.*\]", "", heading)
    for spelling in (key, column_key(_UNIT.sub("", heading)), column_key(_unaccented(bare)) or key):
        if kind := _match(re.sub(r"(?<=\D)[12]$", "", spelling.replace("_", ""))):
            return kind
    # "Value / Part number" is first of all a value.
    first = re.split(r"/| or | & ", heading)[0]
    kind = _match(column_key(_unaccented(first)).replace("_", ""))
    if kind and kind[0] in _COMBINED:
        return kind[0], kind[1] + _LAST_RANK
    is_other = _OTHER.fullmatch(key.replace("_", "").rstrip("0123456789"))
    return ("other", 0) if is_other else ("", 0)


def unit_in(heading: str) -> str:
    """Return the unit that a heading such as "Power (mW)" gives to its bare numbers."""
    found = _UNIT.search(heading)
    return found[1] if found else ""


def lot_in(heading: str) -> int:
    """Return the 100 of "Price per 100". A bare "Price/100" may be a break's unit price."""
    found = _LOT.search(heading)
    if not found:
        return 1
    name = (found["name"] or "").lower()
    if not (found["per"] or ((found["pieces"] or name in ("c", "m")) and "@" not in heading)):
        return 1
    return _LOT_NAMES[name] if name else int(re.sub(r"\D", "", found["size"]))


def speaks_of_price(heading: str) -> bool:
    """Tell a heading such as "Indicative price EUR", which may or may not be one part's price."""
    return not heading.startswith("was ") and bool(re.search(f"(?i){_PRICE_WORD}|[$€£]$", heading))


def _unaccented(text: str) -> str:
    """Take the accents off Latin letters only: й and パ are letters of their own."""
    text = text.replace("ł", "l").replace("ı", "i")
    return re.sub("(?<=[A-Za-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", text))


def _match(squeezed: str) -> tuple[str, int] | None:
    kinds, pattern = _patterns()
    found = pattern.fullmatch(squeezed)
    rank = int((found.lastgroup or "")[1:]) if found else 0
    return (kinds[rank], rank) if found else None


@cache
def _patterns() -> tuple[list[str], re.Pattern[str]]:
    """Return the kinds by rank, and one pattern with a group for each rank."""
    listed = tomllib.loads(Path(__file__).with_name("languages.toml").read_text("utf-8"))
    others = [
        (kind, f"(?:{'|'.join(words.split())}){_CURRENCY if kind in ('price', 'total') else ''}")
        for kind, words in listed["headings"]
    ]
    ranked = [*_ENGLISH, *others]
    groups = (f"(?P<r{rank}>{pattern})" for rank, (_, pattern) in enumerate(ranked))
    return [kind for kind, _ in ranked], re.compile("|".join(groups))
