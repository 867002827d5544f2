"""How much must be lost on claims before a failure spreads?"""

import math

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.policy.runs import MOST_BARS, margins_of, model, named_margins, names_of
from netcore.analyses.question import Analysis, Question
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.policy.margins import joint_tipping
from netcore.words import count, noun, percent

TIPPING_LAMBDA = Column("Tipping λ", digits=3)
CURRENT_LAMBDA = "The dotted line is the current λ."
_COLUMNS = {
    "name": Column("Trigger"),
    "tipping_lambda": TIPPING_LAMBDA,
    "victim": Column("First to follow"),
}
_READ = (
    "Up to its tipping point a trigger brings down nobody. It is 0 if funding losses alone fail "
    "someone, and empty if nobody fails even at λ = 1. Click to choose the trigger."
)


def _work(question: Question) -> Answer[None]:
    rows = named_margins(question).sort_values("tipping_lambda", kind="stable")
    table = Table("Every trigger's tipping point", rows, _COLUMNS, read=_READ, blank="none")
    return Answer(
        tipping_sentence(question.network, margins_of(question)),
        model(question).provenance,
        None,
        tables={"tipping-table": table},
        pictures={"tipping": _nearest(rows)},
        caveats=model(question).notes,
    )


TIPPING = Analysis("tipping", _work, Shock.declared(), needs=("capital",))


def _nearest(rows: pd.DataFrame) -> Picture:
    points = rows["tipping_lambda"]
    top = rows[points > 0].head(MOST_BARS)
    past_the_edge = (points == 0).sum()
    if past_the_edge:
        note = f"Not drawn: {past_the_edge:,} that spread at any λ."
    elif top.empty:
        note = "No trigger has a tipping point."
    else:
        note = CURRENT_LAMBDA
    return Picture(
        "Nearest the edge",
        top[["name", "tipping_lambda"]].rename(columns={"tipping_lambda": "λ"}),
        axis="Largest λ at which nobody follows",
        read=_READ,
        note=note,
    )


def tipping_sentence(network: Network, margins: pd.DataFrame) -> str:
    points = margins["tipping_lambda"].dropna()
    if points.empty:
        return f"No {noun(network)}'s failure spreads, even if claims on it are lost in full."
    trigger = points.idxmin()
    nearest = points[trigger]
    as_near = (points == nearest).sum()
    name = network.labels[trigger]
    victim = network.labels[margins.loc[trigger, "first_to_fail"]]
    if nearest == 0:
        return (
            f"If {name} fails, {victim} follows however little is lost on claims. "
            f"{count(as_near, 'trigger is', 'triggers are')} past the edge in that way."
        )
    sentence = (
        f"The nearest tipping point is {name}: once more than {percent(100 * nearest)} of claims "
        f"on it are lost, {victim} follows."
    )
    if as_near > 1:
        sentence += f" {count(as_near - 1, 'other trigger is', 'other triggers are')} as near."
    return sentence


def tipping_of(question: Question, triggers: tuple[str, ...]) -> tuple[float, str, float]:
    """For triggers that fail together: the tipping point, the first to follow, and the end."""
    return question.compute(joint_tipping, question.network, shock_of(question), triggers)


def scenario_tipping_sentence(question: Question, triggers: tuple[str, ...]) -> str:
    network = question.network
    point, victim, _ = tipping_of(question, triggers)
    if len(triggers) == 1:
        condition = f"If {names_of(network, triggers)} fails"
        claims = "claims on it"
    else:
        condition = f"If {names_of(network, triggers)} fail together"
        claims = "claims on them"
    if math.isnan(point):
        return f"{condition}, nobody follows, even if {claims} are lost in full."
    follows = f"{condition}, {network.labels[victim]} follows"
    if point == 0:
        return f"{follows} however little is lost on claims."
    return f"{follows} once more than {percent(100 * point)} of {claims} are lost."
