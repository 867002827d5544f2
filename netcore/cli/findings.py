"""What an import found, as lines for a terminal: doubts with their remedies, then notes."""

from collections.abc import Iterable

import click

from netcore.dataset import Finding
from netcore.errors import Way
from netcore.io.choices import as_flag
from netcore.io.report import located, of_weight
from netcore.words import count


def remedies(ways: Iterable[Way]) -> list[str]:
    return [f"    {way.label}: add {as_flag(way)}" for way in ways]


def tell(findings: Iterable[Finding]) -> None:
    """Trivia are left to `knockon datasets NAME`."""
    findings = tuple(findings)
    doubts = of_weight(findings, "doubt")
    notes = of_weight(findings, "note")
    lines = [f"{count(len(doubts), 'doubt')} to check:"] if doubts else []
    for doubt in doubts:
        lines += [f"? {located(doubt)} {doubt.action}", *remedies(doubt.ways)]
    if doubts and notes:
        lines.append("Notes:")
    for note in notes:
        lines += [f"- {located(note)} {note.action}", *remedies(note.ways)]
    for line in lines:
        click.echo(line, err=True)
