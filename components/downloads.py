"""The route that gives any table of any page as a file, from the answer that the page shows."""

import io
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
from flask import Blueprint, Response, abort, request, send_file

from components.page import PAGES, Page
from components.view import View
from netcore.analyses import costs
from netcore.analyses.answer import AllPairs, Answer
from netcore.analyses.files import about_table, caveats_of, with_basis, with_notes
from netcore.io.sheets import check_fits_sheet, csv_bytes, flattened, write_workbook

routes = Blueprint("downloads", __name__)


def requested_view(page: Page) -> View:
    return page.view(request.args.to_dict(flat=False), strict=True)


def attachment(content: bytes, name: str) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name, max_age=0)


@routes.get("/download/table")
def table() -> Response:
    page = PAGES.get(request.args.get("_page", "/"))
    if page is None:
        abort(404, "There is no such page.")
    view = requested_view(page)
    name = request.args.get("_table", "")
    answer = page.answer(view)
    if answer is None or name not in answer.tables:
        abort(404, "This view has no such table.")
    answer = with_notes(answer, view.notes_on_data)
    suffix = "xlsx" if request.args.get("_format") == "xlsx" else "csv"
    return attachment(_file(answer, name, suffix, view), f"knockon-{name}.{suffix}")


def _file(answer: Answer[object], name: str, suffix: str, view: View) -> bytes:
    shown = answer.tables[name]
    about = about_table(answer, name, _settings(view))
    rows = shown.source if shown.whole is None else shown.whole
    if isinstance(rows, AllPairs) and costs.is_slow(rows.seconds):
        tables = {name: replace(shown, source=rows)}
        alone = replace(answer, detail=None, tables=tables, pictures={})
        return view.compute(_made_and_written, alone, name, suffix, about, slow=True)
    if suffix == "xlsx":
        return workbook(view, shown.title, _for_workbook(answer, name), about)
    rows = _for_csv(answer, name)
    if costs.is_slow(costs.table_file(rows.size, "csv")):
        return view.compute(csv_bytes, flattened(rows), slow=True)
    return csv_bytes(rows)


def _made_and_written(
    answer: Answer[object], name: str, suffix: str, about: Sequence[tuple[str, str]]
) -> bytes:
    if suffix == "csv":
        return csv_bytes(_for_csv(answer, name))
    title = answer.tables[name].title
    rows = _for_workbook(answer, name)
    check_fits_sheet(title, rows)
    return _workbook_bytes(title, rows, about)


def _for_csv(answer: Answer[object], name: str) -> pd.DataFrame:
    """A command prints its caveats beside the file. A download has to hold them."""
    rows = with_basis(answer, name)
    if caveats := caveats_of(answer, name):
        before_basis = rows.shape[1] - bool(answer.provenance_of(name))
        cells = [" ".join(caveats), *[""] * len(rows)][: len(rows)]
        rows.insert(before_basis, "caveats", cells, allow_duplicates=True)
    return rows


def _for_workbook(answer: Answer[object], name: str) -> pd.DataFrame:
    headings = answer.tables[name].headings(answer.provenance_of(name))
    return with_basis(answer, name).rename(columns=headings)


def workbook(
    view: View, title: str, rows: pd.DataFrame, about: Sequence[tuple[str, str]] = ()
) -> bytes:
    """A small one is written at once, and is not worth a place in the cache."""
    check_fits_sheet(title, rows)
    if costs.is_slow(costs.table_file(rows.size, "xlsx")):
        return view.compute(_workbook_bytes, title, flattened(rows), about, slow=True)
    return _workbook_bytes(title, rows, about)


def _workbook_bytes(title: str, rows: pd.DataFrame, about: Sequence[tuple[str, str]]) -> bytes:
    file = io.BytesIO()
    write_workbook(file, {title: rows}, about)
    return file.getvalue()


def _settings(view: View) -> list[tuple[str, str]]:
    settings = []
    for parameter in view.parameters.values():
        text = parameter.text(view[parameter])
        is_idle_pin = parameter.name.startswith("pin_") and not view.values["pin_data"]
        if text and not is_idle_pin:
            words = text if isinstance(text, str) else ", ".join(text)
            settings.append((f"{parameter.title} ({parameter.name})", words))
    return settings
