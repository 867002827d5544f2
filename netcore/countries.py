"""Countries by name, ISO2 or ISO3, as the BIS, the IMF and the World Bank write them."""

import functools
import gettext
import re
import unicodedata

_SHORT_NAMES = {
    "AN": "Netherlands Antilles",
    "BN": "Brunei",
    "CD": "Congo (Democratic Republic)",
    "CS": "Serbia and Montenegro",
    "DD": "East Germany",
    "FK": "Falkland Islands",
    "FM": "Micronesia",
    "PS": "Palestine",
    "RU": "Russia",
    "SU": "Soviet Union",
    "VA": "Vatican City",
    "VG": "British Virgin Islands",
    "VI": "US Virgin Islands",
    "XK": "Kosovo",
    "YU": "Yugoslavia",
}
_OTHER_NAMES = {
    "AD": "ADO",
    "AE": "UAE",
    "CD": "Congo, Dem. Rep.|Congo, Dem. Rep. of|Democratic Republic of Congo|DR Congo|ZAR|Zaire",
    "CG": "Congo, Rep.|Congo, Rep. of|Republic of Congo",
    "CI": "Ivory Coast",
    "CN": "China, Mainland|China, P.R.|China, P.R.: Mainland|Mainland China",
    "CV": "Cape Verde",
    "CF": "Central African Rep.",
    "CZ": "Czech Rep.",
    "DO": "Dominican Rep.",
    "KG": "Kyrgyz Rep.",
    "SK": "Slovak Rep.",
    "EG": "Egypt, Arab Rep.",
    "FM": "Micronesia, Fed. Sts.",
    "FO": "Faeroe Islands",
    "GB": "UK|Great Britain|Britain",
    "GR": "EL",
    "HK": "Hong Kong SAR|Hong Kong SAR, China|China, P.R.: Hong Kong|Hong Kong, China",
    "IR": "Iran, Islamic Rep.|Iran, I.R. of",
    "KP": "Korea, Dem. Rep.|Korea, Dem. People's Rep.",
    "KR": "Korea|Korea, Rep.|Republic of Korea",
    "LA": "Lao PDR|Lao People's Dem. Rep.",
    "MK": "Macedonia|Macedonia, FYR",
    "MO": "Macao SAR|Macao SAR, China|Macau",
    "NL": "Holland",
    "PS": "West Bank and Gaza|WBG",
    "RS": "Serbia, Republic of",
    "RO": "ROM",
    "ST": "Sao Tome & Principe",
    "SZ": "Swaziland",
    "TL": "East Timor|TMP",
    "TR": "Turkey",
    "TW": "Chinese Taipei",
    "US": "U.S.|U.S.A.",
    "VE": "Venezuela, RB",
    "XK": "XKX|KSV",
    "YE": "Yemen, Rep.",
    "YU": "Yugoslavia, SFR",
}
_FORM_OF_STATE = re.compile(
    r"\s*[,(]\s*(the |islamic |arab |federal |united )?"
    r"(rep\.|republic|kingdom|state|principality|union)( of)?( the)?\)?$",
    re.IGNORECASE,
)
_LANGUAGES = ("de", "fr", "es", "it", "pt", "nl")


def country_code(text: str) -> str:
    """The ISO2 code, or nothing if the text names no country."""
    codes = _tables()[0]
    if code := codes.get(_key(text)):
        return code
    # The IMF and the UN add the form of state, which only the Congos and Koreas need.
    for spelling in (re.sub(r"\)|\bof\W*$", "", text), _FORM_OF_STATE.sub("", text)):
        if code := codes.get(_key(spelling)):
            return code
    return _translated().get(_key(text), "") if len(text) > 3 else ""


def country_name(code: str) -> str:
    return _tables()[1].get(code, code)


def _key(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.casefold().replace("&", " and "))
    text = re.sub(
        r"^the |,? the$", "", re.sub(r"\bst\b\.?", "saint", text) if len(text) > 3 else text
    )
    return re.sub(r"[\W_]", "", text)


@functools.cache
def _translated() -> dict[str, str]:
    import pycountry

    codes = {}
    for language in _LANGUAGES:
        words = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)
        for country in pycountry.countries:
            for field in ("name", "official_name", "common_name"):
                codes[_key(words.gettext(getattr(country, field, country.name)))] = country.alpha_2
    return codes


@functools.cache
def _tables() -> tuple[dict[str, str], dict[str, str]]:
    import pycountry

    codes, names = {}, {}
    for country in pycountry.countries:
        names[country.alpha_2] = getattr(country, "common_name", country.name)
        for field in ("alpha_2", "alpha_3", "name", "official_name", "common_name"):
            codes[_key(getattr(country, field, country.name))] = country.alpha_2
    for code, spellings in (*_SHORT_NAMES.items(), *_OTHER_NAMES.items()):
        codes |= {_key(spelling): code for spelling in (code, *spellings.split("|"))}
    return codes, names | _SHORT_NAMES
