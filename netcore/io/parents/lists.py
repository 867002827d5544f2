"""A list of `id, parent`, as people save it."""

from collections.abc import Callable, Iterable, Mapping

from netcore.errors import InputError, listed
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.ids import name_key, unpadded
from netcore.io.headings import ROLES, candidates, is_remark, plain

_ENDINGS = ("", "id", "lei", "code", "bank", "company", "name")
_CHILDREN = ("child", "subsidiary", "member", "tochter", "tochtergesellschaft", "filiale")
_PARENTS = ("parent", "directparent", "immediateparent", "ultimateparent", "mutter")
_LOOSE = ("group", "grouphead", "head", "holding", "owner", "konzern", "bankinggroup")
_NOBODY = {"", "-", "–", "—", "n/a", "#n/a", "na", "none", "null", "nan", "(none)", "."}


def columns_in(cells: list[str], is_named: bool) -> tuple[int, int] | None:
    """Of the child and the parent. In a file that she has named as parents, “Group” is one too."""
    words = [*_spelt(_PARENTS), *ROLES["parent"], *(_spelt(_LOOSE) if is_named else ())]
    parent = _first(cells, words)
    if parent is None:
        return None
    free = ["" if i == parent or plain(cell) in words else cell for i, cell in enumerate(cells)]
    child = _first(free, _spelt(_CHILDREN))
    others = [*candidates("id", free), *candidates("name", free)]
    if is_named and sum(map(bool, free)) == 1:
        others += [i for i, cell in enumerate(free) if cell]
    if child is None and not others:
        return None
    return others[0] if child is None else child, parent


def is_only_parents(cells: list[str]) -> bool:
    """Whether these headings hold nothing else that an import would read."""
    if not (found := columns_in(cells, False)):
        return False
    about_them = {*_spelt(_CHILDREN), *_spelt(_PARENTS)}
    others = [cell for i, cell in enumerate(cells) if cell and i not in found]
    return all(is_remark(cell) or plain(cell) in about_them for cell in others)


def pairs_in(sheet: Sheet) -> list[tuple[str, str, str]] | None:
    """Each child, its parent and their place. None if the sheet has no such columns."""
    for position, cells in enumerate(sheet.top[:20]):
        if found := columns_in(cells, True):
            rows = sheet.below(position).cells.iloc[:, list(found)]
            heading = tuple(cells[i] for i in found)
            return [
                (child, "" if parent.casefold() in _NOBODY else parent, f"{sheet.place}, row {row}")
                for row, child, parent in rows.itertuples()
                if child and (child, parent) != heading
            ]
    return None


def not_understood(name: str, sheets: list[Sheet]) -> InputError:
    rows = [cells for sheet in sheets[:1] for cells in sheet.top[:20]]
    row = max(rows, key=lambda cells: sum(map(bool, cells)), default=[])
    return InputError(
        f"{name} has the headings {listed(filter(None, row), 8) or 'of no table'}, but a "
        "file of parents needs the columns id and parent, or those of GLEIF's relationship file."
    )


def one_each(pairs: Iterable[tuple[str, str, str]], id_of: Callable[[str], str]) -> dict[str, str]:
    parents: dict[str, str] = {}
    for written, parent, place in pairs:
        child = id_of(written)
        parent = "" if id_of(parent) == child else id_of(parent)
        if parents.setdefault(child, parent) != parent:
            both = " and ".join(name or "none" for name in (parents[child], parent))
            raise InputError(
                f"{place}: {written} has two parents, {both}. Keep the one that consolidates it."
            )
    return parents


def matcher(names: Mapping[str, str], same: Mapping[str, str]) -> Callable[[str], str]:
    """Finds an id of the data in another case, by its name, or without its leading zeros.

    `names` has the name of each id. What fits several ids fits none.
    """
    known: dict[str, set[str]] = {}
    for node in names:
        known.setdefault(name_key(unpadded(node)), set()).add(node)
    by_name: dict[str, set[str]] = {}
    for node, name in names.items():
        by_name.setdefault(name_key(name), set()).add(node)
    known = by_name | known
    spellings: dict[str, str] = {}

    def id_of(written: str) -> str:
        written = same.get(written, written)
        if not written or written in names:
            return written
        key = name_key(unpadded(written))
        found = known.get(key, ())
        return next(iter(found)) if len(found) == 1 else spellings.setdefault(key, written)

    return id_of


def _spelt(words: Iterable[str]) -> list[str]:
    return [word + ending for ending in _ENDINGS for word in words]


def _first(cells: list[str], words: list[str]) -> int | None:
    bare = [plain(cell) if cell else "" for cell in cells]
    return next((bare.index(word) for word in words if word in bare), None)
