"""Where a figure came from, carried with it onto every page and into every export."""

from dataclasses import dataclass, replace

QUALITIES = {
    "observed": "Reported figures",
    "recovered": "Recovered from published tables; some cells are estimated",
    "estimated": "Estimated figures, not reported ones",
    "synthetic": "Synthetic: invented figures, for illustration only",
}


@dataclass(frozen=True)
class Provenance:
    """`version` is the content hash of the dataset; `assumptions` are short noun phrases.

    `large_only` is true where lenders report their large exposures, and no others.
    """

    title: str = ""
    quality: str = "observed"
    unit: str = ""
    source: str = ""
    version: str = ""
    period: str = ""
    layer: str = ""
    assumptions: tuple[str, ...] = ()
    large_only: bool = False

    def assuming(self, *assumptions: str) -> "Provenance":
        return replace(self, assumptions=tuple(dict.fromkeys(self.assumptions + assumptions)))

    @property
    def in_shares(self) -> bool:
        """Whether amounts are shares of a total, which cannot be compared between periods."""
        return any(word in self.unit.casefold() for word in ("%", "percent", "per cent", "share"))

    @property
    def unit_note(self) -> str:
        return f"Unit: {self.unit}." if self.unit else ""

    @property
    def basis(self) -> str:
        """The quality and every assumption, short enough for one cell."""
        data = f"{self.quality} data{', large exposures only' if self.large_only else ''}"
        return "; ".join([data, *(f"assumed {a}" for a in self.assumptions)])

    @property
    def line(self) -> str:
        """One line to print under a table or a picture."""
        subject = ", ".join(part for part in (self.title, self.period, self.layer) if part)
        return f"{subject}: {self.basis}" if subject else self.basis

    def rows(self) -> list[tuple[str, str]]:
        """Label and value pairs, for the "About" sheet of a workbook."""
        rows = [
            ("Dataset", self.title),
            ("Period", self.period),
            ("Layer", self.layer),
            ("Quality", QUALITIES[self.quality]),
            ("Coverage", "Large exposures only" if self.large_only else ""),
            ("Unit", self.unit),
            ("Source", self.source),
            ("Content hash", self.version),
            *(("Assumed", assumption) for assumption in self.assumptions),
        ]
        return [row for row in rows if row[1]]


def least_sure(*qualities: str) -> str:
    """The quality of data that is joined from several sources."""
    return max(qualities, key=list(QUALITIES).index)
