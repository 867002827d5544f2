"""What does this dataset hold in each period, and what did its import find?"""

from dataclasses import asdict

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.analyses.data.filings import has_filings, who_filed
from netcore.analyses.question import Analysis, Question
from netcore.dataset import Dataset, Finding
from netcore.io.choices import as_flag
from netcore.io.report import of_weight
from netcore.words import count

NOTHING_FOUND = "Nothing was found that needed a decision."
_COVERAGE = {
    "period": Column("Period"),
    "nodes": Column("Nodes"),
    "lenders": Column("Lenders"),
    "links": Column("Links"),
    "estimated_links": Column("Of which estimated"),
    "total_claims": Column("All claims", MONEY),
    "with_capital": Column("Nodes with capital"),
}
_FINDINGS = {
    "kind": Column("Kind"),
    "message": Column("What was found"),
    "action": Column("What was done"),
    "count": Column("How many"),
    "weight": Column("Weight"),
    "where": Column("Where"),
    "remedies": Column("To change it, import again with"),
}


def _about(question: Question) -> Answer[Dataset]:
    dataset = question.dataset
    rows = question.compute(coverage, dataset, slow=costs.is_slow(costs.networks(dataset)))
    title = "Coverage by period"
    read = "A change in the number of lenders can look like a change of structure."
    sentence = f"{dataset.title}: {size_of(dataset)}, from {dataset.quality} figures."
    if doubts := of_weight(dataset.findings, "doubt"):
        sentence += f" Its import left {count(len(doubts), 'doubt')}."
    filed = question.compute(who_filed, dataset).tables if has_filings(dataset) else {}
    return Answer(
        sentence,
        dataset.provenance,
        dataset,
        tables={
            "coverage": Table(title, rows.iloc[::-1], _COVERAGE, read=read),
            "oldest_first": Table(title, rows, _COVERAGE, read=read),
            **filed,
        },
    )


def size_of(dataset: Dataset) -> str:
    return f"{count(len(dataset.exposures), 'exposure')} in {count(len(dataset.periods), 'period')}"


def coverage(dataset: Dataset) -> pd.DataFrame:
    """What each period holds."""
    rows = []
    for period in dataset.periods:
        network = dataset.network(period)
        row = {
            "period": period,
            "nodes": len(network),
            "lenders": np.count_nonzero(network.lending),
            "links": network.claims.nnz,
            "estimated_links": network.estimated.nnz,
            "total_claims": network.lending.sum(),
            "with_capital": np.count_nonzero(~np.isnan(network.capital)),
        }
        rows.append(row)
    return pd.DataFrame(rows).set_index("period")


def findings_table(findings: tuple[Finding, ...]) -> Table:
    """Doubts first, and trivia last."""
    lines = [
        asdict(finding) | {"remedies": " or ".join(map(as_flag, finding.ways))}
        for weight in ("doubt", "note", "trivia")
        for finding in of_weight(findings, weight)
    ]
    rows = pd.DataFrame(lines, columns=list(_FINDINGS))
    return Table("Quality report", rows, _FINDINGS)


ABOUT_DATASET = Analysis("about-dataset", _about, covers="")
