"""Wherever an answer is shown, it has the same figures, caveats and refusals.

Pages and downloads are found by themselves. Each `shown_*.py` lists, in `COMMANDS`, the commands
that print an answer, and may give in `QUICK` the values that keep an analysis small.
"""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Command:
    """`words` print that table of the answer to `values`. DATA in them stands for the data."""

    words: str
    analysis: object
    table: str
    values: dict = field(default_factory=dict)
