"""What a column's heading says about it, in the spellings of CAD tools and of people."""

import re
import unicodedata
from functools import cache, lru_cache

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
    "fitted", "remarks", "dielectric", *RATINGS, *PLAIN,
)  # fmt: skip

OF_THE_PART = (
    "value", "name", "title", "description", "package", "symbol", "mpn", "maker", "sku", "seller",
    "link", "alternate", "price", "total", "currency", "dielectric", *RATINGS, *PARAMETERS,
)  # fmt: skip
# Known, and of no use in telling what a row is.
UNREAD = ("other", "seller", "link", "alternate")

_MAKER = "(?:manufacturers?|manufacture|manuf|manf|mfr|mfgr?|mf|maker|hersteller)"
_SELLER = (
    "(?:supplier|vendor|distributor|dist|lcsc|jlc|jlcpcb|digikey|dk|mouser|farnell|newark|tme|rs"
    "|arrow|reichelt|element14)"
)
_NUMBER = "(?:part(?:number|num|no|nr|code)?|pn|number|num|no|nr|code|ordercode|sku|ref|id)"
_COST = "(?:price|cost|preis|prix|цена|ціна)"
_CURRENCY = f"(?:net)?(?:in)?(?:{'|'.join(sorted(ISO_CODES)).lower()}|rmb|грн|руб|р|元)?"

