"""The table of banks in a sheet, and which of its columns holds the losses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from netcore import schema
from netcore.errors import AmbiguousError, InputError, Way, listed, unknown
from netcore.io.cells.dates import is_period
from netcore.io.cells.numbers import MISSING
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.content import is_figure, numbers_rows
from netcore.io.exposures.money.stated import split
from netcore.io.exposures.reshape.edit import turned
from netcore.io.exposures.sums import words
from netcore.io.exposures.sums.state import name_of
from netcore.io.headings import assign, candidates
from netcore.io.losses.banks import Banks
from netcore.io.reading import COLUMN, Reading, pairs_in
from netcore.io.report import Report
from netcore.units import is_unit

ROLE = "loss"
"""As in `--column loss=Adverse`."""
_LOSS = words.any_of(
    "loss losses depletion impairments? write_?downs? drawdown impact* shock *verlust* "
    "*verzehr pertes? perdidas? perdit[ae] perdas? *verlie[sz]* strat[ay] ztrat[ay] "
    "*forlust* tappio* zarar убыт* потери 损失 損失 손실"
)
_GAIN = words.any_of(
    "profits? p_l pnl income earnings results? gains? changes?_in_(?:own|capital|cet*|tier|equity) "
    "(?:capital|cet1|equity)_change *gewinn* *ergebnis *veranderung resultat* benefic* utile "
    "lucro* winst* zysk* wynik* variation variaci*"
)
_SCENARIO = words.any_of(
    "advers* baseline basis* severe* stress* scenario* szenario* escenario* cenario* defavorable"
)
_LEVEL = words.any_of("after before post pre nach vor apres avant despues antes absorb* default")
_CODE = words.any_of("lei bic swift blz ticker cod[ei]* id name naam nom* kurz* short* abbr*")
_ANOTHER = words.any_of("parent group grup* owner holding mutter* konzern* mere matriz")


@dataclass(frozen=True)
class LossTable:
    """`naming` are the columns that name banks, best first."""

    sheet: Sheet
    naming: list[int]
    column: int

    @property
    def heading(self) -> str:
        return name_of(self.sheet, self.column)


def loss_table(
    sheets: Sequence[Sheet], banks: Banks, reading: Reading, report: Report
) -> LossTable:
    chosen = dict(pairs_in(reading, COLUMN))
    tables = [found for sheet in sheets if (found := _of_banks(sheet, banks, chosen.get("id", "")))]
    if not tables:
        raise _none_matches(sheets[0], banks)
    every = [
        LossTable(sheet, naming, i)
        for sheet, naming in tables
        for i in sheet.cells
        if i not in naming
    ]
    if wanted := chosen.get(ROLE) or chosen.get("amount"):
        return _chosen(every, wanted)
    figures = [table for table in every if _holds_figures(table) or _says_loss(table.heading)]
    if not figures:
        raise InputError(
            f"{tables[0][0].place} names banks, but has no column of figures. It needs one row "
            "for each bank, with its id or name and its loss."
        )
    figures = [table for table in figures if _holds_figures(table)] or figures
    likely = [x for x in figures if _says_loss(x.heading) or _names_scenario(x.heading)]
    likely = likely or [table for table in figures if not _is_other_figure(table)]
    if len(likely) != 1:
        raise _which(likely or figures, every)
    _report_choice(likely[0], figures, every, report)
    return likely[0]


def _of_banks(sheet: Sheet, banks: Banks, id_heading: str) -> tuple[Sheet, list[int]] | None:
    """The table under its headings, and the columns that name its banks."""
    named = sheet.cells.map(banks.id_of)
    down = {i: 0 if _holds_losses(sheet, i) else len(set(named[i]) - {""}) for i in named}
    key = max(down, key=lambda i: (_is_headed(sheet, i, id_heading, down[i]), down[i]))
    along = [_names_in(row, banks) for row in sheet.top]
    if max(along) > max(down[key], 1) and not _is_headed(sheet, key, id_heading, down[key]):
        row = along.index(max(along))
        if banks.id_of(sheet.top[row][0]):
            raise InputError(
                f"{sheet.place} has the banks along the top, and nothing to say what is under "
                "them. Put a first column before them, with 'Loss' beside the figures."
            )
        return turned(sheet, row), [0]
    if not down[key]:
        return None
    first = int((named[key] != "").to_numpy().argmax())
    table = _under_headings(sheet, first, key)
    if id_heading:
        if table.headings[key].casefold() != id_heading.casefold():
            return None
        return table, [key]
    others = [i for i, heading in enumerate(table.headings) if i != key and _is_naming(heading)]
    return table, [key, *others]


def _holds_losses(sheet: Sheet, column: int) -> bool:
    """Figures under a heading of losses are no codes, even if some banks have the same."""
    cells = [row[column] for row in sheet.top if sum(map(bool, row)) > 1 and row[column]]
    return bool(cells) and _says_loss(cells[0]) and all(map(is_figure, cells[1:]))


def _names_in(row: list[str], banks: Banks) -> int:
    return len({banks.id_of(cell) for cell in row if not is_figure(cell)} - {""})


def _is_headed(sheet: Sheet, column: int, id_heading: str, matches: int) -> bool:
    """Losses of 1, 2 and 3 may look like banks' codes, so a heading counts for more."""
    above = [row[column] for row in sheet.top[:20] if sum(map(bool, row)) > 1]
    if id_heading:
        return id_heading.casefold() in map(str.casefold, above)
    return bool(matches) and any(map(_is_heading_of_names, above))


