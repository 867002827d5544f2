"""A briefing as one HTML file that needs nothing else."""

import base64
from pathlib import Path

import jinja2

from netcore.analyses.briefing.document import Document, Listing
from netcore.analyses.briefing.drawings import Drawing
from netcore.briefing.outline import Captions
from netcore.briefing.pictures import drawn
from netcore.progress import Progress

_TEMPLATE = Path(__file__).parent / "web_page.html"


def as_web_page(document: Document, progress: Progress) -> bytes:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    environment.tests["drawing"] = lambda block: isinstance(block, Drawing)
    environment.tests["listing"] = lambda block: isinstance(block, Listing)
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    environment.filters["css"] = _css_string
    page = environment.from_string(_TEMPLATE.read_text(encoding="utf-8")).render(
        document=document,
        labels=document.labels,
        caption=Captions(document, progress).text,
        drawn=lambda drawing: drawn(drawing.shape, 540, 640),
    )
    return page.encode()


def _css_string(text: str) -> str:
    """Every character is escaped, so that none can end the string or the style sheet."""
    return "".join(f"\\{ord(letter):06x}" for letter in text)
