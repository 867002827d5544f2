"""`knockon policy`"""

import click

from netcore.analyses.policy.failure_map import FAILURE_MAP
from netcore.analyses.policy.margins import MARGINS
from netcore.analyses.policy.pairs import PAIRS
from netcore.analyses.policy.reverse import REVERSE
from netcore.analyses.policy.staircase import STAIRCASE
from netcore.analyses.policy.uncertainty import UNCERTAINTY
from netcore.analyses.policy.what_if import WHAT_IF, WHAT_IF_SCENARIO, has_remedy
from netcore.analyses.question import Question
from netcore.cli.inputs import was_typed, with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, note_in_files, prints_table
from netcore.cli.saved import with_scenario
from netcore.contagion.shock import TRIGGER
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Choice
from netcore.policy.remedy import Remedy
from netcore.policy.uncertainty import Doubt

_TABLES = {
    "margins": (MARGINS, "margins"),
    "staircase": (STAIRCASE, "staircase"),
    "map": (FAILURE_MAP, "map"),
    "reverse": (REVERSE, "reverse"),
    "what-if": (WHAT_IF, "comparison"),
    "pairs": (PAIRS, "by-id"),
    "uncertainty": (UNCERTAINTY, "by-id"),
}
"""For each word of `--table`, the analysis and the table of its answer."""
TABLE = Choice("table", "Table", "margins", options={word: word for word in _TABLES})


@click.command()
@prints_table
@with_question()
@with_scenario
@options(*MARGINS.parameters, ASSUME_CAPITAL, TABLE, *Remedy.declared(), *Doubt.declared())
def command(question: Question) -> Printed:
    """Tipping points, capital add-ons, and what would stop the contagion."""
    if "scenario" in question.values and has_remedy(question) and not was_typed(TABLE.name):
        question[TABLE] = "what-if"
    analysis, table = _TABLES[question[TABLE]]
    if analysis is not WHAT_IF and has_remedy(question):
        raise InputError(
            "--to-limits, --strengthen, --add-ons, --cap and --guarantee go with --table what-if."
        )
    if analysis in (PAIRS, REVERSE) and question[TRIGGER] and not was_typed(TRIGGER.name):
        note_in_files("This table chooses its own triggers, so the scenario's are not used.")
    elif analysis in (PAIRS, REVERSE) and question[TRIGGER]:
        raise InputError(
            f"--table {question[TABLE]} chooses its own triggers: leave out --trigger."
        )
    if analysis is WHAT_IF and question[TRIGGER]:
        analysis = WHAT_IF_SCENARIO
    return Printed(question.answer(analysis), table)
