"""The reverse stress test: the room that each trigger leaves before contagion starts."""

from dash.development.base_component import Component

from components import colours
from components.answers import caveats, picture
from components.figures.base import Figure, figure
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.policy.reverse import Scale

_GAP = 0.6
"""The space that sets "no trigger" apart, in rows."""
_LETTER = 6.2
"""About the width of a letter, in pixels."""
_WIDEST_MARGIN = 330
_NARROWEST_PLOT = 330


def draw(view: View, answer: Answer[Scale]) -> list[Component]:
    words = answer.pictures["reverse"]
    rows = len(words.rows)
    height = int(80 + min(30 * (rows + _GAP), max(320, 14 * rows)))
    room = picture(answer, "reverse", _room(words, answer.detail), height=height)
    return [room, caveats(answer), grid(answer, "reverse")]


def _room(words: Picture, scale: Scale) -> Figure:
    rows = words.rows
    places = [-_GAP, *range(1, len(rows))]
    furthest = 1.04 * max([*rows["room"].dropna(), *scale.marks.values(), 0]) or scale.per_multiple
    # Room that goes on beyond the picture is a pale bar right across it.
    lengths = rows["room"].fillna(furthest).tolist()
    shades = [colours.ALERT if is_past else colours.MAIN for is_past in rows["is_past"]]
    if rows["room"].isna().iloc[0]:
        shades[0] = colours.BAND
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": lengths,
        "y": places,
        "width": 0.68,
        "marker": {"color": shades, "line": {"color": shades, "width": 2}},
        "hovertext": (rows["name"] + "\n" + rows["label"]).tolist(),
        "hoverinfo": "text",
    }
    labels = [_label(*each) for each in zip(lengths, places, rows["label"], strict=True)]
    names = {
        "tickvals": places,
        "ticktext": rows["name"].tolist(),
        "tickfont": {"size": 11.5},
        "range": [max(places[-1], 0) + 0.6, -_GAP - 0.7],
        "showgrid": False,
        "zeroline": False,
    }
    room = {
        "title": words.axis,
        "range": [0, furthest],
        "ticksuffix": "×" if scale.has_losses else "%",
        "showgrid": False,
        "showline": True,
        "linecolor": colours.NEUTRAL,
        "ticks": "outside",
        "tickcolor": colours.NEUTRAL,
    }
    unused = _NARROWEST_PLOT * (1 - rows["room"].fillna(furthest) / furthest)
    overhang = (_LETTER * rows["label"].str.len() - unused).max()
    right = min(max(overhang, 60), _WIDEST_MARGIN)
    return figure(
        [bars],
        room,
        names,
        annotations=[*labels, *(_heading(name, at) for name, at in scale.marks.items())],
        shapes=[_divider(), *(_upright(at) for at in scale.marks.values())],
        margin={"l": 10, "r": right, "t": 22 if scale.marks else 6, "b": 10},
    )


def _label(length: float, place: float, text: str) -> dict[str, object]:
    """On a patch of paper, so that the upright line does not run through the letters."""
    return {
        "x": length,
        "y": place,
        "text": text,
        "xanchor": "left",
        "xshift": 4,
        "showarrow": False,
        "borderpad": 0,
        "borderwidth": 0,
        "bgcolor": colours.PAPER,
        "font": {"size": 11},
    }


def _heading(text: str, at: float) -> dict[str, object]:
    return {"x": at, "y": 1, "yref": "paper", "yanchor": "bottom", "text": text, "showarrow": False}


def _upright(at: float) -> dict[str, object]:
    ends = {"x0": at, "x1": at, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "line", "line": {"color": colours.INK, "width": 1.5}, **ends}


def _divider() -> dict[str, object]:
    between = (1 - _GAP) / 2
    ends = {"y0": between, "y1": between, "xref": "paper", "x0": 0, "x1": 1}
    return {"type": "line", "line": {"color": colours.NEUTRAL, "width": 1}, **ends}
