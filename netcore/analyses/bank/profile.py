"""One bank at a glance: its figures, its neighbourhood, and the failures that involve it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd

from netcore.analyses.amounts import long_unit
from netcore.analyses.answer import MONEY, Answer
from netcore.analyses.bank.choice import PEER, PEERS, WHICH_BANK, peers_of, present
from netcore.analyses.bank.contagion import (
    as_trigger_sentence,
    as_victim_sentence,
    fatal,
    threats_table,
    threats_to,
    victims_of,
    victims_table,
)
from netcore.analyses.bank.counterparties import (
    claims_table,
    counterparties_sentence,
    creditors_table,
)
from netcore.analyses.bank.figures import figures_of, has_capital
from netcore.analyses.bank.history import recent_history
from netcore.analyses.bank.measures import (
    FAILS_ANYWAY,
    MEASURES,
    fails_anyway,
    measures_table,
    own_words,
    standing,
)
from netcore.analyses.bank.module import its_modules
from netcore.analyses.bank.neighbourhood import neighbourhood
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.chance import verdict
from netcore.analyses.coverage import failure
from netcore.analyses.modules.runs import all_periods
from netcore.analyses.modules.searches import left_out
from netcore.analyses.modules.verdict import modules_against_chance
from netcore.analyses.policy.runs import SETTINGS, caveats_of, model
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line
from netcore.analyses.unjudged import resting_on_capital
from netcore.contagion.inputs import required_capital
from netcore.parameters import SEED
from netcore.words import count, noun

NO_CAPITAL = "No capital is known, so no failure can be followed."
_PENDING = "Still being worked out…"
_RECENT_PERIODS = 6
_HEADLINES = {
    "capital": "Capital",
    "headroom": "Headroom",
    "induced_failures": "Brings down",
    "absolute_hazard": "Brought down by",
    "tipping_lambda": "Tipping point",
    "capital_add_on": "Add-on",
}
_WITHOUT_CAPITAL = {"capital": "Capital", "lending": "Lending", "borrowing": "Borrowing"}
_RANKS = {"systemic_rank": "Systemic", "vulnerable_rank": "Vulnerable", "central_rank": "Central"}


@dataclass(frozen=True)
class Headline:
    """One of `MEASURES` in words, with its peers' median. `unit` is one too long for `value`."""

    measure: str
    label: str
    value: str
    unit: str
    peers: str


@dataclass(frozen=True)
class Fact:
    """A few words under a title, and then the banks that they are about, which `tab` lists."""

    title: str
    words: str
    ids: tuple[str, ...] = ()
    tab: str = ""


@dataclass(frozen=True)
class Glance:
    """`recent()` is the history up to this period, or None if there is none, or none yet."""

    id: str
    name: str
    headlines: tuple[Headline, ...]
    facts: tuple[Fact, ...]
    read: str
    recent: Callable[[], pd.DataFrame | None]


def caveats_on(question: Question) -> tuple[str, ...]:
    caveats = caveats_of(question)
    if not has_capital(question.network):
        caveats = (NO_CAPITAL,)
    if figures_of(question).is_pending:
        return ("The figures that need every failure in turn are still to come.", *caveats)
    return caveats


@resting_on_capital
def _work(question: Question) -> Answer[Glance]:
    bank = present(question)
    caveats = caveats_on(question)
    tables = {
        "measures": measures_table(question),
        "claims": claims_table(question),
        "creditors": creditors_table(question),
    }
    facts = _capital(question)
    if has_capital(bank.network):
        threats = threats_to(question)
        sentence = joined(as_trigger_sentence(question), as_victim_sentence(question, threats))
        tables["victims"] = victims_table(question)
        if threats is not None:
            tables["threats"] = threats_table(threats)
        facts += [_brings_down(question), _brought_down_by(question, threats)]
    else:
        sentence = counterparties_sentence(question)
        facts.append(Fact("Its capital", "Unknown, so no failure can be followed."))
    facts += [_ranks(question), *_modules(question)]
    headlines = _headlines(question)
    read = (
        "A tile's columns are the latest periods, and its ticks are the peers' median. "
        f"{peers_of(question).note}"
    )
    if question.inputs.losses is not None:
        read += " The same losses are laid on every period."
    provenance = model(question).provenance
    if question.dataset.periods[0] != bank.network.period:  # the tiles show earlier periods too
        provenance = provenance.assuming(*all_periods(question).assumptions)
    recent = partial(_recent, question)
    return Answer(
        sentence,
        provenance,
        Glance(bank.id, bank.name, headlines, tuple(facts), read, recent),
        tables=tables,
        pictures={"neighbourhood": neighbourhood(question)},
        headlines=tuple(
            (h.value, f"{h.label}, {h.unit}" if h.unit else h.label) for h in headlines
        ),
        caveats=(*caveats, *left_out()),
        inputs=inputs_line(question),
    )


BANK = Analysis("bank", _work, (WHICH_BANK, PEERS, PEER, *SETTINGS, SEED))


