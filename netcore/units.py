"""Units of money as people write them: "EUR m", "in TEUR", "M€", "£'000", "% of RWA"."""

import re
from dataclasses import dataclass
from functools import lru_cache

from netcore.currencies import MARK, currency_of, with_marks
from netcore.currencies import folded as folded

_CODES = (
    "EUR USD GBP CHF JPY CNY SEK NOK DKK PLN CZK HUF RON BGN ISK CAD AUD NZD HKD SGD INR KRW BRL "
    "MXN ZAR RUB UAH ILS AED SAR IDR MYR THB CLP ARS NGN KES EGP TWD RSD"
)
# The rest of ISO 4217, with the codes lately withdrawn. These count only where `_rarer` says so.
_RARER_CODES = (
    "afn all amd ang aoa awg azn bam bbd bdt bhd bif bmd bnd bob bov bsd btn bwp byn byr bzd cdf "
    "che chw clf cnh cop cou crc cuc cup cve djf dop dzd eek ern etb fjd fkp gel ghs gip gmd gnf "
    "gtq gyd hnl hrk htg iqd irr jmd jod kgs khr kmf kpw kwd kyd kzt lak lbp lkr lrd lsl ltl lvl "
    "lyd mad mdl mga mkd mmk mnt mop mro mru mur mvr mwk mxv mzn nad nio npr omr pab pen pgk php "
    "pkr pyg qar rwf sbd scr sdg shp sle sll sos srd ssp std stn svc syp szl tjs tmt tnd top try "
    "ttd tzs ugx usn uyi uyu uyw uzs ved vef ves vnd vuv wst xaf xcd xcg xdr xof xpf xsu xua yer "
    "zmw zwg zwl"
)
_RARER = frozenset(_RARER_CODES.split())
_ALSO_WORDS = "amd ang bam bhd cop dop gel kgs lak mad mop mur nad nio pen php try ved ves yer"
_MOSTLY_WORDS = "all bob che cou cup irr lvl mnt sos std top"
_SHARED_SIGNS = ("$", "dollars", "£", "pounds")
_NOT_GLUED = ("mars", "bars", "bron", "kron", "tron", "tsar", "mils")
_CURRENCIES = {code.lower(): code for code in _CODES.split()} | {
    word: code
    for code, words in {
        "EUR": "€ euro euros",
        "USD": "$ us$ dollar dollars dolares dollari",
        "GBP": "£ sterling pounds",
        "JPY": "¥ yen",
        "INR": "₹ rs rupees",
        "CNY": "rmb yuan",
        "BRL": "r$ reais",
        "KES": "ksh kshs",
        "TZS": "tsh tshs",
        "UGX": "ush ushs",
        "CAD": "c$",
        "AUD": "a$",
        "HKD": "hk$",
        "SGD": "s$",
        "NZD": "nz$",
        "TWD": "nt$",
        "JMD": "j$",
        "NAD": "n$",
        "DOP": "rd$",
        "MXN": "mex$",
        "PLN": "zł zl złotych",
        "CZK": "kc",
        "HUF": "ft forint",
        "CHF": "franken",
        "SEK": "kronor",
    }.items()
    for word in words.split()
}
_SCALES = {
    word: scale
    for scale, words in {
        1e3: "k 000 000s thousand thousands ths thsd tsd tausend millier milliers miles migliaia "
        "mila milhares duizend duizenden tys tysiacach tis tisicich tusen tusental tkr "
        "tusener tusind tusinde tuhatta "
        "ribu ribuan mii ezer тыс тысяч тысячах тис хил χιλ χιλιαδεσ",
        1e4: "tenthousand",
        1e5: "lakh lakhs",
        1e6: "m mn mm mio mln mill million millions millionen millones milioni milhoes miljoen "
        "miljoenen miljoner milionach milionech mkr mnkr millioner miljoonaa milj "
        "milyon juta jutaan milioane millio млн миллионов миллионах εκ εκατ εκατομμυρια مليون "
        "ملايين",
        1e7: "crore crores",
        1e8: "hundredmillion",
        1e9: "bn bln billion billions mrd mrds md mds mld mia milliard milliards milliarden "
        "miliardi miljard miljarden bilhoes miljarder mdkr mdr miliardach milliarder miljardia "
        "milyar miliar miliaran miliarde млрд миллиардов миллиардах δισ δισεκ δισεκατομμυρια مليار",
        1e12: "tn trn trillion trillions billionen billones trilyon triliun трлн",
    }.items()
    for word in words.split()
}
_GLUED = _SCALES | {"t": 1e3, "b": 1e9}
_NAMES = {1: "", 1e3: "k", 1e5: "lakh", 1e6: "m", 1e7: "crore", 1e9: "bn", 1e12: "tn"}
_NAMES |= {1e4: "10 thousand", 1e8: "100 million"}
_ANY_SCALE = "|".join(_SCALES)
_FILLERS = (
    "in",
    "of",
    "en",
    "em",
    "de",
    "di",
    "d",
    "us",
    "w",
    "v",
    "i",
    "x",
    "kr",
    "dalam",
    "в",
    "σε",
)
_PERCENT = re.compile(r"%|\b(?:per ?cent(?:age)?|pct|prozent|pourcentage|porcentaje|procent)\b")


