"""The findings on the whole system, each from the answer that its own page shows."""

from dataclasses import replace
from functools import cached_property

import pandas as pd

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.briefing import pictures
from netcore.analyses.briefing.choices import SECTIONS
from netcore.analyses.briefing.document import Point, Section
from netcore.analyses.briefing.listings import listing
from netcore.analyses.briefing.paths import Path
from netcore.analyses.briefing.wording import CAVEATS, ONE_FAILURE, TRENDS, Wording, settings_line
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.changes.measures import MEASURES, followed
from netcore.analyses.changes.runs import contagion_history
from netcore.analyses.changes.sides import has_capital, settings_of
from netcore.analyses.changes.trends import TRENDS as OVER_TIME
from netcore.analyses.coverage import failure
from netcore.analyses.doubts import open_doubts
from netcore.analyses.inputs import LOSSES
from netcore.analyses.modules.largest import trends_have_modules
from netcore.analyses.network.claims import network_sentence
from netcore.analyses.overview.contagion import equals_of_first
from netcore.analyses.overview.findings import NO_CAPITAL, OVERVIEW
from netcore.analyses.overview.item import Item
from netcore.analyses.overview.limits import OVER_THE_LIMIT
from netcore.analyses.question import Question
from netcore.analyses.scenarios.record import SavedScenario
from netcore.analyses.unjudged import but_unjudged
from netcore.changes.measures import NO_TIPPING_POINT, TIPPING
from netcore.contagion.cascade import direct_hits
from netcore.contagion.result import Contagion
from netcore.contagion.shock import LAMBDA, TRIGGER, Shock
from netcore.words import count, percent

REMEDY = "What would stop it"
_CHOSEN = "The chosen scenario"
_OF_THE_NETWORK = (OVER_THE_LIMIT, "Largest borrowers", "Leakiest module")
_FILLING = (
    "Outside names",
    "Nearest tipping point",
    "Largest borrowers",
    "Most vulnerable",
    "Leakiest module",
)
"""The findings that fill the first page, in the order in which they are taken."""
_SHOWN = {
    "Most systemic": (
        "name",
        "induced_failures",
        "rounds",
        "failed_capital_pct",
        "capital_lost_pct",
    ),
    "Outside names": ("name", "kind", "owed", "induced_failures", "capital_lost_pct"),
    "Leakiest module": ("members", "leak_pct", "prestige_pct", "exit_pct"),
}


