"""The same work on many inputs, such as every period, in pieces that can run side by side."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from netcore import cores
from netcore.progress import Progress

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Sweep(Generic[T]):
    """`function(*call)` for each of the `calls`, which cost `seconds` in all.

    The dashboard keeps each result as `Question.compute` would, so a piece that was asked for
    alone is not done again. `doing` and `pieces` word the progress.
    """

    function: Callable[..., T]
    calls: Sequence[tuple[object, ...]]
    seconds: float
    doing: str
    pieces: str = "periods"

    def so_far(self, done: int) -> str:
        return f"{self.doing}: {done:,} of {len(self.calls):,} {self.pieces} done"

    def run(self, progress: Progress) -> list[T]:
        results: list[T] = []
        progress(0, self.so_far(0))
        for result in cores.each(self.function, self.calls, self.seconds):
            results.append(result)
            if len(results) < len(self.calls):
                progress(len(results) / len(self.calls), self.so_far(len(results)))
        return results
