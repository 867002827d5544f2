"""Currencies that are named in words: "Canadian dollars", "pesos chilenos", "milyon TL", "万元"."""

import functools
import re
import unicodedata

MARK = "¤"
"""Begins a word that stands for a currency, as in ¤CAD."""

# Many countries share each of these names.
_SHARED = {
    "dollar": r"dollars?|dolar(?:es)?|dollari|\$",
    "pound": "pounds?|livres?|libras?|pfund|£",
    "peso": "pesos?",
    "franc": "francs?|francos?|franchi|franken",
    "rupee": "rupees?|roupies?|rs",
    "dinar": "dinars?|dinara",
    "dirham": "dirhams?",
    "rial": "ri[y]?als?",
    "shilling": "shillings?",
    "krone": "kron(?:a|e|en|er|or|ur)|korun[ay]?|crowns?|couronnes?",
    "ruble": "ro?ubles?",
    "lira": "lira(?:s|sı|si)?",
    "leu": "leu|lei",
    "won": "won",
    "manat": "manats?",
    "kwacha": "kwachas?",
}
# What neither ISO's name for the currency nor the country's English name would find.
_PLACES = {
    ("dollar", "USD"): "us|u s|usa|american|americains?|americanos?|americani|estadounidenses?",
    ("dollar", "AUD"): "aus|aussie|au",
    ("dollar", "CAD"): "cdn|can|ca|kanadische[rn]?",
    ("dollar", "HKD"): "hk|hongkong",
    ("dollar", "NZD"): "nz|neo zelandais",
    ("dollar", "TWD"): "nt|taiwan(?:ese)?",
    ("dollar", "TTD"): "tt|trinidad(?:ian)?",
    ("dollar", "KYD"): "cayman",
    ("dollar", "XCD"): "ec|eastern caribbean",
    ("dollar", "ZWG"): "zimbabwean",
    ("pound", "GBP"): "british|uk|gb|english|sterling|esterlinas?|britische[sn]?",
    ("pound", "EGP"): "egipcias?|agyptische[sn]?",
    ("pound", "LBP"): "libanaises?|libanesas?",
    ("peso", "CLP"): "chiliens?",
    ("franc", "CHF"): "suisses?|schweizer|svizzeri|suizos?",
    ("dirham", "MAD"): "marocains?",
    ("dirham", "AED"): "emirati",
    ("krone", "SEK"): "svenska",
    ("krone", "NOK"): "norske",
    ("krone", "DKK"): "danske",
    ("krone", "CZK"): "ceskych",
    ("lira", "TRY"): "turk",
    ("won", "KRW"): "(?:south )?korean",
}
# Each is also a word or a name, so it counts only where it is written as a unit.
_OWN = {
    "TRY": "tl",
    "IDR": "rupiahs?|rp",
    "RON": "lei",
    "KRW": "won",
    "ZAR": "rands?",
    "THB": "baht",
    "MYR": "ringgit|rm",
    "NGN": "naira",
    "KZT": "tenge|тенге",
    "VND": "dong",
    "PEN": "soles",
    "BDT": "taka",
    "ILS": "(?:new )?(?:israeli )?she[kq]els?|nis",
    "UAH": "hryvnias?|грн|гривень",
    "BGN": "leva|лв|лева",
    "RUB": "ro?ubles?|руб|рублеи|рублях",
    "HUF": "forint(?:ban|s)",
    "CNY": "renminbi",
    "PLN": "zlotys?",
    "EUR": "ευρω|евро|avro",
    "USD": "долл(?:аров)?\\.? сша|abd doları",
}
_SIGNS = {"₺": "TRY", "₽": "RUB", "₩": "KRW", "₪": "ILS", "₦": "NGN", "₴": "UAH", "₱": "PHP"}
_ARABIC = {
    "ريال سعودي": "SAR",
    "ريال قطري": "QAR",
    "ريال عماني": "OMR",
    "دينار كويتي": "KWD",
    "دينار بحريني": "BHD",
    "جنيه مصري": "EGP",
    "درهم مغربي": "MAD",
}
_EASTERN = {
    "USD": "美元|米ドル|달러",
    "EUR": "欧元|歐元|ユーロ|유로",
    "HKD": "港元|港币|港幣",
    "TWD": "新台幣|新臺幣|新台币",
    "JPY": "日元|日圓|円",
    "KRW": "韩元|원",
    "CNY": "人民币|人民幣|人民元",
}
_EASTERN_SCALES = {
    "trillion": "万亿|萬億|兆|조",
    "billion": "十亿|十億|10億|십억|10억",
    "hundredmillion": "亿|億|억",
    "crore": "千万|千萬|천만",
    "million": "百万|百萬|佰萬|백만",
    "tenthousand": "万|萬|만",
    "thousand": "千|仟|천",
}
_NOUN = re.compile(
    "|".join(rf"(?:(?<![^\W\d_])|(?=[$£]))(?P<{name}>{forms})" for name, forms in _SHARED.items())
)
_ADJECTIVE = re.compile(r"\w{2,}(?:an|ese|ish)|\w{3,}i")
_ADJECTIVE_AFTER = re.compile(r"\w{3,}(?:iens?|iennes?|ains?|ais|aises|[aei]nos?|enses?|eses|ani)")
_NO_PLACE = re.compile(
    r"\w*loan|median|than|milioni|miliardi|importi|valori|dati|constant|current|nominal|real|whole"
    r"|actual|the|equivalent"
)


