"""From uploaded files, through a preview, to a stored dataset."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from components import controls
from components.notices import editors_only, message, offer, remarks, without_flags
from components.panels import caption, facts, page_link, panel
from components.view import View
from netcore.analyses.data import importing, quarters, remembering
from netcore.analyses.data.filings import FIRST_NAME, who_filed
from netcore.analyses.data.importing import MODE
from netcore.analyses.question import DATA, LAYER, PERIOD, Question
from netcore.dataset import Dataset, Finding
from netcore.errors import InputError, listed
from netcore.io.choices import Chosen
from netcore.io.describing import KIND, UNIT, described
from netcore.io.export import TEMPLATES
from netcore.io.exposures.importer import Imported, Understood
from netcore.io.kinds import Stored, data_in
from netcore.io.reading import RECONSTRUCT, SWAP
from netcore.markets.series import VALUES
from netcore.store.writing import suggested_name
from pages.data import background, cells, choices, dropping, fetching, filings, findings, remedies
from pages.data.choices import AS_OF, NAME, TARGET, UPLOAD, previewed
from server import uploads
from server.access import can_edit, user_name

PARAMETERS = (*choices.PARAMETERS, *cells.PARAMETERS, *remedies.PARAMETERS)


def lead(view: View) -> str:
    if not (view[UPLOAD] and can_edit()):
        return "Bring your own exposures, share prices or crisis data."
    fetching.wait(view)
    seen = view.once(previewed)
    if seen.found is None:
        return not_read(bool(seen.ways))
    data = as_described(view, _name(view) or "preview")
    if isinstance(data, Dataset) and view.once(choices.are_filings):
        return quarters.not_yet(view.compute(who_filed, data).sentence)
    sentence = importing.read_as(data)
    return f"Is this the right way round? {sentence}" if view[KIND] == "exposures" else sentence


def not_read(can_answer: bool) -> str:
    if can_answer:
        return "One question must be settled before the files can be read. Nothing has been stored."
    return "The files cannot be read yet. Nothing has been stored."


def other_ways(view: View) -> list[Component]:
    more = {"batch": view[UPLOAD], "tab": view.values["tab"]}
    return [
        controls.button("Add files", does="chooseFiles", using=more),
        controls.button("Discard", action={"name": "discard"}),
        dropping.catcher(view.values["tab"], view[UPLOAD]),
    ]


def draw(view: View) -> list[Component]:
    if not can_edit():
        return [editors_only()]
    if not view[UPLOAD]:
        return _start(view)
    seen = view.once(previewed)
    again = other_ways(view)
    offered = remedies.Remedies(view)
    if seen.found is None:
        ways = offered(seen.ways) or [controls.buttons(*_ways_out(view, seen.problem))]
        return [
            findings.question(seen.problem, ways, bool(seen.ways)),
            *cells.draw(view, seen.glimpses, is_read=False),
            _not_yet(view, again),
        ]
    data = as_described(view, _name(view) or "preview")
    found, refusal = _rehearsed(view, data)
    tables = seen.found.tables if isinstance(seen.found, Imported) else []
    glimpses = choices.glimpses_for(view, found)
    doubts = findings.doubts(found, offered, lambda doubt: cells.way_to(doubt, glimpses))
    storing = [what_was_read(view, data, tables), _storing(view, again, refusal, bool(doubts))]
    her_cells = [*filings.table(view, data), *cells.draw(view, glimpses, is_read=bool(tables))]
    # A doubt is settled by looking at the cells, so they come before the button that stores.
    middle = [*her_cells, *storing] if doubts else [*storing, *her_cells]
    return [*filings.way_to_update(view, data), *doubts, *middle, *findings.notes(found, offered)]


def store_it(view: View) -> None:
    name = _name(view)
    data = as_described(view, name)
    kept = view.once(choices.kept)
    to_keep = remembering.to_keep(name, view[MODE], choices.reading_of(view), kept, view.values)
    importing.check_target(name, view[KIND], view[MODE])
    work = partial(_store, data, view[MODE], user_name(), to_keep, _files(view))
    background.store(view, work, importing.cost_of_storing(data, view[MODE]))


def _store(
    data: Stored, mode: str, who: str, to_keep: Sequence[Chosen], files: Imported | None
) -> background.Outcome:
    sentence = importing.store(data, mode, who, to_keep, files)
    onward = {"tab": "all", "item": data.name}
    if isinstance(data, Dataset):
        onward = {"tab": "about", DATA.name: data.name, PERIOD.name: "", LAYER.name: ""}
    return background.Outcome(sentence, afresh() | onward)


def afresh() -> dict[str, Any]:
    """The page's values with no upload, and no choice on how to read one."""
    return {parameter.name: parameter.default for parameter in PARAMETERS}


def discard(view: View) -> None:
    batch = view[UPLOAD]
    target = view[TARGET] if choices.mode_of(view) == "update" else ""
    view.values.update(afresh())
    view[TARGET] = target  # she may be about to bring a better file for it
    uploads.discard(batch)


def _name(view: View) -> str:
    if view[MODE] != "new":
        return choices.target_of(view)
    first = FIRST_NAME if view.once(choices.are_filings) else uploads.files_of(view[UPLOAD])[0].stem
    view[NAME] = view[NAME].strip() or suggested_name(first)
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
    if VALUES.flag in problem:
        return [controls.button(f"They are {x}", {VALUES.name: x}) for x in ("prices", "returns")]
    if RECONSTRUCT.flag in problem:
        return [totals]
    # Files that fail as exposures have been tried as the other kinds already.
    return [] if view[KIND] == "exposures" else kinds


