"""From uploaded files, through a preview, to a stored dataset."""

from typing import Any

from dash import html

from components import controls
from components.notices import editors_only, message
from components.panels import caption, facts, page_link, panel
from components.view import DATA, LAYER, PERIOD, VERSION, View
from netcore.errors import InputError
from netcore.io.describing import KIND, described
from netcore.io.export import TEMPLATES
from netcore.io.exposures.importer import Imported
from netcore.io.folder import dataset_files
from netcore.io.panels.panel import panel_files
from netcore.io.preview import Preview
from netcore.io.prices.series import series_files
from netcore.io.reading import RECONSTRUCT, SWAP
from netcore.markets.series import Series
from netcore.store import catalogue, writing
from netcore.words import count
from pages.data import choices, fetching
from pages.data.about import quality_report
from pages.data.choices import AS_OF, COLUMNS, MODE, NAME, TARGET, UPLOAD, previewed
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
    if isinstance(found, Imported):
        return f"Is this the right way round? {Imported(_described(view, 'preview')).sentence}"
    if isinstance(found, Series):
        return (
            f"Read as {found.unit}: {count(found.values.shape[1], 'series', 'series')} over "
            f"{count(len(found.values), 'day')}."
        )
    return (
        f"Read {count(len(found.variables), 'variable')} for "
        f"{count(found.rows['country'].nunique(), 'country', 'countries')}."
    )


def draw(view: View) -> list[Any]:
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
    findings = (
        seen.found.dataset.findings if isinstance(seen.found, Imported) else seen.found.findings
    )
    return [
        _storing(view, again),
        *_mapping(view, seen),
        quality_report(findings),
        *_glimpses(seen),
    ]


def store_it(view: View) -> None:
    name, kind = _name(view), view[KIND]
    if not name:
        raise InputError("Choose the stored dataset to extend or replace.")
    found = _described(view, name)
    if view[MODE] == "extend":
        if kind != "exposures":
            raise InputError("Only exposures can be extended. Store it as a replacement.")
        writing.extend(name, found, user_name())
    else:
        write: Any = {"exposures": dataset_files, "series": series_files, "panel": panel_files}[
            kind
        ]
        writing.save(name, write(found), replace=view[MODE] == "replace", who=user_name())
    discard(view)
    view.notify(f"Stored as {name}.")
    view.values.update(
        {"tab": "about", DATA.name: name, PERIOD.name: "", LAYER.name: "", VERSION.name: ""}
        if kind == "exposures"
        else {"tab": "all", "item": name}
    )


def discard(view: View) -> None:
    batch = view[UPLOAD]
    for parameter in choices.PARAMETERS:
        view[parameter] = parameter.default
    uploads.discard(batch)


def _name(view: View) -> str:
    if view[MODE] != "new":
        own = _own(view)
        return view.choose(TARGET, own, view[DATA] if view[DATA] in own else "")
    view[NAME] = view[NAME].strip() or writing.suggested_name(
        uploads.files_of(view[UPLOAD])[0].stem
    )
    return view[NAME]


def _own(view: View) -> list[str]:
    return [name for name in catalogue.names(view[KIND]) if not catalogue.is_bundled(name)]


def _ways_out(view: View, problem: str) -> list[Any]:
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


def _described(view: View, name: str) -> Any:
    seen = view.once(previewed)
    if seen.found is None:
        raise InputError(seen.problem)
    found = seen.found.dataset if isinstance(seen.found, Imported) else seen.found
    return described(found, name, view.values | {"period": view[AS_OF]})


def _start(view: View) -> list[Any]:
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


def _storing(view: View, again: list[Any]) -> Any:
    _name(view)
    exposures = view[KIND] == "exposures"
    named = (
        controls.text(view, NAME)
        if view[MODE] == "new"
        else controls.select(view, TARGET, _own(view), blank="Choose")
    )
    fields = controls.each(
        view,
        MODE,
        *(p for p in choices.ABOUT if exposures or p.name in ("title", "source", "quality")),
    )
    swap = [
        controls.button(
            "No, swap lenders and borrowers", {SWAP.name: not view[SWAP]}, pressed=view[SWAP]
        )
    ] * exposures
    keep = controls.button(
        "Replace the stored one" if view[MODE] == "replace" else "Yes, store it",
        action={"name": "store"},
        look="primary",
    )
    return panel(
        "Store it",
        html.Div([fields[0], named, *fields[1:]], className="fields"),
        controls.buttons(keep, *swap, *again),
        name="store",
    )


def _mapping(view: View, seen: Preview) -> list[Any]:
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
            caption(f"Read {kinds}." * bool(kinds)),
            name="mapping",
        )
    ]


def _glimpses(seen: Preview) -> list[Any]:
    return [
        panel(
            f"The first rows of {place}",
            html.Div(facts(rows, look="words"), className="scrolls", tabIndex="0"),
        )
        for place, rows in seen.glimpses.items()
    ]
