from netcore.analyses.data.about import ABOUT_DATASET
from netcore.analyses.data.short_names import SHORT_NAMES
from netcore.analyses.data.stored import QUALITY_REPORT, STORED
from netcore.analyses.data.versions import COMPARISON, VERSIONS
from netcore.store import writing
from tests.contract import Command
from tests.odd_data import ODD

COMMANDS = [
    Command("datasets", STORED, "datasets"),
    Command("datasets --changes", STORED, "changes"),
    Command("datasets DATA", QUALITY_REPORT, "findings"),
    Command("datasets DATA --coverage", ABOUT_DATASET, "oldest_first"),
    Command("datasets DATA --short-names", SHORT_NAMES, "short-names"),
    Command("datasets DATA --versions", VERSIONS, "versions"),
]
QUICK = {COMPARISON: {"data": "corrected"}}


def store():
    first = ODD["pair"].changed(name="corrected")
    writing.save_dataset(first)
    writing.save_dataset(first.changed(exposures=first.exposures.assign(amount=1)), replace=True)
