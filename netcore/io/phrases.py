"""Headings that say a usual thing in more words, such as "Name of lending bank".

Only words that leave the meaning as it is are passed over. Any other word makes it another
figure, so that "Required capital" and "Capital shortfall" are never taken for capital.
"""

from collections.abc import Collection, Sequence

_LINKING = "of the s de des du del della di da do dos das la le el l d der van av af en and"
_BANK = (
    "bank banking institution credit firm entity company undertaking member "
    "participant adi party institut kreditinstitut pengeinstitut banque etablissement banco "
    "entidad entidade banca istituto intermediario ente instituicao instelling banku banka banky "
    "banken pankki bankası банк банку банка"
)
_LABEL = (
    "name names code id identifier no number lei legal short full nom nombre nome naam nazwa namn "
    "navn nazev denominazione codice codigo kod nr"
)
_MONEY = (
    "total totale totaal amount value reported outstanding consolidated betrag montant importe "
    "importo bedrag kwota wartosc belopp saldo balance"
)
_OF_CLAIMS = (
    "gross original interbank bilateral closing current large brut brute bruto bruta brutto "
    "lorda lordo interbancaire interbancaria interbancario"
)
_OF_CAPITAL = (
    "regulatory eligible qualifying available actual held funds resources base reserve reserves "
    "anrechenbare regulatorische aufsichtsrechtliche prudentiels reglementaires regulatorio "
    "regulatorios computables regulamentar regulamentares"
)
_HARMLESS = {
    "party": f"{_BANK} {_LABEL}",
    "label": f"{_BANK} {_LABEL}",
    "amount": f"{_MONEY} {_OF_CLAIMS}",
    "capital": f"{_MONEY} {_OF_CAPITAL}",
    "figure": _MONEY,
}
_MOST_WORDS = 8


def phrase_in(words: Sequence[str], usual: Collection[str], kind: str) -> str:
    """The longest usual heading among the words, if all the others are harmless for its kind."""
    if not 1 < len(words) <= _MOST_WORDS:
        return ""
    harmless = f"{_HARMLESS[kind]} {_LINKING}".split()
    for length in range(len(words) - 1, 0, -1):
        for start in range(len(words) - length + 1):
            phrase = "".join(words[start : start + length])
            others = [*words[:start], *words[start + length :]]
            if phrase in usual and all(word in harmless for word in others):
                return phrase
    return ""