@dataclass(frozen=True)
class Unit:
    """`scale` is 0 where none is stated. `base` is what a percentage is a percentage of."""

    currency: str = ""
    scale: float = 0
    percent: bool = False
    base: str = ""

    def __bool__(self) -> bool:
        return bool(self.currency or self.scale or self.percent)

    def __str__(self) -> str:
        if self.percent:
            return f"% of {self.base}" if self.base else "%"
        if not self.currency:
            spelt = {1e3: "thousands", 1e6: "millions", 1e9: "billions"}
            return spelt.get(self.scale) or _NAMES.get(self.scale, "")
        return f"{self.currency} {_NAMES.get(self.scale, '')}".strip()


def _word(word: str) -> Unit:
    if word.startswith(MARK) and word[1:]:
        return Unit(currency_of(word))
    if word in _CURRENCIES or word in _SCALES:
        return Unit(_CURRENCIES.get(word, ""), _SCALES.get(word, 0))
    if word in _NOT_GLUED:  # "31 mars" is no million pesos
        return Unit()
    for cut in range(1, min(len(word), 9)):
        for sign, scale in ((word[:cut], word[cut:]), (word[cut:], word[:cut])):
            is_code = sign.upper() == _CURRENCIES.get(sign) or not sign.isalpha()
            if sign in _CURRENCIES and scale in _GLUED and (is_code or sign == "euro"):
                return Unit(_CURRENCIES[sign], _GLUED[scale])
    return Unit()


def _unglued(found: re.Match[str]) -> str:
    """The capitals of "TRYm", "kRON" and "MKZT" show where the code is."""
    word = found[0]
    for code, scale in ((word[:3], word[3:]), (word[-3:], word[:-3])):
        known = code.lower() in _RARER or word.lower() in _NOT_GLUED
        is_word = code.lower() in _MOSTLY_WORDS.split() or word.lower() in _NOT_GLUED
        if (
            known
            and code.isupper()
            and scale.lower() in _GLUED
            and not (is_word and word.isupper())
        ):
            return f"{code} {_NAMES[_GLUED[scale.lower()]]}"
    return word


def _beside_scale(words: list[str], i: int) -> bool:
    """As in "TRY m" and "millions of TRY", but not in "in millions, all banks"."""
    if words[i + 1 : i + 2] and words[i + 1] in _SCALES:
        return True
    before = [word for word in words[:i] if word not in _FILLERS]
    ends = i == len(words) - 1 or words[i] not in _MOSTLY_WORDS.split()
    return ends and bool(before) and before[-1] in _SCALES


