"""A file's properties say what the briefing is, and nothing of where its template has been."""

from datetime import UTC, datetime
from typing import Any

from netcore.analyses.briefing.document import Document
from netcore.version import __version__

_LONGEST = 255
# These hold the template's first page as a picture, its slides' titles, and its authors.
_TRACES = ("/thumbnail", "/extended-properties", "/custom-properties", "/core-properties")


def describe(file: Any, document: Document) -> None:
    """`file` is a python-docx document or a python-pptx presentation."""
    package = file.part.package
    links = package.rels if hasattr(package, "rels") else package._rels
    for key, link in list(links.items()):
        if link.reltype.endswith(_TRACES):
            links.pop(key)
    properties = file.core_properties
    properties.title = document.title[:_LONGEST]
    properties.subject = document.subtitle[:_LONGEST]
    properties.category = document.marking[:_LONGEST]
    properties.author = f"Knockon {__version__}"
    properties.last_modified_by = properties.author
    properties.created = datetime.now(UTC).replace(microsecond=0)
    properties.modified = properties.created