class System:
    def __init__(self, question: Question, wording: Wording) -> None:
        self.question = question
        self.wording = wording
        self.answer = question.answer(OVERVIEW)
        self.items = {item.picture.title: item for item in self.answer.detail.items}
        self.changed = self.answer.detail.changed

    @cached_property
    def failure(self) -> Answer[Contagion] | None:
        """Of her triggers, or else of the most systemic bank."""
        question = self.question
        if not has_capital(question.network):
            return None
        worst = question.answer(RANKINGS).tables["hazard"].rows.index[0]
        values = question.values | {TRIGGER.name: question[TRIGGER] or (worst,)}
        return question.asking(values, {LOSSES.name: question.inputs.losses}).answer(SCENARIO)

    @cached_property
    def path(self) -> Path | None:
        if self.failure is None:
            return None
        network = self.failure.detail.network
        return Path(self.failure.detail, direct_hits(network, shock_of(self.question)))

    def opening(self) -> list[Point]:
        """The finding that leads the first page."""
        _, doubts = open_doubts(self.question.dataset, self.question.network.period)
        if self.failure is None:
            return [self._network(NO_CAPITAL, *doubts)]
        return [self._failure(self.failure, self.answer.inputs, *doubts)]

    def filling(self) -> list[Point]:
        """The data's own caveats have been given with the opening, so are not repeated."""
        said = self.failure.caveats if self.failure else ()
        return [self._point(self.items[x], said) for x in _FILLING if x in self.items]

    def breaches(self) -> list[Point]:
        """Nothing, where no claim is over its limit."""
        return [self._point(self.items[OVER_THE_LIMIT])] if OVER_THE_LIMIT in self.items else []

    def closing(self) -> list[Point]:
        said = self.failure.caveats if self.failure else ()
        return [self._changes(said), *self.remedy(said)]

    def network(self) -> list[Point]:
        question = self.question
        web = pictures.web(question.network, self.path, question.short_names)
        first = replace(self._network(), blocks=(web,) if web else ())
        return [first, *(self._point(self.items[x]) for x in _OF_THE_NETWORK if x in self.items)]

    def contagion(self) -> list[Point]:
        if self.failure is None or self.path is None:
            return []
        blocks = (self.path.drawing(self.question.short_names), self.path.listing("Who fails"))
        first = self._failure(self.failure, self.answer.inputs)
        elsewhere = (*_OF_THE_NETWORK, REMEDY, _CHOSEN)
        rest = [self._point(item) for title, item in self.items.items() if title not in elsewhere]
        return [replace(first, blocks=tuple(filter(None, blocks))), *rest]

    def remedy(self, said: tuple[str, ...] = ()) -> list[Point]:
        if REMEDY not in self.items:
            return []
        point = self._point(self.items[REMEDY], said)
        if len(self.question[TRIGGER]) < 2:
            return [point]
        short = "It is not sized for the chosen scenario, where several fail together."
        return [replace(point, more=joined(point.more, short))]

    def changes(self) -> list[Point]:
        if self.changed is None:
            return []
        provenance = self.changed.answer.provenance
        tables = [
            listing(table, provenance, in_words=name != "entries")
            for name, table in self.changed.tables().items()
        ]
        return [replace(self._changes(), blocks=tuple(tables))]

    def trends(self) -> list[Point]:
        """Up to the briefing's own period, since a later one was not known at the time."""
        network = self.question.network
        rows = self._history().loc[: network.period].dropna(axis=1, how="all")
        if len(rows) < 2 or rows.empty:
            return []
        measures = [MEASURES[name] for name in followed(network.provenance) if name in rows]
        charts = {
            m.heading(network.provenance): (m.scale * rows[m.name]).to_frame(m.label)
            for m in measures
        }
        marked = self.changed.answer.detail.periods if self.changed else ()
        caveats = [TRENDS]
        if TIPPING in rows and (rows[TIPPING] == NO_TIPPING_POINT).any():
            caveats.append("Where no failure spreads, the tipping point is drawn at 100%.")
        shown = pd.DataFrame({name: chart.iloc[:, 0] for name, chart in charts.items()})
        columns = {"period": Column("Period"), **{name: Column(name) for name in charts}}
        table = Table("Each measure over time", shown.rename_axis("period").iloc[::-1], columns)
        sentence = _range_sentence(rows[measures[0].name], network.provenance.unit)
        drawing = pictures.trends("The main measures", charts, marked)
        return [self.wording.point("Over time", sentence, caveats, drawing, listing(table, None))]

    def tables(self) -> Section:
        provenance = self.answer.provenance
        tables = [
            listing(self._named(x.table), provenance, _SHOWN.get(title, ()))
            for title, x in self.items.items()
        ]
        return Section(SECTIONS["tables"], blocks=tuple(tables))

    def _named(self, table: Table) -> Table:
        """A file gives the other bank in a row by its id, and a reader needs its name."""
        rows = table.rows.copy()
        for column in {"first_to_fail", "worst_trigger"} & set(rows):
            rows[column] = rows[column].map(self.question.network.labels).fillna(rows[column])
        return replace(table, source=rows, whole=table.in_full())

    def _history(self) -> pd.DataFrame:
        question = self.question
        network = question.network
        if trends_have_modules(network):
            return question.answer(OVER_TIME).tables["trends"].rows
        layer = network.provenance.layer
        return question.compute(contagion_history, question.dataset, layer, settings_of(question))

    def _network(self, *caveats: str) -> Point:
        sentence = network_sentence(self.question.whole)
        return self.wording.point("Claims", sentence, [*caveats, CAVEATS["Largest borrowers"]])

    def _failure(self, answer: Answer[Contagion], *caveats: str) -> Point:
        subject = (
            _CHOSEN
            if self.question[TRIGGER]
            else f"The worst single {failure(self.question.network)}"
        )
        if answer.detail.fails_anyway and not self.question[TRIGGER]:
            subject = "Who fails"
        lost = percent(100 * self.question[LAMBDA])
        limit = joined(ONE_FAILURE, f"Loss given default is set at {lost}.", self._settings())
        sentence = joined(answer.sentence, "" if self.question[TRIGGER] else self._rivals(answer))
        return self.wording.point(subject, sentence, [limit, *caveats, *answer.caveats])

    def _settings(self) -> str:
        question = self.question
        changed = [p for p in Shock.declared() if p != LAMBDA and question[p] != p.default]
        labels = question.network.labels
        values = {p.name: p.text(question[p]) for p in changed}
        return settings_line(SavedScenario("", values=values, banks=labels), labels)

    def _rivals(self, worst: Answer[Contagion]) -> str:
        """The bank that is named as the worst may be only one of several."""
        rows = self.question.answer(RANKINGS).tables["hazard"].rows
        failures = rows["induced_failures"]
        if failures.max() == 0:
            but = but_unjudged(self.question.network)
            calm = f"No other single {failure(self.question.network)} spreads either{but}."
            equals = equals_of_first(rows)
            tie = f"{count(equals, 'other trigger costs', 'other triggers cost')} as much."
            has_others = len(rows) > 1 and not worst.detail.fails_anyway
            return joined(calm if has_others else "", tie if equals else "")
        others = int((failures == failures.max()).sum()) - 1
        verb = "brings" if others == 1 else "each bring"
        return f"{count(others, 'other trigger')} {verb} down as many." if others else ""

    def _changes(self, said: tuple[str, ...] = ()) -> Point:
        subject = SECTIONS["changes"]
        if self.changed is None:
            return Point(subject, "There is no earlier period in the data to compare with.")
        answer = self.changed.answer
        caveats = [CAVEATS[subject], *(x for x in answer.caveats if x not in said)]
        if "tipping point" in answer.sentence:
            caveats[0] = joined(caveats[0], "A lower tipping point is worse.")
        return self.wording.point(subject, answer.sentence, caveats)

    def _point(self, item: Item, said: tuple[str, ...] = ()) -> Point:
        picture = item.picture
        caveats = [CAVEATS.get(picture.title, ""), *(x for x in item.caveats if x not in said)]
        # Its bars are lenders and its rows are claims, so it says itself how many are drawn.
        of = 0 if picture.title == OVER_THE_LIMIT else len(item.table.rows)
        drawing = pictures.bars(picture, self.question.short_names, of)
        return self.wording.point(picture.title, picture.says, caveats, drawing)


def _range_sentence(values: pd.Series, unit: str) -> str:
    """Where the latest figure stands among the others, as they are shown."""
    measure = MEASURES[str(values.name)]
    known = values.dropna()
    low, high = (measure.level(value, unit) for value in (known.min(), known.max()))
    subject = measure.subject[0].upper() + measure.subject[1:]
    periods = count(len(known), "period")
    if len(known) < len(values):
        periods += " for which it is known"
    if low == high:
        return f"{subject} is {low} in {'the' if len(known) == 1 else 'all'} {periods}."
    latest = f"{measure.level(values.iloc[-1], unit)} in {values.index[-1]}"
    return f"{subject} is {latest}, and has ranged from {low} to {high} over {periods}."
