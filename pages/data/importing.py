"""From uploaded files, through a preview, to a stored dataset."""

from dash import html
from dash.development.base_component import Component

from components import controls
from components.notices import editors_only, message
from components.panels import caption, facts, page_link, panel
from components.view import VERSION, View
from netcore.analyses.data import importing
from netcore.analyses.data.importing import MODE
from netcore.analyses.question import DATA, LAYER, PERIOD
from netcore.errors import InputError
from netcore.io.describing import KIND, described
from netcore.io.export import TEMPLATES
from netcore.io.exposures.importer import Imported
from netcore.io.kinds import Stored, data_in
from netcore.io.preview import Preview
from netcore.io.reading import RECONSTRUCT, SWAP
from netcore.store.writing import suggested_name
from pages.data import choices, fetching
from pages.data.about import quality_report
from pages.data.choices import AS_OF, COLUMNS, NAME, TARGET, UPLOAD, previewed
from server import uploads
from server.access import can_edit, user_name

_MAIN_ROLES = ("lender", "borrower", "amount", "period", "id", "capital")


def lead(view: View) -> str:
    if not (view[UPLOAD] and can_edit()):
        return "Bring your own exposures, share prices or crisis data."
    fetching.wait(view)
    found = view.once(previewed).found
    if found is None:
        return "The files cannot be read yet. Nothing has been stored."
    sentence = importing.read_as(_described(view, "preview"))
    return f"Is this the right way round? {sentence}" if view[KIND] == "exposures" else sentence


def draw(view: View) -> list[Component]:
    if not can_edit():
        return [editors_only()]
    if not view[UPLOAD]:
        return _start(view)
    seen = view.once(previewed)
    again = [
        controls.button("Add files", does="chooseFiles", using={"batch": view[UPLOAD]}),
        controls.button("Discard", action={"name": "discard"}),
    ]
    if seen.found is None:
        return [
            message("What stands in the way", seen.problem, *_ways_out(view, seen.problem), *again),
            *_mapping(view, seen),
            *_glimpses(seen),
        ]
    return [
        _storing(view, again),
        *_mapping(view, seen),
        quality_report(data_in(seen.found).findings),
        *_glimpses(seen),
    ]


def store_it(view: View) -> None:
    name = _name(view)
    kind = view[KIND]
    view.notify(importing.store(_described(view, name), view[MODE], user_name()))
    discard(view)
    if kind == "exposures":
        view[DATA] = name
        view[PERIOD] = view[LAYER] = view[VERSION] = ""
        view.values["tab"] = "about"
    else:
        view.values.update(tab="all", item=name)


def discard(view: View) -> None:
    batch = view[UPLOAD]
    for parameter in choices.PARAMETERS:
        view[parameter] = parameter.default
    uploads.discard(batch)


def _name(view: View) -> str:
    if view[MODE] != "new":
        own = importing.targets(view[KIND])
        return view.choose(TARGET, own, view[DATA] if view[DATA] in own else "")
    view[NAME] = view[NAME].strip() or suggested_name(uploads.files_of(view[UPLOAD])[0].stem)
    return view[NAME]


def _ways_out(view: View, problem: str) -> list[Component]:
    """One click for the commonest causes: another kind of file, or totals with no links."""
    totals = controls.button(
        "Estimate the links from the totals", {RECONSTRUCT.name: "max-entropy"}, look="primary"
    )
    kinds = [
        controls.button(f"Read as {label.lower()}", {KIND.name: kind})
        for kind, label in KIND.options.items()
        if kind != view[KIND]
    ]
    return [totals] if RECONSTRUCT.flag in problem else kinds


def _described(view: View, name: str) -> Stored:
    seen = view.once(previewed)
    if seen.found is None:
        raise InputError(seen.problem)
    return described(data_in(seen.found), name, view.values | {"period": view[AS_OF]})


def _start(view: View) -> list[Component]:
    templates = [
        controls.button(label, does="download", using={"route": "download/template", "kind": kind})
        for kind, label in TEMPLATES.items()
    ]
    words = (
        "CSV, Excel, ods, Parquet or zip, up to 1 GB. Choose exposures and capital together. You "
        "will see how they were read before anything is stored, and they go no further than this "
        "server."
    )
    return [
        message(
            "Drop files here",
            words,
            controls.segments(view, KIND, inline=True),
            controls.button("Choose files", does="chooseFiles", using={}, look="primary"),
            look="drop",
        ),
        panel(
            "Template workbooks",
            html.P("Type over the invented figures, save, and drop the file above."),
            controls.buttons(*templates),
            width=6,
        ),
        panel(
            "What else it reads",
            html.P(
                "The BIS's downloads, price downloads, the Laeven-Valencia workbook and World "
                "Bank files, as they come."
            ),
            page_link(view, "Or fetch from the BIS", "/data", tab="fetch"),
            width=6,
        ),
    ]


def _storing(view: View, again: list[Component]) -> Component:
    _name(view)
    exposures = view[KIND] == "exposures"
    named = (
        controls.text(view, NAME)
        if view[MODE] == "new"
        else controls.select(view, TARGET, importing.targets(view[KIND]), blank="Choose")
    )
    fields = controls.each(
        view,
        MODE,
        *(p for p in choices.ABOUT if exposures or p.name in ("title", "source", "quality")),
    )
    if exposures:
        turned = {SWAP.name: not view[SWAP]}
        swap = controls.button("No, swap lenders and borrowers", turned, pressed=view[SWAP])
        again = [swap, *again]
    keep = controls.button(
        "Replace the stored one" if view[MODE] == "replace" else "Yes, store it",
        action={"name": "store"},
        look="primary",
    )
    return panel(
        "Store it",
        html.Div([fields[0], named, *fields[1:]], className="fields"),
        controls.buttons(keep, *again),
        name="store",
    )


def _mapping(view: View, seen: Preview) -> list[Component]:
    if view[KIND] != "exposures" or not seen.headings:
        return []
    tables = seen.found.tables if isinstance(seen.found, Imported) else []
    found = {role: heading for table in tables for role, heading in table.roles.items()}
    options = {heading: heading for heading in seen.headings} | {"none": "(not used)"}
    boxes = {
        role: controls.select(view, parameter, options, blank=found.get(role, "Not found"))
        for role, parameter in COLUMNS.items()
    }
    first = [
        boxes.pop(role)
        for role in dict.fromkeys([*_MAIN_ROLES, *(role for role in found if role in COLUMNS)])
    ]
    kinds = "; ".join(f"{table.place} as {table.kind}" for table in tables[:6])
    others = controls.folded("Other columns", html.Div(list(boxes.values()), className="fields"))
    return [
        panel(
            "Which column is which",
            html.Div(first, className="fields mapping"),
            others,
            caption(f"Read {kinds}." if kinds else ""),
            name="mapping",
        )
    ]


def _glimpses(seen: Preview) -> list[Component]:
    return [
        panel(
            f"The first rows of {place}",
            html.Div(facts(rows, look="words"), className="scrolls", tabIndex="0"),
        )
        for place, rows in seen.glimpses.items()
    ]
