"""What each of a bank's figures is called, and how it stands beside its peers'."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses.amounts import brief
from netcore.analyses.answer import MONEY, Column, Table
from netcore.analyses.bank.choice import peers_of, present
from netcore.analyses.bank.figures import NEVER, figures_of
from netcore.analyses.question import Question
from netcore.provenance import Provenance
from netcore.words import number, percent

_SHARE = "share"
_RANK = "rank"


@dataclass(frozen=True)
class Measure:
    """`needs_trigger` if it counts only what a trigger adds, and so nothing for a failed bank."""

    label: str
    unit: str = ""
    needs_trigger: bool = False

    @property
    def scale(self) -> int:
        """A share is filed from 0 to 1, and shown in percent."""
        return 100 if self.unit == _SHARE else 1

    @property
    def is_rank(self) -> bool:
        return self.unit == _RANK

    def heading(self, provenance: Provenance) -> str:
        unit = {_SHARE: "%", _RANK: ""}.get(self.unit, self.unit)
        return Column(self.label, unit).heading(provenance)

    def in_words(self, value: float, money: str) -> str:
        if value == NEVER:
            return "none"
        if self.unit == MONEY:
            return brief(value, money) if math.isfinite(value) else "unknown"
        if self.unit in ("%", _SHARE):
            return percent(self.scale * value)
        return number(value)


MEASURES = {
    "capital": Measure("Capital", MONEY),
    "capital_ratio_pct": Measure("Capital over risk-weighted assets", "%"),
    "required_capital": Measure("Minimum capital", MONEY),
    "baseline_loss": Measure("Loss with no trigger", MONEY),
    "headroom": Measure("Headroom", MONEY),
    "headroom_pct": Measure("Headroom, of its capital", "%"),
    "lending": Measure("Lending", MONEY),
    "borrowing": Measure("Borrowing", MONEY),
    "largest_claim_pct": Measure("Largest claim, of its capital", "%"),
    "largest_debt_pct": Measure("Most exposed creditor, of their capital", "%"),
    "induced_failures": Measure("Others that it brings down", "", True),
    "capital_lost_pct": Measure("Of all capital, lost by others", "%", True),
    "absolute_hazard": Measure("Failures that bring it down", "", True),
    "mean_loss_pct": Measure("Its mean loss to one failure", "%", True),
    "tipping_lambda": Measure("Tipping point", _SHARE),
    "capital_add_on": Measure("Add-on", MONEY),
    "add_on_pct": Measure("Add-on, of its capital", "%"),
    "eigenvector_gross": Measure("Centrality"),
    "systemic_rank": Measure("Rank as systemic", _RANK, True),
    "vulnerable_rank": Measure("Rank as vulnerable", _RANK, True),
    "central_rank": Measure("Rank as central", _RANK),
}
MEANINGS = (
    "Headroom is capital less any minimum and any loss with no trigger: what it can still lose "
    "before it fails. The tipping point is the loss on claims on it above which somebody first "
    "follows it. The add-on is the least extra capital with which it bears the direct loss from "
    "any one failure, if the others hold theirs too. Rank 1 is the most systemic (by the failures "
    "that it causes, then the losses), the most vulnerable (by the failures that bring it down, "
    "then its mean loss) or the most central (by eigenvector, lending and borrowing added). Equals "
    "share a rank, and a bank that scores nothing has none."
)
FIRST_PLACE = "First among all is the highest figure, or the nearest tipping point."
FAILS_ANYWAY = "fails anyway"
_ALWAYS = ("capital", "headroom")
_COLUMNS = {
    "label": Column("Measure"),
    "own": Column("This one"),
    "typical": Column("Peers' median"),
    "spread": Column("Middle half of its peers"),
    "place": Column("Place among all"),
}


def known_measures(rows: pd.DataFrame) -> list[str]:
    """Capital is listed even where it is unknown, so that nobody overlooks the gap."""
    return [name for name in MEASURES if name in rows or name in _ALWAYS]


def beside_peers(rows: pd.DataFrame, bank: str, peers: tuple[str, ...]) -> pd.DataFrame:
    """A row a measure: the bank's `value`, its `rank` among `of`, and its peers' quartiles."""
    names = known_measures(rows)
    values = rows.reindex(columns=names).to_numpy(dtype=float)
    is_own = rows.index == bank
    is_peer = rows.index.isin(peers)
    stands = ~rows["fails_anyway"].to_numpy()
    found = []
    for name, column in zip(names, values.T, strict=True):
        measure = MEASURES[name]
        own = column[is_own][0] if is_own.any() else np.nan
        counts = ~np.isnan(column)
        if measure.needs_trigger:
            counts &= stands
        is_placed = counts[is_own].any() and own not in (0, NEVER) and not measure.is_rank
        ahead = np.less if name == "tipping_lambda" else np.greater
        place = 1 + ahead(column[counts].round(9), round(own, 9)).sum() if is_placed else np.nan
        found.append((own, place, counts.sum(), *_quartiles(column[counts & is_peer])))
    columns = ["value", "rank", "of", "peers_low", "peers_median", "peers_high"]
    return pd.DataFrame(found, pd.Index(names, name="measure"), columns)


def _quartiles(values: np.ndarray) -> tuple[float, float, float]:
    """The outer two are peers' own figures, since nothing lies between a number and `NEVER`."""
    if not len(values):
        return np.nan, np.nan, np.nan
    ordered = np.sort(values)
    quarter = (len(ordered) - 1) // 4
    return ordered[quarter], float(np.median(ordered)), ordered[-1 - quarter]


