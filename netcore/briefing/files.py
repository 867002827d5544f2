"""A briefing's file, the same whether it is downloaded or written by a command."""

import html
import io
import re
import zipfile
from collections.abc import Iterator

from netcore.analyses.briefing.document import Document
from netcore.analyses.briefing.pseudonyms import Disguise
from netcore.briefing.writing import write
from netcore.progress import Progress, silent


def file_of(
    document: Document,
    suffix: str,
    template: bytes | None,
    disguise: Disguise | None,
    progress: Progress = silent,
) -> bytes:
    """The document has been checked for names already, but a template brings words of its own."""
    content = write(document, suffix, template, progress)
    if disguise and template:
        disguise.check(_texts_in_package(content))
    return content


def _texts_in_package(content: bytes) -> Iterator[str]:
    """Without the tags, since Word may split a name between runs; then pictures' descriptions."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        for name in package.namelist():
            if name.endswith(".xml"):
                xml = package.read(name).decode(errors="replace")
                lines = re.sub(r"</(?![wa]:[tr]>|[wa]:rPr>)", "\n</", xml)
                yield html.unescape(re.sub(r"<[^>]*>", "", lines))
                yield from map(html.unescape, re.findall(r' (?:descr|title)="([^"]*)"', xml))
