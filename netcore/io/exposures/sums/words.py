"""The words by which files name totals, parts, instruments and the details of a deal."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=2**14)
def folded(text: str) -> str:
    """Words in lower case, without accents or punctuation."""
    text = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return re.sub(r"[\W_]+", " ", re.sub(r"[\u0300-\u036f]", "", text)).strip()


def any_of(words: str) -> re.Pattern[str]:
    """Matches whole words. In `words`, * is any ending, and _ is a space."""
    words = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", words))
    choices = "|".join(words.split()).replace("*", r"\w*").replace("_", " ")
    return re.compile(rf"\b(?:{choices})\b")


TOTAL = any_of(
    "(?:sub|grand)?tota(?:l|ls|le|les|li|is|ux|al|len|lt) subtotaal sum sums suma soma somme "
    "somma summa (?:zwischen|gesamt|end|zeilen|spalten|teil)?summe gesamt* insgesamt zusammen "
    "ensemble eindtotaal razem ogolem celkem spolu osszesen yhteensa i_alt ukupno skupaj toplam "
    "итого всего усього всього разом jumlah συνολο 合計 合计 总计 小計 小计"
)
ALL = re.compile(r"^(?:all|alle|tous|toutes|tod[oa]s|tutt[ie]|aggregate|overall)\b(?! other)")
FILLER = any_of(
    "grand sub sous general generale geral generaal overall row column of the all in de des du "
    "del der los las les os as i le gli di eur usd gbp chf jpy m mn mio bn mrd k million* "
    "billion* thousand* claims lending borrowing assets liabilities exposures? banks banken "
    "banques bancos banche countries lenders borrowers counterparties instruments? instrumente "
    "instrumentos strumenti instrumenten maturities currencies sectors? types products amount "
    "system sample"
)
PART = re.compile(
    r"^(?:of which|o w|thereof|incl|including|memo|memorandum|davon|darunter|dar|dont|"
    r"de l[oa]s? (?:cual(?:es)?|que)|del cual|di cui|d[oa]s? qua(?:l|is)|waarvan|w tym|z toho|"
    r"varav|heraf|hvorav|josta|ebbol|din care|nachrichtlich|pour memoire|в том числе)\b"
)
FIRM = any_of("bank banque banco banca plc ltd inc ag sa spa nv se corp finance capital credit")
INSTRUMENT = any_of(
    "loans? deposits? securit* bonds? derivat* repos? equit* shares guarantees? swaps? "
    "commercial_paper secured unsecured money_market off_balance* overnight "
    "kredite? darlehen einlagen wertpapier* anleihen schuldverschreibungen aktien garantie* "
    "prets? credits depots? titres derives obligations actions pensions prestamos? creditos "
    "depositos? valores bonos derivados acciones garantias avales prestiti depositi titoli "
    "obbligazioni azioni garanzie finanziamenti emprestimos titulos acoes leningen deposito_s "
    "effecten obligaties aandelen kredyty depozyty compromissad* lokaty utlan"
)
SECURITY = any_of(
    "lgd loss_given_default col+ateral* sicherheit* besicherung* suretes? onderpand* zekerhe* "
    "zabezpiecz* secured besichert"
)
OTHER = any_of("others? sonstige* ubrige* andere autres? otr[oa]s altr[ioe] outr[oa]s overige?")
MEASURE = any_of(
    "gross net brutto* netto* brute?s? nette?s? brut[oa] net[oa] lord[oa] liquid[oa] limits? "
    "limite* limiet linie notional nominal* fair_value market_value book_value carrying "
    "collateral* sicherheiten provisions? before after ead rwa stressed baseline adverse "
    "consolidated solo unconsolidated preliminary revised final"
)
DEAL = any_of(
    "deal* trade* ticket contract* transaction* isin cusip geschaft* vertrag* kontrakt* "
    "contrat* operation operacion operazione operacao transactie*"
)
NUMBER = any_of("id no nr n num number nummer numero ref reference referencia code")
DETAIL = any_of(
    "maturit* matures tenor term days expir* start end rates? interest coupon spread yield "
    "price remarks? notes? comments? footnotes? description trader dealer desk rating "
    "value_date settlement due_date currency ccy cur units? *laufzeit* *fallig* zins* "
    "valuta bemerkung* anmerkung* kommentar* wahrung einheit echeance duree taux remarques? "
    "commentaires? devise monnaie unite vencimiento plazo tasa tipo_de_interes observa* "
    "comentarios? notas? moneda divisa unidad scadenza durata tasso vencimento prazo taxa "
    "moeda looptijd vervaldatum rente* opmerking* toelichting munt*"
)
REMARK = any_of(
    "remar* not[ea]s? comment* coment* footnotes? descri* bemerk* anmerk* kommentar* observa* "
    "opmerking* toelichting"
)
VIEW = any_of(
    "indicator* indikator* indicateur* indicador* measure* scenario* szenario* escenario* basis "
    "version* vintage status consolidation konsolidierung* valuation bewertung* item series"
)

_EURO = "AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK"
_EU = f"{_EURO} CZ DK HU PL RO SE"
_EUROPE = f"{_EU} GB CH NO IS LI UA RU TR RS"
_LATIN = "AR BO BR CL CO CR EC MX PA PE PY UY VE"
_ASIA = "CN HK ID IN JP KR MO MY PH PK SG TH TW VN"
_ADVANCED = f"{_EURO} AU CA CH CZ DK GB IL IS JP KR NO NZ SE US"
WORLD = any_of(
    "(?:the_|whole_)?world(?:_total)? worldwide global welt(?:weit)? monde mundo mondo wereld"
)
REGIONS = (
    (
        any_of(
            "euro_?(?:area|zone|raum|gebiet|gebied|zona|land|wahrungsgebiet) ea "
            "(?:zone|zona|area)_(?:del_|do_|dell_)?euro strefa_euro"
        ),
        _EURO,
    ),
    (
        any_of("eu ue european_union europ(?:aische|ese)_uni(?:on|e) uni(?:on|one|ao)_europe*"),
        _EU,
    ),
    (any_of("europ[ea] eea"), _EUROPE),
    (any_of("benelux"), "BE NL LU"),
    (any_of("nordics? nordic_countries scandinavia"), "DK FI IS NO SE"),
    (any_of("baltics? baltic_(?:states|countries)"), "EE LV LT"),
    (any_of("g_?7"), "CA DE FR GB IT JP US"),
    (any_of("north_america nordamerika amerique_du_nord"), "CA US MX"),
    (any_of("latin_america(?:_and_caribbean)? lateinamerika ameri(?:ca|que)_latin[ae]"), _LATIN),
    (any_of("americas"), f"{_LATIN} CA US"),
    (any_of("asi(?:a|en|e)(?:_(?:and_)?pacific)? azie"), _ASIA),
    (any_of("afri(?:ca|ka|que)"), "DZ EG GH KE MA MU NG TN ZA"),
    (any_of("oecd ocde (?:advanced|developed)_(?:economies|countries) industrielander"), _ADVANCED),
    (
        any_of("(?:emerging|developing)_(?:markets?|economies|countries) schwellenlander"),
        f"{_LATIN} CN ID IN MY PH PL RU TH TR ZA",
    ),
    (any_of("offshore_cent(?:re|er)s"), "BH BM BS GG HK IM JE KY MO PA SG"),
)


def members_of(label: str) -> list[str]:
    """The codes of a region's countries, or none if the label names no region."""
    words = re.sub(r"(?<=[a-z]{2}) ?\d+$", "", bare(label))
    return next((codes.split() for name, codes in REGIONS if name.fullmatch(words)), [])


@lru_cache(maxsize=2**14)
def bare(label: str) -> str:
    return folded(re.sub(r"\(.*?\)|\[.*?\]", "", label) or label)


@lru_cache(maxsize=2**14)
def kind_of(label: str) -> str:
    """What a label says it is: "part", "total", "subtotal", "region" or nothing."""
    if PART.search(folded(label)):
        return "part"
    words = bare(label)
    if WORLD.fullmatch(words) or members_of(label):
        return "region"
    if not (TOTAL.search(folded(label)) or ALL.search(words)):
        return ""
    rest = FILLER.sub("", TOTAL.sub("", ALL.sub("", words)))
    return "subtotal" if rest.strip() else "total"
