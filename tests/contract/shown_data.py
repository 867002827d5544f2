from netcore.analyses.data.about import ABOUT_DATASET
from netcore.analyses.data.stored import QUALITY_REPORT, STORED
from netcore.analyses.data.versions import VERSIONS
from tests.contract import Command

COMMANDS = [
    Command("datasets", STORED, "datasets"),
    Command("datasets --changes", STORED, "changes"),
    Command("datasets DATA", QUALITY_REPORT, "findings"),
    Command("datasets DATA --coverage", ABOUT_DATASET, "oldest_first"),
    Command("datasets DATA --versions", VERSIONS, "versions"),
]
