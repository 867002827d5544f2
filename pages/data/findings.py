"""What an import found: doubts, questions and notes, each with its remedies."""

import re
from collections.abc import Callable, Sequence

from dash import html
from dash.development.base_component import Component

from components import controls
from components.notices import without_flags
from components.panels import caption, panel
from netcore.analyses.data.about import NOTHING_FOUND
from netcore.dataset import Finding
from netcore.errors import Way
from netcore.io.report import of_weight
from netcore.words import count

Remedies = Callable[[Sequence[Way]], list[Component]]


def _for_page(words: str) -> str:
    """The flag --column has no control of that name: on the page it is the ▾ above a column."""
    words = re.sub(r"([Cc])hoose the “Column”", r"\1lick the ▾ above the right column", words)
    return without_flags(words).replace("right column or the “", "right column, or set the “")


def _in_words(ways: Sequence[Way]) -> list[Component]:
    """The files of a stored dataset are gone, so it cannot be read again in one click."""
    if not ways:
        return []
    labels = " or ".join(f"“{way.label}”" for way in ways)
    return [caption(f"To settle it, import the file again as a replacement, and choose {labels}.")]


def doubts(
    findings: Sequence[Finding],
    remedies: Remedies = _in_words,
    way_to: Callable[[Finding], list[Component]] = lambda finding: [],
    advice: str = "",
) -> list[Component]:
    """A panel, unless there are none. `way_to` gives the button that shows a doubt's cell."""
    found = of_weight(findings, "doubt")
    if not found:
        return []
    rows = [_finding(finding, remedies, way_to(finding)) for finding in found]
    if advice:
        rows.append(caption(advice))
    return [panel(f"{count(len(found), 'doubt')} to check", *rows, name="doubts")]


def notes(findings: Sequence[Finding], remedies: Remedies = lambda ways: []) -> list[Component]:
    """A panel, unless doubts are all that there is to say."""
    rows = [_finding(finding, remedies) for finding in of_weight(findings, "note")]
    trivia = [_finding(finding, remedies) for finding in of_weight(findings, "trivia")]
    if not rows and not of_weight(findings, "doubt"):
        rows.append(html.P(NOTHING_FOUND))
    if trivia:
        rows.append(controls.folded(count(len(trivia), "small thing"), *trivia))
    return [panel("Quality report", *rows, name="quality")] if rows else []


def question(problem: str, remedies: Sequence[Component], can_answer: bool) -> Component:
    title = "A question about your files" if can_answer else "What stands in the way"
    words = html.P(_for_page(problem))
    return panel(title, html.Div([words, *remedies], className="finding"), name="doubts")


def _says_where(finding: Finding) -> bool:
    """Its message may name the sheet in one breath, and the cell in another."""
    place, _, cell = finding.where.partition(", cell ")
    return place in finding.message and (not cell or cell in re.findall(r"\w+", finding.message))


def _finding(finding: Finding, remedies: Remedies, after: Sequence[Component] = ()) -> Component:
    parts: list[Component] = []
    if not _says_where(finding):
        parts.append(html.P(finding.where, className="where"))
    done = html.Span(_for_page(finding.action), className="done")
    parts.append(html.P([f"{without_flags(finding.message)} ", done, *after]))
    return html.Div([*parts, *remedies(finding.ways)], className="finding")