def as_described(view: Question, name: str) -> Stored:
    seen = view.once(previewed)
    if seen.found is None:
        raise InputError(seen.problem)
    found = data_in(seen.found)
    if not isinstance(found, Dataset):
        return _described(view, found, name)
    # A new `Dataset` would have to make its networks and its hash again.
    return background.once_for_upload(view, f"as {name}", partial(_described, view, found, name))


def _described(view: Question, found: Stored, name: str) -> Stored:
    data = described(found, name, view.values | {"period": view[AS_OF]})
    return remembering.noting(data, choices.mode_of(view), view.once(choices.kept), view.values)


def _files(view: View) -> Imported | None:
    found = view.once(previewed).found
    return found if isinstance(found, Imported) else None


def _rehearsed(view: View, data: Stored) -> tuple[tuple[Finding, ...], str]:
    """All that the import finds, and why it could not extend the chosen dataset, if so."""
    if view[MODE] != "extend" or not view[TARGET]:
        return data.findings, ""
    rehearse = partial(importing.rehearse, data, view[MODE], _files(view))
    seconds = importing.cost_of_storing(data, view[MODE])
    try:
        return background.once_for_upload(view, "extending", rehearse, seconds), ""
    except InputError as error:
        return data.findings, str(error)


def _start(view: View) -> list[Component]:
    templates = [
        controls.button(label, does="download", using={"route": "download/template", "kind": kind})
        for kind, label in TEMPLATES.items()
    ]
    words = (
        "CSV, Excel, ods, Stata, Parquet, zip or COREP filings, up to 1 GB. Bring exposures and "
        "capital together. You will see how they were read before anything is stored, and they "
        "go no further than this server."
    )
    returning = []
    if importing.targets("exposures"):
        way = controls.button(MODE.options["update"], {"tab": "update"}, look="link")
        returning = [offer("Is it the next quarter of a dataset that is here already? ", way)]
    return [
        *returning,
        message(
            "Drop files or a folder here",
            words,
            controls.segments(view, KIND, inline=True),
            *dropping.choosers("import"),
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
                "The banks' COREP returns on large exposures and own funds: xBRL-CSV, XBRL or "
                "Excel. Drop the whole folder, with a file of parents if you have one."
            ),
            html.P(
                "The BIS's downloads, price downloads, the Laeven-Valencia workbook and World "
                "Bank files, as they come."
            ),
            page_link(view, "Or fetch from the BIS", "/data", tab="fetch"),
            width=6,
        ),
    ]


def what_was_read(view: View, data: Stored, tables: list[Understood], says: str = "") -> Component:
    """With the sentence that it `says`, it takes the whole width."""
    rows = facts(importing.summary(data, tables), look="words")
    if not isinstance(data, Dataset) or view.once(choices.are_filings):
        return panel("What was read", rows, width=6, name="read")
    turned = {SWAP.name: not view[SWAP]}
    swap = controls.button("No, swap lenders and borrowers", turned, pressed=view[SWAP])
    if says:
        words = html.P(f"Is this the right way round? {says}")
        return panel("What was read", words, rows, controls.buttons(swap), name="read")
    return panel("What was read", rows, controls.buttons(swap), width=6, name="read")


def _lacks_unit(view: View) -> bool:
    found = view.once(previewed).found
    return isinstance(found, Imported) and not found.dataset.unit


def _destination(view: View, *more: Component) -> Component:
    named = (
        controls.text(view, NAME)
        if view[MODE] == "new"
        else controls.select(view, TARGET, importing.targets(view[KIND]), blank="Choose")
    )
    return html.Div([*controls.each(view, MODE), named, *more], className="fields")


def _not_yet(view: View, again: list[Component]) -> Component:
    """The choices kept with a stored dataset may be all that the files need."""
    parts = []
    if importing.targets(view[KIND]):
        words = "If this is the next file of a stored dataset, name it, and its choices are used."
        kept = [f"{f.message} {f.action}" for f in view.once(choices.kept).findings]
        parts = [html.P(words), _destination(view), *map(caption, map(without_flags, kept))]
    return panel("Or go another way", *parts, controls.buttons(*again), name="store")


def _storing(view: View, again: list[Component], refusal: str, in_doubt: bool) -> Component:
    exposures = view[KIND] == "exposures"
    about = [p for p in choices.ABOUT if exposures or p.name in ("title", "source", "quality")]
    asked = []
    if _lacks_unit(view):
        about.remove(UNIT)
        asked = [controls.text(view, UNIT, remembering.kept_unit(view[TARGET], view[MODE]))]
    label = "Store it as it is" if in_doubt else "Yes, store it"
    keep = controls.button(
        "Replace the stored one" if view[MODE] == "replace" else label,
        action={"name": "store"},
        look="primary",
    )
    return panel(
        "Store it",
        _destination(view, *asked),
        controls.folded(
            listed([parameter.label for parameter in about], 5).capitalize(),
            html.Div(controls.each(view, *about), className="fields"),
        ),
        remarks([refusal] if refusal else []),
        controls.buttons(keep, *again),
        width=6,
        name="store",
    )
