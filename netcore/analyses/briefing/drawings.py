"""What a briefing's pictures show, as figures and words. How to draw them is not decided here."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

Role: TypeAlias = Literal["trigger", "fails", "fails anyway", "hit", "named", "plain"]
"""A node that is not "plain" must be labelled."""


@dataclass(frozen=True)
class Bars:
    """A row of bars for each name, from the top. A figure that is not known is NaN."""

    names: tuple[str, ...]
    series: Mapping[str, tuple[float, ...]]
    axis: str
    digits: int = 1


@dataclass(frozen=True)
class Trend:
    """One small chart over the periods. A figure that is not known is NaN, and breaks its line."""

    title: str
    series: Mapping[str, tuple[float, ...]]
    digits: int = 1


@dataclass(frozen=True)
class Trends:
    """Up to six small charts, each from zero. The `marked` periods are those being compared."""

    periods: tuple[str, ...]
    charts: tuple[Trend, ...]
    marked: tuple[str, ...] = ()


@dataclass(frozen=True)
class Node:
    """`name` is a short name, and `remark` a few words to go with it, such as "loses 40%"."""

    name: str
    size: float
    role: Role = "plain"
    remark: str = ""


@dataclass(frozen=True)
class Link:
    """Between the nodes at these positions. A `marked` link carries a failure."""

    source: int
    target: int
    amount: float
    marked: bool = False


@dataclass(frozen=True)
class Web:
    """A network of at most 30 nodes. `keys` says what each role that occurs means."""

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    keys: Mapping[Role, str]


@dataclass(frozen=True)
class Stage:
    """A column of a contagion path: the positions of its nodes, and "and 12 more" if cut short."""

    title: str
    members: tuple[int, ...]
    more: str = ""


@dataclass(frozen=True)
class Rounds:
    """A contagion path, left to right: at most six stages, of at most twelve nodes each."""

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    stages: tuple[Stage, ...]


Shape: TypeAlias = Bars | Trends | Web | Rounds


@dataclass(frozen=True, eq=False)
class Drawing:
    """`title` is its caption, and `says` its alternative text.

    `note` goes under it: how to read it, what it leaves out, and whether its data are estimated.
    """

    title: str
    shape: Shape
    _: KW_ONLY
    says: str
    note: str = ""
