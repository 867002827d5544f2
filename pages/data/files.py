"""The routes that give a dataset, or a template, as a file."""

from flask import Blueprint, Response, request

from components.downloads import attachment, requested_view
from components.page import PAGES
from netcore.analyses import costs
from netcore.analyses.question import LAYER
from netcore.dataset import Dataset
from netcore.io.export import exported, template
from netcore.io.folder import about_of
from netcore.io.sheets import check_fits_sheet

routes = Blueprint("data_files", __name__)
_CELLS_IN_A_ROW = 6


@routes.get("/download/dataset")
def dataset_file() -> Response:
    """A graph holds the period in view; the other formats hold all."""
    view = requested_view(PAGES["/data"])
    suffix = request.args.get("_format", "xlsx")
    part = (view.network.period, view[LAYER]) if suffix in ("graphml", "gexf") else ()
    dataset = view.dataset
    if suffix == "xlsx":
        check_fits_sheet("Exposures", dataset.exposures)
    rows = len(dataset.exposures) + len(dataset.nodes)
    slow = costs.is_slow(costs.table_file(_CELLS_IN_A_ROW * rows, suffix))
    words = (dataset.name, about_of(dataset))
    content = view.compute(_exported, dataset, words, suffix, *part, slow=slow)
    return attachment(content, f"{view.data_for_links()}.{suffix}")


def _exported(dataset: Dataset, words: object, suffix: str, *part: str) -> bytes:
    """`words` are for the cache's key: the file holds them, and the dataset's hash does not."""
    return exported(dataset, suffix, *part)


@routes.get("/download/template")
def template_file() -> Response:
    kind = request.args.get("_kind", "links")
    return attachment(template(kind), f"knockon-template-{kind}.xlsx")