# Matched against the heading in lower case with no spaces, signs or final number. Of two columns
# of one kind, that with the earlier pattern is asked first. "name" and "position" may hold
# designators, which only their content can tell; a "name" that does not may hold the value.
_PATTERNS = (
    ("ref", r"(?:part|schematic|component|pcb)?(?:ref(?:erence)?s?)?(?:designators?|des)(?:list)?"
            r"|(?:part|schematic|component|comp|cmp)?ref(?:erence)?s?(?:id|no|name)?"
            r"|поз(?:иционное|иц)?обозн(?:ачение|ачения)?|поз(?:иційн[еа]|иц)?позна(?:чення|ка|ч)"
            r"|customerreference|referenz(?:en)?|bezeichner|reperes?|referencias?|designador(?:es)?"
            r"|identificador|[иі]дент[иі]ф[иі]катор|inschematic(?:no)?"
            r"|riferiment[oi]|oznaczeni[ea]|位号|位號|元件位号|リファレンス|部品番号"),
    ("qty", r"(?:qty|qnty|quantity|quan|quant)(?:per|for)?(?:board|pcb|pcba|unit|assembly|assy)"),
    ("qty", r"(?:qty|qnty|qt|qte|quantity|quan|quant|count)(?:pcs|required|req|reqd|needed)?"
            r"|pcs|anzahl|menge|stuck(?:zahl)?|quantite|cantidad|quantidade|qtd|quantita|ilosc"
            r"|aantal|(?:кол|колво|количество|кіл|кільк|кількість|ксть|кво)(?:шт)?|数量|用量|個数"),
    ("qty", r"(?:req|required)(?:qty|quantity)|amount|amt"),
    ("bought", r"(?:order|total)(?:qty|quantity)"),
    ("value", r"(?:part|component|comp|cmp)?val(?:ue)?s?|wert|valeur|valor|nominal|номинал|номінал"
              r"|valore|wartosc|waarde|значение|значення|值|値|参数"),
    ("name", r"comment|designation|(?:part|component|item)?name|parts?|components?|parttype"
             r"|bezeichnung|bauteile?|composants?|componentes?|identificacion|nombre|nome?|nazwa"
             r"|название|назва|элемент|елемент|компонент|名称|品名|部品名"),
    ("title", r"(?:наименование|найменування)(?:итип|татип|элемента|елемента)?"),
    ("position", r"id|item|pos|positions?|locations?|label|identifier|поз|позиция|позиція"
                 r"|обозначение|позначення|познака|метка|мітка"),
    ("description", r"(?:part|item|component|short|long)?(?:description|descr?)|beschreibung"
                    r"|descripcion|descricao|descrizione|opis|properties"
                    r"|описание|опис|specifications?|spec|描述|规格"),
    ("package", r"(?:pcb|kicad|current)?footprints?(?:name)?"),
    ("package", r"(?:case|device)?package(?:case|type|size|footprint|reference)?|footprintpackage"
                r"|pattern|(?:pcb)?decal|case(?:code|size|eia)?|size|pkg|gehause|bauform|boitier"
                r"|empreinte|huella|encapsulado|obudowa|パッケージ|フットプリント"
                r"|корпус|типоразмер|типорозмір|посадочноеместо|封装"),
    ("mpn", rf"mpn|{_MAKER}1?{_NUMBER}|mfp|herstellernummer|型号|制造商型号"),
    ("mpn", r"part(?:number|num|no|nr)|pn|артикул|партномер"),
    ("sku", rf"{_SELLER}1?{_NUMBER}|sku|spn|order(?:ing)?(?:number|code|no)|oc{_SELLER}|cat(?:no)?"
            r"|lcsc|jlc|jlcpcb|digikey|mouser|farnell|newark|tme|bestellnummer"),
    ("maker", rf"{_MAKER}(?:name)?|brand|производитель|виробник"),
    ("symbol", r"libpart|libref|libraryref(?:erence)?|device|cmpname|symbol|designitemid"),
    ("price", rf"(?:{_SELLER}?(?:unit|piece|item){_COST}|{_COST}(?:per)?(?:unit|each|ea|piece|pc"
              rf"|part|item|зашт|заед|заод|шт)|stuckpreis|einzelpreis|单价){_CURRENCY}"),
    ("total", rf"(?:(?:ext|extended|line|total|sub){_COST}|{_COST}total"
              rf"|{_SELLER}?(?:sub|line)?total|ext|sum|сумма|сума|стоимость|вартість){_CURRENCY}"),
    ("price", rf"{_SELLER}?{_COST}{_CURRENCY}"),
    ("currency", rf"{_SELLER}?currency|валюта"),
    ("dnp", r"(?:kicad)?(?:dnp|dni|dnf|dnm|dns|nf|nopop|nofit|nostuff|noload|unfitted|unpopulated"
            r"|(?:donot|dont)(?:populate|place|fit|install|mount|stuff|load)"
            r"|not(?:fitted|populated|mounted|installed|placed)|excluded?frombom|bomignore"
            r"|неустанавливать|невстановлювати)(?:yesno|yn)?"),
    ("fitted", r"(?:fitted|populated?|pop|placed?|install|installed|mounted|stuff|stuffed|assemble"
               r"|assembled|inbom|bestuckt|bestucken|устанавливать|встановлювати)(?:yesno|yn)?"
               r"|(?:fit|mount|load)(?:yesno|yn)"),
    ("config", r"config|variants?|installoption|bomoption|population|fitoption|mount|load|bom"),
    ("remarks", r"(?:assembly|assy|bom)?(?:notes?|remarks?|comments|info|status)|assembly|options?"
                r"|bemerkung(?:en)?|kommentar|примечани[ея]|прим|примітк[аи]|комментарий|коментар"
                r"|备注"),
    ("stress", r"(?:operating|applied|actual|рабоч..|робоч.)(?:voltage|power|current|напряжение"
               r"|напруга|мощность|потужність|ток|струм)|(?:power)?dissipated(?:power)?"),
    ("voltage", r"(?:rated|max|working)?(?:voltage|volts?)(?:rating|rated)?(?:dc|ac)?|spannung"
                r"|напряжение|напруга|耐压"),
    ("power", r"(?:rated|max)?(?:power|wattage|watts)(?:rating|rated)?|leistung|мощность"
              r"|потужність|功率"),
    ("current", r"(?:rated|max)?current(?:rating|rated)?|ток|струм"),
    ("tolerance", r"tolerance|tol|toleranz|допуск|точность|точність|精度"),
    ("dielectric", r"dielectric|material|technology|tempco|тке|диэлектрик|діелектрик"),
    ("resistance", r"resistance|сопротивление|опір"),
    ("capacitance", r"capacitance|[её]мкость|ємність"),
    ("inductance", r"inductance|индуктивность|індуктивність"),
    ("seller", rf"{_SELLER}(?:name)?|lieferant|fournisseur|proveedor|поставщик|постачальник"),
    ("link", r".*(?:datasheet|url|link)s?"),
    ("alternate", r"(?:alt(?!ium|itude)|substitut|secondsource).*"),
    ("other", r"|n|no|nr|(?:item|line|row|find)(?:no|number)?|level|пп|noпп|зона|формат|sheet"
              r"|layer|side|rotation|(?:pos|mid|center|ref|pad)?[xy](?:mm|mil)?|orientation|library"
              r"|avail|purch|moq|date|rev|revision|partrev|standard|rohs"
              r"|.*(?:datasheet|url|link|stock|lifecycle|designator|height|temperature|quantity"
              r"|qty|price|cost|uuid|tstamp|path|alternat|substitut|variant|sheet|author).*"
              r"|(?:alt|sim|spice|snapeda|lcsc|jlc|exclude).*"),
)  # fmt: skip
_COMBINED = ("ref", "qty", "value", "name", "description", "package", "mpn", "remarks")
_UNIT = re.compile(r"(?i)[,(\[_ ] ?((?:мк|[pnuµμmkмкнп])?(?:[VWAFHΩ%ВАФ]|Ohms?|Ом|Вт|Гн))[)\]]?$")


