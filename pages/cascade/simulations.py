"""The paper's simulations side by side, each node's counts as a shaded table."""

from dash.development.base_component import Component

from components import colours, controls
from components.answers import caveats, picture
from components.contagion.controls import BIAS_ON, BIAS_SELLER, capital_control
from components.contagion.scenario import scenario_controls
from components.figures.base import Figure, heatmap
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.cascade.channels import biases_in_words
from netcore.analyses.cascade.runs import SPELT_OUT
from netcore.analyses.cascade.simulations import AT_ZERO, HEADINGS, sellers_to_bias
from netcore.contagion.shock import BIAS, SPREAD


def draw(answer: Answer[object]) -> list[Component]:
    charts = [
        picture(answer, name, _shaded(words), width=6, height=130 + 16 * max(len(words.rows), 6))
        for name, words in answer.pictures.items()
    ]
    grids = [grid(answer, name) for name in answer.tables if name != "simulations"]
    return [*charts, caveats(answer), *grids]


def _shaded(words: Picture) -> Figure:
    cells = words.rows.set_index("name")
    digits = ",d" if (cells.fillna(0) % 1 == 0).all(axis=None) else ".2f"
    figure = heatmap(
        cells,
        words.axis,
        hover=f"%{{y}}: %{{z:{digits}}}",
        showscale=False,
        zmin=0,
        # Figures are written in the ink's colour, which the darkest shades would hide.
        zmax=1.8 * cells.fillna(0).to_numpy().max() or 1,
        texttemplate=f"%{{z:{digits}}}",
        textfont={"size": 11, "color": colours.INK},
    )
    transfers, losses = zip(*(HEADINGS[name] for name in cells.columns), strict=True)
    figure["data"][0]["x"] = [list(transfers), list(losses)]
    figure["layout"]["xaxis"] = {
        "type": "multicategory",
        "side": "top",
        "tickangle": 0,
        "tickfont": {"size": 11},
        "automargin": True,
        "showgrid": False,
    }
    return figure


def side(view: View) -> list[Component]:
    """Every channel is on in some simulation, so no slider is idle."""
    network = view.network
    sliders = [
        controls.slider(view, p, [AT_ZERO[p]] if p in AT_ZERO and not view[p] else [])
        for p in SPELT_OUT
    ]
    sellers = sellers_to_bias(view)
    more = []
    if (network.transfers["reference"] == "").any():
        more.append(controls.select(view, SPREAD))
    if sellers:
        more += [
            controls.select(view, BIAS_SELLER, sellers, blank="None"),
            controls.node_select(view, BIAS_ON, "None"),
            controls.chips(view, BIAS, biases_in_words(view)),
        ]
    folded = controls.folded("More assumptions", *more, capital_control(view))
    return [scenario_controls(view), *sliders, folded]
