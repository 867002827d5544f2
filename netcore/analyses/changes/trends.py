"""How has each of the committee's measures moved over all periods?"""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.changes.measures import MEASURES, followed
from netcore.analyses.changes.runs import trends
from netcore.analyses.changes.sides import has_capital, settings_of
from netcore.analyses.inputs import INPUTS
from netcore.analyses.modules.searches import left_out
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.changes.measures import NO_TIPPING_POINT, TIPPING
from netcore.contagion.shock import Shock
from netcore.words import count


def _work(question: Question) -> Answer[None]:
    """A picture for each measure that is ready, in the unit in which it is shown."""
    dataset = question.dataset
    present = question.network.provenance
    provenance = dataset.provenance_of(present.layer).assuming(*present.assumptions)
    caveats: list[str] = []
    inputs = ""
    if has_capital(question.network):
        caveats += scenario_caveats(question)
        inputs = inputs_line(question)
    rows = trends(question, settings_of(question))
    if rows is None:
        rows = pd.DataFrame(index=pd.Index(dataset.periods, name="period"))
    measures = [MEASURES[name] for name in followed(present) if name in rows]
    rows = rows[[measure.name for measure in measures]]
    if TIPPING in rows and (rows[TIPPING] == NO_TIPPING_POINT).any():
        caveats.append("A period in which no failure spreads has a tipping point of 1, or 100%.")
    columns = {"period": Column("Period")}
    pictures = {}
    for measure in measures:
        heading = measure.heading(present)
        columns[measure.name] = Column(measure.label, measure.unit if measure.scale == 1 else "")
        pictures[measure.name] = Picture(heading, measure.scale * rows[[measure.name]])
    return Answer(
        f"Each measure in {count(len(rows), 'period')}, under the same settings.",
        provenance,
        None,
        tables={"trends": Table("Each measure over time", rows, columns)},
        pictures=pictures,
        caveats=(*caveats, *left_out()),
        inputs=inputs,
    )


TRENDS = Analysis("changes-trends", _work, (*Shock.declared(), *INPUTS))
