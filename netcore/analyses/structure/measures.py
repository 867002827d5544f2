"""The measures that several analyses share, and how they are tabulated."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from netcore import schema
from netcore.analyses import costs
from netcore.analyses.amounts import unit_of
from netcore.analyses.answer import Column, Table
from netcore.analyses.question import Question
from netcore.parameters import SEED, Choice
from netcore.structure.core import FORGIVE
from netcore.structure.measures import NETWORK_MEASURES, NODE_MEASURES
from netcore.structure.tables import ALPHA, BETA, Structure, node_measure, structure_of
from netcore.words import number

LABELS = {name: measure.label for name, measure in NODE_MEASURES.items()}
MEASURE = Choice("measure", "Measure", "eigenvector_gross", options=LABELS)
SETTINGS = (ALPHA, BETA, SEED)
ATTRIBUTES = LABELS | schema.NODE_AMOUNTS
MOST_BARS = 15
_MOST_BESIDE_MEANINGS = 6
_IN_ONE_PASS = ("lending", "borrowing", "borrowers", "lenders", "degree", "upstream", "downstream")


def structure(question: Question) -> Structure:
    """Every measure of the question's network."""
    return question.once(_structure)


def _structure(question: Question) -> Structure:
    network = question.network
    settings = [question[setting] for setting in SETTINGS]
    slow = costs.is_slow(costs.structure(network))
    return question.compute(structure_of, network, *settings, slow=slow)


def node_values(question: Question, name: str) -> np.ndarray:
    """One of `ATTRIBUTES` for each node, whether the dataset holds it or it must be computed."""
    network = question.network
    if name in schema.NODE_AMOUNTS:
        return network.require(name)
    slow = name not in _IN_ONE_PASS and costs.is_slow(costs.structure(network))
    return question.compute(node_measure, network, name, slow=slow)


def why_undefined(question: Question, measures: Iterable[str]) -> tuple[str, ...]:
    """A measure is called by its label, on a page, in a file and by a command."""
    undefined = structure(question).undefined
    labels = {name: measure.label for name, measure in NETWORK_MEASURES.items()} | LABELS
    return tuple(
        f"{labels.get(name, name)} is undefined. {undefined[name]}"
        for name in measures
        if name in undefined
    )


def unforgiving(question: Question) -> tuple[str, ...]:
    """The caveat for a table that has a core of its own, where a forgiving one was asked for."""
    if not question.given(FORGIVE):
        return ()
    return ("The core in this table forgives no links. Only the table of the core does.",)


def bars_of(question: Question, values: pd.Series, label: str) -> pd.DataFrame:
    return pd.DataFrame({"name": values.index.map(question.network.labels), label: values})


def node_table(
    question: Question, title: str, shown: Iterable[str], by: str, ascending: bool = False
) -> Table:
    """Every measure of every node, of which a reader sees those `shown`."""
    rows = structure(question).nodes.assign(name=list(question.network.labels.values()))
    rows = rows.sort_values(by, ascending=ascending, kind="stable")
    columns = {name: Column(LABELS.get(name, "Warnings"), unit_of(name)) for name in shown}
    meanings = [
        f"{LABELS[name]}: {NODE_MEASURES[name].meaning}" for name in columns if name in LABELS
    ]
    hidden = [name for name in NODE_MEASURES if name not in columns]
    return Table(
        title,
        rows,
        {"name": Column("Name"), **columns},
        read=" ".join(meanings),
        note="The download holds every measure.",
        blank="undefined",
        whole=rows,
        file_caveats=why_undefined(question, hidden),
    )


def networks_table(title: str, values: pd.DataFrame, reasons: Mapping[str, str]) -> Table:
    """Measures of whole networks: a row a measure, and a column a network."""
    about = {name: NETWORK_MEASURES[name] for name in values.index}
    rows = values.map(_in_words).add_prefix("of ")
    rows["label"] = [measure.label for measure in about.values()]
    rows["meaning"] = [reasons.get(name, measure.meaning) for name, measure in about.items()]
    columns = {"label": Column("Measure")}
    columns |= {f"of {network}": Column(str(network)) for network in values}
    if len(values.columns) <= _MOST_BESIDE_MEANINGS:
        columns["meaning"] = Column("What it means")
    read = " ".join(f"{measure.label}: {measure.meaning}" for measure in about.values())
    caveats = tuple(
        f"{about[name].label} is undefined. {reasons[name]}" for name in about if name in reasons
    )
    return Table(title, rows, columns, read=read, whole=values, file_caveats=caveats)


def _in_words(value: float) -> str:
    return "undefined" if np.isnan(value) else number(value)
