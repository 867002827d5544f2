"""Which bands of two or three variables would have signalled the crises?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.crises import sample
from netcore.analyses.crises.specifications import CONTROLS, FEWER_CONTROLS
from netcore.analyses.question import Analysis, Question
from netcore.crises.inference import FEWEST_COUNTRIES
from netcore.crises.names import label_of
from netcore.crises.panel import Panel
from netcore.crises.signals import Bands, Rule, Signals, search_signals
from netcore.parameters import Number, Text, Texts
from netcore.words import number, percent

SIGNALS = Texts(
    "signal", "Variables to search", help="The first may have three thresholds, the others two."
)
GRID = Number(
    "grid",
    "Quantile bins",
    8,
    "Finer bins tend to fit the earlier years better, but not the held-out ones.",
    low=2,
    high=14,
    step=1,
    whole=True,
)
HOLD_OUT = Number(
    "hold_out",
    "Hold out the years from",
    None,
    "By default, the last quarter of them.",
    low=1800,
    high=2200,
    step=1,
    whole=True,
)
RULE = Text("rule", "Rule drawn")
_COLUMNS = {
    "rule": Column("Rule"),
    "beats_chance": Column("Shown to beat chance"),
    "held_out_p_value": Column("Held out: p-value", digits=3),
    "held_out_missed_pct": Column("Held out: missed", "%"),
    "held_out_false_alarms_pct": Column("Held out: false alarms", "%"),
    "held_out_noise_to_signal": Column("Held out: noise to signal", digits=2),
    "missed_pct": Column("Fitted: missed", "%"),
}
_READ = (
    "A year is flagged when every variable of the rule is in one of its bands. In the years that "
    "it is fitted to, a rule may flag no more years than are crises."
)
_JUDGED = (
    "Noise to signal is the rate of false alarms over the rate of crises caught. In the fitted "
    "years it is low even for pure noise, so only the held-out years judge a rule: against "
    "flagging as many countries at random in each year. The p-value allows for the number of "
    "rules, and for crises that last."
)


@dataclass(frozen=True, eq=False)
class Axis:
    """A variable of a rule: its `values` in all the rows, and the `spans` that are flagged."""

    name: str
    label: str
    values: pd.Series
    spans: list[tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Plane:
    """The two variables of a rule that are drawn."""

    across: Axis
    up: Axis


def _thresholds(question: Question) -> Answer[Plane]:
    panel, found = _searched(question)
    rows = found.errors.copy()
    rows.insert(0, "rule", [rule_words(rule) for rule in found.rules])
    place = int(question.choose(RULE, [str(i) for i in rows.index], "") or 0)
    rule = found.rules[place]
    table = Table(
        "The best rule for each set of variables",
        rows,
        _COLUMNS,
        read=f"{_READ} {_JUDGED} Click a row to draw it.",
        note="Ranked on the fitted years. The download also holds their false alarms.",
    )
    held_out = f"The years from {found.hold_out} are held out."
    return Answer(
        _sentence(rows, place, found.hold_out),
        sample.provenance_of(question, panel),
        Plane(_axis(rule[0], found.rows), _axis(rule[1], found.rows)),
        tables={"rules": table},
        pictures={"bands": _picture(rule, found.rows)},
        caveats=(*sample.sample_caveats(question, panel), held_out),
    )


def _searched(question: Question) -> tuple[Panel, Signals]:
    if variables := question[SIGNALS]:
        named = [name for name in variables if name in ("upstream_lag", "downstream_lag")]
        panel = sample.panel_for(question, named[0].removesuffix("_lag") if named else "")
        return panel, _search(question, panel, variables)
    with sample.over_several_years(question):
        panel = sample.panel_for(question, "upstream")
        sample.need_centrality(panel, "upstream")
        usual = ("upstream_lag", *filter(panel.has, FEWER_CONTROLS))
        return panel, _search(question, panel, usual)


def _search(question: Question, panel: Panel, variables: tuple[str, ...]) -> Signals:
    outcome = sample.outcome_of(question)
    grid = question[GRID]
    slow = costs.is_slow(costs.threshold_search(len(panel.rows), len(variables), grid))
    return question.compute(
        search_signals, panel, outcome, variables, grid, question[HOLD_OUT], slow=slow
    )


def _sentence(rules: pd.DataFrame, place: int, hold_out: int) -> str:
    """The verdict leads, since a search finds bands that fit the sample even in pure noise."""
    errors = rules.iloc[place]
    subject = _subject(rules, place)
    if errors["missed_pct"] == 100:
        subject = "This rule catches no" if place else "No rule catches a"
        return f"{subject} crisis before {hold_out} without flagging more years than are crises."
    missed = errors["held_out_missed_pct"]
    false_alarms = errors["held_out_false_alarms_pct"]
    untested = f"{subject} cannot be judged against chance"
    if np.isnan(missed):
        return f"{untested}: the held-out years have no crisis to test it on."
    tested = f"From {hold_out}, held out, it misses {percent(missed)} of crises"
    if np.isnan(false_alarms):
        return f"{untested}: no held-out year is calm. {tested}."
    alarms = f"with false alarms in {percent(false_alarms)} of calm years"
    if np.isnan(errors["held_out_p_value"]):
        return f"{untested} on fewer than {FEWEST_COUNTRIES} countries. {tested}, {alarms}."
    verdict = "beats chance" if errors["beats_chance"] else "cannot be told from chance"
    if missed > errors["held_out_chance_missed_pct"]:
        verdict = "does no better than chance"
    by_chance = f"random flags would miss {percent(errors['held_out_chance_missed_pct'])}"
    return f"{subject} {verdict}. {tested} ({by_chance}), {alarms}."


def _subject(rules: pd.DataFrame, place: int) -> str:
    if place:
        return "This rule"
    ranked_by = rules[["missed_pct", "false_alarms_pct", "variables"]]
    equals = (ranked_by == ranked_by.iloc[0]).all(axis=1).sum()
    if equals > 1:
        return f"The first of {equals} rules that fit the earlier years equally well"
    return "The rule that best fits the earlier years"


def _axis(bands: Bands, rows: pd.DataFrame) -> Axis:
    return Axis(bands.variable, label_of(bands.variable), rows[bands.variable], bands.spans)


def _picture(rule: Rule, rows: pd.DataFrame) -> Picture:
    note = f"{rule_words(rule)}."
    if len(rule) > 2:
        rows = rows[rule[2].flags(rows)]
        note += " Only the years that meet the third condition are drawn."
    read = f"The shaded areas are flagged. {_READ}"
    return Picture("Where the rule raises the alarm", rows, read=read, note=note)


def rule_words(rule: Rule) -> str:
    conditions = []
    for bands in rule:
        spans = " or ".join(_span_words(low, high) for low, high in bands.spans)
        conditions.append(f"{label_of(bands.variable)}: {spans or 'at no level'}")
    return "; ".join(conditions)


def _span_words(low: float, high: float) -> str:
    if np.isinf(low) and np.isinf(high):
        return "at any level"
    if np.isinf(low):
        return f"up to {number(high)}"
    if np.isinf(high):
        return f"above {number(low)}"
    return f"{number(low)} to {number(high)}"


def signal_options(question: Question) -> dict[str, str]:
    """The variables that may be searched, with their labels: the chosen, then the paper's."""
    panel = question.once(sample.stored_panel)
    papers = ["upstream_lag", "downstream_lag", *filter(panel.has, CONTROLS)]
    return {name: label_of(name) for name in (*question[SIGNALS], *papers, *panel.variables)}


THRESHOLDS = Analysis(
    "thresholds", _thresholds, (*sample.SAMPLE, SIGNALS, GRID, HOLD_OUT, RULE), of="panel"
)
