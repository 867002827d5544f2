"""Her own cells, sheet by sheet, coloured and labelled by how each was understood."""

import re
from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from components import controls
from components.attributes import attributes
from components.panels import caption, panel
from components.view import View
from netcore.columns import EXPOSURES, NODES, TRANSFERS, WRITTEN_BY_KNOCKON, names
from netcore.dataset import Finding
from netcore.io.cells.numbers import looks_numeric
from netcore.io.choices import Chosen, mended
from netcore.io.describing import KIND
from netcore.io.glimpse import Cell, Glimpse, Line
from netcore.parameters import Text
from netcore.words import count
from pages.data import choices

SHOWN = Text("shown", "Sheet in sight")
PICKED = Text("picked", "Column being changed")
SOUGHT = Text("cell", "Cell in sight")
PARAMETERS = (SHOWN, PICKED, SOUGHT)
_LOOKS = {
    "lender": "Lender",
    "borrower": "Borrower",
    "amount": "Amount",
    "capital": "Capital",
    "period": "Period",
    "other": "Also read",
    "total": "Total",
    "out": "Left out",
    "doubt": "Doubt",
}
_PARTIES = ("lender", "borrower")
_MARKS = {"total": "Total", "part": "Part", "left out": "Left out", "note": "Note"}
_KINDS = {
    "links": "a list of exposures",
    "matrix": "a matrix of exposures",
    "nodes": "figures for each node",
    "transfers": "risk transfers",
}


def draw(view: View, glimpses: Sequence[Glimpse], is_read: bool) -> list[Component]:
    """`is_read` says whether sheets without a table were left out, or were never got to."""
    if not glimpses:
        return []
    first = max(glimpses, key=_interest)
    shown = next((g for g in glimpses if g.place == view[SHOWN]), first)
    tabs = [
        controls.button(
            g.label + _state(g, is_read),
            {SHOWN.name: g.place, PICKED.name: "", SOUGHT.name: ""},
            pressed=g is shown,
            look="tab",
            hint=g.place,
        )
        for g in glimpses
    ]
    head = html.Tr([html.Td(), *(_column(view, shown, x) for x in shown.letters)])
    rows = [row for line in shown.lines for row in _rows(line, shown.letters, view[SOUGHT])]
    table = html.Table([html.Thead(head), html.Tbody(rows)], className="cells")
    place = attributes(data_place=shown.place)
    return [
        panel(
            "Your cells, as they were understood" if is_read else "Your cells",
            html.Div(tabs, className="tabs sheets"),
            *_hint(view, shown),
            html.Div(_roles(view, shown), className="roles"),
            html.Div(table, className="scrolls sheet", tabIndex="0", **place),
            caption(_size(shown)),
            tools=[_legend(shown)],
            name="cells",
        )
    ]


def way_to(finding: Finding, glimpses: Sequence[Glimpse]) -> list[Component]:
    """A button that brings the finding's cell into sight, if it is among those that are drawn."""
    named = re.fullmatch(r"(.+), cell ([A-Z]{1,3})(\d+)", finding.where)
    if not named:
        return []
    place, letter, row = named.groups()
    for glimpse in glimpses:
        rows = [line.number for line in glimpse.lines]
        if glimpse.place == place and letter in glimpse.letters and int(row) in rows:
            sets = {SHOWN.name: place, PICKED.name: "", SOUGHT.name: f"{letter}{row}"}
            return [controls.button(f"Show cell {letter}{row}", sets, look="quiet")]
    return []


def _hint(view: View, glimpse: Glimpse) -> list[Component]:
    if not any(_can_change(view, glimpse, letter) for letter in glimpse.letters):
        return []
    return [html.P("To say what a column holds, click the ▾ above it.", className="pointer")]


def _interest(glimpse: Glimpse) -> tuple[bool, bool, int]:
    rows, columns = glimpse.size
    return glimpse.is_doubted, bool({"links", "matrix"} & set(glimpse.kinds)), rows * columns


def _state(glimpse: Glimpse, is_read: bool) -> str:
    if glimpse.is_doubted:
        return " (doubt)"
    return " (not read)" if is_read and not glimpse.kinds else ""


def _look(meaning: str) -> str:
    if meaning in ("left out", "part"):
        return "out"
    if meaning == "note":
        return ""  # a note of units is heeded, so it must not look struck out
    if meaning in (*_LOOKS, "heading", ""):
        return meaning
    return "capital" if meaning == "tier1" else "other"


def _label(meaning: str) -> str:
    return (
        choices.COLUMNS[meaning].label
        if meaning in choices.COLUMNS
        else _MARKS.get(meaning, meaning)
    )


def _can_change(view: View, glimpse: Glimpse, letter: str) -> bool:
    is_known = glimpse.headings.get(letter) or glimpse.roles.get(letter) in _PARTIES
    return view[KIND] == "exposures" and letter in glimpse.letters and bool(is_known)