def standing(question: Question) -> pd.DataFrame:
    """`beside_peers` for the chosen bank and period."""
    return question.once(_standing)


def _standing(question: Question) -> pd.DataFrame:
    bank = present(question)
    return beside_peers(figures_of(question).rows, bank.id, peers_of(question).ids)


def fails_anyway(question: Question) -> bool:
    return bool(figures_of(question).rows.loc[present(question).id, "fails_anyway"])


def own_words(question: Question, name: str) -> str:
    """The bank's figure, as it is shown."""
    measure = MEASURES[name]
    if measure.needs_trigger and fails_anyway(question):
        return FAILS_ANYWAY
    rows = standing(question)
    if name not in rows.index:
        return "…" if figures_of(question).is_pending else "unknown"
    return measure.in_words(rows.loc[name, "value"], question.network.provenance.unit)


def measures_table(question: Question) -> Table:
    rows = standing(question)
    notes = f"{peers_of(question).note} {FIRST_PLACE}"
    return Table(
        "Beside its peers",
        lambda: _in_words(question),
        _COLUMNS,
        read=MEANINGS,
        note=f"{notes} {question.network.provenance.unit_note}".strip(),
        whole=lambda: for_a_file(rows, question.network.provenance),
        file_caveats=(notes, *never_note(rows)),
    )


def for_a_file(rows: pd.DataFrame, provenance: Provenance) -> pd.DataFrame:
    measures = [MEASURES[name] for name in rows.index.get_level_values("measure")]
    labels = [m.heading(provenance) if m.scale == 1 else f"{m.label} (λ)" for m in measures]
    return rows.replace(NEVER, np.nan).assign(label=labels)


def never_note(rows: pd.DataFrame) -> tuple[str, ...]:
    if not (rows == NEVER).any(axis=None):
        return ()
    return (
        "A tipping point is empty where the failure spreads at no λ, and a rank where a bank "
        "scores nothing.",
    )


def _in_words(question: Question) -> pd.DataFrame:
    money = question.network.provenance.unit
    rows = standing(question)
    shown = []
    for name, row in rows.iterrows():
        measure = MEASURES[str(name)]
        low, median, high = (
            measure.in_words(row[f"peers_{part}"], money) for part in ("low", "median", "high")
        )
        spread = low if low == high else f"{low} to {high}"
        if math.isnan(row["peers_median"]):
            median = spread = "–"
        place = "–" if math.isnan(row["rank"]) else f"{row['rank']:,.0f} of {row['of']:,.0f}"
        shown.append((measure.label, own_words(question, str(name)), median, spread, place))
    return pd.DataFrame(shown, rows.index, list(_COLUMNS))
