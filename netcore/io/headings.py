"""The usual names for each column, best first."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from netcore import schema

_NAMES = {
    "period": "period quarter date time timeperiod referencedate referenceperiod reportingdate "
    "reportingperiod reportdate refdate asof asofdate yearquarter qtr quartal datum stichtag "
    "periode periodo fecha trimestre year",
    "lender": "lender creditor reporter lendingbank creditorbank reportingbank reportingcountry "
    "reportinginstitution reporting lendingcountry holder glaubiger kreditgeber preteur "
    "creancier acreedor prestamista from source origin src",
    "borrower": "borrower debtor counterparty borrowingbank debtorbank counterpartybank "
    "counterpartycountry borrowingcountry counterpart obligor schuldner kreditnehmer emprunteur "
    "debiteur deudor prestatario to target destination dst",
    "amount": "amount exposure claim value exposureamount exposurevalue grossexposure "
    "totalexposure amountoutstanding outstanding loan loanamount weight obsvalue notional "
    "balance position volume betrag montant monto importe",
    "layer": "layer instrument instrumenttype exposuretype product type",
    "short_term": "shortterm shorttermamount ofwhichshortterm",
    "estimated": "estimated",
    "buyer": "buyer protectionbuyer",
    "seller": "seller protectionseller guarantor",
    "reference": "reference referenceentity underlying",
    "id": "id bankid nodeid code bankcode lei ticker symbol iso2 iso3 iso countrycode bank node "
    "institution entity index",
    "name": "name bankname institutionname fullname label",
    "country": "country homecountry jurisdiction countryname",
    "region": "region continent",
    "capital": "capital equity totalequity totalcapital ownfunds regulatorycapital "
    "totalregulatorycapital networth buffer eigenkapital kapital fondspropres patrimonio",
    "tier1": "tier1 tier1capital t1 cet1 cet1capital kernkapital",
    "rwa": "rwa riskweightedassets totalrwa totalriskexposureamount",
    "total_assets": "totalassets assets bilanzsumme",
    "liquid_assets": "liquidassets hqla",
    "fair_value_assets": "fairvalueassets assetsatfairvalue tradingassets",
    "normal_ratio_pct": "normalratiopct normalratio normalcapitalratio",
    "interbank_assets": "interbankassets interbanklending totallending lending",
    "interbank_liabilities": "interbankliabilities interbankborrowing totalborrowing borrowing",
}
ROLES = {role: tuple(names.split()) for role, names in _NAMES.items()}
LINK_ROLES = tuple(schema.EXPOSURES)
NODE_ROLES = tuple(schema.NODES)
TRANSFER_ROLES = tuple(schema.TRANSFERS)
VAGUE = ("from", "source", "origin", "src", "to", "target", "destination", "dst")
"""Headings that do not say whether the money or the debt goes that way."""

_PARTIES = ("lender", "borrower", "buyer", "seller", "reference")
_UNIT = re.compile(
    r"\b(in|of|eur|usd|us|gbp|chf|jpy|m|mn|mm|mio|mln|millions?"
    r"|bn|mrd|billions?|k|thousands?|000s?)\b"
)
_TOTAL = re.compile(
    r"(?i)((grand|sub)[ -]?)?(totals?|totale|sum|summe|gesamt|insgesamt|gesamtergebnis)"
    r"( (g[eé]n[eé]ral|claims|lending|borrowing|assets|liabilities|exposures?|all .*))?:?"
    r"|all (banks|countries|lenders|borrowers|counterparties)( \(total\))?"
    r"|(row|column) (total|sum)s?"
)


def plain(heading: str) -> str:
    """Without case, accents, punctuation, notes in brackets or a unit."""
    text = unicodedata.normalize("NFKD", heading.casefold())
    text = re.sub(r"[\u0300-\u036f]|\(.*?\)|\[.*?\]", "", text)
    words = re.sub(r"[\W_]+", " ", text)
    return (_UNIT.sub("", words).strip() or words).replace(" ", "")


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label))


def is_remark(heading: str) -> bool:
    return plain(heading).removesuffix("s") in ("remark", "note", "comment", "footnote")


def candidates(role: str, headings: Sequence[str]) -> list[int]:
    """The columns that could play the role, best first."""
    endings = ("", "s", "id", "code", "lei", "iso", "name") if role in _PARTIES else ("", "s")
    names = [plain(name) + ending for name in ROLES[role] for ending in endings]
    rank = {name: i for i, name in reversed(list(enumerate(names)))}
    words = [plain(heading) for heading in headings]
    return sorted((i for i, word in enumerate(words) if word in rank), key=lambda i: rank[words[i]])


def assign(
    roles: Iterable[str], headings: Sequence[str], chosen: Mapping[str, str]
) -> dict[str, int]:
    """A column for each role that has one: the user's choice, else the best of the usual names."""
    folded = [heading.casefold() for heading in headings]
    wanted = {role: chosen[role].casefold() for role in roles if role in chosen}
    columns = {role: folded.index(name) for role, name in wanted.items() if name in folded}
    for role in roles:
        if role not in columns and wanted.get(role) != "none":
            free = [i for i in candidates(role, headings) if i not in columns.values()]
            columns |= {role: free[0]} if free else {}
    return columns
