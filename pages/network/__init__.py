"""/network: who is exposed to whom?"""

from dash.development.base_component import Component

from components import answers, limits
from components.figures.base import heatmap
from components.figures.shapes import in_logs
from components.grids import grid
from components.page import Page, showing
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.limits.claims import LIMITS
from netcore.analyses.network import ABOUT
from netcore.analyses.network.claims import CLAIMS
from netcore.analyses.network.matrix import MATRIX, Marks
from netcore.analyses.network.outside import IN_COMMON
from netcore.analyses.network.picture import PICTURE
from pages.network import picture


def _matrix(view: View, answer: Answer[Marks]) -> list[Component]:
    words = answer.pictures["matrix"]
    hover = "%{y} is owed %{customdata:,.4~r} by %{x}"
    figure = heatmap(words.rows, words.axis, "Borrower", "Lender", hover=hover)
    if answer.detail:
        figure["data"][0] |= {"text": answer.detail, "texttemplate": "%{text}"}
    shaded = in_logs(figure, words.rows.fillna(0).to_numpy())
    return [answers.picture(answer, "matrix", shaded, height=520), answers.caveats(answer)]


def _outside(view: View, answer: Answer[None]) -> list[Component]:
    panels = [answers.caveats(answer), grid(answer, "outside", visible=12)]
    if words := answer.pictures.get("common"):
        figure = heatmap(
            words.rows, words.axis, "", "", hover="%{y} owes %{x}: %{customdata:,.4~r}"
        )
        shaded = in_logs(figure, words.rows.fillna(0).to_numpy())
        panels.insert(0, answers.picture(answer, "common", shaded, height=440))
    return panels


def _links(view: View, answer: Answer[None]) -> list[Component]:
    return [answers.caveats(answer), grid(answer, "links", visible=16)]


PAGE = Page(
    "/network",
    "Network",
    "Who is exposed to whom?",
    {
        "picture": showing("Network", PICTURE, picture.draw, picture.side),
        "matrix": showing("Matrix", MATRIX, _matrix),
        "links": showing("List", CLAIMS, _links),
        "limits": showing("Limits", LIMITS, limits.draw, limits.side),
        "outside": showing("Outside names", IN_COMMON, _outside),
    },
    about=ABOUT,
    briefed=True,
)
