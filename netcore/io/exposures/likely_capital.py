"""Capital under a heading that is none of the usual ones."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from netcore.errors import InputError, Way
from netcore.io.exposures.content import money_columns
from netcore.io.exposures.layout import EXPOSURE_KINDS, Layout
from netcore.io.exposures.money.capital import with_capital_column
from netcore.io.exposures.sums.figures import figures
from netcore.io.exposures.sums.words import folded
from netcore.io.headings import assign, is_supervisory
from netcore.io.reading import COLUMN, Reading, ask
from netcore.io.report import Report
from netcore.units import parse_unit


def _stems(stems: str) -> re.Pattern[str]:
    """Matches within words, since many languages join them. _ is the edge of a word."""
    parts = (r"\b".join(map(folded, stem.split("_"))) for stem in stems.split())
    return re.compile("|".join(parts).replace(r"\b\b", r"\b"))


_CAPITAL = _stems(
    "capita kapita equity _own_ eigenmittel vermogen propres propios propri patrimoni _wlasne "
    "ozkaynak sermaye _modal_ _toke_ szavatolo paaoma _omat_ _von_ капитал капітал κεφαλαι "
    "资本 資本 자본 المال הון กองทุน"
)
_SOMETHING_ELSE = _stems(
    "requi minim mindest _min_ shortfall surplus excess deficit buffer charge target need "
    "inject rais loss stress economic internal market working _share_ paid charter authori "
    "subscri _social gezeichnet grundkapital stammkapital anforder bedarf erforder exig richiest "
    "vereist wymog wymag zakladow krav pozadav asgari gerek yukumlu odenmis disetor wajib "
    "мінім миним статут устав треб вимог 最低 要求 所要 注册 实收 資本金 최저 필요 자본금 الأدنى "
    "المطلوب المدفوع risk risik risq risch risco riesg ryzyk rwa ponder atmr "
    "риск ризик 风险 リスク "
    "위험 المخاطر asset activo actif attiv ativo aktiv aktyw _aset_ актив 资产 資産 자산 الأصول "
    "liabilit deposit loan lend borrow exposure claim limit profit income prior previous "
    "_2_ _ii_ tier2 _t2_ _at1_ additional supplement"
)
_AGAINST_LENDING = (0.05, 50)


def with_likely_capital(layouts: list[Layout], reading: Reading, report: Report) -> list[Layout]:
    """Where nothing is known to be capital, the one column of the banks' money that could be."""
    if "capital" in reading.mapping or reading.capital_is != "auto":
        return layouts
    if any(gives_capital(layout, reading) for layout in layouts):
        return layouts
    options = [(n, i) for n, x in enumerate(layouts) if x.kind == "nodes" for i in _possible(x)]
    headed = [(n, i) for n, i in options if _CAPITAL.search(folded(layouts[n].sheet.headings[i]))]
    titled = [(n, i) for n, i in options if _CAPITAL.search(_around(layouts[n]))]
    best = headed or titled or options
    names = list(dict.fromkeys(layouts[n].sheet.headings[i] for n, i in (*best, *options)))
    if len({layouts[n].sheet.headings[i] for n, i in best}) != 1:
        return layouts  # each is offered, once the import is checked
    first, column = layouts[best[0][0]], best[0][1]
    if not headed and not _has_the_size(first, column, layouts, reading):
        return layouts
    is_sure = (headed or titled) and len(_possible(first)) == 1
    ways = [Way(f"{name} is capital", "column", f"capital={name}") for name in names[:5]]
    (report.add if is_sure else report.doubt)(
        "capital",
        f"No column of {first.sheet.place} has a usual heading for capital.",
        f"'{names[0]}' serves as capital. To change that, choose the "
        f"{ask(COLUMN, 'capital=HEADING')}.",
        where=first.sheet.place,
        ways=[*ways, Way("None is capital", "column", "capital=none")],
    )
    chosen = dict(best)
    return [
        replace(x, columns=x.columns | {"capital": chosen[n]}) if n in chosen else x
        for n, x in enumerate(layouts)
    ]


def gives_capital(layout: Layout, reading: Reading) -> bool:
    measures = ("capital", "tier1")
    if set(measures) & set(layout.columns):
        return True
    if layout.kind == "matrix":
        labels = layout.sheet.cells[layout.columns["lender"]].tail(30).tolist()
        return bool(assign(measures, labels, {}))
    if layout.kind != "nodes":
        return False
    with suppress(InputError):  # its cause is given when the figures are read
        return bool(
            layout.across or "capital" in with_capital_column(layout, reading, Report()).columns
        )
    return True


def _possible(layout: Layout) -> list[int]:
    """Required capital, RWA and the like never are, by their heading or else by their title."""
    sheet = layout.sheet
    free = [i for i in sheet.cells.columns if i not in layout.columns.values()]
    free = [i for i in free if not is_supervisory(sheet.headings[i])]
    names = {i: folded(sheet.headings[i]) for i in money_columns(sheet, free)}
    is_other_table = _SOMETHING_ELSE.search(_around(layout))
    return [
        i
        for i, name in names.items()
        if not _SOMETHING_ELSE.search(name) and (_CAPITAL.search(name) or not is_other_table)
    ]


def _around(layout: Layout) -> str:
    return folded(" ".join((layout.sheet.label, *layout.sheet.titles[-2:])))


def _has_the_size(banks: Layout, column: int, layouts: list[Layout], reading: Reading) -> bool:
    """Of the order of what the banks lend, but not that very sum."""
    links = next((x for x in layouts if x.kind in EXPOSURE_KINDS), None)
    if links is None:
        return False
    amounts = [i for role, i in links.columns.items() if role == "amount"] or links.across
    if not amounts:
        return False
    lent = np.nansum(figures(links.sheet, amounts, reading))
    held = np.nansum(figures(banks.sheet, [column], reading))
    scales = _scale(banks, column), _scale(links, amounts[0])
    if all(scales):
        held *= scales[0] / scales[1]
    low, high = _AGAINST_LENDING
    is_their_sum = any(np.isclose(held, lent * times, rtol=1e-3) for times in (1, 2))
    return bool(low * lent <= held <= high * lent and not is_their_sum)


def _scale(layout: Layout, column: int) -> float:
    texts = (layout.sheet.headings[column], *layout.sheet.titles)
    return next(filter(None, (parse_unit(text).scale for text in texts)), 0)
