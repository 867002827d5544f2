"""Who is owed, as far as a heading, a title or a name says."""

import re

from netcore.io.exposures.sums.words import any_of, folded

LENDER = any_of(
    "lenders? creditors? lending_(?:bank|country|institution)s? holders? investors? glaubiger* "
    "kreditgeber* geldgeber* preteu* creancier* acreedor* prestamistas? creditor[ei] prestator[ei] "
    "finanziator[ei] credor* mutuante* crediteur* schuldeiser* kredietgever* uitlener* wierzyciel* "
    "creditric[ei] prestatric[ei] providers? depositors? claimants? langiv* borgenar* veritel* "
    "borc_veren alacakl* pemberi kreditur кредитор* 拆出* 债权* 債権* 貸し手 貸手 채권은행 채권자 "
    "المقرض* الدائن*"
)
BORROWER = any_of(
    "borrowers? debtors? borrowing_(?:bank|country|institution)s? obligors? issuers? schuldner* "
    "kreditnehmer* geldnehmer* emprunteu* debiteur* debitrice* deudor* prestatari* debitor[ei] "
    "prenditor[ei] devedor* mutuari* tomador* schuldena* kredietnemer* leners? dluznik* "
    "debitrici recipients? takers? lanta[gk]* galdenar* "
    "borc_alan borclu* penerima peminjam debitur позичальник* боржник* заемщик* должник* 拆入* "
    "债务* 債務* 借り手 借手 채무은행 채무자 المقترض* المدين"
)
OWES = any_of(
    "owes? owing owed_to due_to liabilit* payables? borrow(?:s|ed|ings?)? debts?(?!_securit) "
    "fund(?:ing|ed|s)(?:_received)?_(?:from|by) funding "
    "(?:deposits?|loans?)_(?:from|taken|received) "
    "received_from *verbindlichkeit* schuldet schulden passiv[aoi]s? passivita passifs? "
    "aufgenommen* refinanzierung dettes? doit doivent emprunts? empruntes? pasivos? deudas? "
    "deben? adeuda debit[oi] deve devono devem raccolta dividas? responsabilidades captac* "
    "schuld verplichtingen schuldig verschuldigd_aan zobowiazania skulder"
)
IS_OWED = any_of(
    "claims? owed_by due_from (?:is|are)_owed receivables? lends? lent lending placed placements? "
    "assets? (?:deposits?)_with loans?_(?:to|given|granted) *forderung* aktiva ausleihungen "
    "creances? actifs? prete activos? derechos presta crediti attivita attiv[oi] impieghi "
    "ativos? aplicacoes vordering* activa uitgeleend naleznosci fordringar"
)
EXPOSURE = any_of(
    "exp exposures? loans? holdings? engagements? *kredite? expositions? prets? exposicion* "
    "prestamos creditos esposizion* prestiti exposic* emprestimos blootstelling* leningen"
)
REPORTER = any_of(
    "report* melde* berichts* declarant* declarante* informante segnalante rapporte* counterpart* "
    "gegenpartei* kontrahent* contrepartie* contrapart* controparte tegenpartij*"
)
_ROW = any_of(
    "rows? down_the_side zeile* lignes? filas? rig(?:a|he) linhas? rij* rad(?:er)? wiersz* "
    "reporting each_bank"
)
_COLUMN = any_of(
    "columns? across along_the_top spalte* colonn* columnas? colunas? kolom* kolumn* kolonne*"
)
_TOWARDS = any_of(
    "on to from with against vis_a_vis gegenuber gegen an bei sur envers aupres a aux au frente "
    "con sobre verso confronti perante com op aan jegens"
)
# Debt securities are held as claims, in whatever language.
_NOT_A_SIDE = any_of(
    "(?:total|weighted|liquid)_assets due_to_(?:rounding|confid*) debt_(?:instrument*|paper*) "
    "(?:valores|titulos|instrumentos|titres|instruments|titoli|strumenti)_(?:representativos_)?"
    "d[ei]_(?:deuda|divida|dettes?|debito) (?:provider|recipient)s?_of_fund*"
)


def role_in(heading: str) -> bool | None:
    """Whether a column of names holds those who owe. "Owes to" heads a column of creditors."""
    words = folded(heading)
    lender, borrower = LENDER.search(words), BORROWER.search(words)
    if bool(lender) != bool(borrower):
        return bool(borrower)
    side = side_in(heading)
    if side is None or not (_TOWARDS.search(words) or words.endswith((" by", "owes"))):
        return None
    return side if re.search(r"\b(?:lent|placed|borrowed|held) by$", words) else not side


def side_in(text: str) -> bool | None:
    """True for liabilities and False for claims. None if it names both, or neither."""
    words = _NOT_A_SIDE.sub("", folded(text))
    owes = OWES.search(words)
    return None if bool(owes) == bool(IS_OWED.search(words)) else bool(owes)


def rows_owe(text: str) -> bool | None:
    """What a sentence says of the first party, as in "claims of the column on the row"."""
    words = _NOT_A_SIDE.sub("", folded(text))
    # In "rows: …; columns: debtors", the role goes with the axis in its own clause.
    for clause in (*map(folded, re.split(r"[,;/\\|]", text)), words):
        axis, role = _first(clause, _ROW, _COLUMN), _first(clause, BORROWER, LENDER)
        if axis and role:
            return (role.re is BORROWER) == (axis.re is _ROW)
    verb = _first(words, OWES, IS_OWED)
    if not axis or not verb:
        return side_in(text)
    owes = verb.re is OWES
    if axis.start() > verb.start():
        if side_in(text) is None and "owed" not in words:
            return None
        between = words[verb.start() : axis.start()]
        if _TOWARDS.search(between) or re.match(r"(?:owed|funded) by|owes", between):
            owes = not owes  # the axis is the other party
    return owes == (axis.re is _ROW)


def corner_owes(corner: str) -> bool | None:
    """A corner cell names the rows first, unless it says otherwise."""
    if _first(folded(corner), _ROW, _COLUMN):
        return rows_owe(corner)
    halves = re.split(r"[\\/|\n]", corner, maxsplit=1)
    for half in re.findall(r"[^↓→]+[↓→]", corner):
        if (role := role_in(half)) is not None:
            return role == half.endswith("↓")
    if len(halves) == 2:
        rows, columns = map(role_in, halves)
        if rows is not None or columns is not None:
            return rows if rows is not None else not columns
    if noun := _first(folded(corner), BORROWER, LENDER):
        return noun.re is BORROWER
    return side_in(corner)


def _first(words: str, *patterns: re.Pattern[str]) -> re.Match[str] | None:
    found = [match for pattern in patterns if (match := pattern.search(words))]
    return min(found, key=re.Match.start, default=None)


def names_an_axis(text: str) -> bool:
    return bool(_first(folded(text), _ROW, _COLUMN))