@lru_cache(maxsize=4096)
def kind_of(heading: str) -> tuple[str, int]:
    """Return the kind of a column ("" if unknown) and its rank among columns of that kind."""
    if len(heading) > 80:
        return "", 0
    key = column_key(_unaccented(heading))
    # "Rated Voltage" is a CAD tool's free text; rated_voltage is relopt's own figure.
    if key in PLAIN or key.startswith("op_") or heading.casefold().startswith("rated_"):
        return key, 0
    if key == "unit":
        return ("price", 0) if re.search("[$€£]", heading) else ("unit", 0)
    if re.search(r"(?i)(?:price|cost|preis|цена|ціна).*(?:per|/|pro|за|@) ?10+\b", heading):
        return "lot price", 0
    if "#" in heading and key and key not in ("item", "line", "row"):
        key += "_no"
    bare = re.sub(r"\(.*\)|\[.*\]", "", heading)
    for spelling in (key, column_key(_UNIT.sub("", heading)), column_key(bare) or key):
        if kind := _match(re.sub(r"(?<=\D)[12]$", "", spelling.replace("_", ""))):
            return kind
    # "Value / Part number" is first of all a value.
    first = re.split(r"/| or | & ", heading)[0]
    kind = _match(column_key(_unaccented(first)).replace("_", ""))
    if kind and kind[0] in _COMBINED:
        return kind[0], kind[1] + len(_PATTERNS)
    is_other = _compiled()[-1].fullmatch(key.replace("_", "").rstrip("0123456789"))
    return ("other", 0) if is_other and heading else ("", 0)


def unit_in(heading: str) -> str:
    """Return the unit that a heading such as "Power (mW)" gives to its bare numbers."""
    found = _UNIT.search(heading)
    return found[1] if found else ""


def _unaccented(text: str) -> str:
    """Take the accents off Latin letters only: й and パ are letters of their own."""
    return re.sub("(?<=[A-Za-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", text))


def _match(squeezed: str) -> tuple[str, int] | None:
    for rank, pattern in enumerate(_compiled()[:-1]):
        if pattern.fullmatch(squeezed):
            return _PATTERNS[rank][0], rank
    return None


@cache
def _compiled() -> tuple[re.Pattern[str], ...]:
    return tuple(re.compile(pattern) for _, pattern in _PATTERNS)
