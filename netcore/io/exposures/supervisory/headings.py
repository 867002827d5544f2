"""Which of a table's spare columns they are."""

from dataclasses import replace

from netcore.columns import SUPERVISORY
from netcore.io.exposures.layout import Layout
from netcore.io.headings import SUPERVISORY_OF_LINKS, SUPERVISORY_OF_NODES, assign
from netcore.io.reading import Reading

_ROLES = {"links": SUPERVISORY_OF_LINKS, "nodes": SUPERVISORY_OF_NODES}
_ROLES["matrix"] = SUPERVISORY_OF_NODES


def columns_in(layout: Layout, reading: Reading) -> dict[str, int]:
    used = {*layout.columns.values(), *layout.across}
    spare = ["" if i in used else heading for i, heading in enumerate(layout.sheet.headings)]
    return assign(_ROLES.get(layout.kind, ()), spare, reading.mapping)


def without_roles(layout: Layout) -> Layout:
    """Their columns are spare again, if the search for the table's shape gave them a role."""
    columns = {role: i for role, i in layout.columns.items() if role not in SUPERVISORY}
    return replace(layout, columns=columns)