def _recent(question: Question) -> pd.DataFrame | None:
    # The other periods wait their turn behind this one's jobs.
    if question.dataset.periods[0] == question.network.period or figures_of(question).is_pending:
        return None
    return recent_history(question, _RECENT_PERIODS)


def _headlines(question: Question) -> tuple[Headline, ...]:
    network = question.network
    medians = standing(question)["peers_median"].dropna()
    known = standing(question)["value"].dropna()
    headlines = []
    for name, label in (_HEADLINES if has_capital(network) else _WITHOUT_CAPITAL).items():
        peers = ""
        if name in medians:
            # "Peers: none" would say that it has no peers, or that none has a tipping point.
            whose = "Peers" if math.isfinite(medians[name]) else "Peers' median"
            peers = f"{whose}: {MEASURES[name].in_words(medians[name], network.provenance.unit)}"
        if name == "headroom" and not required_capital(network)[present(question).position]:
            label = "Headroom to zero"
        is_amount = MEASURES[name].unit == MONEY and name in known.index
        unit = long_unit(network.provenance.unit) if is_amount else ""
        headlines.append(Headline(name, label, own_words(question, name), unit, peers))
    return tuple(headlines)


def _capital(question: Question) -> list[Fact]:
    """What stands between its capital and its headroom."""
    known = standing(question)["value"].dropna()
    if "capital" not in known:
        return []
    parts = []
    if "capital_ratio_pct" in known:
        parts.append(f"{own_words(question, 'capital_ratio_pct')} of risk-weighted assets.")
    if "required_capital" in known:
        parts.append(f"Its minimum is {own_words(question, 'required_capital')}.")
    else:
        parts.append("No minimum applies.")
    if known.get("baseline_loss", 0) > 0:
        parts.append(f"It loses {own_words(question, 'baseline_loss')} with no trigger.")
    return [Fact("Its capital", " ".join(parts))]


def _brings_down(question: Question) -> Fact:
    title = "Whom it would bring down"
    if fails_anyway(question):
        return Fact(title, f"It {FAILS_ANYWAY}, so as a trigger it adds nothing.")
    victims = victims_of(question)
    if len(fallen := fatal(victims)):
        return Fact(title, "", tuple(fallen.index), "contagion")
    has_gaps = question.network.nodes["capital"].hasnans
    nobody = "Nobody whose capital is known" if has_gaps else "Nobody"
    if victims.empty:
        return Fact(title, f"{nobody}.")
    return Fact(title, f"{nobody}. Hardest hit:", _hardest(victims))


def _brought_down_by(question: Question, threats: pd.DataFrame | None) -> Fact:
    title = "Who would bring it down"
    if fails_anyway(question):
        return Fact(title, "It fails with no trigger.")
    if math.isnan(standing(question).loc["capital", "value"]):
        return Fact(title, "Unknown, as its capital is.")
    if threats is None:
        return Fact(title, _PENDING)
    if len(causes := fatal(threats)):
        return Fact(title, "", tuple(causes.index), "contagion")
    if threats.empty:
        return Fact(title, f"No single {failure(question.network)}.")
    return Fact(title, f"No single {failure(question.network)}. Costliest:", _hardest(threats))


def _hardest(rows: pd.DataFrame) -> tuple[str, ...]:
    losses = rows["added_loss_pct"].round(9)
    return tuple(rows.index[losses == losses.max()])


def _ranks(question: Question) -> Fact:
    network = question.network
    title = f"Its ranks among {count(len(network), noun(network))}"
    figures = figures_of(question)
    if figures.is_pending:
        return Fact(title, _PENDING)
    node = present(question).id
    parts = []
    for name, label in _RANKS.items():
        if name in figures.rows and math.isfinite(rank := figures.rows.loc[node, name]):
            shared = " (shared)" if (figures.rows[name] == rank).sum() > 1 else ""
            parts.append(f"{label} {_ordinal(int(rank))}{shared}")
    return Fact(title, " · ".join(parts) or "It scores nothing to be ranked by.")


def _ordinal(rank: int) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(rank % 10, "th")
    return f"{rank:,}{'th' if 11 <= rank % 100 <= 13 else ending}"


def _modules(question: Question) -> list[Fact]:
    title = "Its module"
    if left_out():
        return [Fact(title, "Unknown, as Infomap is not installed.")]
    rows = its_modules(question)
    if rows is None:
        return [Fact(title, _PENDING)]
    if rows.empty:
        return [Fact(title, "None, as it has no links.")]
    chance = modules_against_chance(question, question.network)
    if chance is None:
        return [Fact(title, _PENDING)]
    if not chance.beats_chance:
        return [Fact(title, f"None to speak of: the network is {verdict('codelength', chance)}.")]
    return [
        Fact(f"{title} {role.lower()}".strip(), "With" if others else "It stands alone.", others)
        for role, others in zip(rows["role"], rows["others"], strict=True)
    ]
