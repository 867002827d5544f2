"""The capital that would stop every single failure from spreading."""

from dash.development.base_component import Component

from components import colours, controls
from components.answers import bar_figure, caveats, headlines, picture
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.policy.remedy import ADD_ONS


def draw(view: View, answer: Answer[None]) -> list[Component]:
    parts = [headlines(answer)]
    neediest = answer.pictures["add-ons"]
    if not neediest.rows.empty:
        shades = [colours.NEUTRAL, colours.ALERT, colours.MAIN]
        if "with_no_trigger" not in answer.tables["add-on-table"].columns:
            shades.remove(colours.ALERT)
        figure = bar_figure(neediest, shades=shades, stacked=True)
        figure["layout"]["yaxis"]["ticktext"] = neediest.rows["name"].tolist()  # there is room
        figure["layout"]["xaxis"]["exponentformat"] = "none"
        figure["layout"]["xaxis"]["separatethousands"] = True
        try_it = controls.button("Try it", {ADD_ONS.name: True, "tab": "what-if"}, look="quiet")
        parts.append(picture(answer, "add-ons", figure, height=350, tools=[try_it]))
    return [*parts, caveats(answer), grid(answer, "add-on-table")]
