"""The panel that a question about crises rests on: its outcome, and its centrality."""

from collections.abc import Iterator
from contextlib import contextmanager

from netcore.analyses import costs
from netcore.analyses.question import DATA, Question
from netcore.crises.names import label_of, variable_name
from netcore.crises.panel import Panel, with_centrality
from netcore.errors import InputError, KnockonError, MissingDataError
from netcore.parameters import Flag, Text
from netcore.provenance import Provenance
from netcore.store.panels import named_panel
from netcore.words import count

PANEL = Text("panel", "Panel", "synthetic-panel")
JOIN = Flag(
    "join",
    "Take centrality from the dataset",
    False,
    "Its year-end networks are joined to the panel by country.",
)
OUTCOME = Text("outcome", "Outcome", "crisis")
ONSET = Flag("onset", "Onset years only", False, "Leave out the later years of each crisis.")
SAMPLE = (PANEL, JOIN, OUTCOME, ONSET)


def stored_panel(question: Question) -> Panel:
    """The panel as it is, before any join."""
    return question.stored(PANEL, named_panel)


def panel_for(question: Question, centrality: str = "") -> Panel:
    """The panel, joined to the dataset if that is asked for, or if it lacks this `centrality`."""
    panel = question.once(stored_panel)
    # A page always has a dataset in hand, and a command only if one is named.
    if centrality and not panel.has(centrality) and DATA.name in question.values:
        question[JOIN] = True
    if not question[JOIN]:
        return panel
    slow = costs.is_slow(costs.networks(question.dataset))
    return question.compute(with_centrality, panel, question.dataset, slow=slow)


def need_centrality(panel: Panel, centrality: str) -> None:
    if not panel.has(f"{centrality}_lag"):
        raise MissingDataError(
            f"The panel has no {centrality} centrality. Join it to a dataset of exposures "
            "between countries (--network), or give your own terms."
        )


@contextmanager
def over_several_years(question: Question) -> Iterator[None]:
    """Where the paper's method fails on a join to one period, name that as the cause."""
    try:
        yield
    except KnockonError:
        if question[JOIN] and len(question.dataset.periods) < 2:
            raise InputError(
                "Centrality must come from exposures between countries over several years, and "
                f"{question.dataset.name} has one period. Choose another dataset (--network), "
                "or fetch the BIS's on the Data page."
            ) from None
        raise


def outcome_of(question: Question) -> str:
    if question[ONSET]:
        return f"{question[OUTCOME]}_onset"
    return question[OUTCOME]


def outcome_options(question: Question) -> dict[str, str]:
    """The columns that hold only 0 and 1, with their labels."""
    columns = question.once(stored_panel).rows.drop(columns=["country", "year"])
    binary = [name for name, values in columns.items() if values.dropna().isin([0, 1]).all()]
    return {name: label_of(name) for name in binary}


def provenance_of(question: Question, panel: Panel) -> Provenance:
    """The panel's, which says so if its centrality rests on estimated links."""
    if not question[JOIN]:
        return panel.provenance
    return panel.provenance.assuming(*question.dataset.provenance_of(None).assumptions)


def sample_caveats(question: Question, panel: Panel) -> list[str]:
    """What a join lost, and what counts as a crisis if that is not the usual."""
    lost = panel.lost.groupby("reason")["rows"].sum()
    caveats = [
        f"Lost in the join, {count(rows, 'row')}: {why.lower()}." for why, rows in lost.items()
    ]
    outcome = question[OUTCOME]
    if variable_name(outcome) != OUTCOME.default and panel.has(outcome):
        caveats.append(f"A crisis here is a row in which {outcome} is 1.")
    if question[ONSET]:
        caveats.append("Only the first year of each crisis counts; its later years are left out.")
    return caveats
