"""A briefing as a workbook: the findings, then every table in full."""

import io

import pandas as pd

from netcore.analyses.briefing.document import Document, Listing
from netcore.briefing.outline import blocks_of, joined
from netcore.io.sheets import write_workbook


def as_workbook(document: Document) -> bytes:
    sheets = {"Findings": _findings(document)}
    for block in blocks_of(document):
        if isinstance(block, Listing):
            sheets[_unused(block.title, sheets)] = _in_full(block)
    # On every row, so that rows copied elsewhere still say what they are.
    stamps = {"Basis": document.basis, "Marking": document.marking}
    stamps = {heading: text for heading, text in stamps.items() if text}
    about = [("Briefing", document.title), ("Of", document.subtitle), ("Marking", document.marking)]
    about.append((document.labels["foreword"], document.foreword))
    about = [(item, text) for item, text in about if text]
    about += [row for row in document.record if row[0] != "Knockon version"]
    file = io.BytesIO()
    write_workbook(file, {title: rows.assign(**stamps) for title, rows in sheets.items()}, about)
    return file.getvalue()


def _findings(document: Document) -> pd.DataFrame:
    points = [*document.summary]
    points += [p for section in (*document.sections, *document.annex) for p in section.points]
    rows = [(point.subject, joined(point.claim, point.more), point.caveat) for point in points]
    headings = ["Subject", "Finding", document.labels["caveat"]]
    return pd.DataFrame(rows, columns=headings).drop_duplicates()


def _in_full(listing: Listing) -> pd.DataFrame:
    if listing.whole is not None:
        return listing.whole
    return pd.DataFrame(list(listing.cells), columns=list(listing.headings))


def _unused(title: str, sheets: dict[str, pd.DataFrame]) -> str:
    """Two scenarios may each have a table of one title."""
    titles = (title, *(f"{title} {number}" for number in range(2, len(sheets) + 2)))
    return next(name for name in titles if name not in sheets)
