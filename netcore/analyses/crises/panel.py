"""What is in the panel, and what did the join to a network lose?"""

from functools import partial

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.crises.sample import (
    SAMPLE,
    outcome_of,
    over_several_years,
    panel_for,
    provenance_of,
    sample_caveats,
)
from netcore.analyses.crises.specifications import TERMS, own_terms
from netcore.analyses.question import Analysis, Question
from netcore.countries import country_name
from netcore.crises.design import binary
from netcore.crises.names import label_of
from netcore.crises.panel import Panel
from netcore.errors import InputError
from netcore.words import count

_MOST_COLUMNS = 12


def _contents(question: Question) -> Answer[None]:
    with over_several_years(question):
        panel = panel_for(question, "" if own_terms(question) else "upstream")
    try:
        crisis = binary(panel, outcome_of(question))
    except InputError as error:
        # The rows are worth seeing all the same: they show what the outcome could be.
        crisis = pd.Series(np.nan, panel.rows.index)
        shown = panel.rows
        sentence = f"The panel has {count(len(shown), 'row')}, but no usable outcome. {error}"
    else:
        shown = panel.rows[crisis.notna()]
        sentence = _sentence(panel, crisis)
    return Answer(
        sentence,
        provenance_of(question, panel),
        None,
        tables={"lost": _lost(panel), "panel": _rows(panel, shown)},
        pictures={name: _against(panel, name, crisis) for name in ("upstream", "downstream")},
        caveats=tuple(sample_caveats(question, panel)),
    )


def _sentence(panel: Panel, crisis: pd.Series) -> str:
    usable = crisis.notna()
    if panel.has("upstream"):
        usable &= panel.column("upstream").notna()
    years = count(usable.sum(), "usable year")
    countries = count(panel.rows.loc[usable, "country"].nunique(), "country", "countries")
    crises = int(crisis[usable].sum())
    are_crises = "is a crisis" if crises == 1 else "are crises"
    sentence = f"The panel has {years} of {countries}, and {crises:,} of them {are_crises}."
    if not usable.any():
        sentence = "The panel has no usable year."
    elif not crises:
        sentence = f"The panel has {years} of {countries}, and no crisis."
    elif usable.sum() == 1:
        sentence = "The panel has only 1 usable year, which is a crisis."
    if len(panel.lost):
        sentence += f" The join lost {count(panel.lost['rows'].sum(), 'country-year')}."
    return sentence


def _against(panel: Panel, centrality: str, crisis: pd.Series) -> Picture:
    """A row for each country-year that has both: its `centrality`, and `crisis_pct`."""
    values = panel.column(centrality) if panel.has(centrality) else np.nan
    rows = pd.DataFrame({"centrality": values, "crisis_pct": 100 * crisis}).dropna()
    return Picture(
        f"Crises against {label_of(centrality).lower()}",
        rows,
        axis=label_of(centrality),
        read="Each mark is a country in one year: at the top if it had a crisis. The line is the "
        "share of crises in each tenth of the rows.",
        note="No row has both it and the outcome." if rows.empty else "",
    )


def by_tenths(rows: pd.DataFrame) -> pd.DataFrame:
    """The means of a picture's rows, in each tenth of them by centrality."""
    tenth = np.ceil(10 * rows["centrality"].rank(pct=True))
    return rows.groupby(tenth).mean()


def _lost(panel: Panel) -> Table:
    columns = {
        "country": Column("Country"),
        "years": Column("Years"),
        "rows": Column("Rows"),
        "reason": Column("Why"),
    }
    read = "Countries are matched by name or code, and a year by the network at its end."
    return Table("Lost in the join", panel.lost, columns, read=read)


def _rows(panel: Panel, shown: pd.DataFrame) -> Table:
    variables = panel.rows.columns.drop("country")[:_MOST_COLUMNS]
    return Table(
        "The panel",
        partial(_named, shown),
        {"name": Column("Country")} | {name: Column(label_of(name)) for name in variables},
        read="The rows that have the outcome. The download holds every row and column.",
        # A copy, since pandas warns on adding a column to a table that was joined from many.
        whole=panel.rows.copy,
    )


def _named(rows: pd.DataFrame) -> pd.DataFrame:
    return years_as_text(rows.copy()).assign(name=rows["country"].map(country_name))


def years_as_text(rows: pd.DataFrame) -> pd.DataFrame:
    """So that a grid does not write 2019 as 2,019."""
    return rows.assign(year=rows["year"].astype("Int64").astype("str"))


CONTENTS = Analysis("crisis-panel", _contents, (*SAMPLE, TERMS), of="panel")
