"""Where does stress stay in this period? The paper's Chart 5."""

from dataclasses import dataclass

import pandas as pd

from netcore.analyses.answer import Answer, Picture, Table
from netcore.analyses.modules.caveats import lenders_in_period
from netcore.analyses.modules.discs import discs
from netcore.analyses.modules.runs import Filling, current, history_or
from netcore.analyses.modules.verdict import modules_sentence, modules_table
from netcore.analyses.modules.wording import RANKED, READ, holding, members_of
from netcore.analyses.question import Analysis, Question
from netcore.modules.history import History
from netcore.modules.map import ModuleMap
from netcore.parameters import SEED, Text
from netcore.words import percent

MODULE = Text("module", "Show the module of")
_MOST_MEMBERS = 9


@dataclass(frozen=True)
class Mapped:
    """`chosen` is the module that is described: the one asked for, or else the largest.

    While it is `filling`, the history is of this period alone.
    """

    history: History
    found: ModuleMap
    chosen: int
    filling: Filling | None = None


def _work(question: Question) -> Answer[Mapped]:
    found = current(question)
    sentence = modules_sentence(question, found)  # its job starts before the other periods' do
    history, filling = history_or(question, found)
    period = question.network.period
    modules = history.table[history.table["period"] == period].reset_index(drop=True)
    chosen = _chosen(modules, question[MODULE])
    table = Table(f"The modules of {period}", modules.set_index("anchor"), RANKED, read=READ)
    return Answer(
        sentence,
        question.network.provenance,
        Mapped(history, found, chosen, filling),
        tables={"modules": table, "chance": modules_table(question)},
        pictures={
            "map": discs(f"Modules in {period}", history, found),
            "module": _described(found, chosen),
        },
        caveats=found.notes + lenders_in_period(question),
    )


MAP = Analysis("modules-map", _work, (MODULE, SEED))


def _chosen(modules: pd.DataFrame, anchor: str) -> int:
    """The module of that anchor, or that the anchor has since joined; else the largest."""
    anchors = modules["anchor"].tolist()
    if anchor in anchors:
        return anchors.index(anchor)
    for module, ids in enumerate(modules["ids"]):
        if anchor in ids:
            return module
    return 0


def _described(found: ModuleMap, module: int) -> Picture:
    row = found.summary.iloc[module]
    says = "It has no links, so no stress reaches it."
    if row["prestige_pct"]:
        says = f"{holding(row)} Its exit flow is {percent(row['exit_pct'])}."
    return Picture(
        members_of(found, module, 1),
        _members(found, module),
        says=says,
        note="Click a module on the map to see it here.",
    )


def _members(found: ModuleMap, module: int) -> pd.DataFrame:
    arms = found.arms[found.arms["module"] == module]
    members = arms.groupby("id").agg(prestige_pct=("prestige_pct", "sum"), arms=("arm", list))
    members = members.sort_values("prestige_pct", ascending=False)
    lines = []
    for node, prestige_pct, kinds in members.head(_MOST_MEMBERS).itertuples():
        name = found.network.labels[node]
        if len(kinds) == 1:
            name += f" ({kinds[0]} arm)"
        lines.append((name, percent(prestige_pct)))
    rest = members["prestige_pct"].iloc[_MOST_MEMBERS:]
    if len(rest):
        lines.append((f"{len(rest):,} more", percent(rest.sum())))
    return pd.DataFrame(lines, columns=["Member", "Prestige"])
