"""What do funding losses and risk transfers change? The paper's four simulations side by side."""

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.rankings import COUNTS, IN_PLACE_OF
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.unjudged import resting_on_capital
from netcore.contagion.cascade import cascade
from netcore.contagion.shock import BIAS, HEDGED, RHO, SPREAD, Shock, halves
from netcore.contagion.simulations import (
    PAPERS_BIAS,
    PAPERS_RHO,
    USUAL_HEDGES,
    each_in_turn,
    movable_sellers,
    simulations,
)
from netcore.errors import listed
from netcore.network import OUTSIDE, Network
from netcore.words import count, noun

HEADINGS = {
    "credit": ("No transfers", "Credit"),
    "funding": ("No transfers", "+ funding"),
    "credit_spread": ("Transfers", "Credit"),
    "funding_spread": ("Transfers", "+ funding"),
    "credit_biased": ("Biased transfers", "Credit"),
    "funding_biased": ("Biased transfers", "+ funding"),
}
"""For each simulation, how protection is counted, and which losses are."""
AT_ZERO = {
    RHO: f"At 0, the simulations with funding take the paper's {PAPERS_RHO:g}.",
    HEDGED: f"At 0, data with no transfers take {USUAL_HEDGES:g} in the simulations with them.",
}
_TITLES = {"induced_failures": "Who is systemic", "absolute_hazard": "Who is vulnerable"}
_READ = (
    "Each node fails in turn as the only trigger. “Credit” counts losses on claims, and "
    "“+ funding” adds those from lost funding. A gap marks a node that fails with no trigger or, "
    "as a victim, one whose capital is unknown."
)
_MOST_ROWS = 18
Runs = dict[str, pd.DataFrame]


@resting_on_capital
def _work(question: Question) -> Answer[None]:
    network = question.network
    shocks = simulations(network, shock_of(question))
    *_, fullest = shocks.values()
    alone = cascade(network, fullest, ())
    # Her liquidity applies, as it would not at the ρ of 0 that she may have asked for.
    with_funding = question.with_inputs(question.inputs)
    with_funding[RHO] = fullest.funding_shortfall
    caveats = scenario_caveats(with_funding, alone)
    slow = costs.is_slow(len(shocks) * costs.cascades(network))
    runs = question.compute(each_in_turn, network, shocks, slow=slow)
    tables = {f"simulations-{measure}": _table(network, runs, measure) for measure in COUNTS}
    return Answer(
        _sentence(network, runs, shocks),
        alone.provenance.assuming(f"ρ = {fullest.funding_shortfall:g} where funding is lost"),
        None,
        tables={**tables, "simulations": _both(network, runs)},
        pictures={f"simulated-{measure}": _picture(network, runs, measure) for measure in COUNTS},
        caveats=(*_on_transfers(question, fullest), *caveats),
        inputs=inputs_line(with_funding, alone),
    )


SIMULATIONS = Analysis("simulations", _work, (*Shock.declared(), *INPUTS), needs=("capital",))


def sellers_to_bias(question: Question) -> dict[str, str]:
    """The names, by id, of those whose protection the biased case could move."""
    network = question.network
    hedged = simulations(network, shock_of(question))["credit_spread"].hedged
    return {node: network.labels[node] for node in sorted(movable_sellers(network, hedged))}


def _figures(network: Network, runs: Runs, measure: str) -> pd.DataFrame:
    """A column for each simulation, the highest node first. A 0 would call a gap safe."""
    rows = pd.DataFrame({name: x[measure].mask(x["fails_anyway"]) for name, x in runs.items()})
    if measure in ("absolute_hazard", "mean_loss_pct"):
        rows = rows.mask(network.nodes["capital"].isna(), axis=0)
    order = rows.sum(axis=1, min_count=1).sort_values(ascending=False, kind="stable").index
    return rows.loc[order].rename_axis("id")


