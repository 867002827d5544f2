"""Controls. Each shows one parameter of the view, and changes it in the URL."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import html
from dash.development.base_component import Component

from components.attributes import attributes
from components.encoding import reused
from components.view import View
from netcore.analyses.coverage import OUTSIDE_NAME
from netcore.parameters import Choice, Flag, Number, Parameter, Texts

Options = Mapping[str, str] | Iterable[str]
_MOST_SLIDER_STEPS = 250
_MOST_SEGMENT_LETTERS = 32
_MOST_OUTSIDE_NAMES = 2000
_button = reused(html.Button)
_summary = reused(html.Summary)
heading = reused(html.H2)


def button(
    label: str | Component,
    sets: Mapping[str, object] | None = None,
    *,
    action: Mapping[str, str] | None = None,
    does: str = "",
    using: Mapping[str, object] | None = None,
    pressed: bool | None = None,
    look: str = "",
    disabled: bool = False,
    title: str = "",
    hint: str = "",
) -> Component:
    """Sets values of the view, asks the server for an action, or `does` one in the browser."""
    orders = {"set": sets, "action": action, "using": using}
    extra: dict[str, Any] = {f"data-{k}": json.dumps(v) for k, v in orders.items() if v is not None}
    if does:
        extra["data-does"] = does
    if pressed is not None:
        extra["aria-pressed"] = str(pressed).lower()
    if hint:
        extra["title"] = hint
    if title:
        extra["aria-label"] = title
        extra["title"] = title
    return _button(label, className=f"button {look}", disabled=disabled, **extra)


def buttons(*items: Component, look: str = "") -> Component:
    return html.Div(list(items), className=f"buttons {look}")


def slider(view: View, parameter: Number, idle: Sequence[str | Component] = ()) -> Component:
    """A slider with a typed box. `idle` replaces the help while the slider has no effect."""
    return _slider(parameter, view[parameter], tuple(idle))


@reused
def _slider(parameter: Number, value: float, idle: tuple[str | Component, ...]) -> Component:
    track = dmc.Slider(
        id=_id(parameter, "slider"),
        value=value,
        min=parameter.low,
        max=parameter.high,
        step=parameter.step,
        updatemode="drag",
        label=None,
        size="sm",
        thumbLabel=parameter.title,
        thumbSize=16,
    )
    words = html.P(list(idle) or parameter.help, className="help idle" if idle else "help")
    return _control(parameter, [_typed(parameter, value), track, words])


def number(view: View, parameter: Number, blank: str = "") -> Component:
    return _number(parameter, view[parameter], blank)


@reused
def _number(parameter: Number, value: float | None, blank: str) -> Component:
    return _control(parameter, [_typed(parameter, value, blank), _help(parameter)])


def text(view: View, parameter: Parameter, placeholder: str = "") -> Component:
    box = dmc.TextInput(
        id=_id(parameter, "text"),
        label=parameter.title,
        value=view[parameter],
        placeholder=placeholder,
        debounce=True,
        size="xs",
    )
    return _control(parameter, [box, _help(parameter)])


def pasted(view: View, parameter: Parameter, placeholder: str = "") -> Component:
    """A box for several lines, such as cells copied from a spreadsheet."""
    box = dmc.Textarea(
        id=_id(parameter, "text"),
        label=parameter.title,
        value=view[parameter],
        placeholder=placeholder,
        debounce=400,
        autosize=True,
        minRows=3,
        maxRows=10,
        size="xs",
    )
    return _control(parameter, [box, _help(parameter)])


def each(view: View, *parameters: Parameter) -> list[Component]:
    """The usual control for each: a slider for a share or a short range, and a box for the rest."""
    return [_usual_control(view, parameter) for parameter in parameters]


def select(
    view: View,
    parameter: Parameter,
    options: Options | None = None,
    *,
    blank: str = "",
    inline: bool = False,
) -> Component:
    """A searchable list. With `blank`, the name of the empty choice, it can be cleared."""
    if options is None and isinstance(parameter, Choice):
        options = parameter.options
    labels = options if isinstance(options, Mapping) else {item: item for item in options or ()}
    value = tuple(view[parameter]) if isinstance(parameter, Texts) else view[parameter]
    return _select(parameter, value, tuple(labels.items()), blank, inline)


@reused
def _select(
    parameter: Parameter, value: Any, labels: tuple[tuple[str, str], ...], blank: str, inline: bool
) -> Component:
    common: dict[str, Any] = {
        "id": _id(parameter, "select"),
        "label": parameter.title,
        "data": [{"value": key, "label": label} for key, label in labels],
        "placeholder": blank,
        "searchable": len(labels) > 12,
        "limit": 200,
        "size": "xs",
        "nothingFoundMessage": "Nothing matches",
        "comboboxProps": {"width": "max-content", "position": "bottom-start", "keepMounted": False},
    }
    if isinstance(parameter, Texts):
        chosen = list(value)
        box = dmc.MultiSelect(value=chosen, **common | {"placeholder": "Add" if chosen else blank})
    else:
        box = dmc.Select(
            value=value or None,
            allowDeselect=bool(blank),
            clearable=bool(blank),
            clearButtonProps={"aria-label": f"Clear {parameter.label}"},
            **common,
        )
    if inline:
        return _control(parameter, [box], look="inline")
    return _control(parameter, [box, _help(parameter)])


def tags(view: View, parameter: Texts, offered: Iterable[str] = ()) -> Component:
    """A list to which she adds by typing, or by picking one of those `offered`."""
    box = dmc.TagsInput(
        id=_id(parameter, "tags"),
        label=parameter.title,
        value=list(view[parameter]),
        data=list(dict.fromkeys(offered)),
        placeholder="Type, then press Enter",
        splitChars=[],
        size="xs",
        comboboxProps={"keepMounted": False},
    )
    return _control(parameter, [box, _help(parameter)])


def node_select(view: View, parameter: Parameter, blank: str = "") -> Component:
    return select(view, parameter, view.reported.labels, blank=blank)


def name_select(view: View, parameter: Parameter, blank: str = "") -> Component:
    """The banks, and after them the largest outside names. A link may name any other."""
    whole = view.whole
    if not whole.is_outside.any():
        return select(view, parameter, whole.labels, blank=blank)
    ids = whole.index
    banks = {node: whole.labels[node] for node in ids[~whole.is_outside]}
    owed = pd.Series(whole.borrowing, ids)[whole.is_outside]
    chosen = view[parameter] if isinstance(parameter, Texts) else [view[parameter]]
    offered = [*owed.nlargest(_MOST_OUTSIDE_NAMES).index, *owed.index.intersection(chosen)]
    outside = {node: f"{whole.labels[node]} ({OUTSIDE_NAME})" for node in offered}
    return select(view, parameter, banks | outside, blank=blank)


def segments(view: View, parameter: Choice, inline: bool = False, chosen: str = "") -> Component:
    """A short choice, with every option in sight. `chosen` stands in for an unset value."""
    return _segments(parameter, tuple(parameter.options.items()), chosen or view[parameter], inline)


@reused
def _segments(
    parameter: Choice, labels: tuple[tuple[str, str], ...], chosen: str, inline: bool
) -> Component:
    options = [
        button(label, {parameter.name: key}, pressed=key == chosen, look="segment")
        for key, label in labels
    ]
    group = html.Div(
        options, className="segments", role="group", **attributes(aria_label=parameter.title)
    )
    if inline:
        return group
    return _control(
        parameter, [html.Span(parameter.title, className="label"), group, _help(parameter)]
    )


def switch(view: View, parameter: Parameter) -> Component:
    toggle = button(
        parameter.title,
        {parameter.name: not view[parameter]},
        pressed=view[parameter],
        look="switch",
    )
    return _control(parameter, [toggle, _help(parameter)])


def stepper(parameter: Parameter, steps: Sequence[object], at: int, label: str) -> Component:
    """Back, play and forward through the values in `steps`, of which `at` is showing."""
    return _stepper(parameter.name, tuple(steps), at, label)


@reused
def _stepper(name: str, steps: tuple[object, ...], at: int, label: str) -> Component:
    last = len(steps) - 1
    play = {"name": name, "steps": list(steps), "at": at}
    return buttons(
        button("‹", {name: steps[max(at - 1, 0)]}, disabled=at == 0, title="Step back"),
        button("Play", does="play", using=play, disabled=last == 0, look="play"),
        button("›", {name: steps[min(at + 1, last)]}, disabled=at == last, title="Step forward"),
        html.Span(label, className="step"),
        look="stepper",
    )


def step_slider(view: View, parameter: Parameter, steps: Sequence[str]) -> Component:
    """A slider over words, such as periods."""
    track = dmc.Slider(
        id=_id(parameter, "steps"),
        value=steps.index(view[parameter]),
        min=0,
        max=max(len(steps) - 1, 1),
        step=1,
        marks=[{"value": i} for i in range(len(steps))] if len(steps) <= 30 else [],
        disabled=len(steps) < 2,
        updatemode="drag",
        label=None,
        size="sm",
        thumbLabel=parameter.title,
        thumbSize=16,
        **attributes(data_steps=json.dumps(list(steps))),
    )
    ends = html.P([html.Span(steps[0]), html.Span(steps[-1])], className="help ends")
    return _control(parameter, [track, ends])


def chips(view: View, parameter: Texts, labels: Mapping[str, str]) -> Component:
    """The items of a list, each of which a click removes."""
    items = view[parameter]
    return buttons(
        *(
            button(
                f"{labels.get(item, item)} ×",
                {parameter.name: [other for other in items if other != item]},
                look="chip",
                title=f"Remove {labels.get(item, item)}",
            )
            for item in items
        )
    )


def words(text: str) -> Component:
    """A line of help that depends on what was chosen."""
    return html.P(text, className="help loose")


def group(title: str, *controls: Component) -> Component:
    return html.Div([heading(title), *controls], className="group")


def folded(title: str, *controls: Component) -> Component:
    return html.Details([_summary(title), *controls], className="group")


def _usual_control(view: View, parameter: Parameter) -> Component:
    if isinstance(parameter, Number):
        short_range = parameter.high - parameter.low <= _MOST_SLIDER_STEPS * parameter.step
        if short_range and view[parameter] is not None:
            return slider(view, parameter)
        return number(view, parameter, "None")
    if isinstance(parameter, Choice):
        if sum(map(len, parameter.options.values())) <= _MOST_SEGMENT_LETTERS:
            return segments(view, parameter)
        return select(view, parameter)
    if isinstance(parameter, Flag):
        return switch(view, parameter)
    return text(view, parameter)


def _typed(parameter: Number, value: float | None, blank: str = "") -> Component:
    return dmc.NumberInput(
        id=_id(parameter, "box"),
        label=f"{parameter.title} ({parameter.unit})" if parameter.unit else parameter.title,
        value="" if value is None else value,
        step=parameter.step,
        placeholder=blank,
        allowedDecimalSeparators=[".", ","],
        hideControls=True,
        debounce=True,
        size="xs",
        className="typed",
    )


def _id(parameter: Parameter, kind: str) -> dict[str, str]:
    return {"control": parameter.name, "kind": kind}


@reused
def _help(parameter: Parameter) -> Component:
    return html.P(parameter.help, className="help")


def _control(parameter: Parameter, parts: list[Component], look: str = "") -> Component:
    return html.Div(parts, className=f"control {look}", **attributes(data_control=parameter.name))
