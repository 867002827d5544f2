"""The overview as one HTML file that needs nothing else, and as a workbook.

`data` is the words that open the data in a command, such as its name.
"""

import io
import shlex
from collections.abc import Sequence
from pathlib import Path

import jinja2
import pandas as pd

from netcore.analyses.answer import Answer
from netcore.analyses.overview import METHOD
from netcore.analyses.overview.findings import Overview
from netcore.briefing.changes import in_words, trends_of
from netcore.io.sheets import write_workbook
from netcore.parameters import Flag, Parameter
from netcore.provenance import QUALITIES, Provenance
from netcore.version import __version__
from netcore.words import number

_MOST_ROWS = 20
_TEMPLATE = Path(__file__).parent / "briefing.html"


def as_html(answer: Answer[Overview], data: Sequence[str]) -> bytes:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    environment.filters["cell"] = _cell
    template = environment.from_string(_TEMPLATE.read_text(encoding="utf-8"))
    source = _source(answer)
    changed = answer.detail.changed
    changes = in_words(changed) if changed else {}
    span, trends = trends_of(changed) if changed else ("", {})
    page = template.render(
        changes=changes,
        span=span,
        trends=trends,
        answer=answer,
        source=source,
        quality=QUALITIES[source.quality],
        tables=_tables(answer),
        record=_record(answer, data),
        method=METHOD,
        version=__version__,
        most_rows=_MOST_ROWS,
    )
    return page.encode()


def as_workbook(answer: Answer[Overview], data: Sequence[str]) -> bytes:
    findings = [(picture.title, picture.says) for picture in answer.pictures.values()]
    sheets = {"Findings": pd.DataFrame(findings, columns=["Subject", "Finding"]), **_tables(answer)}
    labelled = {title: rows.assign(Basis=_source(answer).basis) for title, rows in sheets.items()}
    about = [*_record(answer, data), ("Finding", answer.sentence)]
    about += [("Note", caveat) for caveat in answer.caveats]
    file = io.BytesIO()
    write_workbook(file, labelled, about)
    return file.getvalue()


WRITERS = {"html": as_html, "xlsx": as_workbook}


def _source(answer: Answer[Overview]) -> Provenance:
    return answer.provenance or Provenance()


def _cell(value: str | float) -> str:
    if isinstance(value, str):
        return value
    return "" if pd.isna(value) else number(value)


def _tables(answer: Answer[Overview]) -> dict[str, pd.DataFrame]:
    tables = {}
    for table in answer.tables.values():
        rows = table.in_full()
        plain = {name: name.replace("_", " ").capitalize() for name in rows.columns}
        tables[table.title] = rows.rename(columns=plain | table.headings(answer.provenance))
    return tables


def _record(answer: Answer[Overview], data: Sequence[str]) -> list[tuple[str, str]]:
    """All that is needed to get the same figures again."""
    source = _source(answer)
    record = source.rows()
    if answer.inputs:
        record.append(("Scenario", answer.inputs))
    command = ["knockon", "report", *data, "--period", source.period]
    if source.layer:
        command += ["--layer", source.layer]
    for parameter, value in answer.detail.settings.items():
        record.append((parameter.title, ", ".join(_texts(parameter, value)) or "none"))
        command += _flags(parameter, value)
    record += [("Data check", f"{c.message} {c.action}") for c in answer.detail.checks]
    record.append(("To reproduce", shlex.join([*command, "--output", "briefing.html"])))
    return record


def _texts(parameter: Parameter, value: object) -> list[str]:
    text = parameter.text(value)
    if isinstance(text, list):
        return text
    return [text] if text else []


def _flags(parameter: Parameter, value: object) -> list[str]:
    if isinstance(parameter, Flag):
        return [parameter.flag if value else parameter.flag.replace("--", "--no-", 1)]
    return [word for text in _texts(parameter, value) for word in (parameter.flag, text)]