def _column(view: View, glimpse: Glimpse, letter: str) -> Component:
    role = glimpse.roles.get(letter, "")
    words = _label(role) or ("Not used" if glimpse.kinds else "")
    label: Component = html.Span(words, className="role")
    if _can_change(view, glimpse, letter):
        picked = view[PICKED] == letter
        label = controls.button(
            f"{words} ▾".strip(),
            {SHOWN.name: glimpse.place, PICKED.name: "" if picked else letter},
            pressed=picked,
            look="role",
            hint=f"Change what column {letter} is",
        )
    return html.Th([html.B(letter), label], scope="col", className=f"is-{_look(role)}")


def _roles(view: View, glimpse: Glimpse) -> list[Component]:
    """What the picked column could be instead."""
    letter = view[PICKED]
    if not _can_change(view, glimpse, letter):
        return []
    heading = glimpse.headings[letter]
    now = glimpse.roles.get(letter, "")
    reading = choices.reading_of(view)

    def offer(label: str, chosen: Chosen, pressed: bool = False) -> Component:
        sets = choices.changes_for(view, mended(reading, chosen))
        return controls.button(label, sets | {PICKED.name: ""}, pressed=pressed)

    tables = {"links": EXPOSURES, "transfers": TRANSFERS}
    roles = [role for kind in glimpse.kinds for role in names(tables.get(kind, NODES))]
    roles = [role for role in roles if role not in WRITTEN_BY_KNOCKON]
    if "links" in glimpse.kinds:
        roles.append("capital")  # the lender's or the borrower's, beside each link
    roles = list(dict.fromkeys(roles or choices.MAIN_ROLES))
    ways = {role: ("column", f"{role}={heading}") for role in roles}
    if now in _PARTIES:
        turns = _turns(glimpse, letter)
        ways = turns if "matrix" in glimpse.kinds else ways | turns
    offers = [offer(_label(role), chosen, role == now) for role, chosen in ways.items()]
    if now in roles and now not in _PARTIES:
        offers.append(offer("Not used", ("column", f"{now}=none")))
    named = f"Column {letter}, “{heading}”," if heading else f"Column {letter}"
    return [html.P(f"{named} is:"), controls.buttons(*offers)]


def _turns(glimpse: Glimpse, letter: str) -> dict[str, Chosen]:
    """To call the lenders borrowers is to turn every link round, and not to lose a column."""
    first = next(x for x in glimpse.letters if glimpse.roles.get(x) in _PARTIES)
    directions = ("first-lends", "first-owes") if letter == first else ("first-owes", "first-lends")
    return {role: ("direction", way) for role, way in zip(_PARTIES, directions, strict=True)}


def _rows(line: Line, letters: Sequence[str], sought: str) -> list[Component]:
    mark = [html.Span(_label(line.mark), className="role")] if line.mark else []
    number = html.Th([*mark, str(line.number)], scope="row")
    addresses = [f"{letter}{line.number}" for letter in letters]
    cells = [_cell(cell, at, sought) for cell, at in zip(line.cells, addresses, strict=True)]
    if _is_title(line):
        cells = [_cell(line.cells[0], addresses[0], sought, span=len(line.cells))]
    row = html.Tr([number, *cells])
    if not line.skipped:
        return [row]
    gap = html.Td(count(line.skipped, "more row"), colSpan=len(line.cells))
    return [html.Tr([html.Th("⋮"), gap], className="gap"), row]


def _is_title(line: Line) -> bool:
    """It runs on over the empty cells beside it, as in her spreadsheet, and widens no column."""
    first, *rest = line.cells
    is_alone = not any(cell.text or cell.doubted for cell in rest)
    return is_alone and first.meaning in ("", "note") and not looks_numeric(first.text)


def _cell(cell: Cell, address: str, sought: str, span: int = 1) -> Component:
    looks = [f"is-{_look(cell.meaning)}"]
    meanings = [_label(cell.meaning)]
    if cell.doubted:
        looks.append("is-doubt")
        meanings.append("in doubt")
    if address == sought:
        looks.append("is-sought")
    if looks_numeric(cell.text):
        looks.append("figure")
    meaning = ", ".join(filter(None, meanings))
    hint = f"{cell.text} ({meaning})" if meaning and cell.text else cell.text
    named = attributes(data_cell=address) if cell.doubted else {}
    return html.Td(cell.text, className=" ".join(looks), title=hint, colSpan=span, **named)


def _legend(glimpse: Glimpse) -> Component:
    present = {_look(cell.meaning) for line in glimpse.lines for cell in line.cells}
    if glimpse.is_doubted:
        present.add("doubt")
    keys = [html.Span(words, className=f"is-{x}") for x, words in _LOOKS.items() if x in present]
    return html.Div(keys, className="keys", role="group", **attributes(aria_label="Legend"))


def _size(glimpse: Glimpse) -> str:
    rows, columns = glimpse.size
    words = f"{glimpse.place}: {count(rows, 'filled row')} and {count(columns, 'column')}"
    if columns > len(glimpse.letters):
        words += f" ({len(glimpse.letters)} shown)"
    if glimpse.kinds:
        words += ", read as " + " and ".join(_KINDS.get(kind, kind) for kind in glimpse.kinds)
    return f"{words}."
