"""Whom would it bring down, and who would bring it down?"""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.analyses.bank.choice import WHICH_BANK, present
from netcore.analyses.bank.counterparties import claims_on_others, creditors_of
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.sentences import joined, on_the_edge
from netcore.analyses.coverage import failure
from netcore.analyses.policy.runs import SETTINGS, baseline, caveats_of, model
from netcore.analyses.policy.tipping import scenario_tipping_sentence
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import has_baseline, inputs_line, with_no_trigger
from netcore.analyses.unjudged import resting_on_capital
from netcore.contagion.cascade import cascade
from netcore.contagion.kernel import blocks
from netcore.contagion.result import Contagion
from netcore.contagion.shock import Shock
from netcore.network import OUTSIDE, Network
from netcore.progress import Progress, silent
from netcore.words import count, noun, percent

_ROUND = Column("Fails in round", digits=0)


def its_failure(question: Question) -> Contagion:
    """The cascade with this bank as the only trigger."""
    return question.once(_its_failure)


def _its_failure(question: Question) -> Contagion:
    return cascade(question.network, shock_of(question), (present(question).id,))


def victims_of(question: Question) -> pd.DataFrame:
    """All whom its failure costs anything: those that follow it, in order, then the hardest hit."""
    return question.once(_victims)


def _victims(question: Question) -> pd.DataFrame:
    network = question.network
    rows = its_failure(question).outcome().assign(name=list(network.labels.values()))
    rows = rows[~rows["fails_anyway"] & (rows.index != present(question).id)]
    rows = rows[(rows["added_loss_pct"] > 0) | rows["failed_round"].notna()]
    return _worst_first(rows[["name", "failed_round", "added_loss_pct", "capital", "cause"]])


def threats_to(question: Question) -> pd.DataFrame | None:
    """All whose failure costs it anything, the worst first; None until a job is done."""
    return question.once(_threats_if_ready)


def _threats_if_ready(question: Question) -> pd.DataFrame | None:
    return question.if_ready(_threats, *_asked(question), slow=_is_slow(question))


def _is_slow(question: Question) -> bool:
    return costs.is_slow(costs.cascades(question.network))


def _asked(question: Question) -> tuple[Network, Shock, str]:
    return question.network, shock_of(question), present(question).id


def _threats(
    network: Network, shock: Shock, node: str, progress: Progress = silent
) -> pd.DataFrame:
    """The bank's column of the cascade's table, which for a large network is too big to hold."""
    result = cascade(network, shock)
    size = len(network)
    lost = np.empty(size)
    rounds = np.empty(size)
    for some in blocks(size, size):
        progress(some.start / size, "Failing each bank in turn")
        lost[some] = result.added_loss_of(network.ids[some])[node]
        rounds[some] = result.rounds_of(network.ids[some])[node]
    columns = {
        "name": list(network.labels.values()),
        "failed_round": np.where(rounds > 0, rounds, np.nan),
        "added_loss_pct": lost,
        "claim": claims_on_others(network, node),
    }
    rows = pd.DataFrame(columns, index=network.nodes.index).drop(node)
    return _worst_first(rows[(rows["added_loss_pct"] > 0) | rows["failed_round"].notna()])


def _worst_first(rows: pd.DataFrame) -> pd.DataFrame:
    by = ["failed_round", "added_loss_pct"]
    return rows.sort_values(by, ascending=[True, False], kind="stable")


def fatal(rows: pd.DataFrame) -> pd.DataFrame:
    """Of victims or of threats, the rows in which a bank fails."""
    return rows[rows["failed_round"].notna()]


def victims_table(question: Question) -> Table:
    columns = {
        "name": Column("Who loses"),
        "failed_round": _ROUND,
        "added_loss_pct": Column("Of their capital, lost", "%"),
    }
    return Table(
        "If it fails",
        victims_of(question),
        columns,
        read="All whom its failure costs any capital, directly or through others. Those that fail "
        "with no trigger are left out, and so are those whose capital is unknown.",
    )


