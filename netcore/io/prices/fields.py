"""What data vendors call a share's close, its other fields, and a figure that they lack."""

import re
from collections.abc import Sequence
from dataclasses import replace

from netcore.io import headings
from netcore.io.cells.sheet import Sheet
from netcore.io.report import Report

_WORDS = {
    "adjusted": "adjclose adjustedclose adjusted adjustedprice adjprice closeadj adjclosingprice "
    "adjustedclosingprice totalreturnindex totreturnindexgrossdvds totreturnindexnetdvds "
    "cierreajustado clotureajustee chiusuraaggiustata fechamentoajustado bereinigterschlusskurs",
    "close": "close closeprice closingprice priceclose trpriceclose trcloseprice pxlast pxclose "
    "closelast schluss schlusskurs cloture coursdecloture fermeture cierre chiusura fechamento "
    "fecho slot slotkoers zamkniecie stangning slutkurs",
    "price": "price prices last lastprice trdprc1 tradeprice prc kurs zuletzt letzter dernier "
    "cours ultimo precio prezzo preco koers laatste ostatnio cena",
    "return": "return returns ret logreturn rendite rendement rendimiento rendimento retorno",
    "value": "value",
    "other": "open high low volume vol change chg net bid ask turnover openint dividends "
    "stocksplits capitalgains adjopen adjhigh adjlow adjvolume vwap pxopen pxhigh pxlow pxvolume "
    "pxbid pxask curmktcap marketcap eroffnung erster hoch tief volumen umsatz ouverture ouv "
    "plushaut plusbas haut bas variation apertura maximo minimo var massimo abertura maxima "
    "minima opening hoog laag otwarcie najwyzszy najnizszy wolumen",
}
_FIELDS = {word: field for field, words in _WORDS.items() for word in words.split()}
_DATASTREAM = {"RI": "adjusted", "P": "close", "P#T": "close", "P#S": "close", "UP": "price"}
_DATASTREAM |= dict.fromkeys(["MV", "VO", "PO", "PH", "PL", "PA", "PB", "DY", "NOSH"], "other")
_MARK = r"(?i)#N/A .*|\$\$ER.*|N/A N/A|Unable to (collect|resolve).*"


def field_of(heading: str) -> str:
    """One of the kinds of field, or empty for what is no field."""
    return _FIELDS.get(headings.plain(heading), "")


def split_field(heading: str) -> tuple[str, str]:
    """The bank and field of a heading such as ALDR.Close, Close_ALDR or X:ALD(RI)."""
    if (code := re.fullmatch(r"(.+)\(([A-Z#]+)\)(~.*)?", heading)) and code[2] in _DATASTREAM:
        return code[1], _DATASTREAM[code[2]]
    if field_of(heading) and "(" not in heading:
        return "", field_of(heading)
    cuts = list(re.finditer(r"[._ :|/(),'\-]+", heading))
    options = [(heading[: cut.start()], heading[cut.end() :]) for cut in cuts]
    options += [(heading[cut.end() :], heading[: cut.start()]) for cut in reversed(cuts)]
    for bank, field in options:
        if field_of(field) and bank.strip("()' "):
            return bank.strip("()' "), field_of(field)
    return "", ""


def best(fields: Sequence[str], values: str) -> str:
    """The adjusted close if there is one, since a dividend or a split is no loss."""
    prices = ("adjusted", "close", "price")
    wanted = ("return", *prices) if values == "returns" else (*prices, "return")
    return next((field for field in (*wanted, "value") if field in fields), "")


def without_marks(body: Sheet, report: Report) -> Sheet:
    """With blanks where a vendor wrote that it has no figure."""
    cells = body.cells.copy()
    for column, texts in body.cells.items():
        marked = texts.str.fullmatch(_MARK)
        if marked.any():
            cells[column] = texts.mask(marked, "")
            report.add(
                "missing",
                f"{body.place} has marks such as '{texts[marked].iloc[0][:40]}'.",
                "Read as days with no figure.",
            )
    return replace(body, cells=cells)
