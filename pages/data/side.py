"""The choices of reading: those that were made in sight, and the rest folded away."""

from dash.development.base_component import Component

from components import controls
from components.view import View
from netcore.io import reading as how
from netcore.io.choices import chosen_in, in_words, reading_with
from netcore.io.describing import KIND
from netcore.io.exposures.importer import Imported
from netcore.io.preview import Preview
from netcore.markets.series import VALUES
from pages.data import choices
from pages.data.background import STORING
from pages.data.choices import COLUMNS, UPLOAD
from server import uploads
from server.access import can_edit

_MOST_NAMES = 300


def draw(view: View) -> list[Component]:
    if view[STORING] or not (view[UPLOAD] and can_edit()) or uploads.awaited(view[UPLOAD]):
        return []
    is_update = choices.mode_of(view) == "update"
    files = [path.name for path in uploads.files_of(view[UPLOAD])]
    if set(files) <= set(view[how.LEAVE_OUT]):
        return [controls.select(view, how.LEAVE_OUT, files, blank="None")]
    seen = view.once(choices.previewed)
    names = _names(seen)
    sheets = [controls.select(view, how.SHEET, seen.sheets, blank="All")] if seen.sheets else []
    leave_out = controls.tags(
        view, how.LEAVE_OUT, [*(files[:_MOST_NAMES] if files[1:] else ()), *names]
    )
    if view.once(choices.are_filings):
        # A filing has no sheets, columns or direction to settle.
        return [
            _made(view),
            *controls.each(view, how.CAPITAL_IS),
            controls.folded("Names", leave_out, controls.tags(view, how.SAME)),
            controls.folded(
                "Currencies and units",
                controls.tags(view, how.RATE),
                controls.tags(view, how.UNIT_OF),
            ),
        ]
    formats = controls.folded(
        "Numbers, dates and cells",
        *controls.each(view, how.DECIMAL, how.DATES, how.ENCODING),
        *controls.each(view, how.HIDDEN_ROWS, how.STRUCK_OUT, how.SKIP_ERRORS),
    )
    top = [_made(view)] if is_update else [*controls.each(view, KIND), _made(view)]
    if view[KIND] != "exposures":
        values = controls.each(view, VALUES) if view[KIND] == "series" else []
        return [*top, *values, *sheets, leave_out, formats]
    return [
        *top,
        controls.folded(
            "Sheets and direction",
            *sheets,
            *controls.each(view, how.SHAPE, how.DIRECTION, how.LAYER_SHEETS),
        ),
        controls.folded("Which column is which", *_columns(view, seen)),
        controls.folded(
            "Units and capital",
            *controls.each(view, how.CAPITAL_IS),
            controls.tags(view, how.UNIT_OF),
            controls.tags(view, how.RATE),
            *controls.each(view, how.NODE_SCALE),
        ),
        controls.folded(
            "Rows and totals",
            leave_out,
            controls.tags(view, how.WHERE),
            controls.tags(view, how.ADD_UP, seen.headings),
            *controls.each(view, how.DUPLICATES, how.NEGATIVES),
        ),
        controls.folded(
            "Names",
            *controls.each(view, how.IDS),
            controls.tags(view, how.SAME),
            controls.tags(view, how.KEEP, names),
        ),
        formats,
        controls.folded(
            "Only totals known", *controls.each(view, how.RECONSTRUCT, how.RECONSTRUCT_SEED)
        ),
        controls.folded("BIS files", *controls.each(view, *how.BIS_CHOICES)),
    ]


def _names(seen: Preview) -> list[str]:
    if not isinstance(seen.found, Imported):
        return []
    return list(seen.found.dataset.network().ids[:_MOST_NAMES])


def _made(view: View) -> Component:
    """Each choice that is in force, which a click takes back."""
    made = chosen_in(choices.reading_of(view))
    chips = [
        controls.button(
            f"{in_words(chosen)} ×",
            choices.changes_for(view, reading_with(other for other in made if other != chosen)),
            look="chip",
            title=f"Take back {in_words(chosen)}",
        )
        for chosen in made
    ]
    words = "They are kept with the dataset, for its next file."
    if not made:
        words = "None so far. To correct the reading, use the choices below."
    return controls.group("Your choices", controls.buttons(*chips), controls.words(words))


def _columns(view: View, seen: Preview) -> list[Component]:
    tables = seen.found.tables if isinstance(seen.found, Imported) else []
    found = {role: heading for table in tables for role, heading in table.roles.items()}
    options = {heading: heading for heading in seen.headings} | {"none": "(not used)"}
    boxes = {
        role: controls.select(view, parameter, options, blank=found.get(role, "Not found"))
        for role, parameter in COLUMNS.items()
    }
    first = [boxes.pop(role) for role in choices.MAIN_ROLES]
    return [*first, controls.folded("Other columns", *boxes.values())]