def threats_table(rows: pd.DataFrame) -> Table:
    columns = {
        "name": Column("Who fails"),
        "failed_round": Column("It follows in round", digits=0),
        "added_loss_pct": Column("Of its capital, lost", "%"),
        "claim": Column("Its claim", MONEY),
    }
    return Table(
        "If another fails",
        rows,
        columns,
        read="Each other fails in turn, as the only trigger. The loss includes what comes through "
        "those that follow, so it can be more than the claim.",
    )


def as_trigger_sentence(question: Question) -> str:
    bank = present(question)
    thing = noun(bank.network)
    alone = baseline(question)
    if bank.id in alone.fails_anyway:
        return f"{bank.name} fails {with_no_trigger(alone)}, before any one failure is added."
    if len(bank.network) == 1:
        return f"{bank.name} is the only {thing} in the data."
    victims = victims_of(question)
    fallen = fatal(victims)
    unjudged = _unjudged(question)
    more = " more" if alone.fails_anyway else ""
    known = " whose capital is known" if unjudged else ""
    if len(fallen) == 1:
        effect = f"it brings down {fallen['name'].iloc[0]}"
    elif len(fallen):
        effect = f"it brings down {len(fallen):,}{more} {thing}s"
    elif alone.fails_anyway:
        effect = f"none{known} follows beyond the {len(alone.fails_anyway):,} failing anyway"
    else:
        effect = f"no other {thing}{known} follows"
    if len(victims) and fallen.empty:
        worst = victims["added_loss_pct"].max()
        effect += f", and the hardest hit loses {percent(worst)} of its capital"
        if not has_baseline(alone):
            effect += on_the_edge(worst)
    if unjudged:
        effect += f"; {unjudged:,} that it hits cannot be judged, for want of a capital figure"
    return f"If {bank.name} fails, {effect}."


def _unjudged(question: Question) -> int:
    """Those whose capital is unknown never fail, so a count of failures may be too low."""
    rows = its_failure(question).outcome()
    is_hit = rows["loss"] > baseline(question).outcome()["loss"]
    return int((is_hit & _others_unknown(question)).sum())


def _others_unknown(question: Question) -> np.ndarray:
    network = question.network
    is_other = ~network.nodes.index.isin([OUTSIDE, present(question).id])
    return np.isnan(network.capital) & is_other


def as_victim_sentence(question: Question, threats: pd.DataFrame | None) -> str:
    """It names the bank again, since the sentence before it may end on another."""
    bank = present(question)
    if bank.id in baseline(question).fails_anyway or len(bank.network) == 1:
        return ""
    if math.isnan(bank.network.capital[bank.position]):
        return f"The capital of {bank.name} is unknown, and so is what would bring it down."
    if threats is None:
        return ""
    causes = fatal(threats)
    if len(causes) == 1:
        return f"{bank.name} would itself fall if {causes['name'].iloc[0]} failed."
    if len(causes):
        several = count(len(causes), noun(bank.network))
        return f"{bank.name} would itself fall if any one of {several} failed."
    proviso = ""
    if _others_unknown(question).any():
        proviso = ", unless one whose capital is unknown follows"
    if threats.empty:
        return f"No single {failure(bank.network)} would cost {bank.name} any capital{proviso}."
    worst = percent(threats["added_loss_pct"].max())
    return (
        f"{bank.name} survives any single {failure(bank.network)}, which costs it at most "
        f"{worst} of its capital{proviso}."
    )


@resting_on_capital
def _work(question: Question) -> Answer[None]:
    bank = present(question)
    caveats = caveats_of(question)
    threats = question.compute(_threats, *_asked(question), slow=_is_slow(question))
    tipping = ""
    if len(creditors_of(question)) and bank.id not in baseline(question).fails_anyway:
        tipping = scenario_tipping_sentence(question, (bank.id,))
    return Answer(
        joined(as_trigger_sentence(question), as_victim_sentence(question, threats)),
        model(question).provenance,
        None,
        tables={
            "victims": replace(victims_table(question), note=tipping),
            "threats": threats_table(threats),
        },
        caveats=caveats,
        inputs=inputs_line(question),
    )


CONTAGION = Analysis("bank-contagion", _work, (WHICH_BANK, *SETTINGS), needs=("capital",))
