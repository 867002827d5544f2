"""A briefing as a file. No browser or office suite is needed."""

from netcore.analyses.briefing.document import Document
from netcore.briefing.cleaning import cleaned
from netcore.briefing.templates import check_template
from netcore.errors import unknown
from netcore.progress import Progress, silent

__all__ = ["SUFFIXES", "check_template", "write"]

SUFFIXES = (".docx", ".pptx", ".html", ".xlsx")


def write(
    document: Document, suffix: str, template: bytes | None = None, progress: Progress = silent
) -> bytes:
    """The file's content. A `template` applies to Word and PowerPoint, and must be of that kind."""
    document = cleaned(document)
    # Each format's library is slow to import, and most commands need none of them.
    match suffix.lower():
        case ".docx":
            from netcore.briefing.word import as_word

            return as_word(document, template, progress)
        case ".pptx":
            from netcore.briefing.slides import as_slides

            return as_slides(document, template, progress)
        case ".html":
            from netcore.briefing.web_page import as_web_page

            return as_web_page(document, progress)
        case ".xlsx":
            from netcore.briefing.workbook import as_workbook

            return as_workbook(document)
    raise unknown("kind of briefing", suffix, SUFFIXES)
