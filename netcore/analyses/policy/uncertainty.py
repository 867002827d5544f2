"""How far do the results move when the claims and λ are drawn afresh?"""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.leaders import highest
from netcore.analyses.policy.runs import (
    SETTINGS,
    caveats_of,
    model,
)
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line
from netcore.analyses.unjudged import but_unjudged, resting_on_capital
from netcore.contagion.shock import TRIGGER
from netcore.network import Network
from netcore.policy.uncertainty import PERCENTILES, Doubt, uncertainty
from netcore.words import count, percent

_LOW, _MEDIAN, _HIGH = (f"failed_capital_p{level}_pct" for level in PERCENTILES)
_DAMAGE = {
    "spreads_pct": Column("Spreads as a trigger", "%"),
    **{f"induced_failures_p{p}": Column(f"Induced failures, {p}th") for p in PERCENTILES},
    _LOW: Column("Failed capital, 5th", "%"),
    _HIGH: Column("Failed capital, 95th", "%"),
}
_READ = (
    "Each draw reruns every trigger. The dot is the median, and the line runs from the 5th to the "
    "95th percentile."
)
_MOST_BARS = 16


@resting_on_capital
def _work(question: Question) -> Answer[None]:
    network = question.network
    caveats = list(caveats_of(question))
    doubt = Doubt.from_values(question.values)
    triggers = question.nodes(TRIGGER)
    by_id = question.compute(uncertainty, network, shock_of(question), doubt, triggers, slow=True)
    named = by_id.assign(name=by_id.index.map(network.labels))
    rows = named.sort_values([_HIGH, _MEDIAN], ascending=False)
    fails = "fails_in_scenario_pct" if triggers else "fails_pct"
    measures = {fails: Column("Fails", "%"), **_DAMAGE}
    if rows["fails_anyway_pct"].any():
        measures["fails_anyway_pct"] = Column("Fails with no trigger", "%")
    if network.unsecured is not None and (treatment := _collateral_caveat(network, doubt)):
        caveats.append(treatment)
    if doubt.redraw == "estimated" and not network.estimated.nnz:
        caveats.append("No cell of this network is marked as estimated, so only λ was redrawn.")
    return Answer(
        _with_baseline(named, but_unjudged(network)),
        model(question).provenance.assuming(count(doubt.draws, "random draw")),
        None,
        tables={
            "uncertainty": Table(
                "Every node", rows, {"name": Column("Name"), **measures}, read=_READ
            ),
            "by-id": Table("Every node", by_id, measures, read=_READ),
        },
        pictures={"ranges": _ranges(rows), "frequency": _frequency(rows, fails, triggers)},
        caveats=tuple(caveats),
        inputs=inputs_line(question),
    )


UNCERTAINTY = Analysis(
    "uncertainty", _work, (*SETTINGS, TRIGGER, *Doubt.declared()), needs=("capital",)
)


def _ranges(rows: pd.DataFrame) -> Picture:
    series = {_LOW: "low", _MEDIAN: "median", _HIGH: "high"}
    standing = rows[rows["fails_anyway_pct"] < 100]
    top = standing.head(_MOST_BARS)[["name", *series]].rename(columns=series)
    note = ""
    if gone := len(rows) - len(standing):
        note = f"Not drawn: {count(gone, 'that fails', 'that fail')} with no trigger in every draw."
    axis = "Failed capital, its own included (%)"
    return Picture("Each trigger's damage", top, axis=axis, read=_READ, note=note)


def _frequency(rows: pd.DataFrame, fails: str, triggers: tuple[str, ...]) -> Picture:
    cases = "draws of the chosen triggers" if triggers else "all draws and triggers"
    series = {fails: "Fails"}
    if rows["fails_anyway_pct"].any():
        series = {fails: "Brought down by a trigger", "fails_anyway_pct": "Fails with no trigger"}
    others = rows.drop(list(triggers))
    weakest = others.loc[others[list(series)].sum(axis=1).nlargest(_MOST_BARS).index]
    return Picture(
        "How often each fails",
        weakest[["name", *series]].rename(columns=series),
        axis=f"Percent of {cases}",
        read=f"The share of {cases} in which the node fails.",
    )


def _collateral_caveat(network: Network, doubt: Doubt) -> str:
    if doubt.redraw == "matrix":
        return (
            "Redrawn links have no collateral of their own, so each lender's secured share is "
            "assumed to be spread evenly over its claims."
        )
    if doubt.redraw == "estimated" and network.estimated.nnz:
        return "Each redrawn claim is assumed to keep its secured share."
    return ""


def _with_baseline(rows: pd.DataFrame, but: str) -> str:
    anyway = rows["fails_anyway_pct"]
    if (anyway == 100).all():
        return "In every draw, all fail with no trigger, so a trigger has nothing to add."
    if not anyway.any():
        return _sentence(rows, but)
    fallen = (anyway > 0).sum()
    fails = "fails" if fallen == 1 else "fail"
    how_often = "every draw" if anyway.isin([0, 100]).all() else "at least one draw"
    added = f"In no draw does a trigger add a failure{but}."
    if rows["spreads_pct"].any():
        added = _sentence(rows, but)
    return f"In {how_often}, {fallen:,} of {len(rows):,} {fails} with no trigger. {added}"


def _sentence(rows: pd.DataFrame, but: str) -> str:
    if not rows["spreads_pct"].any():
        return f"In no draw does a single failure bring down another{but}."
    widths = rows[_HIGH] - rows[_LOW]
    if widths.isna().all():
        return "Nobody has capital above zero, so no share of it can fail."
    widest = highest(widths)
    if not widest:
        return (
            f"Each trigger fails the same share of all capital in at least nine draws of ten{but}."
        )
    first = rows.loc[widest.ids[0]]
    low, high = percent(first[_LOW]), percent(first[_HIGH])
    if low == high:
        return (
            f"In nine draws of ten, no trigger's share of failed capital moves by 0.1 points{but}."
        )
    span = f"in nine draws of ten it fails from {low} to {high} of all capital, its own included"
    if widest.is_tie:
        tied = f"{len(widest.ids):,} triggers tie as the least certain{but}."
        return f"{tied} One is {first['name']}: {span}."
    return f"The least certain trigger is {first['name']}: {span}{but}."
