"""Why do banks fail in the balance-sheet model, and how much of the system goes with them?"""

from dataclasses import dataclass, replace

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import AllPairs, Answer, Column, Picture, Table
from netcore.analyses.cascade.sentences import joined, nobody_left
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import baseline_sentence, inputs_line, scenario_caveats
from netcore.analyses.stress import casualties
from netcore.analyses.stress.assumptions import blame
from netcore.analyses.stress.casualties import CAUSE_LABELS
from netcore.analyses.stress.runs import network_for, one_run
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.causes import Causes, failure_causes
from netcore.contagion.result import Contagion
from netcore.contagion.scenarios import NO_TRIGGER
from netcore.errors import InputError
from netcore.network import OUTSIDE, Network
from netcore.progress import Progress, silent
from netcore.words import count, percent

_COUNTS = {"round": Column("Round"), **{x: Column(label) for x, label in CAUSE_LABELS.items()}}
_SHARES = {f"{cause}_pct": Column(label, "%") for cause, label in CAUSE_LABELS.items()}
_TRIGGER = Column("Trigger")
_READ = (
    "The cause is the common shock, any scenario losses included, if the bank fails with no "
    "trigger too, and then it is no trigger's doing. It is credit if its credit "
    "losses on top of that suffice, and otherwise funding. The trigger's own assets are not "
    "counted."
)
_FEWEST_TRIGGERS = 5
_MOST_TRIGGERS = 17


def _work(question: Question) -> Answer[Causes]:
    settings = BalanceSheet.from_values(question.values)
    network = network_for(question, settings)
    alone = one_run(question, network, settings, ())
    slow = costs.is_slow(2 * costs.stresses(network))
    found = question.compute(_found, network, settings, slow=slow)
    causes = found.causes
    names = casualties.trigger_names(network)
    failures = causes.by_round.assign(name=causes.by_round.index.map(names))
    assets = _worst_first(causes.assets.assign(name=causes.assets.index.map(names)))
    by_round = "Failures by round and cause"
    destroyed = "Assets destroyed"
    # With the assets that the model assumed, where the data lack them.
    filled = alone.network
    pictures = {"assets": _picture(assets), **found.pictures}
    listing = casualties.failures_table(causes, filled, assets.index)
    how_many = causes.count
    if len(causes.failures) < how_many:
        seconds = costs.stresses(network) + costs.cells(how_many)
        whole = AllPairs(_every_failure, (network, settings, how_many), seconds)
        listing = replace(listing, whole=whole)
    tables = {"failures": listing, **found.tables}
    return Answer(
        joined(_sentence(causes, alone), blame(question).sentence),
        alone.provenance,
        causes,
        tables={
            "causes": Table(by_round, failures, {"name": _TRIGGER, **_COUNTS}, read=_READ),
            "assets-table": Table(destroyed, assets, {"name": _TRIGGER, **_SHARES}, read=_READ),
            "causes-by-id": Table(by_round, causes.by_round, {"trigger": _TRIGGER, **_COUNTS}),
            "assets-by-id": Table(destroyed, causes.assets, {"trigger": _TRIGGER, **_SHARES}),
            **tables,
        },
        pictures=pictures,
        caveats=scenario_caveats(question, alone),
        inputs=inputs_line(question, alone),
    )


CAUSES = Analysis("stress-causes", _work, (*BalanceSheet.declared(), *INPUTS))


@dataclass(frozen=True, eq=False)
class _Found:
    """Every bank may fail after every trigger, so `causes` may name only the first failures.

    The `pictures` and `tables` are those that need them all.
    """

    causes: Causes
    pictures: dict[str, Picture]
    tables: dict[str, Table]


def _found(network: Network, settings: BalanceSheet, progress: Progress = silent) -> _Found:
    causes = failure_causes(network, settings, progress, casualties.group_labels(network))
    filled, _ = settings.prepared(network)
    order = _worst_first(causes.assets).index
    pictures = {"who-fails": casualties.failures_picture(causes, filled, order)}
    tables = {}
    if casualties.has_groups(network):
        pictures["by-group"] = casualties.groups_picture(causes, filled)
        tables["groups"] = casualties.groups_table(filled)
        tables["group-assets"] = casualties.destroyed_table(causes, filled, order)
    first = casualties.first_failures(causes.failures, order)
    return _Found(replace(causes, failures=first), pictures, tables)


def _every_failure(network: Network, settings: BalanceSheet, how_many: int) -> pd.DataFrame:
    casualties.insist_on_room(how_many)
    causes = failure_causes(network, settings)
    filled, _ = settings.prepared(network)
    return casualties.failures_table(causes, filled, _worst_first(causes.assets).index).in_full()


def causes_by_group(question: Question) -> Answer[Causes]:
    """The same answer, or a refusal if it would have no tables by group."""
    if not casualties.has_groups(question.network):
        raise InputError(casualties.NO_GROUPS)
    return question.answer(CAUSES)


def _worst_first(assets: pd.DataFrame) -> pd.DataFrame:
    """By what each trigger adds. The run with no trigger stays at the top."""
    order = _added(assets).sort_values(ascending=False, kind="stable").index
    return assets.loc[[NO_TRIGGER, *order]]


def _added(assets: pd.DataFrame) -> pd.Series:
    return (assets["credit_pct"] + assets["funding_pct"]).drop(NO_TRIGGER)


def _picture(assets: pd.DataFrame) -> Picture:
    harmful = (_added(assets) > 0).sum()
    assets = assets.assign(common_pct=assets["common_pct"].where(assets.index == NO_TRIGGER, 0))
    triggers = min(max(harmful, _FEWEST_TRIGGERS), _MOST_TRIGGERS, len(assets) - 1)
    series = {name: column.label for name, column in _SHARES.items()}
    return Picture(
        "Assets destroyed, by trigger and cause",
        assets.head(1 + triggers)[["name", *series]].rename(columns=series),
        axis="Assets of the banks brought down (% of all assets)",
        read=f"{_READ} A trigger's bar is only what it adds to the first.",
        note=_left_out(triggers, harmful),
    )


def _left_out(shown: int, harmful: int) -> str:
    """Among triggers that do no harm, none is the worst."""
    if not harmful:
        return "No trigger adds to the assets destroyed."
    if shown < harmful:
        return f"{shown} of the {harmful:,} triggers that destroy any, the most harmful first."
    return "No other trigger destroys any."


def _sentence(causes: Causes, alone: Contagion) -> str:
    triggered = causes.by_round.index != NO_TRIGGER
    failures = causes.by_round.loc[triggered, ["credit", "funding"]].sum()
    is_unknown = alone.network.nodes[["capital", "rwa"]].drop(OUTSIDE, errors="ignore").isna()
    known = " whose capital ratio is known" if is_unknown.any(axis=None) else ""
    if failures.any():
        added = (
            f"Over all triggers, credit losses cause {count(failures['credit'], 'failure')} and "
            f"funding losses {failures['funding']:,}."
        )
    else:
        added = (
            f"Under the balance-sheet model, no trigger takes another bank{known} under the "
            "minimum."
        )
    if alone.fails_anyway:
        destroyed = percent(causes.assets.at[NO_TRIGGER, "total_pct"])
        first = f"{baseline_sentence(alone)} That destroys {destroyed} of assets."
        return joined(first, added if failures.any() else nobody_left(alone) or added)
    return f"{added} With no trigger, nobody{known} fails." if failures.any() else added
