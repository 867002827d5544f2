"""The briefing: the findings under her title, text and marking, with their record."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.briefing import choices, pseudonyms, record
from netcore.analyses.briefing.choices import MARKING, PSEUDONYMS, TEXT, TITLE
from netcore.analyses.briefing.document import Document
from netcore.analyses.briefing.gathering import Gathered, gather
from netcore.analyses.briefing.order import Order, order_of
from netcore.analyses.briefing.pseudonyms import Disguise
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.changes.sides import SINCE, SINCE_VERSION
from netcore.analyses.inputs import LOSSES
from netcore.analyses.question import Analysis, Question
from netcore.provenance import QUALITIES, Provenance
from netcore.version import __version__

USUAL_TITLE = "Interbank contagion"
KEY = "pseudonyms"
_PUT_BACK = (
    "The name of the data or of the losses points to a bank, so it is disguised in the command. "
    "Put the real one back before you run it."
)


@dataclass(frozen=True, eq=False)
class Briefing:
    """`flags` are those of the command that repeats it. The `draft` does not hold that yet."""

    draft: Document
    flags: tuple[str, ...]
    disguise: Disguise | None
    hides_losses: bool = False

    def document(self, data: Sequence[str], suffix: str, notes: Sequence[str] = ()) -> Document:
        """`data` are the words that open the data in a command.

        `notes`, such as that newer data exist, go on the first page too.
        """
        given = list(data)
        if self.disguise:
            data = [self.disguise.label(word) for word in data]
            notes = [self.disguise.label(note) for note in notes]
        words = ["knockon", "report", *data, *self.flags, "--output", f"briefing{suffix}"]
        rows = [("Note", note) for note in notes]
        rows.append(("To reproduce", record.command_line(words)))
        if list(data) != given or self.hides_losses:
            rows.append(("Note", _PUT_BACK))
        first, *rest = self.draft.summary
        first = replace(first, caveat=joined(*notes, first.caveat))
        document = replace(self.draft, summary=(first, *rest), record=(*self.draft.record, *rows))
        if self.disguise:
            self.disguise.check(set(texts_in(document)))
        return document


def _work(question: Question) -> Answer[Briefing]:
    hers = choices.her_words(question)
    order, disguise = order_of(question)
    gathered = question.compute(gather, order, slow=costs.is_slow(_cost(question, order)))
    provenance = replace(gathered.provenance, version=question.dataset.content_hash)
    if disguise:
        hers = {parameter: disguise.text(text) for parameter, text in hers.items()}
    draft = Document(
        hers[TITLE] or USUAL_TITLE,
        ", ".join(filter(None, [provenance.title, provenance.period, provenance.layer])),
        marking=hers[MARKING],
        basis=_basis(provenance, disguise),
        foreword=hers.pop(TEXT),
        summary=gathered.summary,
        sections=gathered.sections,
        annex=gathered.annex,
        record=_record(order, gathered, provenance, disguise),
    )
    flags = record.flags_of(order, {**hers, PSEUDONYMS: question[PSEUDONYMS]})
    hides_losses = order.values.get(LOSSES.name, question[LOSSES]) != question[LOSSES]
    return Answer(
        gathered.sentence,
        provenance,
        Briefing(draft, flags, disguise, hides_losses),
        tables={KEY: _who_is_who(question, disguise)} if disguise else {},
        caveats=gathered.caveats,
        inputs=gathered.inputs,
    )


BRIEFING = Analysis(
    "briefing",
    _work,
    (*choices.SETTINGS, SINCE, SINCE_VERSION, *choices.CHOICES, choices.AS_REPORTED),
)


def texts_in(part: object) -> Iterator[str]:
    """Every piece of text in a document, its pictures and the whole of its tables included."""
    if isinstance(part, str):
        yield part
    elif isinstance(part, pd.DataFrame):
        yield from map(str, part.columns)
        yield from map(str, part.select_dtypes(exclude="number").to_numpy().ravel())
    elif is_dataclass(part):
        yield from texts_in([getattr(part, field.name) for field in fields(part)])
    elif isinstance(part, dict):
        yield from texts_in(list(part.items()))
    elif isinstance(part, list | tuple):
        for item in part:
            yield from texts_in(item)


def _cost(question: Question, order: Order) -> float:
    """Some twenty answers on the system, more for each scenario and bank, and every period."""
    answers = 20 + 5 * (len(order.cases) + len(order.banks))
    runs = answers * costs.standing(question.whole)
    return answers * costs.ANSWER + runs + costs.each_period(order.dataset, costs.standing)


def _basis(provenance: Provenance, disguise: Disguise | None) -> str:
    assumed = "; ".join(provenance.assumptions)
    return joined(
        f"{QUALITIES[provenance.quality]}.",
        f"Assumed: {assumed}." if assumed else "",
        "Names are pseudonyms." if disguise else "",
    )


def _record(
    order: Order, gathered: Gathered, provenance: Provenance, disguise: Disguise | None
) -> tuple[tuple[str, str], ...]:
    rows = provenance.rows()
    if gathered.inputs:
        rows.append(("Scenario", gathered.inputs))
    rows.append(("Knockon version", __version__))
    rows += record.in_words(record.settings_of(order))
    rows += [("Data check", joined(x.message, x.action)) for x in order.dataset.findings]
    rows += [("Note", caveat) for caveat in gathered.caveats]
    rows += gathered.record
    if disguise:
        rows.append(("Note", pseudonyms.CAVEAT))
    return tuple(rows)


def _who_is_who(question: Question, disguise: Disguise) -> Table:
    labels = question.dataset.labels
    rows = pd.DataFrame(
        [(disguise.codes[node], node, name) for node, name in labels.items()],
        columns=["pseudonym", "id", "name"],
    )
    return Table(
        "Who is who",
        rows.sort_values("pseudonym", ignore_index=True),
        {"pseudonym": Column("Pseudonym"), "name": Column("Name")},
        note="This table is for you, and is in no briefing.",
    )
