"""Guess the code page of text that is not Unicode, by how well its words read in each.

Statistical detectors need more than the one "µ" or "кОм" that gives a parts list away.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import fmean

Judge = Callable[[str], float]  # Of a run of letters: 1 if it reads well, 0 if it is no word.

_SIGNS = re.compile("[\xa0\xadµ±°Ø®©™–—‘’“”„«»€£¥×÷½¼¾²³·•…§№º℃Ω\u2126]|μ(?![ά-ώ])")
_WORD = re.compile(r"([0-9] ?)?([A-Za-z\x80-\uffff]+)")
_UNIT = re.compile(r"[kKmM]?[Ω\u2126]|[μµ][FfHAVWs]")
# A value with its unit is what a parts list is likeliest to hold.
_UNIT_SCORE = 1.3
_CONVINCING, _CLEAR_LEAD = 0.7, 0.04
_MOST_WORDS = 2_000
_ENOUGH_FOR_STATISTICS_BYTES = 200

_WESTERN = ("äöß", "àâçèêëîïôùûœ", "áíñóú¿¡ª", "àèìòù", "áàâãçêíóôõúª", "åæø", "åäöšž", "áðíóúýþæö")
_CENTRAL = ("ąćęłńóśźż", "áčďěíňóřšťúůýž", "áäčďíĺľňóôŕšťúýž", "áíóöőúű", "čćđšž", "ăâîşţ")
# The characters that parts lists use most. Any pair of bytes is some character in most of the
# East Asian code pages, so these tell them apart.
_HAN = (
    "阻容感器件片二三管晶振插座芯型品名料位封格描述值元注商牌金膜厚薄陶瓷解磁珠保排端子"
    "接口板路源流率功精度差不用的大小高低中上下合成集光色白按池模定放控制式直序量代供部"
    "番抵抗基回品積層水個考"
)
_SIMPLIFIED = "电贴极号数规装单价备厂连开关压线发红绿蓝黄稳险丝针称编码类页订购产无钽铝层码"
_TRADITIONAL = "電貼極號數規裝單價備廠連開關壓線發紅綠藍黃穩險絲針稱編碼類頁訂購產無鉭鋁體註零"
_HANGUL = (
    "가각간감값강개거격결경계고공과관광구권규그극금기나내너널넥노뉴는니다단달대더덕덴도동드등"
    "디라락란래량러럭레력로록료류르름리릴마막만매머메명모목무문미바박반발방배버번베변보본부분"
    "비사산삼상색서선설성세센소속수순스시식신실아안압액야양어업에여연열영오온외용우운원위유율"
    "은을음의이인일임입자작장재저적전절점접정제조종주중즈지진질차참체출충층치칩카칭캐커컨코콘"
    "크클타탄탈터테토통트티파판패퍼페편평포표품퓨프플피핀필하한함합항해허형호화확환회후믹랜"
)


def _latin(alphabet: str) -> Judge:
    letters = f"{alphabet}üé"  # Makers' names bring these two into every language.
    accented = f"[{letters}{''.join(filter(_is_one_accented, map(str.upper, letters)))}İ]"
    shape = rf"[àéèÈ]|(?=.*[A-Za-z])(?:{accented}{{0,3}}[A-Za-z])*{accented}{{0,3}}"
    # These pairs are no Western spelling, but are what Czech and Polish turn into.
    return _matching(rf"(?!.*(?:è[aeiouy]|œ[^uil]|œ$|.[¿¡]|[a-zß-ÿ][À-Þ]))(?:{shape})")


def _is_one_accented(letter: str) -> bool:
    return len(letter) == 1 and not letter.isascii()


def _matching(pattern: str) -> Judge:
    return lambda word: float(bool(re.fullmatch(pattern, word)))


def _east_asian(encoding: str, everyday: range, common: str) -> Judge:
    """`everyday` holds the first bytes of the characters that the standard ranks as usual."""

    def score(character: str) -> float:
        if re.match(f"[{common}\u3000-\u3011\uff01-\uff5e]", character):
            return 1.0
        return 0.75 if character.encode(encoding, "replace")[0] in everyday else 0.2

    def judge(word: str) -> float:
        inside_latin = re.match("[A-Za-z]*[a-z][^A-Za-z][a-z]*$", word)
        return 0.5 if inside_latin else fmean(score(one) for one in word if not one.isascii())

    return judge


_CYRILLIC = _matching(r"(?:мк|[мкнпМГ])?[А-ЯЁІЇЄҐ]?[а-яёіїєґ]*|[А-ЯЁІЇЄҐ]+")
_GREEK = _matching(r"(?!.*ς.)(?:[Α-Ω]?[α-ωϊϋ]*[άέήίόύώΐ][α-ωϊϋ]*|[ΆΈ-Ώ][α-ω]+|[α-ω]{2,3}|[Α-Ω]+)")
# Each code page with how readily it is believed, and a judge for each of its languages.
_CODE_PAGES: dict[str, tuple[float, list[Judge]]] = {
    "cp1252": (1.0, [*map(_latin, _WESTERN)]),
    "cp1251": (1.0, [_CYRILLIC]),
    "cp1250": (0.95, [*map(_latin, _CENTRAL)]),
    "cp949": (0.95, [_east_asian("euc_kr", range(0xB0, 0xC9), _HANGUL)]),
    "gb18030": (0.95, [_east_asian("gb2312", range(0xB0, 0xD8), _HAN + _SIMPLIFIED)]),
    "cp950": (0.95, [_east_asian("big5", range(0xA4, 0xC7), _HAN + _TRADITIONAL)]),
    "cp932": (0.95, [_east_asian("cp932", range(0x88, 0x99), f"{_HAN}ぁ-ヿ電数型単価")]),
    "cp1253": (0.9, [_GREEK]),
    "cp1254": (0.9, [_latin("çğıöşâ")]),
    "cp1257": (0.85, [_latin("ąčęėįšųūž"), _latin("āčēģīķļņšūž")]),
    "cp866": (0.9, [_CYRILLIC]),
    "koi8-u": (0.85, [_CYRILLIC]),
    "cp850": (0.8, [*map(_latin, _WESTERN)]),
    "mac-roman": (0.75, [*map(_latin, _WESTERN)]),
}


@dataclass(frozen=True)
class Guess:
    """`is_sure`: the text reads well in this code page, and clearly worse in every other."""

    code_page: str
    is_sure: bool


def guess_code_page(sample: bytes, among: Iterable[str] = _CODE_PAGES) -> Guess:
    """`sample` holds whole lines."""
    texts = {page: sample.decode(page, errors="replace") for page in among}
    fits = {page: _fit(text, _CODE_PAGES[page][1]) for page, text in texts.items()}
    scores = {page: fit * _CODE_PAGES[page][0] for page, fit in fits.items()}
    best = max(scores, key=scores.__getitem__)
    if fits[best] < _CONVINCING and len(sample) > _ENOUGH_FOR_STATISTICS_BYTES:
        from charset_normalizer import from_bytes

        if found := from_bytes(sample).best():
            return Guess(found.encoding, False)
    rival = max((scores[page] for page in scores if texts[page] != texts[best]), default=0)
    return Guess(best, fits[best] >= _CONVINCING and scores[best] - rival >= _CLEAR_LEAD)


def _fit(text: str, judges: list[Judge]) -> float:
    """Return the mean score of the words outside ASCII, in the language that suits them best."""
    if "\ufffd" in text:
        return -1.0
    found = Counter((bool(digit), word[:60]) for digit, word in _WORD.findall(text))
    words = [one for one in found if not one[1].isascii()][:_MOST_WORDS]
    return max(fmean([_score(*one, judge) for one in words] or [0]) for judge in judges)


def _score(follows_number: bool, word: str, judge: Judge) -> float:
    if follows_number and _UNIT.fullmatch(word):
        return _UNIT_SCORE
    # A sign inside a word is half of a two-byte character, or another code page's letter.
    if re.search("[£¥§³][A-Za-z\x80-\uffff]|[A-Za-z][£¥§]|[a-z][„”][a-z]", word):
        return 0.0
    pieces = [piece for piece in _SIGNS.split(word) if not piece.isascii()]
    return min(map(judge, pieces), default=1.0)
