"""What every format shares: the order of the blocks, their numbers, and the progress made."""

from collections import Counter
from collections.abc import Iterator

from netcore.analyses.briefing.document import Block, Document, Listing
from netcore.analyses.briefing.drawings import Drawing
from netcore.progress import Progress


def blocks_of(document: Document) -> Iterator[Block]:
    for section in (*document.sections, *document.annex):
        for point in section.points:
            yield from point.blocks
        yield from section.blocks


class Captions:
    """Numbers the figures and the tables as they are laid out, and reports each as progress."""

    def __init__(self, document: Document, progress: Progress) -> None:
        self._labels = document.labels
        self._progress = progress
        self._total = sum(isinstance(block, Drawing | Listing) for block in blocks_of(document))
        self._seen: Counter[str] = Counter()

    def next(self, block: Drawing | Listing) -> tuple[str, int]:
        """The word for this kind of block, and its number."""
        kind = "figure" if isinstance(block, Drawing) else "table"
        done = self._seen.total() / self._total
        self._seen[kind] += 1
        self._progress(done, f"{self._labels[kind]} {self._seen[kind]}")
        return self._labels[kind], self._seen[kind]

    def text(self, block: Drawing | Listing) -> str:
        word, number = self.next(block)
        return f"{word} {number}. {block.title}"


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
