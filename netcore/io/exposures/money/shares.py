"""A percentage becomes money through the figure of which it is a percentage."""

import re

import pandas as pd

from netcore.columns import CET1
from netcore.errors import AmbiguousError, Way
from netcore.io.cells.dates import is_period, one_period, period_in
from netcore.io.exposures.ids import unify_ids
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money.column import OF_LINKS, Money
from netcore.io.exposures.money.stated import figures
from netcore.io.exposures.reshape.periods import titled_period
from netcore.io.exposures.sums.state import Settled
from netcore.io.headings import candidates, plain
from netcore.io.reading import UNIT_OF, Reading, ask
from netcore.io.report import Report

_BASES = ("rwa", "total_assets", "tier1", "capital")
_LENDER = "lender|creditor|preteur|glaubiger|kreditgeber|acreedor|creditore"
_BORROWER = "borrower|debtor|counterparty|emprunteur|schuldner|kreditnehmer|deudor|debitore"
_WHOSE = re.compile(
    rf"(?:\b(?:of|the|du|des|del) )*\b(?:{_LENDER}|{_BORROWER}|(?:reporting |lending )?bank)"
    r"(?:['’]?s)?\b|^own (?!funds)"
)


def base_role(money: Money) -> str:
    """A column's role, or "cet1", which has no role where Tier 1 is given too."""
    base = _WHOSE.sub("", money.percent.base.lower() if money.percent else "").strip()
    if not base and money.role in ("capital", "tier1"):
        return "rwa"
    if plain(base) in CET1.split():
        return "cet1"
    return next((role for role in _BASES if candidates(role, [base])), "")


def bases_of(money: Money, amounts: list[Money]) -> list[Money]:
    role = base_role(money)
    if role == "cet1":
        return [x for x in amounts if plain(x.heading) in CET1.split()]
    bases = [x for x in amounts if x.layout.columns.get(role) == x.column or x.role == role]
    if not bases and role == "capital":  # Tier 1 then serves as capital
        return [x for x in amounts if x.role == "tier1"]
    return bases


