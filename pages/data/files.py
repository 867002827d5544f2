"""The routes that give a dataset, or a template, as a file."""

from flask import Blueprint, Response, request

from components.downloads import attachment, requested_view
from components.page import PAGES
from netcore.analyses.question import LAYER
from netcore.io.export import exported, template

routes = Blueprint("data_files", __name__)


@routes.get("/download/dataset")
def dataset_file() -> Response:
    """A graph holds the period in view; the other formats hold all."""
    view = requested_view(PAGES["/data"])
    suffix = request.args.get("_format", "xlsx")
    part = (view.network.period, view[LAYER]) if suffix in ("graphml", "gexf") else ()
    content = exported(view.dataset, suffix, *part)
    return attachment(content, f"{view.data_for_links()}.{suffix}")


@routes.get("/download/template")
def template_file() -> Response:
    kind = request.args.get("_kind", "links")
    return attachment(template(kind), f"knockon-template-{kind}.xlsx")
