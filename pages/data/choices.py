"""How the uploaded files are to be read: the parameters, their controls, and the result."""

from dataclasses import replace

from dash.development.base_component import Component

from components import controls
from components.view import View
from netcore.analyses.data.importing import MODE
from netcore.analyses.question import Question
from netcore.columns import BY_NAME
from netcore.errors import InputError
from netcore.io import describing
from netcore.io import reading as how
from netcore.io.preview import Preview, preview
from netcore.markets.series import VALUES
from netcore.parameters import Text, Texts
from server import uploads
from server.access import can_edit

UPLOAD = Text("upload", "Upload")
NAME = Text("name", "Name", help="Letters, digits and dashes.")
TARGET = Text("target", "Which one")
LEFT_OUT = Texts("leave_out", "Leave out these files")
AS_OF = replace(describing.AS_OF, name="as_of")
ABOUT = (describing.TITLE, describing.UNIT, describing.SOURCE, describing.QUALITY, AS_OF)
COLUMNS = {name: Text(f"column_{name}", column.label) for name, column in BY_NAME.items()}
_READING = [p for p in how.Reading.declared() if p != how.COLUMN]
PARAMETERS = (
    UPLOAD,
    describing.KIND,
    VALUES,
    NAME,
    MODE,
    TARGET,
    LEFT_OUT,
    *ABOUT,
    *_READING,
    *COLUMNS.values(),
)
_QUICK_BYTES = 10**6


def reading_of(view: Question) -> how.Reading:
    chosen = tuple(f"{role}={view[p]}" for role, p in COLUMNS.items() if view[p])
    return how.Reading.from_values(view.values | {how.COLUMN.name: chosen})


def previewed(view: Question) -> Preview:
    paths = tuple(p for p in uploads.files_of(view[UPLOAD]) if p.name not in view[LEFT_OUT])
    if not paths:
        raise InputError("There is no file to read.")
    sizes = tuple(path.stat().st_size for path in paths)
    slow = (
        sum(sizes) > _QUICK_BYTES
        or view[how.RECONSTRUCT] != "none"
        or any(p.suffix == ".zip" for p in paths)
    )
    stamps = (*sizes, *(path.stat().st_mtime_ns for path in paths))
    return view.compute(
        preview, paths, stamps, view[describing.KIND], reading_of(view), view[VALUES], slow=slow
    )


def side(view: View) -> list[Component]:
    if not (view[UPLOAD] and can_edit()) or uploads.awaited(view[UPLOAD]):
        return []
    names = [path.name for path in uploads.files_of(view[UPLOAD])]
    sheets = view.once(previewed).sheets if set(names) - set(view[LEFT_OUT]) else []
    formats = controls.each(view, how.DECIMAL, how.DATES, how.ENCODING)
    if len(names) > 1:
        formats.insert(0, controls.select(view, LEFT_OUT, names, blank="None"))
    if sheets:
        formats.append(controls.select(view, how.SHEET, sheets, blank="All"))
    if view[describing.KIND] == "series":
        return [*controls.each(view, describing.KIND, VALUES), *formats]
    if view[describing.KIND] == "panel":
        return [*controls.each(view, describing.KIND), *formats]
    return [
        *controls.each(view, describing.KIND, how.SHAPE),
        *formats,
        controls.folded(
            "Cleaning",
            *controls.each(
                view, how.IDS, how.DUPLICATES, how.NEGATIVES, how.NODE_SCALE, how.LAYER_SHEETS
            ),
        ),
        controls.folded(
            "Only totals known", *controls.each(view, how.RECONSTRUCT, how.RECONSTRUCT_SEED)
        ),
        controls.folded("BIS files", *controls.each(view, *how.BIS_CHOICES)),
    ]
