"""Which two triggers do the most damage together?"""

from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.leaders import highest
from netcore.analyses.policy.runs import (
    SETTINGS,
    all_fail_sentence,
    baseline,
    caveats_of,
    model,
    with_uncounted,
)
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line
from netcore.analyses.unjudged import but_unjudged, resting_on_capital
from netcore.contagion.kernel import known_capital
from netcore.network import Network
from netcore.policy.pairs import MOST_CANDIDATES, worst_pairs
from netcore.words import count, noun, percent

_MEASURES = {
    "failed_capital_pct": Column("Failed capital", "%"),
    "others_capital_pct": Column("Of which the others'", "%"),
    "induced_failures": Column("Induced failures"),
    "only_together": Column("Fail only together"),
}
_BY_NAME = {"first": Column("Trigger"), "second": Column("With"), **_MEASURES}
_BY_ID = {"a": Column("Trigger"), "b": Column("With"), **_MEASURES}
_READ = (
    "Both triggers fail in round 0. “Only together” counts the failures that neither causes alone."
)
_MOST_BARS = 14


@resting_on_capital
def _work(question: Question) -> Answer[None]:
    network = question.network
    caveats = caveats_of(question)
    slow = costs.is_slow(costs.pairs(network, MOST_CANDIDATES))
    by_id = question.compute(worst_pairs, network, shock_of(question), slow=slow)
    anyway = baseline(question).fails_anyway
    # With one that fails anyway, a pair is only a single trigger.
    is_pair = ~(by_id["a"].isin(anyway) | by_id["b"].isin(anyway))
    by_id = pd.concat([by_id[is_pair], by_id[~is_pair]], ignore_index=True)
    by_id["others_capital_pct"] = _others_share(network, by_id)
    rows = by_id.assign(first=by_id["a"].map(network.labels), second=by_id["b"].map(network.labels))
    ranked = _worst_first(rows.head(is_pair.sum()))
    rows = pd.concat([ranked, rows.iloc[len(ranked) :]])
    notes = []
    if len(network) > MOST_CANDIDATES:
        notes.append(f"Only pairs among the {MOST_CANDIDATES} costliest triggers were tried.")
    if not is_pair.all():
        notes.append("Pairs with one that fails anyway are not drawn, and come last in the table.")
    note = " ".join(notes)
    return Answer(
        all_fail_sentence(question) or with_uncounted(question, _sentence(network, ranked)),
        model(question).provenance,
        None,
        tables={
            "pairs": Table("Every pair", rows, _BY_NAME, read=_READ, note=note),
            "by-id": Table("Every pair", by_id, _BY_ID, read=_READ, note=note),
        },
        pictures={
            "failed_capital_pct": _most_damage(ranked, note),
            "only_together": _bars(ranked, "only_together", "Worse together than apart", note),
        },
        caveats=caveats,
        inputs=inputs_line(question),
    )


PAIRS = Analysis("pairs", _work, SETTINGS, needs=("capital",))


def _worst_first(pairs: pd.DataFrame) -> pd.DataFrame:
    """As the sentence judges them. The command's table stays in the order of all failed capital."""
    harm = pairs["others_capital_pct"].where(pairs["induced_failures"] > 0)
    return pairs.loc[harm.sort_values(ascending=False, kind="stable").index].reset_index(drop=True)


def _others_share(network: Network, pairs: pd.DataFrame) -> pd.Series:
    """Of all capital, what fails besides the pair's own."""
    capital = pd.Series(known_capital(network), network.ids)
    own = 100 * (pairs["a"].map(capital) + pairs["b"].map(capital)) / (capital.sum() or np.nan)
    others = (pairs["failed_capital_pct"] - own).round(9).clip(lower=0)
    return others.mask(others.notna() & (pairs["induced_failures"] == 0), 0.0)


def _most_damage(rows: pd.DataFrame, note: str) -> Picture:
    """The two largest banks would head a picture of all failed capital, though nobody followed."""
    spreading = rows[rows["others_capital_pct"] > 0]
    if len(spreading):
        picture = _bars(spreading, "others_capital_pct", "Most damage", note)
        return replace(picture, axis="Failed capital, without their own (%)")
    picture = _bars(rows, "failed_capital_pct", "Largest pairs", note)
    return replace(picture, axis="Their own capital (% of all)")


def _bars(rows: pd.DataFrame, measure: str, title: str, note: str) -> Picture:
    """A bar's id is the ids of its pair."""
    top = rows.nlargest(_MOST_BARS, measure).set_index(["a", "b"])
    names = [
        f"{first} + {second}" for first, second in zip(top["first"], top["second"], strict=True)
    ]
    bars = pd.DataFrame({"name": names, title: top[measure]})
    return Picture(title, bars, axis=_MEASURES[measure].heading(), read=_READ, note=note)


def _sentence(network: Network, rows: pd.DataFrame) -> str:
    thing = noun(network)
    if rows.empty:
        return "No two are left standing to fail as a pair."
    if rows["failed_capital_pct"].isna().all():
        return "Nobody has capital above zero, so pairs cannot be ranked by the capital that fails."
    if len(rows) == 1 and not rows["induced_failures"].any():
        return f"Only two {thing}s can fail as a pair, which leaves no third to follow."
    if rows["induced_failures"].any():
        return joined(_worst_sentence(network, rows), _together_sentence(rows))
    tried = " of those tried" if len(network) > MOST_CANDIDATES else ""
    largest = percent(rows["failed_capital_pct"].max())
    return (
        f"No two {thing}s{tried}, failing together, bring down a third{but_unjudged(network)}. "
        f"The capital that fails is all their own: at most {largest} of the total."
    )


def _worst_sentence(network: Network, rows: pd.DataFrame) -> str:
    """The worst fails most of the others' capital, however large its own."""
    spreading = rows[rows["induced_failures"] > 0]
    tied = highest(spreading["others_capital_pct"], above=-np.inf)
    worst = spreading.loc[tied.ids[0]]
    share = f"{percent(tied.value)} of all capital"
    but = but_unjudged(network)
    if tied.is_tie and len(tied.ids) == len(rows):
        return f"Every pair does the same harm: it brings down others with {share}{but}."
    names = f"{worst['first']} and {worst['second']}"
    fallen = count(worst["induced_failures"], f"more {noun(network)}")
    harm = f"{fallen}, with {share} ({percent(worst['failed_capital_pct'])} with their own)"
    if tied.is_tie:
        opening = f"{len(tied.ids):,} pairs tie as the worst{but}."
        return f"{opening} One is {names}, which brings down {harm}."
    return f"The worst pair, {names}, brings down {harm}{but}."


def _together_sentence(rows: pd.DataFrame) -> str:
    most = highest(rows["only_together"])
    if not most:
        return ""
    fallen = f"{most.value:,.0f} that neither would alone"
    if most.is_tie:
        return f"{len(most.ids):,} pairs each bring down {fallen}."
    joint = rows.loc[most.ids[0]]
    return f"{joint['first']} and {joint['second']} bring down {fallen}."
