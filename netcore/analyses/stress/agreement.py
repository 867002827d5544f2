"""Who is systemic or vulnerable under all the models, and who under only one?"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.sentences import joined, nobody_left
from netcore.analyses.inputs import INPUTS
from netcore.analyses.leaders import highest
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import (
    baseline_sentence,
    inputs_in_words,
    line_of,
    notes_of,
    scenario_caveats,
    unmatched_losses,
)
from netcore.analyses.stress.assumptions import blame
from netcore.analyses.stress.runs import BALANCE_SHEET, MODEL, SETTINGS, has_ratios
from netcore.analyses.unjudged import but_unjudged, resting_on_capital
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.books import Settings
from netcore.contagion.cascade import cascade
from netcore.contagion.clearing import Clearing
from netcore.contagion.debtrank import DebtRank
from netcore.contagion.result import Contagion
from netcore.contagion.shock import LAMBDA, Shock
from netcore.contagion.stress import damage_ranks, stress_all
from netcore.errors import listed
from netcore.network import Network
from netcore.progress import Progress, silent
from netcore.provenance import Provenance
from netcore.words import noun

LEFT_OUT = "The balance-sheet model is left out, since the dataset has no risk-weighted assets."
_MEASURES = {"systemic": "capital_lost_pct", "vulnerable": "mean_loss_pct"}
_MEANINGS = {
    "systemic": "the capital that its failure costs the others",
    "vulnerable": "the share of its capital that it loses, on average over all other triggers",
}
_ALL = "All models"
_ALL_ABLE = "All that can rank"
_MOST_ROWS = 15
_MOST_NAMED = 4


@dataclass(frozen=True)
class Agreement:
    """`ranks` has a table for each kind of rank; those down to `top` count as high.

    Under the models that are `emptied`, all fail with no trigger.
    """

    ranks: Mapping[str, pd.DataFrame]
    top: int
    provenance: Provenance
    notes: tuple[str, ...]
    emptied: tuple[str, ...] = ()


@resting_on_capital
def _work(question: Question) -> Answer[Agreement]:
    network = question.network
    if not has_ratios(question):
        # With no ratio in any model, a minimum is refused as it is for the cascade.
        scenario_caveats(question)
    unmatched = unmatched_losses(question)
    models = _models(question)
    slow = costs.is_slow(costs.cascades(network) + len(models) * costs.stresses(network))
    found = question.compute(_compare, network, question[LAMBDA], models, slow=slow)
    tables = {}
    pictures = {}
    sentences = []
    for kind, ranks in found.ranks.items():
        rows = _with_verdicts(ranks, found.top, network)
        read = (
            f"Each model ranks a node by {_MEANINGS[kind]}, beyond what is lost with no "
            "trigger. A dash means that nothing is added. Each "
            "model uses the settings last chosen for it."
        )
        columns = {"name": Column("Name"), "verdict": Column(f"In the top {found.top} under")}
        columns |= {str(model): Column(str(model)) for model in ranks}
        tables[f"{kind}-ranks"] = Table(f"Ranks as {kind}", rows, columns, read=read)
        pictures[kind] = Picture(
            f"Who is {kind}",
            rows.head(_MOST_ROWS).set_index("name")[ranks.columns],
            read=read,
            note=f"Ranks. Dark cells are in a model's top {found.top}.",
        )
        sentences.append(_sentence(kind, ranks, found.top, network))
    sentences[0] += but_unjudged(network)
    sentence = joined(*(f"{each}." for each in sentences), _emptied_sentence(found, network))
    if MODEL.options[BALANCE_SHEET] in found.emptied:
        sentence = joined(sentence, blame(question).sentence)
    caveats = found.notes if has_ratios(question) else (LEFT_OUT, *found.notes)
    return Answer(
        sentence,
        found.provenance,
        found,
        tables=tables,
        pictures=pictures,
        caveats=(*unmatched, *caveats),
        inputs=_inputs_line(question),
    )


AGREEMENT = Analysis("stress-agreement", _work, (*SETTINGS, *INPUTS), needs=("capital",))


def _inputs_line(question: Question) -> str:
    """The cascade is run with no funding shock, so liquidity plays no part."""
    where = {"losses": ["every model"], "minimum": [], "liquidity": [], "lgd": []}
    if not question.inputs.plain:
        where["lgd"].append("the cascade only")
        if (question.network.column("rwa") > 0).any():
            where["minimum"].append("the cascade")
        if has_ratios(question):
            where["minimum"].append("the balance sheets")
    given = inputs_in_words(question)
    applied = [f"{words}, in {listed(where[name])}" for name, words in given.items() if where[name]]
    ignored = [words for name, words in given.items() if not where[name]]
    return line_of(question, applied, ignored)


def _models(question: Question) -> dict[str, Settings]:
    """Those that can rank this network's nodes, by their labels."""
    models: dict[str, Settings] = {}
    if has_ratios(question):
        models[MODEL.options[BALANCE_SHEET]] = BalanceSheet.from_values(question.values)
    debtrank = DebtRank.from_values(question.values)
    # Repeated hits that run away end alike for every trigger, and so rank nobody.
    network = question.network
    slow = costs.is_slow(costs.spectral_radius(network))
    runs_away = question.compute(DebtRank.runs_away, debtrank, network, slow=slow)
    single_hit = debtrank.single_hit or runs_away
    if not single_hit:
        models[MODEL.options["debtrank"]] = debtrank
    models[MODEL.options["clearing"]] = Clearing.from_values(question.values)
    if single_hit:
        models["DebtRank, single hit"] = replace(debtrank, single_hit=True)
    return models


