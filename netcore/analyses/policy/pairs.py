"""Which two triggers do the most damage together?"""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import shock_of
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
from netcore.policy.pairs import MOST_CANDIDATES, worst_pairs
from netcore.words import count, percent

_MEASURES = {
    "failed_capital_pct": Column("Failed capital", "%"),
    "induced_failures": Column("Induced failures"),
    "only_together": Column("Fail only together"),
}
_BY_NAME = {"first": Column("Trigger"), "second": Column("With"), **_MEASURES}
_BY_ID = {"a": Column("Trigger"), "b": Column("With"), **_MEASURES}
_TITLES = {"failed_capital_pct": "Most damage", "only_together": "Worse together than apart"}
_READ = (
    "Both triggers fail in round 0. “Only together” counts the failures that neither causes alone."
)
_MOST_BARS = 14
_QUICK_NODES = 200


def _work(question: Question) -> Answer[None]:
    network = question.network
    caveats = caveats_of(question)
    slow = len(network) > _QUICK_NODES
    by_id = question.compute(worst_pairs, network, shock_of(question), slow=slow)
    anyway = baseline(question).fails_anyway
    # With one that fails anyway, a pair is only a single trigger.
    is_pair = ~(by_id["a"].isin(anyway) | by_id["b"].isin(anyway))
    by_id = pd.concat([by_id[is_pair], by_id[~is_pair]], ignore_index=True)
    rows = by_id.assign(first=by_id["a"].map(network.labels), second=by_id["b"].map(network.labels))
    ranked = rows.head(is_pair.sum())
    notes = []
    if len(network) > MOST_CANDIDATES:
        notes.append(f"Only pairs among the {MOST_CANDIDATES} costliest triggers were tried.")
    if not is_pair.all():
        notes.append("Pairs with one that fails anyway are not drawn, and come last in the table.")
    note = " ".join(notes)
    return Answer(
        all_fail_sentence(question) or with_uncounted(question, _sentence(ranked, bool(anyway))),
        model(question).provenance,
        None,
        tables={
            "pairs": Table("Every pair", rows, _BY_NAME, read=_READ, note=note),
            "by-id": Table("Every pair", by_id, _BY_ID, read=_READ, note=note),
        },
        pictures={measure: _bars(ranked, measure, note) for measure in _TITLES},
        caveats=caveats,
        inputs=inputs_line(question),
    )


PAIRS = Analysis("pairs", _work, SETTINGS, needs=("capital",))


def _bars(rows: pd.DataFrame, measure: str, note: str) -> Picture:
    """A bar's id is the ids of its pair."""
    title = _TITLES[measure]
    top = rows.nlargest(_MOST_BARS, measure).set_index(["a", "b"])
    names = [
        f"{first} + {second}" for first, second in zip(top["first"], top["second"], strict=True)
    ]
    bars = pd.DataFrame({"name": names, title: top[measure]})
    return Picture(title, bars, axis=_MEASURES[measure].heading(), read=_READ, note=note)


def _sentence(rows: pd.DataFrame, is_added: bool) -> str:
    if rows.empty:
        return "No two are left standing to fail as a pair."
    parts = [_worst_sentence(rows, is_added)]
    joint = rows.loc[rows["only_together"].idxmax()]
    if joint["only_together"]:
        parts.append(
            f"{joint['first']} and {joint['second']} bring down {joint['only_together']:,} that "
            "neither would alone."
        )
    return " ".join(parts)


def _worst_sentence(rows: pd.DataFrame, is_added: bool) -> str:
    worst = rows.iloc[0]
    share = worst["failed_capital_pct"]
    if pd.isna(share):
        return "Nobody has capital above zero, so pairs cannot be ranked by the capital that fails."
    further = "another " if is_added else ""
    sentence = (
        f"The worst pair, {worst['first']} and {worst['second']}, fails {further}{percent(share)} "
        "of all capital, their own included."
    )
    as_bad = (rows["failed_capital_pct"] == share).sum() - 1
    if as_bad:
        sentence += f" {count(as_bad, 'other pair fails', 'other pairs fail')} as much."
    return sentence
