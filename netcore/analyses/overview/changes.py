"""What changed since the period before, which leads the overview where there is one."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import pandas as pd

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.changes.comparison import CHANGES, Changes
from netcore.analyses.changes.measures import MEASURES, Measure
from netcore.analyses.changes.tables import FIGURES
from netcore.analyses.changes.trends import TRENDS
from netcore.analyses.question import Question


@dataclass(frozen=True, eq=False)
class Changed:
    """`trends` works through every period, so it runs only if somebody draws them."""

    answer: Answer[Changes]
    trends: Callable[[], Answer[None]]

    def tables(self) -> dict[str, Table]:
        """As a reader of a workbook needs them: with labels, and in the units of the page."""
        tables = {name: table for name, table in self.answer.tables.items() if len(table.rows)}
        tables["changes"] = self._with_labels(tables["changes"])
        if "drivers" in tables:
            tables["drivers"] = self._with_headings(tables["drivers"])
        return tables

    def _with_labels(self, table: Table) -> Table:
        rows = table.in_full()
        scales = [MEASURES[name].scale for name in rows["measure"]]
        rows[FIGURES] = rows[FIGURES].mul(scales, axis=0)
        rows["measure"] = table.rows["measure"].to_numpy()
        rows["matters"] = rows["matters"].map({True: "yes", False: "no"})
        return replace(table, whole=rows)

    def _with_headings(self, table: Table) -> Table:
        rows = table.in_full()
        effects = {
            f"Effect on {measure.brief_name}{self._unit(measure)}": measure.scale * rows[name]
            for name, measure in MEASURES.items()
            if name in rows
        }
        whole = pd.DataFrame({**rows[["what", "before", "after"]].to_dict("series"), **effects})
        return replace(table, whole=whole)

    def _unit(self, measure: Measure) -> str:
        return Column("", measure.unit_of_change).heading(self.answer.provenance)


def changed(question: Question) -> Changed:
    answer = question.answer(CHANGES)
    return Changed(answer, lambda: question.answer(TRENDS))
