"""A briefing as one HTML file that needs nothing else, and as a workbook."""

import io
import shlex
from pathlib import Path

import jinja2
import pandas as pd

from netcore.briefing.items import Briefing
from netcore.contagion.findings import LABELS
from netcore.io.sheets import write_workbook
from netcore.provenance import QUALITIES
from netcore.version import __version__
from netcore.words import number

_MOST_ROWS = 20
_HEADINGS = LABELS | {
    "loss_pct": "Capital lost (%)",
    "tipping_lambda": "Tipping λ",
    "capital_add_on": "Add-on",
    "add_on_pct": "Add-on (% of capital)",
    "prestige_pct": "Prestige (%)",
    "exit_pct": "Exit flow (%)",
    "codelength_bits": "Codelength (bits)",
    "stay_odds": "Odds of staying, to 1",
    "change_in_share_of_borrowing": "Change in share of borrowing (points)",
}


def as_html(briefing: Briefing) -> bytes:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    environment.filters["cell"] = lambda value: (
        value if isinstance(value, str) else "" if pd.isna(value) else number(value)
    )
    template = environment.from_string(
        (Path(__file__).parent / "briefing.html").read_text(encoding="utf-8")
    )
    values = {
        "source": briefing.provenance,
        "quality": QUALITIES[briefing.provenance.quality],
        "version": __version__,
        "most_rows": _MOST_ROWS,
    }
    return template.render(
        briefing=briefing, tables=_tables(briefing), record=_record(briefing), **values
    ).encode()


def as_workbook(briefing: Briefing) -> bytes:
    sentences = pd.DataFrame(
        [(item.title, item.sentence) for item in briefing.items], columns=["Subject", "Finding"]
    )
    tables = {
        title: table.assign(Basis=briefing.provenance.basis)
        for title, table in {"Findings": sentences, **_tables(briefing)}.items()
    }
    file = io.BytesIO()
    write_workbook(file, tables, [*_record(briefing), *(("Note", note) for note in briefing.notes)])
    return file.getvalue()


def _tables(briefing: Briefing) -> dict[str, pd.DataFrame]:
    def headed(table: pd.DataFrame) -> pd.DataFrame:
        rows = table.reset_index() if table.index.name else table
        return rows.rename(
            columns=lambda name: _HEADINGS.get(name, name.replace("_", " ").capitalize())
        )

    return {item.title: headed(item.table) for item in briefing.items}


def _record(briefing: Briefing) -> list[tuple[str, str]]:
    """All that is needed to get the same figures again."""
    source = briefing.provenance
    words = [
        "knockon",
        "report",
        *briefing.data,
        "--period",
        source.period,
        *["--layer", source.layer] * bool(source.layer),
    ]
    for _, flag, values in briefing.settings:
        words += [
            word
            for value in values
            for word in ({"on": [flag], "off": [f"--no-{flag[2:]}"]}.get(value, [flag, value]))
        ]
    return [
        *source.rows(),
        *((title, ", ".join(values) or "none") for title, _, values in briefing.settings),
        *(("Data check", f"{finding.message} {finding.action}") for finding in briefing.findings),
        ("To reproduce", shlex.join([*words, "--output", "briefing.html"])),
    ]
