"""Doubts that an import raised and nobody has settled, which a finding must own up to."""

from netcore.dataset import Dataset
from netcore.io.report import located, of_weight
from netcore.words import count

_MOST_QUOTED = 3


def open_doubts(dataset: Dataset, *periods: str) -> tuple[str, tuple[str, ...]]:
    """A sentence for the lead, and a caveat for each of the first few. Empty if there are none."""
    doubts = [
        doubt
        for doubt in of_weight(dataset.findings, "doubt")
        if not doubt.periods or set(periods) & set(doubt.periods)
    ]
    if not doubts:
        return "", ()
    sentence = f"{count(len(doubts), 'doubt about the data is', 'doubts about the data are')} open."
    caveats = [f"In doubt: {located(doubt)}" for doubt in doubts[:_MOST_QUOTED]]
    if len(doubts) > _MOST_QUOTED:
        caveats.append("The dataset's quality report has the other doubts.")
    return sentence, tuple(caveats)
