"""Buttons and boxes that apply a remedy, so that the files are read again."""

from collections.abc import Sequence
from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from components import controls
from components.view import View
from netcore.errors import Way
from netcore.io.choices import BLANK, mended, template_of
from netcore.io.reading import Reading
from netcore.parameters import Text, Texts
from pages.data import choices

_BOXES = tuple(Text(f"typed_{number}", "Value") for number in range(12))
_ASKED = Texts("typed_for", "What the typed values are for")
PARAMETERS = (*_BOXES, _ASKED)


class Remedies:
    """Draws the remedies of one page, whose typed boxes it numbers in turn."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._free = list(_BOXES)

    def __call__(self, ways: Sequence[Way]) -> list[Component]:
        typed = [way for way in ways if template_of(way) and way.choice in Reading.parameters]
        clicks = [
            controls.button(way.label, self._sets(way), look="remedy")
            for way in ways
            if not template_of(way)
        ]
        parts = [self._boxes(typed)] if typed and self._free else []
        return [*parts, controls.buttons(*clicks)] if clicks else parts

    def _sets(self, way: Way) -> dict[str, object]:
        if way.choice not in Reading.parameters:
            return {choices.AS_OF.name if way.choice == "period" else way.choice: way.value}
        reading = mended(choices.reading_of(self._view), (way.choice, way.value))
        return choices.changes_for(self._view, reading)

    def _boxes(self, ways: Sequence[Way]) -> Component:
        boxes, asked = [], []
        for way in ways[: len(self._free)]:
            box = self._free.pop(0)
            asked.append(f"{box.name} {way.choice} {template_of(way)}")
            boxes.append(controls.text(self._view, replace(box, label=way.label)))
        use = controls.button(
            "Read again", {_ASKED.name: asked}, action={"name": "answer"}, look="primary"
        )
        return html.Div([*boxes, use], className="answers")


def answer(view: View) -> None:
    """Turns what was typed into choices."""
    reading = choices.reading_of(view)
    boxes = {box.name: box for box in _BOXES}
    for asked in view[_ASKED]:
        name, _, rest = asked.partition(" ")
        choice, _, template = rest.partition(" ")
        if name in boxes and choice in Reading.parameters and view[boxes[name]].strip():
            value = template.replace(BLANK, view[boxes[name]].strip())
            reading = mended(reading, (choice, value))
    for parameter in PARAMETERS:
        view[parameter] = parameter.default
    choices.adopt(view, reading)
