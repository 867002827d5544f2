"""Which figure serves as capital: one that is given, or one that follows from others."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from netcore.columns import BY_NAME, CET1, EXTERNAL_ASSETS, TIER1
from netcore.errors import AmbiguousError, InputError, Way, listed
from netcore.io.exposures.ids import Tables
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money.stated import figures, filled, heading_unit, split
from netcore.io.exposures.sums.state import Settled, explained
from netcore.io.headings import candidates, plain, rank_among
from netcore.io.reading import CAPITAL_IS, UNIT_OF, Reading, ask
from netcore.io.report import Report
from netcore.units import parse_unit
from netcore.words import count

_RATIOS = (
    "totalcapitalratio capitalratio capitaladequacyratio car solvencyratio gesamtkapitalquote "
    "eigenmittelquote ratiodesolvabilite ratiodesolvencia tier1ratio tier1capitalratio "
    "kernkapitalquote ratiotier1 cet1ratio cet1capitalratio hartekernkapitalquote cet1quote "
    "ratiocet1 wspołczynnikwypłacalnosci łacznywspołczynnikkapitałowy totalkapitalrelation "
    "karnprimarkapitalrelation kapitalovypomer kapitalovaprimerenost indicedebasileia crar "
    "ratiodecapitaltotal ratiodecapital coeficientedesolvencia coefficientedisolvibilita "
    "ratiodefondspropres raciodesolvabilidade kapitaalratio solvabiliteitsratio kapitaldekning "
    "kapitalprocent kapitalquote"
)
_LIABILITIES = (
    "totalliabilities liabilities verbindlichkeiten fremdkapital totaldettes totaldesdettes "
    "pasivototal totalpasivo totalepassivita passivototal totaleverplichtingen"
)
_EXTERNAL_DEBTS = (
    "externalliabilities outsideliabilities noninterbankliabilities nonbankliabilities "
    "externepassiva"
)
_AWAITS_LINKS = "external"
"""Marks a table whose capital still lacks what each bank has lent to and borrowed from others."""
CET1_AS_TIER1 = "CET1 as Tier 1"
"""The kind of the finding that limits on large exposures must repeat."""
_AT1 = "at1 at1capital additionaltier1 additionaltier1capital zusatzlicheskernkapital"
_TIER2 = "t2 tier2 tier2capital t2capital erganzungskapital kapitałtierii supplementarkapital"


def with_capital_column(layout: Layout, reading: Reading, report: Report) -> Layout:
    """The table of nodes with the column that is to be capital, worked out if need be."""
    external = headed(layout, EXTERNAL_ASSETS)
    if external is not None and "total_assets" not in reading.mapping:
        columns = {r: i for r, i in layout.columns.items() if (r, i) != ("total_assets", external)}
        layout = replace(layout, columns=columns)
    if layout.kind not in ("nodes", "matrix") or "capital" in reading.mapping:
        return layout
    choice = reading.capital_is
    if choice in ("tier1", "cet1"):
        column = headed(layout, TIER1 if choice == "tier1" else CET1)
        if column is not None:
            _say(layout, f"'{layout.sheet.headings[column]}'", report)
            return replace(layout, columns=layout.columns | {"capital": column})
    elif choice == "ratio":
        if found := _from_ratio(layout, reading, report):
            return found
    elif choice == "balance-sheet":
        if found := _from_balance_sheet(layout, reading, report):
            return found
    elif "capital" in layout.columns or layout.across:
        return layout
    elif found := _from_tiers(layout, reading, report):
        return found
    elif choice == "auto":
        if "tier1" in layout.columns:
            return layout
        found = _from_ratio(layout, reading, report)
        return found or _from_balance_sheet(layout, reading, report) or layout
    if {"capital", "tier1"} & set(layout.columns):
        raise InputError(
            f"{layout.sheet.place} does not give the measure chosen for {ask(CAPITAL_IS, choice)}."
        )
    return layout


def with_capital(
    tables: Tables, layouts: Sequence[Layout], reading: Reading, report: Report
) -> Tables:
    """Tier 1 or CET1 stands in where no wider measure is given."""
    nodes = tables["nodes"]
    if awaiting := [mark for mark in report.marks if mark.meaning == _AWAITS_LINKS]:
        report.marks = [mark for mark in report.marks if mark not in awaiting]
        nodes = _with_interbank(nodes, tables["exposures"])
        tables = tables | {"nodes": nodes}
    if "tier1" not in nodes:
        return tables
    used = [x.sheet.headings[x.columns["tier1"]] for x in layouts if "tier1" in x.columns]
    used = used or _tier1_rows(layouts) or ["Tier 1"]
    if narrower := [name for name in used if plain(name) in CET1.split()]:
        report.trivia(CET1_AS_TIER1, "No Tier 1 is given.", f"'{narrower[0]}' stands in for it.")
    if reading.mapping.get("capital", "").casefold() == "none":
        return tables
    capital = nodes.get("capital", nodes["tier1"] * float("nan"))
    lacking = capital.isna() & nodes["tier1"].notna()
    if not lacking.any() or reading.capital_is != "auto":
        return tables
    measure = " or ".join(f"'{name}'" for name in dict.fromkeys(used))
    if capital.isna().all() and len({plain(name) in CET1.split() for name in used}) > 1:
        action = f"{measure} serves as capital, so capital is not measured alike throughout."
        report.doubt("capital", "No total capital is given.", action)
    elif capital.isna().all():
        report.add("capital", "No total capital is given.", f"{measure} serves as capital.")
    else:
        names = nodes.loc[lacking, "id"].unique()
        report.doubt(
            "capital",
            f"Total capital is missing for {count(len(names), 'node')}: {listed(names, 5)}.",
            f"{measure} serves there, so capital is not measured alike for all.",
            len(names),
            ways=[Way("Leave it unknown", "capital_is", "total")],
        )
    return tables | {"nodes": nodes.assign(capital=capital.fillna(nodes["tier1"]))}


def _tier1_rows(layouts: Sequence[Layout]) -> list[str]:
    """Its label where it is a row under a matrix, or the subject of a sheet of periods."""
    found = []
    for layout in (layout for layout in layouts if layout.across):
        sheet = layout.sheet
        labels = [*sheet.titles[-1:], sheet.label, sheet.headings[0]]
        if layout.kind == "matrix":
            labels = sheet.cells[layout.columns["lender"]].unique().tolist()
        found += [labels[i] for i in candidates("tier1", labels)[:1]]
    return found


def headed(layout: Layout, usual: str) -> int | None:
    """The column with one of these headings. Money comes before a percentage."""
    names = layout.sheet.headings
    ranks = {i: rank_among(tuple(usual.split()), name, "capital") for i, name in enumerate(names)}
    found = [i for i, rank in ranks.items() if rank is not None]
    return min(found, key=lambda i: (parse_unit(names[i]).percent, ranks[i]), default=None)


def _using(layout: Layout, *columns: int) -> Layout:
    return explained(layout, *columns) if isinstance(layout, Settled) else layout


def _say(layout: Layout, what: str, report: Report) -> None:
    report.add(
        "capital",
        f"In {layout.sheet.place}, capital is {what}.",
        f"For another measure, choose {ask(CAPITAL_IS)}.",
    )


def as_percent(layout: Layout, column: int, reading: Reading, report: Report) -> float:
    """100 for a capital ratio that is written as a fraction, 0.14 for 14%, and otherwise 1."""
    sheet = layout.sheet
    if len(split(sheet.cells[column])[1]) or not figures(sheet, column, reading).abs().max() < 1:
        return 1
    say = report.doubt if heading_unit(sheet, column, reading).percent else report.add
    say(
        "units",
        f"In {sheet.place}, every figure of '{sheet.headings[column]}' is below 1.",
        "Read as fractions, so that 0.14 is 14%.",
    )
    return 100


def _from_ratio(layout: Layout, reading: Reading, report: Report) -> Layout | None:
    ratio, rwa = headed(layout, _RATIOS), layout.columns.get("rwa")
    if ratio is None or rwa is None:
        return None
    sheet = layout.sheet
    share = figures(sheet, ratio, reading) * as_percent(layout, ratio, reading, report) / 100
    _say(layout, f"'{sheet.headings[ratio]}' times '{sheet.headings[rwa]}'", report)
    return _worked_out(_using(layout, ratio), share * figures(sheet, rwa, reading), rwa, reading)


def _from_tiers(layout: Layout, reading: Reading, report: Report) -> Layout | None:
    tier1 = [headed(layout, TIER1)]
    if tier1[0] is None:
        tier1 = [headed(layout, CET1), headed(layout, _AT1)]
    parts = [i for i in (*tier1, headed(layout, _TIER2)) if i is not None]
    if tier1[0] is None or len(parts) < 2:
        return None
    if any(heading_unit(layout.sheet, i, reading).percent for i in parts):
        return None
    first, *others = _alike(layout, parts, reading)
    layout = _using(layout, *parts)
    _say(layout, " plus ".join(f"'{layout.sheet.headings[i]}'" for i in parts), report)
    if len(tier1) == 2 and tier1[1] is not None:
        layout = _worked_out(layout, first + others[0].fillna(0), parts[0], reading, "tier1")
    return _worked_out(layout, first + sum(part.fillna(0) for part in others), parts[0], reading)


def _from_balance_sheet(layout: Layout, reading: Reading, report: Report) -> Layout | None:
    assets, debts = layout.columns.get("total_assets"), headed(layout, _LIABILITIES)
    if assets is None or debts is None or debts in layout.columns.values():
        return _from_external(layout, reading, report)
    held, owed = _alike(layout, [assets, debts], reading)
    if not ((held - owed).abs() > 1e-9 * held.abs()).any():
        return None  # the liabilities include the equity
    names = layout.sheet.headings
    _say(layout, f"'{names[assets]}' less '{names[debts]}'", report)
    return _worked_out(_using(layout, debts), held - owed, assets, reading)


def _from_external(layout: Layout, reading: Reading, report: Report) -> Layout | None:
    assets, debts = headed(layout, EXTERNAL_ASSETS), headed(layout, _EXTERNAL_DEBTS)
    if assets is None or debts is None:
        return None
    names = layout.sheet.headings
    what = f"'{names[assets]}' and interbank claims, less '{names[debts]}' and interbank debts"
    _say(layout, what, report)
    report.mark(layout.sheet.place, _AWAITS_LINKS)
    held, owed = _alike(layout, [assets, debts], reading)
    return _worked_out(_using(layout, assets, debts), held - owed, assets, reading)


def _with_interbank(nodes: pd.DataFrame, links: pd.DataFrame) -> pd.DataFrame:
    """Adds each bank's net interbank claims: its own totals if given, else those of its links."""
    if (nodes["period"] == "").all() and links["period"].nunique() == 1:
        links = links.assign(period="")
    if not set(links["period"]) <= set(nodes["period"]):
        raise InputError("To work out capital, the balance sheets are needed for every period.")
    keys = pd.MultiIndex.from_frame(nodes[["period", "id"]])
    capital = nodes["capital"]
    for party, total, sign in (
        ("lender", "interbank_assets", 1),
        ("borrower", "interbank_liabilities", -1),
    ):
        sums = links.groupby(["period", party])["amount"].sum().reindex(keys, fill_value=0)
        capital = capital + sign * nodes[total].fillna(sums.set_axis(nodes.index))
    return nodes.assign(capital=capital)


