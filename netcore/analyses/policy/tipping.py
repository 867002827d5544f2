"""How much must be lost on claims before a failure spreads?"""

import math

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.coverage import failure
from netcore.analyses.leaders import lowest
from netcore.analyses.policy.runs import (
    MOST_BARS,
    SETTINGS,
    all_fail_sentence,
    baseline,
    caveats_of,
    margins_of,
    model,
    named_margins,
    names_of,
    tipping_cost,
    with_uncounted,
)
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line, with_no_trigger
from netcore.analyses.unjudged import but_unjudged, resting_on_capital
from netcore.network import Network
from netcore.policy.margins import joint_tipping
from netcore.policy.window import Ending, ending
from netcore.words import count, noun, percent

TIPPING_LAMBDA = Column("Tipping λ", digits=3)
UNTIL_LAMBDA = Column("Stops again at λ", digits=3)
CURRENT_LAMBDA = "The dotted line is the current λ."
_MOST_PLACES = 6
_READ = (
    "Up to its tipping point a trigger adds no failure. It is 0 if the smallest loss on claims, or "
    "lost funding alone, fails someone, and empty if it adds none at any λ. Click to choose the "
    "trigger."
)


@resting_on_capital
def _work(question: Question) -> Answer[None]:
    caveats = caveats_of(question)
    rows = named_margins(question).sort_values("tipping_lambda", kind="stable")
    columns = {
        "name": Column("Trigger"),
        "tipping_lambda": TIPPING_LAMBDA,
        "victim": Column("First to follow"),
    }
    if rows["until_lambda"].notna().any():
        columns["until_lambda"] = UNTIL_LAMBDA
    alone = baseline(question)
    if alone.fails_anyway:
        remark = f"Fails {with_no_trigger(alone)}"
        rows["remark"] = [
            remark if is_gone else "" for is_gone in rows.index.isin(alone.fails_anyway)
        ]
        columns["remark"] = Column("At the current λ")
    table = Table("Every trigger's tipping point", rows, columns, read=_READ, blank="none")
    return Answer(
        tipping_sentence(question),
        model(question).provenance,
        None,
        tables={"tipping-table": table},
        pictures={"tipping": _nearest(rows, alone.fails_anyway)},
        caveats=caveats,
        inputs=inputs_line(question),
    )


TIPPING = Analysis("tipping", _work, SETTINGS, needs=("capital",))


def _nearest(rows: pd.DataFrame, anyway: tuple[str, ...]) -> Picture:
    points = rows["tipping_lambda"]
    stops = rows["until_lambda"].notna()
    top = rows[points > 0].head(MOST_BARS)
    left_out = {
        "that spread at any λ": (points == 0) & ~stops,
        "that spread from λ = 0 but stop again": (points == 0) & stops,
        "that fail with no trigger": points.isna() & rows.index.isin(anyway),
    }
    undrawn = [f"{which.sum():,} {words}" for words, which in left_out.items() if which.any()]
    if undrawn:
        note = f"Not drawn: {'; '.join(undrawn)}."
    elif top.empty:
        note = "No trigger has a tipping point."
    else:
        note = CURRENT_LAMBDA
    if stopping := top["until_lambda"].count():
        note += f" Of those drawn, {count(stopping, 'stops', 'stop')} again at a higher λ."
    return Picture(
        "Nearest the edge",
        top[["name", "tipping_lambda"]].rename(columns={"tipping_lambda": "λ"}),
        axis="λ above which somebody first follows",
        read=_READ,
        note=note,
    )


def tipping_sentence(question: Question) -> str:
    margins = margins_of(question)
    network = question.network
    points = margins["tipping_lambda"].dropna()
    if points.empty:
        return all_fail_sentence(question) or _none_sentence(question)
    nearest = lowest(points)
    trigger = nearest.ids[0]
    as_near = len(nearest.ids)
    name = network.labels[trigger]
    victim = network.labels[margins.loc[trigger, "first_to_fail"]]
    until = margins.loc[trigger, "until_lambda"]
    lost = f"more than {percent(100 * nearest.value)} of"
    but = but_unjudged(network)
    if not math.isnan(until):
        sentence = scenario_tipping_sentence(question, (trigger,))
        if nearest.is_tie:
            sentence += f" {count(as_near - 1, 'other trigger is', 'other triggers are')} as near."
    elif nearest.value == 0:
        sentence = (
            f"If {name} fails, {victim} follows however little is lost on claims. "
            f"{count(as_near, 'trigger is', 'triggers are')} past the edge in that way."
        )
    elif nearest.is_tie:
        who = nearest.names(network.labels)
        if as_near == len(network):
            who = f"all {count(as_near, noun(network))}"
        sentence = (
            f"The nearest tipping point is shared by {who}: once {lost} "
            f"{_claims(question, 'any one of them')} are lost, another follows{but}."
        )
    else:
        sentence = (
            f"The nearest tipping point is {name}: once {lost} {_claims(question, 'it')} are "
            f"lost, {victim} follows{but}."
        )
    return with_uncounted(question, sentence)