def _rarer(text: str, words: list[str]) -> set[str]:
    """The rarer codes that stand for currencies here, since many are also words or initials."""
    codes = set()
    for i, word in enumerate(words):
        if word not in _RARER:
            continue
        code = word.upper()
        if _beside_scale(words, i):
            is_currency = code in text or word not in _MOSTLY_WORDS.split()
        elif word in _MOSTLY_WORDS.split():
            is_currency = bool(re.search(rf"\b(?:in|en) {code}\b(?! \w)", text))
        else:
            lead = r"^|[(\[,:_]|\b(?i:in|en|em) " if word in _ALSO_WORDS.split() else r"^|[\W_]"
            is_currency = bool(re.search(rf"(?:{lead}) ?{code} ?(?:$|[)\],.;])", text))
        if is_currency:
            codes.add(code)
    return codes


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<![\w&$'’-])R(?= ?(?:[mb]illions?|thousands?|['’]000)\b)", "ZAR ", text)
    text = re.sub(r"(?<![^\W_])[A-Za-z0]{4,6}(?![^\W_])", _unglued, text)
    for power, word in ((r"\^3|³", " k "), (r"\^6|⁶", " m "), (r"\^9|⁹", " bn ")):
        text = re.sub(rf"\b10(?:{power})", word, text)
    text = re.sub(r"(?<![\d.,])(?:x ?)?1?[.,' ]?000[.,' ]000\b", " m ", folded(text))
    text = re.sub(r"(?:x ?|\bin )1[.,' ]?000\b", " k ", text)
    # "1.000 EUR" is a unit where it stands alone or in brackets, and a sum in a sentence.
    thousand = r"1[.,' ]?000"
    text = re.sub(
        rf"(^|[(\[:,] ?){thousand}(?= ?(?:[a-z]{{3,5}}|[€$£])(?:$|[)\]]))", r"\1 k ", text
    )
    text = re.sub(
        rf"((?:^|[(\[:,] ?|\b(?:in|x) )(?:[a-z]{{3}}|[€$£])) ?{thousand}(?=$|[)\]])", r"\1 k ", text
    )
    if re.search(r"yen|jpy|yuan|rmb|cny|krw|¥", text):
        text = re.sub(r"\b100 ?(?:millions?|mn|m)\b", " hundredmillion ", text)
        text = re.sub(r"\b10 thousands?\b", " tenthousand ", text)
    text = re.sub(r"(?<=\d)[.,' ](?=000)", "", text)
    text = re.sub(r"\b(miles de millones|mil millones|mil milhoes|thousand millions?)", "bn", text)
    # "Mil" is a thousand beside reais, and a million to those who write English.
    text = re.sub(r"(?<=r\$ )mil\b|\bmil(?= (reais|euros))", "k", text)
    text = with_marks(re.sub(r"\bmil\b", "m", text), _ANY_SCALE)
    return re.findall(rf"(?:[^\W_]|[€$£¥₹{MARK}])+", text)


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """The unit that a heading or a title names. It is false if there is none."""
    if percent := _PERCENT.search(folded(text)):
        base = re.split(r"[)\]]", folded(text)[percent.end() :])[0].strip(" _")
        base = re.sub(r"^(?:(?:of|the|des|der|du|de|del|dos|di|van|vom|von|los)[ _])+", "", base)
        for initials in re.findall(r"\b[A-Z][A-Z\d]{1,3}\b", text):  # GDP, RWA, CET1
            base = re.sub(rf"\b{initials.lower()}\b", initials, base)
        return Unit(percent=True, base=base)
    words = _words(text)
    found = [_word(word) for word in words]
    currencies = {unit.currency for unit in found if unit.currency} or _rarer(text, words)
    if any(word in _SHARED_SIGNS for word in words):  # "EGP pounds" and "COP $" are neither's
        currencies = _rarer(text, [w for w in words if w not in _SHARED_SIGNS]) or currencies
    if len(currencies) > 1 and any(word.startswith("$") for word in words):
        currencies.discard("USD")
    # A lone letter, as in "Bank M" or "Form K", is a unit only in brackets or beside a currency.
    sure = currencies or len(words) == 1 or re.search(r"[(\[,_]|\bin ", text)
    scales = {u.scale for w, u in zip(words, found, strict=True) if u.scale and (sure or w[2:])}
    return Unit(
        currencies.pop() if len(currencies) == 1 else "", scales.pop() if len(scales) == 1 else 0
    )


def is_unit(text: str) -> bool:
    """Whether the text is a unit and nothing else."""
    if parse_unit(text).percent:
        return bool(re.match(r"[(\[]?(?:in |en )?(?:%|per ?cent|prozent)", folded(text)))
    return bool(parse_unit(text)) and not without_unit(text)


def _may_be_code(words: list[str], i: int) -> bool:
    """Headings are compared in lower case, where capitals no longer mark a code."""
    word = words[i]
    for code, scale in ((word[:3], word[3:]), (word[-3:], word[:-3])):
        is_word = code != "try" and code in f"{_ALSO_WORDS} {_MOSTLY_WORDS}".split()
        if i and scale in _GLUED and (code == "ron" or (code in _RARER and not is_word)):
            return True
    if word not in _RARER:
        return False
    is_last = i == len(words) - 1
    after_in = words[i - 1] in ("in", "en")
    return _beside_scale(words, i) or (
        is_last and (after_in or words[i] not in _MOSTLY_WORDS.split())
    )


def without_unit(text: str) -> list[str]:
    """The words that are left when the unit is taken out."""
    words = _words(text)
    kept = [word for i, word in enumerate(words) if not (_word(word) or _may_be_code(words, i))]
    fillers = _FILLERS if len(kept) < len(words) else ("in", "of")
    while kept and kept[-1] in fillers and kept[-2:] != ["tier", "i"]:
        kept.pop()
    return [word for word in kept if word not in ("in", "of")]