def _compare(
    network: Network, lgd: float, models: dict[str, Settings], progress: Progress = silent
) -> Agreement:
    results = {"Cascade": cascade(network, Shock(lgd))}
    for name, model in models.items():
        results[name] = stress_all(network, model, progress)
    provenance = network.provenance
    for result in results.values():
        provenance = provenance.assuming(*result.provenance.assumptions)
    ranks = {kind: damage_ranks(results, measure) for kind, measure in _MEASURES.items()}
    emptied = tuple(name for name, result in results.items() if nobody_left(result))
    return Agreement(ranks, _top_count(len(network)), provenance, _notes(results), emptied)


def _top_count(size: int) -> int:
    """The highest quarter of the ranks, but at least one and at most ten."""
    return min(max(size // 4, 1), 10)


def _notes(results: Mapping[str, Contagion]) -> tuple[str, ...]:
    """Each note once, led by the models that it is true of unless it is true of all."""
    own = {name: [*notes_of(result), baseline_sentence(result)] for name, result in results.items()}
    notes = []
    for note in dict.fromkeys(note for some in own.values() for note in some if note):
        models = [name for name, some in own.items() if note in some]
        notes.append(note if len(models) == len(results) else f"{listed(models)}: {note}")
    return tuple(notes)


def _with_verdicts(ranks: pd.DataFrame, top: int, network: Network) -> pd.DataFrame:
    """The ranks with how many models put each node at the top, those that most do first."""
    able = _able(ranks)
    is_high = (ranks <= top) & ranks.columns.isin(able)
    votes = is_high.sum(axis=1)
    verdict = pd.Series("Some models", ranks.index)
    verdict = verdict.mask(votes == 0, "")
    verdict = verdict.mask(votes == 1, "Only " + is_high.idxmax(axis=1))
    if able:
        every = _ALL if len(able) == ranks.shape[1] else _ALL_ABLE
        verdict = verdict.mask(votes == len(able), every)
    mean_rank = ranks.fillna(len(ranks)).mean(axis=1)
    rows = ranks.assign(
        name=list(network.labels.values()), models=votes, verdict=verdict, mean_rank=mean_rank
    )
    rows = rows.sort_values(["models", "mean_rank"], ascending=[False, True])
    return rows.drop(columns="mean_rank")


def _able(ranks: pd.DataFrame) -> list[str]:
    """A model cannot rank if it finds no loss, or the same for all."""
    return [str(model) for model in ranks if ranks[model].nunique(dropna=False) > 1]


def _sentence(kind: str, ranks: pd.DataFrame, top: int, network: Network) -> str:
    """Without its full stop. A model that cannot rank neither agrees nor disagrees."""
    able = _able(ranks)
    if not able:
        return f"No model finds any {noun(network)} more {kind} than another"
    models = f"{len(able)} models"
    every = "every model"
    if len(able) < ranks.shape[1]:
        models += " that can rank"
        every = f"the {models}" if len(able) > 1 else f"the only model that can rank ({able[0]})"
    first = highest((ranks[able] == 1).sum(axis=1))
    if first.value > len(able) / 2:
        under = every if first.value == len(able) else f"{first.value:.0f} of the {models}"
        names = first.names(network.labels, _MOST_NAMED)
        return f"{names} {first.verb('is', 'tie as')} the most {kind} under {under}"
    high = highest((ranks[able] <= top).all(axis=1))
    if high:
        names = high.names(network.labels, _MOST_NAMED)
        return f"{names} {high.verb('is', 'are')} among the {top} most {kind} under {every}"
    return f"The models differ on who is most {kind}"


def _emptied_sentence(found: Agreement, network: Network) -> str:
    if not found.emptied:
        return ""
    it_fails = "it fails" if len(found.emptied) == 1 else "each fails"
    return f"{listed(found.emptied)} cannot rank, since {it_fails} every {noun(network)} anyway."