def _none_sentence(question: Question) -> str:
    thing = noun(question.network)
    but = but_unjudged(question.network)
    if baseline(question).fails_anyway:
        return with_uncounted(
            question,
            f"No {_trigger(question)} adds a failure, however much is lost on claims{but}.",
        )
    claims = _claims(question, "it")
    return f"No {thing}'s failure spreads, even if {claims} are lost in full{but}."


def _claims(question: Question, debtor: str) -> str:
    """λ applies only to the part of a claim that is at risk."""
    kind = "claims" if question.network.unsecured is None else "unsecured claims"
    return f"{kind} on {debtor}"


def tipping_of(question: Question, triggers: tuple[str, ...]) -> tuple[float, str, float]:
    """For triggers that fail together: the tipping point, the first to follow, and the end."""
    slow = costs.is_slow(tipping_cost(question, 1))
    return question.compute(
        joint_tipping, question.network, shock_of(question), triggers, slow=slow
    )


def scenario_tipping_sentence(question: Question, triggers: tuple[str, ...]) -> str:
    network = question.network
    point, victim, until = tipping_of(question, triggers)
    who = names_of(network, triggers)
    is_one = len(triggers) == 1
    condition = f"If {who} fails" if is_one else f"If {who} fail together"
    claims = _claims(question, "it" if is_one else "them")
    if math.isnan(point):
        alone = baseline(question)
        if set(triggers) <= set(alone.fails_anyway):
            fails = "fails" if is_one else "fail"
            return (
                f"{who} {fails} {with_no_trigger(alone)}, which leaves nothing to add as a trigger."
            )
        but = but_unjudged(network)
        if alone.fails_anyway:
            return f"{condition}, nobody follows who would not have failed anyway, at any λ{but}."
        return f"{condition}, nobody follows, even if {claims} are lost in full{but}."
    follows = f"{condition}, {network.labels[victim]} follows"
    if math.isnan(until):
        if point == 0:
            return f"{follows} however little is lost on claims."
        return f"{follows} once more than {percent(100 * point)} of {claims} are lost."
    slow = costs.is_slow(tipping_cost(question, 1))
    end = question.compute(ending, network, shock_of(question), triggers, until, slow=slow)
    start, stop, again = _told_apart(point, until, end.again)
    when = f"once more than {start} of" if point else "when next to none of the"
    where = f"Above {stop}" if math.isnan(end.again) else f"Between {stop} and {again}"
    return f"{follows} {when} {claims} are lost. {_ending_sentence(network, end, where)}"


def _told_apart(*shares: float) -> list[str]:
    """In percent, to as many places as it takes for a narrow range not to vanish."""
    for places in range(1, _MOST_PLACES + 1):
        figures = [f"{100 * share:.{places}f}".rstrip("0").rstrip(".") for share in shares]
        if len({"0", *figures}) == len({0, *shares}):
            break
    return [f"{figure}%" for figure in figures]


def _ending_sentence(network: Network, end: Ending, where: str) -> str:
    anyway, hedged, _ = end
    if hedged:
        has = "has" if len(hedged) == 1 else "have"
        who = names_of(network, hedged)
        return f"{where} nobody follows, since {who} {has} more protection than claims."
    if anyway:
        fails = "fails" if len(anyway) == 1 else "fail"
        return (
            f"{where} no failure is added, since {names_of(network, anyway)} then {fails} anyway."
        )
    return f"{where} no failure is added to those that come anyway."


def _trigger(question: Question) -> str:
    return failure(question.network) if question.network.has_more_names else "trigger"
