"""The route that gives any table of any page as a file. It draws the view that the page drew."""

import io
from typing import Any

import pandas as pd
from flask import Blueprint, abort, request, send_file

from components.page import PAGES
from components.view import Download, View
from netcore.io.sheets import csv_bytes, write_workbook

routes = Blueprint("downloads", __name__)


def requested_view(path: str = "") -> View:
    page = PAGES.get(path or request.args.get("_page", "/"))
    if page is None:
        abort(404, "There is no such page.")
    return page.view(request.args.to_dict(flat=False))


def attachment(content: bytes, name: str) -> Any:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name, max_age=0)


@routes.get("/download/table")
def table() -> Any:
    view, name = requested_view(), request.args.get("_table", "")
    PAGES[request.args.get("_page", "/")].draw(view)
    if name not in view.downloads:
        abort(
            404, "The table is not ready yet." if view.waiting else "This view has no such table."
        )
    download = view.downloads[name]
    rows = _rows(download)
    if request.args.get("_format") != "xlsx":
        return attachment(csv_bytes(rows), f"knockon-{name}.csv")
    about = [*(download.provenance.rows() if download.provenance else []), *_settings(view)]
    file = io.BytesIO()
    write_workbook(file, {download.title: rows.rename(columns=dict(download.labels))}, about)
    return attachment(file.getvalue(), f"knockon-{name}.xlsx")


def _rows(download: Download) -> pd.DataFrame:
    rows = download.rows()
    if any(rows.index.names):
        rows = rows.reset_index(allow_duplicates=True)
    if download.provenance:
        rows = rows.copy(deep=False)
        rows.insert(rows.shape[1], "basis", download.provenance.basis, allow_duplicates=True)
    return rows


def _settings(view: View) -> list[tuple[str, str]]:
    texts = ((p, p.text(view[p])) for p in view.parameters.values())
    return [
        (f"{p.title} ({p.name})", text if isinstance(text, str) else ", ".join(text))
        for p, text in texts
        if text and not (p.name.startswith("pin_") and not view.values["pin_data"])
    ]
