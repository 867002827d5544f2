"""What an answer must own up to where there are outside names, or only large exposures."""

import pandas as pd

from netcore.dataset import Dataset
from netcore.groups.heads import COLUMN
from netcore.network import Network
from netcore.sectors import non_bank
from netcore.words import count, noun

LARGE_ONLY = "Only large exposures are reported, so contagion is understated."
DID_NOT_FILE = "Bank that did not file"
OUTSIDE_NAME = "outside name"


def kinds_of(network: Network) -> pd.Series:
    """By id: "Bank", or what kind of outside name it is."""
    kinds = network.nodes["sector"].map(non_bank).replace("", DID_NOT_FILE)
    return kinds.where(network.is_outside, "Bank")


def population(network: Network) -> str:
    """As in "25 banks", or "25 banks and 300 outside names"."""
    banks = count(network.bank_count, noun(network))
    if not network.is_outside.any():
        return banks
    return f"{banks} and {count(network.is_outside.sum(), OUTSIDE_NAME)}"


def failure(network: Network) -> str:
    """To survive "any one failure" would be untrue where no outside name's was tried."""
    return f"{noun(network)}'s failure" if network.has_more_names else "failure"


def is_grouped_by_column(dataset: Dataset) -> bool:
    return any(finding.message.startswith(f"By {COLUMN},") for finding in dataset.findings)


def group_caveats(dataset: Dataset, is_plain: bool) -> list[str]:
    """Nobody asked for a column to be applied, so the result says that it was."""
    if not is_grouped_by_column(dataset):
        return []
    said = f"Subsidiaries count as part of their groups, by {COLUMN}."
    if is_plain:
        said += (
            " The plain model does not undo that. To keep them apart, import the files again "
            "with --column parent=none."
        )
    return [said]


def over_all_triggers(network: Network) -> str:
    return "over all banks as triggers" if network.has_more_names else "over all triggers"


def coverage_caveats(whole: Network, banks_only: bool) -> list[str]:
    caveats = [LARGE_ONLY] if whole.provenance.large_only else []
    if banks_only and whole.is_outside.any():
        caveats.append(
            f"Outside names, such as governments, firms and banks that did not file, pass no loss "
            f"on ({whole.is_outside.sum():,} here). Counts, ranks and rates are of the "
            f"{count(whole.bank_count, noun(whole))} alone, and a claim on an outside name counts "
            "only if that is the trigger."
        )
    return caveats
