"""`knockon crises`"""

import click

from netcore.analyses.crises.panel import CONTENTS
from netcore.analyses.crises.probit import COEFFICIENTS, RISK_CURVE
from netcore.analyses.crises.sample import JOIN, ONSET, OUTCOME, PANEL
from netcore.analyses.crises.side_by_side import SPECIFICATIONS
from netcore.analyses.crises.specifications import CURVE, POOLED, SPECIFICATION, TERMS
from netcore.analyses.crises.thresholds import GRID, HOLD_OUT, SIGNALS, THRESHOLDS
from netcore.analyses.question import DATA, Analysis
from netcore.cli.inputs import opened, question_of, tell, with_reading
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table
from netcore.io.reading import Reading
from netcore.parameters import Choice
from netcore.store.panels import load_panel

# For each word of --table, the analysis and its table.
_TABLES: dict[str, tuple[Analysis[object], str]] = {
    "coefficients": (COEFFICIENTS, "coefficients"),
    "curve": (RISK_CURVE, "curve"),
    "turning-points": (RISK_CURVE, "turning-points"),
    "standing": (RISK_CURVE, "standing"),
    "specifications": (SPECIFICATIONS, "specifications"),
    "thresholds": (THRESHOLDS, "rules"),
    "panel": (CONTENTS, "panel"),
    "lost": (CONTENTS, "lost"),
}
TABLE = Choice("table", "Table", "coefficients", options={word: word for word in _TABLES})


@click.command()
@prints_table
@click.argument("files", metavar="PANEL...", nargs=-1, required=True)
@click.option(
    "--network", metavar="DATA", help="Join the year-end centralities of these exposures."
)
@click.option(
    "--group", default="", metavar="COLUMN", help="What groups the rows.  [default: country]"
)
@with_reading(hidden=True)
@options(TABLE, OUTCOME, TERMS, SPECIFICATION, CURVE, POOLED, ONSET, SIGNALS, GRID, HOLD_OUT)
def command(
    files: tuple[str, ...], network: str | None, group: str, reading: Reading, **flags: object
) -> Printed:
    """Whether crises go with interconnectedness. PANEL is a name, or files to join."""
    data: dict[str, object] = {}
    if network:
        data[DATA.name] = opened(network, None, None, reading)
        flags[JOIN.name] = True
    panel = load_panel(*files, group=group, reading=reading)
    tell(panel.findings)
    question = question_of(flags, data | {PANEL.name: panel})
    analysis, table = _TABLES[question[TABLE]]
    return Printed(question.answer(analysis), table)