def folded(text: str) -> str:
    """Without case or accents."""
    return re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))


def currency_of(word: str) -> str:
    """The code that a marked word stands for or, where none is known, the name."""
    name = word.removeprefix(MARK)
    if name.isupper():
        return name
    # A stored unit is read again, and then a hyphen shows that an unlikely word is the place.
    joint = " " if _ADJECTIVE.fullmatch(name.partition(MARK)[0]) else "-"
    return name.replace(MARK, joint).capitalize()


def with_marks(text: str, scales: str) -> str:
    """Folded text with a marked word for each currency. `scales` matches any word of scale."""
    if not text.isascii():
        text = _eastern(text)
        for sign, code in (_SIGNS | _ARABIC).items():
            text = text.replace(sign, f" {MARK}{code} ")
    text = re.sub(r"\bbin(?= (?:tl|turk|usd|eur|euro|avro|abd)\b| +¤)", "thousand", text)
    text = re.sub(r"\beft\b|\be ft\b", "thousand ft", re.sub(r"\b(m|mrd)ft\b", r"\1 ft", text))
    for found in reversed(list(_NOUN.finditer(text))):
        text = _with_country(text, found, scales)
    return _own_names(scales).sub(_own_mark, text)


@functools.cache
def _own_names(scales: str) -> re.Pattern[str]:
    names = "|".join(_OWN.values())
    beside = rf"(?P<lead>\b(?:{scales})\.? (?:of |de )?|(?:\b(?:in|dalam|в|σε) |\()(?!lei))"
    return re.compile(rf"{beside}(?P<name>{names})\b|\b(?P<first>{names})(?=\.? '?(?:{scales})\b)")


def _own_mark(found: re.Match[str]) -> str:
    name = found["name"] or found["first"]
    code = next(code for code, forms in _OWN.items() if re.fullmatch(forms, name))
    return f"{found['lead'] or ''} {MARK}{code} "


def _eastern(text: str) -> str:
    """Chinese, Japanese and Korean have no spaces, and count in ten thousands."""
    if not re.search(r"[\u1100-\u11ff\u3040-\u9fff]", text):
        return text
    text = unicodedata.normalize("NFC", text)
    names = "|".join(_EASTERN.values())
    said = re.search(r"人民[币幣]|港[币幣]|新[台臺][币幣]", text)
    # A plain 元 is also the dollar of Taiwan and Hong Kong, which write the older characters.
    yuan = "" if said or re.search("[單萬億仟額]", text) else "CNY"

    def mark(found: re.Match[str]) -> str:
        scale = _key_of(_EASTERN_SCALES, found["scale"])
        code = yuan if found["name"] == "元" else _key_of(_EASTERN, found["name"])
        return f" {scale} {MARK + code if code else ''} "

    scales = "|".join(_EASTERN_SCALES.values())
    text = re.sub(rf"(?<![\d.])(?P<scale>{scales}) ?(?P<name>{names}|元|(?=\)|$))", mark, text)
    text = re.sub(rf"(?<=[(:])(?P<scale>) ?(?P<name>{names}|元)(?=\)|$)", mark, text)
    if said:
        text = text.replace(said[0], f" {MARK}{_key_of(_EASTERN, said[0])} ")
    return unicodedata.normalize("NFKD", text)