def _named(network: Network, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(name=rows.index.map(network.labels))[["name", *rows.columns]]


def _label(simulation: str) -> str:
    transfers, losses = HEADINGS[simulation]
    return f"{transfers.replace('Biased transfers', 'Biased')}: {losses.lower()}"


def _table(network: Network, runs: Runs, measure: str) -> Table:
    rows = _named(network, _figures(network, runs, measure).astype("Int64"))
    columns = {"name": Column("Name")} | {name: Column(_label(name), digits=0) for name in runs}
    return Table(f"{COUNTS[measure]}, in each simulation", rows, columns, read=_READ)


def _both(network: Network, runs: Runs) -> Table:
    first, second = (_figures(network, runs, x).add_prefix(f"{x}_") for x in COUNTS)
    columns = {
        f"{measure}_{name}": Column(f"{title}. {_label(name)}", digits=0)
        for measure, title in COUNTS.items()
        for name in runs
    }
    rows = _named(network, first.join(second).astype("Int64"))
    return Table("The simulations side by side", rows, {"name": Column("Name"), **columns})


def _picture(network: Network, runs: Runs, measure: str) -> Picture:
    rows = _figures(network, runs, measure)
    axis = COUNTS[measure]
    note = ""
    loss, loss_axis = IN_PLACE_OF[measure]
    losses = _figures(network, runs, loss)
    if not (rows > 0).any(axis=None) and (losses > 0).any(axis=None):
        rows = losses
        axis = loss_axis
        note = "Nobody follows any trigger, so the figures are losses. "
    if len(rows) > _MOST_ROWS:
        note += f"{_MOST_ROWS} of {len(rows):,}, by their sum over the simulations."
    return Picture(
        f"{_TITLES[measure]}: {axis[0].lower()}{axis[1:]}",
        _named(network, rows.head(_MOST_ROWS)),
        axis=axis,
        read=_READ,
        note=note.strip(),
    )


def _sentence(network: Network, runs: Runs, shocks: dict[str, Shock]) -> str:
    thing = noun(network)
    if len(network) == 1:
        return f"There is only one {thing}, so no simulation has another to bring down."
    total = {name: int(rows["induced_failures"].sum()) for name, rows in runs.items()}
    anyway = [int(rows["fails_anyway"].sum()) for rows in runs.values()]
    lead = ""
    if any(anyway):
        varying = "Up to " if len(set(anyway)) > 1 else ""
        verb = "fails" if max(anyway) == 1 else "fail"
        fallen = count(max(anyway), thing)
        lead = f"{varying}{fallen} {verb} with no trigger, which is not counted here. "
    is_unknown = network.nodes["capital"].drop(OUTSIDE, errors="ignore").isna().any()
    if not any(total.values()):
        known = " whose capital is known" if is_unknown else ""
        return f"{lead}In no simulation does a trigger bring down another {thing}{known}."

    def pair(case: str) -> str:
        return f"{total[f'credit{case}']:,} and {total[f'funding{case}']:,}"

    transfers = "assumed hedges" if network.transfers.empty else "risk transfers"
    biased = ""
    if "credit_biased" in shocks:
        biased = f", or {pair('_biased')} in one case where they are concentrated (“biased”)"
    among = " Only those whose capital is known can fail." if is_unknown else ""
    return (
        f"{lead}Summed over all triggers, credit losses induce "
        f"{count(total['credit'], 'failure')}, and credit with funding losses "
        f"{total['funding']:,}. With {transfers} the counts are {pair('_spread')}{biased}.{among}"
    )


def _on_transfers(question: Question, shock: Shock) -> list[str]:
    network = question.network
    notes = []
    if network.transfers.empty:
        notes.append(
            f"The data hold no risk transfers, so each lender is assumed to insure "
            f"{100 * shock.hedged:g}% of every claim with the others. Those figures are an "
            "illustration."
        )
    elif (network.transfers["reference"] == "").any():
        rule = SPREAD.options[shock.spread].lower()
        notes.append(f"Unless biased, protection that names no reference is spread {rule}.")
    if not shock.bias:
        return [*notes, "There is no biased case: no protection could be put on another reference."]
    labels = network.labels
    pairs = [
        f"{labels[seller]} on {labels[reference]}"
        for pair in shock.bias
        for seller, reference in halves(pair)
        if seller in labels and reference in labels
    ]
    whose = "as you chose"
    if not set(shock.bias) <= set(question[BIAS]):
        whose = "as in the paper" if shock.bias == PAPERS_BIAS else "as an example, not the worst"
    notes.append(
        f"The biased case puts all of a seller's protection that has no known reference on one "
        f"{noun(network)}, {whose}: {listed(pairs, 6)}."
    )
    if idle := [pair for pair in question[BIAS] if pair not in shock.bias]:
        notes.append(f"Left out, since that seller has no such protection: {listed(idle)}.")
    return notes