class Wholes:
    """Finds the whole for each row. The columns of a matrix share what was looked up."""

    def __init__(self, reading: Reading, report: Report) -> None:
        self.reading = reading
        self.report = report
        self._known: dict[tuple[int, str], tuple[pd.Series, dict[str, str]]] = {}

    def of(self, money: Money, amounts: list[Money]) -> pd.Series:
        bases = bases_of(money, amounts)
        if not bases or not all(unit.percent for unit in money.units.values()):
            raise _not_money(money, "the files do not give the whole")
        own = [x for x in bases if x.layout is money.layout and money.role not in OF_LINKS]
        self.report.add(
            "units",
            f"{money.name} is a percentage.",
            f"Multiplied out by {(own or bases)[0].name}.",
        )
        if len(own) == 1:
            return self._values(own[0])
        key = (id(money.layout), base_role(money))
        if key not in self._known:
            self._known[key] = self._by_bank(money, bases)
        values, ids = self._known[key]
        cells = money.layout.sheet.cells[money.column]
        given = cells.str.contains("[1-9]") & (cells != money.heading)
        names = self._parties(money)
        banks = names.map(ids).fillna("").astype("str")
        whole = (banks + "|" + self._periods(money)).map(values)
        whole = whole.fillna((banks + "|").map(values)).astype(float)
        if (self._periods(money) == "").all() and _one_period(values):
            whole = whole.fillna(banks.map(values.rename(lambda key: key.rpartition("|")[0])))
        if len(lacking := names[given & whole.isna()]):
            raise _not_money(money, f"the files do not give the whole for '{lacking.iloc[0]}'")
        return whole.fillna(0)

    def _values(self, base: Money) -> pd.Series:
        values = figures(base.layout.sheet, base.column, self.reading)
        return values * base.layout.factors.get(base.column, 1.0)

    def _by_bank(self, money: Money, bases: list[Money]) -> tuple[pd.Series, dict[str, str]]:
        """The wholes by bank and period, and the bank that each name stands for."""
        nodes = pd.concat([self._nodes(base) for base in bases], ignore_index=True)
        layout = money.layout
        names = [layout.sheet.headings[i] for i in layout.across if layout.kind == "matrix"]
        for role in {"lender", "borrower", "id"} & set(layout.columns):
            names += layout.sheet.cells[layout.columns[role]].unique().tolist()
        tables = {
            "nodes": nodes,
            "exposures": pd.DataFrame({"lender": names, "borrower": names}),
            "transfers": pd.DataFrame(columns=["buyer", "seller", "reference"], dtype="str"),
        }
        tables = unify_ids(tables, self.reading, Report())  # as the import itself will match them
        known = tables["nodes"].dropna(subset="whole")
        known = known.assign(key=known["id"] + "|" + known["period"])
        known = known.drop_duplicates(["key", "whole"]).drop_duplicates("key", keep=False)
        ids = dict(zip(names, tables["exposures"]["lender"], strict=True))
        return known.set_index("key")["whole"], ids

    def _nodes(self, base: Money) -> pd.DataFrame:
        roles, cells = base.layout.columns, base.layout.sheet.cells
        return pd.DataFrame(
            {
                "id": cells[roles.get("id", roles.get("lender"))],
                "name": cells[roles["name"]] if "name" in roles else "",
                "whole": self._values(base),
                "period": self._periods(base),
            }
        ).assign(place=base.layout.sheet.place, country="", row=cells.index)

    def _periods(self, money: Money) -> pd.Series:
        """Each row's last day, so that 2025Q4 meets 31.12.2025."""
        layout = money.layout
        sheet = layout.sheet
        if "period" in layout.columns:
            labels = sheet.cells[layout.columns["period"]]
        elif money.column in layout.across and layout.kind != "matrix":
            labels = pd.Series(money.heading, sheet.cells.index)
        else:
            named = period_in(sheet.name) or period_in(re.sub(r"\.\w+$", "", sheet.file))
            labels = pd.Series(named or titled_period(sheet), sheet.cells.index)
        days = {
            label: str(pd.Period(one_period(label, self.reading, sheet.place)).end_time.date())
            for label in labels.unique()
            if is_period(label)
        }
        return labels.map(lambda label: days.get(label, label)).astype("str")

    def _parties(self, money: Money) -> pd.Series:
        """Whose figure the whole is: the party that the heading names, or the one that reports."""
        layout = money.layout
        cells = layout.sheet.cells
        if layout.kind not in ("links", "matrix"):
            return cells[layout.columns.get("id", layout.columns.get("buyer"))]
        if money.role not in OF_LINKS:
            return cells[layout.columns["lender"]]
        base = money.percent.base.lower() if money.percent else ""
        state = layout if isinstance(layout, Settled) else Settled(layout.sheet, "", {})
        second = state.mirror
        if re.search(f"{_LENDER}|{_BORROWER}", base):
            second = bool(re.search(_BORROWER, base)) != (self.reading.swap and not state.turned)
        if layout.kind == "links":
            return cells[layout.columns["borrower" if second else "lender"]]
        if second != (corner_owes(layout) != state.transposed):
            return pd.Series(money.heading, cells.index)
        return cells[layout.columns["lender"]]


def _one_period(values: pd.Series) -> bool:
    return len({key.rpartition("|")[2] for key in values.index}) == 1


def corner_owes(layout: Layout) -> bool:
    corner = layout.sheet.headings[layout.columns["lender"]]
    return bool(candidates("borrower", re.split(r"[\\/|]", corner)[:1]))


def _not_money(money: Money, why: str) -> AmbiguousError:
    choice = f"{money.heading}=% of total assets"
    may_be = base_role(money) != "total_assets" and "total_assets" in money.layout.columns
    return AmbiguousError(
        f"{money.name} is in {money.percent}, which is not money, and {why}. Add that, or give "
        f"amounts. If it is of something else, set {ask(UNIT_OF, choice)}.",
        [Way("It is a percentage of total assets", "unit_of", choice)] if may_be else [],
    )