def _key_of(table: dict[str, str], word: str) -> str:
    return next((key for key, forms in table.items() if word in forms.split("|")), "")


def _with_country(text: str, found: re.Match[str], scales: str) -> str:
    noun = str(found.lastgroup)
    before, after = text[: found.start()], text[found.end() :]
    is_sign = not found[0].isalpha()
    if not is_sign:
        after = re.sub(r"^s\b", "", after)
        if after[:1].isalpha():
            return text
    for most in (3, 2, 1, 0):
        lead = re.search(
            rf"(?<![^\W_])(?:[a-z]+\.?[ _-]?\b){{{most}}}[a-z]+\.?[ _-]?$", before[-50:]
        )
        if lead and (code := _code(noun, lead[0])):
            return f"{before.removesuffix(lead[0])} {MARK}{code} {after}"
    trail = re.match(r" (?:de |d')?([a-z]+(?:[ -]kong|-\w+)?)\b", after)
    trail = re.match(rf"(?: ?(?:{scales}))?(?:, | \()([a-z ]+)(?=\)|$)", after) or trail
    if trail and (code := _code(noun, trail[1])):
        return f"{before} {MARK}{code} {after[: trail.start(1)]}{after[trail.end(1) :]}"
    if noun not in ("dollar", "pound", "rupee"):
        return text  # the others stand for no currency when they are alone
    lead = re.search(rf"((?:{scales}) of |\bin )?\b([a-z]{{3,}})[ -]$", before[-50:])
    if lead and (_NO_PLACE.fullmatch(lead[2]) or re.fullmatch(scales, lead[2])):
        lead = None
    if lead and is_sign and lead[2].endswith("i"):
        lead = None  # "Citi $m"
    is_joined = before.endswith("-") and found[0].endswith("s")
    if lead and (_ADJECTIVE.fullmatch(lead[2]) or is_joined or (lead[1] and not is_sign)):
        return f"{before[: -len(lead[2]) - 1]} {MARK}{lead[2]}{MARK}{noun}s {after}"
    if trail and not is_sign and _ADJECTIVE_AFTER.fullmatch(trail[1]):
        return f"{before} {MARK}{trail[1]}{MARK}{noun}s {after[trail.end() :]}"
    return text


@functools.lru_cache(maxsize=4096)
def _code(noun: str, words: str) -> str:
    """The currency of this name in the country that these words name."""
    place = " ".join(re.findall("[a-z]+", words))
    for (name, code), forms in _PLACES.items():
        if name == noun and re.fullmatch(forms, place):
            return code
    if len(place) < 3:
        return ""
    places = _iso_places()[noun]
    if place in places:
        return places[place]
    if _ADJECTIVE.fullmatch(place) or _ADJECTIVE_AFTER.fullmatch(place):
        # "Chilenos", "canadiens" and "Singaporean" begin as their countries do.
        return next((c for x, c in places.items() if x[4:] and place.startswith(x[:5])), "")
    return ""


@functools.cache
def _iso_places() -> dict[str, dict[str, str]]:
    """For each shared name, the adjectives and countries that go with it."""
    import pycountry

    places: dict[str, dict[str, str]] = {noun: {} for noun in _SHARED}
    for currency in pycountry.currencies:
        *rest, last = folded(currency.name).split()
        if currency.alpha_3 == "UYU":  # ISO has "Peso Uruguayo"
            rest, last = [last], rest[0]
        noun = next((n for n, forms in _SHARED.items() if re.fullmatch(forms, last)), "")
        if not noun or not rest or currency.alpha_3 in ("CHW", "XAD"):
            continue
        places[noun][" ".join(rest)] = currency.alpha_3
        if country := pycountry.countries.get(alpha_2=currency.alpha_3[:2]):
            places[noun][folded(getattr(country, "common_name", country.name))] = currency.alpha_3
    return places
