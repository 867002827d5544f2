"""The routes that give a dataset, or a template, as a file."""

from typing import Any

from flask import Blueprint, request

from components.downloads import attachment, requested_view
from components.view import LAYER
from netcore.io.export import exported, template

routes = Blueprint("data_files", __name__)


@routes.get("/download/dataset")
def dataset_file() -> Any:
    """A graph holds the period in view; the other formats hold all."""
    view, suffix = requested_view("/data"), request.args.get("_format", "xlsx")
    part = (view.network.period, view[LAYER]) if suffix in ("graphml", "gexf") else ()
    return attachment(exported(view.dataset, suffix, *part), f"{view.dataset.name}.{suffix}")


@routes.get("/download/template")
def template_file() -> Any:
    kind = request.args.get("_kind", "links")
    return attachment(template(kind), f"knockon-template-{kind}.xlsx")
