"""Which words in a `sector` column plainly mean something other than a bank."""

import re
import unicodedata
from functools import lru_cache

GOVERNMENT = "Government"
CENTRAL_BANK = "Central bank"
FIRM = "Firm"
HOUSEHOLD = "Household"
OTHER_FINANCIAL = "Other financial company"
INVESTMENT_FIRM = "Investment firm"

# Each pattern must match the whole value. "Corporate", "Retail", "State", "Public" and "Private"
# are left out, since they are as often a kind of bank. S11 and the like are the ESA 2010 codes.
_COMPANY = "(corporations?|corporates?|compan(y|ies)|firms?|institutions?|entit(y|ies)|sector)"
_NON_BANKS = {
    GOVERNMENT: "(general|central|local|regional|state|federal)?governments?(sector)?|govt?|"
    "sovereigns?|treasury|municipalit(y|ies)|publicadministrations?|s13(1[1-4])?|"
    "(zentral)?staat(en)?|offentlichehaushalte|administrations?publiques?|"
    "administraci(on|ones)publicas?|amministrazion[ei]pubblic(a|he)|gobierno|governo|overheid",
    CENTRAL_BANK: "(national)?centralbanks?|monetaryauthorit(y|ies)|s121|zentralbank(en)?|"
    "notenbank(en)?|banques?centrales?|bancos?central(es)?|bancacentrale|centralebank(en)?",
    FIRM: f"nonfinancials?{_COMPANY}?|nfcs?|firms?|corporates|corporations?|compan(y|ies)|"
    "enterprises?|s11|(nichtfinanzielle)?(unternehmen|kapitalgesellschaften)|entreprises?|"
    "societes?nonfinancieres?|empresas?|sociedad(es)?nofinancieras?|impres[ae]|"
    "societanonfinanziari[ae]|nietfinancieleondernemingen",
    HOUSEHOLD: "households?|hh|individuals?|naturalpersons?|s14|(private)?haushalte?|menages?|"
    "hogar(es)?|famigli[ae]|familias?|huishoudens?",
    OTHER_FINANCIAL: f"otherfinancials?({_COMPANY}|intermediar(y|ies))?|of[ci]s?|nbfis?|"
    f"nonbanks?(financials?)?{_COMPANY}?|insurers?|insurance{_COMPANY}?|investmentfirms?|"
    "(investment|pension|hedge|moneymarket|mutual)funds?|s12[3-9]|versicherung(en)?|"
    "financialcorporationsotherthancreditinstitutions(andinvestmentfirms)?|"
    "sonstigefinanzielle(unternehmen|kapitalgesellschaften)|autres(entreprises|societes)financieres",
}


@lru_cache(maxsize=4096)
def non_bank(sector: str) -> str:
    """The kind of non-bank that the value names, or "" for a bank.

    >>> non_bank("Non-financial corporations"), non_bank("Corporate banking")
    ('Firm', '')
    """
    bare = _bare(sector)
    return next((kind for kind, words in _NON_BANKS.items() if re.fullmatch(words, bare)), "")


def is_investment_firm(sector: str) -> bool:
    """It is no bank, but the limit on large exposures treats it as one."""
    return _bare(sector).removesuffix("s") == _bare(INVESTMENT_FIRM)


def _bare(sector: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", sector).casefold())
