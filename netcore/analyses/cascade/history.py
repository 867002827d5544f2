"""When was contagion at its worst? Hazard and induced failures, period by period."""

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.rankings import HAZARD_COLUMNS, IN_PLACE_OF
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.coverage import failure
from netcore.analyses.inputs import INPUTS, Inputs
from netcore.analyses.leaders import highest
from netcore.analyses.question import LAYER, Analysis, Question
from netcore.analyses.refusals import PERIODS
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.unjudged import but_unjudged, resting_on_capital
from netcore.contagion.cascade import model_of
from netcore.contagion.history import cascade_history
from netcore.contagion.inputs import lacks_rwa
from netcore.contagion.shock import Shock
from netcore.dataset import Dataset
from netcore.errors import MissingDataError, listed
from netcore.network import ASSUME_CAPITAL, Network
from netcore.parameters import Texts
from netcore.progress import Progress, silent
from netcore.words import count

FOLLOW = Texts("follow", "Follow over time", help="By default, those with the highest figures.")
MEASURES = ("induced_failures", "absolute_hazard")
_MOST_LINES = 5
_MOST_ROWS = 25
_READ = (
    "Each period is run on its own, with every node as the trigger in turn. A gap is a period "
    "that lacks the node."
)


@resting_on_capital
def _work(question: Question) -> Answer[None]:
    dataset = question.dataset
    network = question.network
    shock = shock_of(question)
    inputs = question.inputs
    # Inputs that fit nobody are refused here as they are elsewhere, and before a job.
    scenario_caveats(question)
    slow = costs.is_slow(costs.each_period(dataset, costs.cascades))
    rows, gaps = question.compute(
        _history, dataset, shock, question[LAYER], question[ASSUME_CAPITAL], inputs, slow=slow
    )
    if rows.empty:
        raise MissingDataError("Capital is not known for any node in any period.", "capital")
    pictures: dict[str, Picture] = {}
    for measure in MEASURES:
        pictures |= _pictures(question, rows, measure)
    table = Table(
        "Every period",
        rows.iloc[::-1],
        {"period": Column("Period"), **HAZARD_COLUMNS},
        read="The hazard table of each period, the latest first.",
    )
    return Answer(
        joined(_sentence(rows, network), _baseline_sentence(rows)),
        model_of(network, shock).provenance,
        None,
        tables={"history": table},
        pictures=pictures,
        caveats=(*_periods_left_out(dataset.periods, rows), *gaps),
        inputs=inputs_line(question),
    )


HISTORY = Analysis("cascade-history", _work, (*Shock.declared(), *INPUTS, FOLLOW), needs=(PERIODS,))


def _history(
    dataset: Dataset,
    shock: Shock,
    layer: str,
    assume_capital: float | None,
    inputs: Inputs,
    progress: Progress = silent,
) -> tuple[pd.DataFrame, list[str]]:
    """The rows, and caveats that name the periods in which her inputs miss a bank."""
    no_loss = []
    no_rwa = []

    def under_inputs(whole: Network) -> Network:
        network = inputs.on(inputs.banks_of(whole))
        if inputs.losses is not None and inputs.losses.missing_from(network).any():
            no_loss.append(network.period)
        if lacks_rwa(network).any():
            no_rwa.append(network.period)
        return network

    rows = cascade_history(dataset, shock, layer, assume_capital, progress, under_inputs)
    caveats = []
    if inputs.losses is not None:
        caveats.append(f"The same losses, “{inputs.losses.name}”, are laid on every period.")
    if no_loss:
        caveats.append(f"In {listed(no_loss, 4)}, some have no loss given, and so take none.")
    if no_rwa:
        caveats.append(
            f"In {listed(no_rwa, 4)}, some have no risk-weighted assets, so their minimum ratio "
            "cannot apply."
        )
    return rows, caveats


def _baseline_sentence(rows: pd.DataFrame) -> str:
    anyway = rows.groupby("period", sort=False)["fails_anyway"].sum()
    if not anyway.any():
        return ""
    latest_first = [f"{many:,} in {period}" for period, many in anyway.iloc[::-1].items() if many]
    return f"Failures that need no trigger are not counted: {listed(latest_first, 4)}."


def _sentence(rows: pd.DataFrame, network: Network) -> str:
    totals = rows.groupby("period", sort=False)["induced_failures"].sum()
    but = but_unjudged(network)
    if but:
        but += f" in {network.period}"
    peak = highest(totals)
    if not peak:
        if rows["fails_anyway"].any():
            return f"In no period does a trigger add to the failures that come anyway{but}."
        return f"In no period does a single {failure(network)} bring down another{but}."
    failures = f"{count(peak.value, 'induced failure')} over all triggers"
    if len(totals) == 1:
        return f"Only {peak.names()} could be run, with {failures}{but}."
    if peak.is_everyone:
        return f"Each of the {len(totals):,} periods has {failures}{but}."
    sentence = (
        f"Contagion peaks in {peak.names()}, with {failures}{peak.verb('', ' in each')}{but}."
    )
    if totals.index[-1] in peak.ids:
        return sentence
    latest = totals.iloc[-1]
    return f"{sentence} In {totals.index[-1]} there {'is' if latest == 1 else 'are'} {latest:,}."


def _periods_left_out(periods: tuple[str, ...], rows: pd.DataFrame) -> tuple[str, ...]:
    run = set(rows["period"])
    missing = [period for period in periods if period not in run]
    if not missing:
        return ()
    return (f"No capital is known in {listed(missing, 4)}, so no cascade was run there.",)


def _pictures(question: Question, rows: pd.DataFrame, measure: str) -> dict[str, Picture]:
    """Lines, which are periods by names; and a map, which is names by periods."""
    names = rows.groupby("id")["name"].last().to_dict() | dict(question.network.labels)
    column, label = IN_PLACE_OF[measure]
    if rows[measure].any() or not (rows[column] > 0).any():
        column = measure
        label = HAZARD_COLUMNS[measure].label
    wide = rows.pivot(index="period", columns="id", values=column)
    wide = wide.reindex(rows["period"].unique())
    order = wide.sum().sort_values(ascending=False, kind="stable").index
    followed = list(question.nodes(FOLLOW) or order[:_MOST_LINES])
    title = HAZARD_COLUMNS[column].label
    lines = Picture(
        f"{title} over time",
        wide.reindex(columns=followed).rename(columns=names),
        axis=label,
        read=_READ,
    )
    cells = Picture(
        f"{title}, by node and period",
        wide[order[:_MOST_ROWS]].rename(columns=names).T,
        axis=label,
        read=_READ,
        note=f"The top {_MOST_ROWS} of {len(order):,}." if len(order) > _MOST_ROWS else "",
    )
    return {f"{measure}-lines": lines, f"{measure}-map": cells}
