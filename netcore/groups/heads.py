"""Who owns whom, and which name in the data stands for each group."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from netcore.errors import InputError

MOST_LEVELS = 60
"""Of parents above one name. The deepest real groups have about twenty."""
COLUMN = "the parent column"
"""How a report names it, and so how a result knows that it was applied."""


class Standing(IntEnum):
    """A name joins only a parent that stands as high as itself, so no bank joins a carmaker."""

    STATE = 0
    NON_BANK = 1
    DID_NOT_FILE = 2
    BANK = 3


@dataclass(frozen=True)
class Parents:
    """Each maps a child to its parent, or to "" if it is known to have none.

    `listed` is the user's own list, which comes first. It alone may name a group that is not in
    the data. `direct` and `ultimate` come from a register.
    """

    listed: Mapping[str, str] = field(default_factory=dict)
    direct: Mapping[str, str] = field(default_factory=dict)
    ultimate: Mapping[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.listed or self.direct or self.ultimate)

    def over(self, older: "Parents") -> "Parents":
        """These, and the older ones for every child of which these say nothing."""
        return Parents(
            {**older.listed, **self.listed},
            {**older.direct, **self.direct},
            {**older.ultimate, **self.ultimate},
        )

    def renamed(self, name_of: Callable[[str], str]) -> "Parents":
        parts = (self.listed, self.direct, self.ultimate)
        return Parents(*({name_of(a): name_of(b) for a, b in part.items()} for part in parts))

    def without(self, children: Collection[str]) -> "Parents":
        parts = (self.listed, self.direct, self.ultimate)
        return Parents(*({a: b for a, b in part.items() if a not in children} for part in parts))

    def above(self, node: str) -> list[str]:
        """Its parents, the nearest first. Where the direct ones break off, the ultimate follows."""
        line = self._chain(node)
        for member in line:  # which grows meanwhile
            if member in self.listed:
                continue
            top = self.ultimate.get(member, "")
            if top and top not in line and not self._is_overruled(line):
                line += [name for name in self._chain(top) if name not in line]
        return line[1:]

    def _is_overruled(self, line: list[str]) -> bool:
        """Her list may have moved a bank, and the bank's subsidiaries go with it."""
        return any(member in self.listed for member in line)

    def _chain(self, node: str) -> list[str]:
        chain = [node]
        while (parent := self._next(chain[-1])) not in ("", chain[-1]):
            if parent in chain:
                raise loop_error(chain[chain.index(parent) :])
            if len(chain) > MOST_LEVELS:
                raise InputError(f"{node} has over {MOST_LEVELS} levels of parents, the limit.")
            chain.append(parent)
        return chain

    def _next(self, node: str) -> str:
        if node in self.listed:
            return self.listed[node]
        return self.direct.get(node) or self.ultimate.get(node, "")


def loop_error(loop: list[str]) -> InputError:
    start = loop.index(min(loop))
    first, *others = [*loop[start:], *loop[: start + 1]]
    return InputError(
        f"The parents form a loop: {first} belongs to {', which belongs to '.join(others)}. "
        "List the head of the group with an empty parent."
    )


def heads_of(parents: Parents, standings: Mapping[str, Standing]) -> dict[str, str]:
    """The head of each name that is not its own: the highest bank above it in the data.

    >>> parents = Parents({"Sub": "Bank", "Bank": "Cars"})
    >>> heads_of(parents, {"Sub": Standing.BANK, "Bank": Standing.BANK, "Cars": Standing.NON_BANK})
    {'Sub': 'Bank'}
    """
    children = standings.keys() & {*parents.listed, *parents.direct, *parents.ultimate}
    heads = {}
    for child in sorted(children):
        if head := _highest(child, parents, standings):
            heads[child] = head
    tops = {child: _named_group(child, parents, standings) for child in children - heads.keys()}
    # A parent that is not in the data would only rename an only child.
    size = Counter(tops.values())
    heads |= {child: top for child, top in tops.items() if top and size[top] > 1}
    return {child: _last(child, heads) for child in sorted(heads)}


def _highest(child: str, parents: Parents, standings: Mapping[str, Standing]) -> str:
    present = [parent for parent in parents.above(child) if parent in standings]
    best = max(reversed(present), key=standings.__getitem__, default="")
    return best if best and standings[best] >= standings[child] else ""


def _named_group(child: str, parents: Parents, standings: Mapping[str, Standing]) -> str:
    """The highest parent that her list gives it, short of any that is in the data."""
    top = child
    for parent in parents.above(child):
        if parent in standings or parents.listed.get(top) != parent:
            break
        top = parent
    return "" if top == child else top


def _last(child: str, heads: Mapping[str, str]) -> str:
    chain = [child]
    while head := heads.get(chain[-1]):
        if head in chain:
            raise loop_error(chain[chain.index(head) :])
        chain.append(head)
    return chain[-1]