def _alike(layout: Layout, columns: list[int], reading: Reading) -> list[pd.Series]:
    """The columns' figures, row by row in the unit of the first."""
    sheet = layout.sheet
    scales, currencies = [], set()
    for i in columns:
        affixes = split(sheet.cells[i])[1].reindex(sheet.cells.index, fill_value="")
        own = heading_unit(sheet, i, reading)
        units = {affix: filled(parse_unit(affix), own) for affix in affixes.unique()}
        currencies |= {unit.currency for unit in units.values()} - {""}
        known = {affix: unit.scale or float("nan") for affix, unit in units.items()}
        scales.append(affixes.map(known).astype(float))
    named = {heading_unit(sheet, i, reading) for i in columns}
    lacks_scale = any(unit and not unit.scale for unit in named) and any(u.scale for u in named)
    if len(currencies) > 1 or lacks_scale:
        raise AmbiguousError(
            f"In {sheet.place}, {listed(sheet.headings[i] for i in columns)} are in different "
            f"units, so capital cannot be worked out. Add a column for it, or set {ask(UNIT_OF)}."
        )
    return [
        figures(sheet, i, reading) * (scale / scales[0]).fillna(1)
        for i, scale in zip(columns, scales, strict=True)
    ]


def _worked_out(
    layout: Layout, values: pd.Series, like: int, reading: Reading, role: str = "capital"
) -> Layout:
    """A column of ones in the unit of `like`, whose factors are the figures.

    Ones read the same whichever decimal mark the file has.
    """
    sheet = layout.sheet
    new = len(sheet.headings)
    affixes = split(sheet.cells[like])[1].reindex(values.index, fill_value="")
    cells = sheet.cells.copy()
    cells[new] = ("1 " + affixes.astype("str")).str.strip().where(values.notna(), "")
    typed = sheet.typed
    if typed is not None:
        typed = typed.reindex(columns=cells.columns, fill_value=False)
    heading = f"{BY_NAME[role].label} worked out {heading_unit(sheet, like, reading)}".strip()
    sheet = replace(
        sheet,
        cells=cells,
        typed=typed,
        headings=(*sheet.headings, heading),
        letters=(*map(sheet.letter, range(new)), sheet.letter(like)),
    )
    return replace(
        layout,
        sheet=sheet,
        columns=layout.columns | {role: new},
        factors=layout.factors | {new: values},
    )
