"""One screen on one bank."""

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from components import answers
from components.attributes import attributes
from components.bank_links import bank_link
from components.controls import button, buttons
from components.panels import page_link, panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.bank.choice import WHICH_BANK
from netcore.analyses.bank.figures import has_capital
from netcore.analyses.bank.history import in_brief, trend
from netcore.analyses.bank.measures import MEANINGS
from netcore.analyses.bank.profile import Fact, Glance, Headline
from netcore.analyses.policy.runs import SETTINGS
from netcore.analyses.refusals import ASSUME_USUAL_CAPITAL
from pages.bank import neighbourhood

_MOST_NAMED = 8


def draw(view: View, answer: Answer[Glance]) -> list[Component]:
    glance = answer.detail
    history = glance.recent()
    tiles = [_tile(view, headline, history) for headline in glance.headlines]
    rows = answer.pictures["neighbourhood"].rows
    picture = answers.picture(
        answer,
        "neighbourhood",
        neighbourhood.draw(rows, glance.id, glance.name, view.short_names),
        width=8,
        height=300,
        sets=WHICH_BANK,
        keys=neighbourhood.keys(rows),
    )
    row = html.Div(tiles, className="bank-tiles")
    return [row, picture, _facts(view, glance), answers.caveats(answer)]


def _tile(view: View, headline: Headline, history: pd.DataFrame | None) -> Component:
    parts: list[Component] = [html.H2(headline.label), html.B(headline.value)]
    parts += [html.Span(headline.unit), html.Small(headline.peers)]
    if history is not None and trend(history, headline.measure).notna().any(axis=None):
        words = in_brief(history, headline.measure, view.network.provenance.unit)
        parts.append(_columns(trend(history, headline.measure), words))
    return html.Section(parts, className="bank-tile")


def _columns(rows: pd.DataFrame, words: list[str]) -> Component:
    """A column a period, from zero, with a tick at the peers' median."""
    values = rows[["value", "peers_median"]].to_numpy()
    finite = values[np.isfinite(values)]
    low = finite.min(initial=0)
    span = finite.max(initial=0) - low or 1

    def up(value: float) -> str:
        return f"{100 * value / span:.1f}%"

    columns = []
    for (own, median), hint in zip(values, words, strict=True):
        marks: list[Component] = []
        if np.isfinite(own):
            style = {"bottom": up(min(own, 0) - low), "height": up(abs(own))}
            marks.append(html.Div(style=style, className="under" if own < 0 else ""))
        if np.isfinite(median):
            marks.append(html.I(style={"bottom": up(median - low)}))
        columns.append(html.Div(marks, title=hint))
    label = attributes(aria_label=". ".join(words))
    ends = html.P([html.Span(rows.index[0]), html.Span(rows.index[-1])])
    return html.Div([html.Div(columns, className="bank-periods", role="img", **label), ends])


def _facts(view: View, glance: Glance) -> Component:
    parts = [part for fact in glance.facts for part in _fact(view, fact)]
    if has_capital(view.network):
        scenario = {p.name: view[p] for p in SETTINGS if view[p] != p.default}
        onward = page_link(view, "Follow its failure", "/cascade", trigger=glance.id, **scenario)
        parts.append(buttons(onward))
    else:
        way = ASSUME_USUAL_CAPITAL
        parts.append(buttons(button(way.label, way.values, look="primary")))
    read = f"{glance.read} {MEANINGS}"
    return panel(
        "Its place in the system", html.Div(parts, className="bank-place"), read=read, width=4
    )


def _fact(view: View, fact: Fact) -> list[Component]:
    parts: list[str | Component] = [f"{fact.words} "] if fact.words else []
    for node in fact.ids[:_MOST_NAMED]:
        link = bank_link(view, node, view.short_names[node])
        parts += [html.Span(link, title=view.network.labels[node]), ", "]
    if len(fact.ids) > _MOST_NAMED:
        more = f"{len(fact.ids) - _MOST_NAMED:,} more"
        parts[-1:] = [" and ", button(more, {"tab": fact.tab}, look="link") if fact.tab else more]
    elif fact.ids:
        parts.pop()
    return [html.H3(fact.title), html.P(parts)]
