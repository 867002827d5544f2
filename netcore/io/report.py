"""What an import found, and how it understood each cell."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from netcore.dataset import Finding
from netcore.errors import Way
from netcore.periods import in_time_order
from netcore.units import Unit

TURNED = "turned"
"""Marks, at no place, that lenders and borrowers were exchanged in every sheet."""


@dataclass(frozen=True)
class Mark:
    """Cells that were understood other than their column was, such as a "total" or as "left out".

    `rows` are the spreadsheet's numbers and `letters` its columns. Empty means all of them.
    """

    place: str
    meaning: str
    rows: tuple[int, ...] = ()
    letters: tuple[str, ...] = ()


class Report:
    """Collects the findings of one import. `Finding` explains their three weights."""

    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self.marks: list[Mark] = []
        self.left_out: set[str] = set()  # the unwanted names that a sheet held, in lower case
        self.renamed: dict[str, str] = {}  # the only name that the files gave, by the id chosen
        # Figures that state no unit: whether they are exposures, their heading, and the unit taken.
        self.borrowed: list[tuple[bool, str, Unit]] = []

    def doubt(
        self,
        kind: str,
        message: str,
        action: str,
        count: int = 0,
        where: str = "",
        ways: Iterable[Way] = (),
    ) -> None:
        self._keep(Finding(kind, message, action, int(count), "doubt", where, tuple(ways)))

    def add(
        self,
        kind: str,
        message: str,
        action: str,
        count: int = 0,
        where: str = "",
        ways: Iterable[Way] = (),
    ) -> None:
        self._keep(Finding(kind, message, action, int(count), "note", where, tuple(ways)))

    def trivia(self, kind: str, message: str, action: str, count: int = 0) -> None:
        self._keep(Finding(kind, message, action, int(count), "trivia"))

    def about(self, periods: Iterable[str]) -> None:
        """The latest finding is about these periods alone, and goes when they are corrected."""
        self.findings[-1] = replace(self.findings[-1], periods=in_time_order(filter(None, periods)))

    def mark(
        self, place: str, meaning: str, rows: Iterable[int] = (), letters: Iterable[str] = ()
    ) -> None:
        self.marks.append(Mark(place, meaning, tuple(map(int, rows)), tuple(letters)))

    def _keep(self, finding: Finding) -> None:
        if finding not in self.findings:
            self.findings.append(finding)


def of_weight(findings: Iterable[Finding], weight: str) -> list[Finding]:
    return [finding for finding in findings if finding.weight == weight]


def located(finding: Finding) -> str:
    """Its message, with the sheet and cell unless it names them itself."""
    if finding.where in finding.message:
        return finding.message
    place, _, cell = finding.where.partition(", cell ")
    if cell and place in finding.message:
        is_named = re.search(rf"\b{re.escape(cell)}\b", finding.message)
        return finding.message if is_named else f"Cell {cell}: {finding.message}"
    return f"{finding.where}: {finding.message}"