def _is_heading_of_names(heading: str) -> bool:
    return bool(assign(("id", "name"), [heading], {}))


def _is_naming(heading: str) -> bool:
    name = words.folded(heading)
    if _ANOTHER.search(name) or _LOSS.search(name) or _SCENARIO.search(name):
        return False
    if "country" in name or name == "index":
        return False
    return _is_heading_of_names(heading) or bool(_CODE.search(name))


def _under_headings(sheet: Sheet, first: int, key: int) -> Sheet:
    """Climb from the first known bank, past totals and strangers, to the rows of headings."""
    rows = sheet.cells.iloc[:first].to_numpy().tolist()
    start = first
    bottom = first - 1
    while bottom >= 0 and not _heads(rows[bottom], key):
        if any(cell for i, cell in enumerate(rows[bottom]) if i != key and is_figure(cell)):
            start = bottom
        bottom -= 1
    if bottom < 0:
        titles = tuple(cell for row in rows[:start] for cell in row if cell)
        blank = ("",) * sheet.cells.shape[1]
        return replace(sheet, cells=sheet.cells.iloc[start:], headings=blank, titles=titles)
    top = bottom
    while top > 0 and bottom - top < 2 and _is_tier(rows[top - 1], rows[top], key):
        top -= 1
    tiers = [_spread(sheet, position, rows[position]) for position in range(top, bottom + 1)]
    headings = tuple(_joined(parts) for parts in zip(*tiers, strict=True))
    titles = tuple(cell for row in rows[:top] for cell in row if cell)
    return replace(sheet, cells=sheet.cells.iloc[bottom + 1 :], headings=headings, titles=titles)


def _heads(row: list[str], key: int) -> bool:
    others = [cell for i, cell in enumerate(row) if i != key and cell.lower() not in MISSING]
    if not others or words.kind_of(row[key]) == "total":
        return False
    figures = [cell for cell in others if is_figure(cell)]
    if not figures:
        return bool(row[key]) or len(others) > 1 or not row[0]
    are_years = all(map(is_period, figures))
    return are_years and (len(figures) > 1 or not row[key] or _is_heading_of_names(row[key]))


def _is_tier(above: list[str], row: list[str], key: int) -> bool:
    """A scenario over its years, or a heading over its unit."""
    if not any(above[key + 1 :]):
        return False
    return not above[key] or not row[key] or above[key] == row[key]


def _spread(sheet: Sheet, position: int, row: list[str]) -> list[str]:
    """A merged heading stands over each of its columns."""
    spread = list(row)
    for top, left, _, right in sheet.merged:
        if top == sheet.cells.index[position]:
            spread[left : right + 1] = [row[left]] * (right + 1 - left)
    return spread


def _joined(parts: Sequence[str]) -> str:
    first, *rest = [part for part in dict.fromkeys(parts) if part] or [""]
    return " ".join([first, *(f"({x.strip('()[]')})" if is_unit(x) else x for x in rest)])


