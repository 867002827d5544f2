"""The model that a question asks for, and the runs that several analyses share."""

import numpy as np

from netcore.analyses import costs
from netcore.analyses.cascade.in_turn import InTurn, in_turn, with_tables
from netcore.analyses.cascade.runs import most_surprising
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.question import Question
from netcore.analyses.stress.assumptions import Blame, blame
from netcore.analyses.unjudged import assumed_sentence
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.books import Settings
from netcore.contagion.clearing import Clearing
from netcore.contagion.debtrank import DebtRank
from netcore.contagion.result import Contagion
from netcore.contagion.sheet_parameters import ASSUME_RATIO
from netcore.contagion.shock import TRIGGER
from netcore.contagion.stress import stress
from netcore.network import Network
from netcore.parameters import Choice, Flag
from netcore.words import count, noun

BALANCE_SHEET = "balance-sheet"
MODELS: dict[str, type[Settings]] = {
    BALANCE_SHEET: BalanceSheet,
    "debtrank": DebtRank,
    "clearing": Clearing,
}
MODEL = Choice(
    "model",
    "Model",
    "",
    options={BALANCE_SHEET: "Balance sheet", "debtrank": "DebtRank", "clearing": "Clearing"},
)
DEFAULT_MODEL = "By default, balance-sheet where risk-weighted assets are known, and else debtrank."
ALONE = Flag("no_trigger", "No trigger", False, "Run the common shock alone.")
SETTINGS = tuple({p.name: p for model in MODELS.values() for p in model.declared()}.values())
"""The parameters of all the models, each once."""


def has_ratios(question: Question) -> bool:
    """Whether any bank's capital ratio is known or assumed, as the balance-sheet model needs."""
    if question[ASSUME_RATIO]:
        return True
    return not np.isnan(question.network.column("rwa")).all()


def chosen_model(question: Question) -> str:
    if not question[MODEL]:
        question[MODEL] = BALANCE_SHEET if has_ratios(question) else "debtrank"
    return question[MODEL]


def settings_of(question: Question) -> Settings:
    return MODELS[chosen_model(question)].from_values(question.values)


def under_model(question: Question, sentence: str) -> str:
    """The data may have chosen the model, so a sentence names it."""
    named = f"{MODEL.options[chosen_model(question)]}: {sentence}"
    limits = (_without_ratio(question), assumed_sentence(question))
    return joined(named, blame_of_model(question).sentence, *limits)


def _without_ratio(question: Question) -> str:
    if chosen_model(question) != BALANCE_SHEET or question[ASSUME_RATIO]:
        return ""
    network = question.network
    if not (lacking := (np.isnan(network.column("rwa")) & ~np.isnan(network.capital)).sum()):
        return ""
    return f"{count(lacking, noun(network))} cannot be judged, for want of risk-weighted assets."


def blame_of_model(question: Question) -> Blame:
    """Only the balance-sheet model takes a loss, or sets a minimum, that nobody asked for."""
    return blame(question) if chosen_model(question) == BALANCE_SHEET else Blame()


def network_for(question: Question, settings: Settings) -> Network:
    """The network, or a refusal if it lacks the capital that the model counts."""
    counts_tier1 = isinstance(settings, BalanceSheet) and settings.capital_kind == "tier1"
    if not counts_tier1:
        question.network.require("capital")
    return question.network


def untriggered(question: Question) -> Contagion:
    """The run with the scenario and the common shock alone."""
    return question.once(_untriggered)


def _untriggered(question: Question) -> Contagion:
    settings = settings_of(question)
    return one_run(question, network_for(question, settings), settings, ())


def one_run(
    question: Question, network: Network, settings: Settings, triggers: tuple[str, ...]
) -> Contagion:
    """These models iterate, so on a large network even one scenario needs a job."""
    seconds = costs.stresses(network, triggers=1)
    if isinstance(settings, DebtRank) and not settings.single_hit:
        seconds += costs.spectral_radius(network)  # for its note on distress that runs away
    return question.compute(_one_run, network, settings, triggers, slow=costs.is_slow(seconds))


def _one_run(network: Network, settings: Settings, triggers: tuple[str, ...]) -> Contagion:
    result = with_tables(stress(network, settings, triggers))
    result.outcome()  # which is kept, like the other tables
    return result


def every_trigger(question: Question) -> Contagion:
    """The run with each node as the trigger in turn."""
    return question.once(each_in_turn).result


def each_in_turn(question: Question) -> InTurn:
    return _each_in_turn(question, question.network, settings_of(question))


def _each_in_turn(question: Question, network: Network, settings: Settings) -> InTurn:
    # The quick run goes first, so that a refusal does not wait for a job.
    untriggered(question)
    return in_turn(question, network, settings)


def triggers_of(question: Question) -> tuple[str, ...]:
    return question.once(_triggers)


def _triggers(question: Question) -> tuple[str, ...]:
    """The default is chosen on reported figures and default settings, so no slider changes it."""
    if question[ALONE]:
        return ()
    if chosen := question.nodes(TRIGGER):
        return chosen
    model = MODELS[chosen_model(question)]
    plain = model.from_values({ASSUME_RATIO.name: question[ASSUME_RATIO]})
    return (most_surprising(_each_in_turn(question, question.reported, plain).result),)