def _holds_figures(table: LossTable) -> bool:
    sheet = table.sheet
    cells = split(sheet.cells[table.column].head(300))[0]
    cells = cells[~cells.str.lower().isin(MISSING)]
    if cells.empty or cells.map(is_figure).mean() < 0.5:
        return False
    if _says_loss(table.heading):
        return True
    if candidates("period", [table.heading]):
        return False
    return not (table.column < table.naming[0] and numbers_rows(sheet, table.column))


def _says_loss(heading: str) -> bool:
    name = words.folded(heading)
    return bool(_LOSS.search(name)) and not _LEVEL.search(_SCENARIO.sub("", name).split(" tax")[0])


def counts_gains(heading: str) -> bool:
    """In "Profit or loss" a plus is a gain, and in "Loss net of profit" it is a loss."""
    name = words.folded(heading)
    gain = _GAIN.search(name)
    return gain is not None and not _LOSS.search(name[: gain.start()])


def _names_scenario(heading: str) -> bool:
    """As "Adverse 2027" does. "Stressed capital" is what is left, and not what is lost."""
    if not _SCENARIO.search(words.bare(heading)):
        return False
    rest = _SCENARIO.sub("", words.bare(heading)).split()
    return all(word.isdigit() or word in ("case", "test") or is_unit(word) for word in rest)


def _is_other_figure(table: LossTable) -> bool:
    name = words.bare(table.heading)
    if _LEVEL.search(name) or "ratio" in name or "quote" in name:
        return True
    return bool(assign(schema.NODE_AMOUNTS, [_SCENARIO.sub("", name).strip()], {}))


def _choice_of(table: LossTable, every: list[LossTable]) -> str:
    """Its heading, unless another column has the same."""
    twins = [other for other in every if other.heading == table.heading]
    if len(twins) == 1:
        return table.heading
    if sum(other.sheet is table.sheet for other in twins) == 1:
        return f"{table.sheet.label}: {table.heading}"
    return f"{table.sheet.label}: {table.heading}, column {table.sheet.letter(table.column)}"


def _chosen(every: list[LossTable], wanted: str) -> LossTable:
    choices = {_choice_of(table, every): table for table in every}
    for choice, table in choices.items():
        if choice.casefold() == wanted.casefold():
            return table
    raise unknown("column of losses", wanted, choices)


def _ways(tables: list[LossTable], every: list[LossTable]) -> list[Way]:
    choices = [_choice_of(table, every) for table in tables[:12]]
    return [Way(f"Use {choice}", "column", f"{ROLE}={choice}") for choice in choices]


def _which(tables: list[LossTable], every: list[LossTable]) -> AmbiguousError:
    choices = listed(f"'{_choice_of(table, every)}'" for table in tables)
    problem = f"which of {choices} holds the losses?"
    if len(tables) == 1:
        problem = f"{choices} does not look like a loss. Give what each bank loses."
    return AmbiguousError(
        f"{tables[0].sheet.file}: {problem} Choose one ({COLUMN.flag} {ROLE}=HEADING).",
        _ways(tables, every),
    )


def _report_choice(
    table: LossTable, figures: list[LossTable], every: list[LossTable], report: Report
) -> None:
    sheet = table.sheet
    others = [other for other in figures if other is not table]
    heading = sheet.headings[table.column]
    is_said = _says_loss(heading) or _names_scenario(heading) or counts_gains(heading)
    is_titled = any(map(_says_loss, (*sheet.titles, sheet.label)))
    if heading and not is_said and not is_titled:
        report.doubt(
            "columns",
            f"Nothing in {sheet.place} says that '{table.heading}' holds losses.",
            "Read as each bank's loss.",
            ways=_ways([table, *others], every),
        )
    elif others:
        report.add(
            "columns",
            f"{sheet.file} has other figures: {listed((x.heading for x in others), 6)}.",
            f"Not used. The losses are those in '{table.heading}'.",
        )


def _none_matches(sheet: Sheet, banks: Banks) -> InputError:
    cells = [row[0] for row in sheet.top if sum(map(bool, row)) > 1 and row[0]]
    shown = [f"'{cell[:40]}'" for cell in cells[1:4]]
    has = f" It has {listed(shown)}." if shown else ""
    return InputError(
        f"{sheet.file} names none of this dataset's banks.{has} The dataset has "
        f"{listed(banks.labels.values(), 3)}. Check that the losses are for this dataset, and give "
        "a row for each bank, with its id or name and its loss."
    )
