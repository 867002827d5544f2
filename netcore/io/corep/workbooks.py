"""Templates saved as sheets: a workbook for each bank, or a file for each template."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

from netcore.io.cells.files import File
from netcore.io.cells.grid import read_sheets
from netcore.io.cells.sheet import Sheet
from netcore.io.corep import codes, titles
from netcore.io.corep.archives import Entry
from netcore.io.corep.facts import Facts
from netcore.io.corep.filing import LARGE_EXPOSURES, OWN_FUNDS, Filing, Unreadable
from netcore.io.corep.identity import Named, named
from netcore.io.corep.sheet_facts import Fact, facts_on
from netcore.io.corep.templates import ROWS, Template, number_in, template_on
from netcore.io.reading import Reading
from netcore.io.report import Report

MOST_WORKBOOK_BYTES = 20 * 10**6
_HEAD = 2**17
_SIGNS = re.compile(
    rb"\bC[ _]?(0[123]|2[789])([._ ]?00)?\b|\b(CA|LE)[123]\b|(?i:total risk exposure amount)"
    rb"|\b[cC]?0?320\b.{1,200}?\b[cC]?0?330\b|\b[cC]?0?011\b.{1,200}?\b[cC]?0?021\b",
    re.DOTALL,
)
# A bank needs EUR 5 million to be licensed, and a large exposure is a tenth of its Tier 1.
_LEAST_LIKELY = {1: 5e6, 28: 5e5}


class Whose(NamedTuple):
    lei: str
    scope: str
    date: str
    stamp: str
    module: str


@dataclass(frozen=True)
class Part:
    """One template of one filing."""

    source: str
    whose: Whose
    template: int
    currency: str
    bank: str
    facts: list[Fact]
    doubts: list[str]


@dataclass(frozen=True)
class _Held(File):
    content: bytes = field(default=b"", repr=False)

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        yield io.BytesIO(self.content)


def may_hold_templates(entry: Entry) -> bool:
    """A quick look, which spares most other tables from being read twice."""
    if entry.size > MOST_WORKBOOK_BYTES or not entry.size:
        return False
    if entry.suffix in (".xls", ".xlsb", ".ods"):
        return True
    if entry.suffix not in (".xlsx", ".xlsm", ".csv", ".tsv", ".txt"):
        return False
    if number_in(entry.name):
        return True
    if entry.suffix not in (".xlsx", ".xlsm"):
        return bool(_SIGNS.search(entry.head().replace(b"\0", b"")))
    with zipfile.ZipFile(io.BytesIO(entry.head(entry.size))) as book:
        for info in book.infolist()[:500]:
            is_text = re.fullmatch(r"xl/(workbook|sharedStrings|worksheets/\w+).xml", info.filename)
            if is_text and info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                with book.open(info) as stream:
                    # Without the cells' addresses, such as C27, or the numbers of shared strings.
                    head = re.sub(rb't="s"><v>\d+| (r|ref)="[^"]*"', b"", stream.read(_HEAD))
                if _SIGNS.search(head):
                    return True
    return False


def sheets_of(entry: Entry, reading: Reading, report: Report) -> list[Sheet]:
    return read_sheets(
        _Held(Path(entry.name), entry.size, content=entry.head(entry.size)), reading, report
    )


def parts_in(entry: Entry, reading: Reading) -> list[Part]:
    report = Report()
    sheets = sheets_of(entry, reading, report)
    found = [template_on(sheet) for sheet in sheets]
    templates = [template for template in found if template]
    covers = []
    for sheet, template in zip(sheets, found, strict=True):
        number = number_in(sheet.label)
        if not template and number in (1, 28) and (templates or sheet.name):
            raise Unreadable(f"has no codes of C {number:02}.00 in the sheet '{sheet.label}'")
        if not template and _is_cover(sheet):
            covers += sheet.top
    others = [row for template in templates for row in template.above]
    folder = entry.within[0] if entry.within else entry.place.parent.name
    around = [covers, others, [[entry.place.stem]], [[folder]]]
    parts = [_part(entry, template, around, reading) for template in templates]
    for finding in report.findings:
        if parts and finding.kind == "struck-out cells":
            parts[0].doubts.append(f"has struck-out cells, left out: {finding.where}")
    return parts


def _is_cover(sheet: Sheet) -> bool:
    """C 00.01 says whether the report is consolidated. Other templates speak for themselves."""
    is_other = number_in(sheet.label) is not None and not re.search(r"00\W?01", sheet.label)
    return not is_other and len(sheet.cells) <= 40 and sheet.cells.shape[1] <= 6


def _part(entry: Entry, template: Template, around: list[titles.Rows], reading: Reading) -> Part:
    label = template.sheet.label
    places = [template.above, [[template.sheet.name]], _beside(template), *around]
    lei = titles.said("bank's LEI", titles.leis, places)
    day = titles.said("reference date", titles.days, places)
    for value, what in ((lei, "the bank's LEI"), (day, "the reference date")):
        if not value:
            raise Unreadable(f"does not give {what}. Put it above '{label}', or in the file's name")
    scope = titles.said("scope", titles.scopes, places)
    module = OWN_FUNDS if template.number in ROWS else LARGE_EXPOSURES
    whose = Whose(lei, scope, day, named([entry.name]).stamp, module)

    names = {name.casefold() for name in (label, entry.name, entry.place.stem)}
    choices = (choice.partition("=") for choice in reading.unit_of)
    asked = [[unit] for name, _, unit in choices if name.strip().casefold() in names]
    places = [asked] if asked else [template.above, *around[:3]]
    currency = titles.said("currency", titles.currencies, places)
    scale = titles.said("unit", titles.scales, places)
    report = Report()
    facts = facts_on(template, float(scale or 1), reading, report)
    doubts = [f"{x.message}. {x.action}" for x in report.findings if x.kind == "signs"]
    largest = max((value for _, _, value in facts if isinstance(value, float)), default=0)
    if not (scale or asked) and 0 < largest < _LEAST_LIKELY.get(template.number, 0):
        doubts.append(
            f"is read in single units, but the amounts in '{label}' are small for that. If they "
            "are thousands, say so above the template"
        )
    bank = titles.bank_name([*template.above[:-1], *around[0]])
    return Part(entry.name, whose, template.number, currency, bank, facts, doubts)


def _beside(template: Template) -> titles.Rows:
    """An extract from a database repeats the bank and the date before the coded columns."""
    if template.number in ROWS:
        return []
    before = template.sheet.cells.iloc[:, : min(template.positions.values())]
    return [[cell] for cell in sorted(set(before.to_numpy().ravel()))]


def by_filing(parts: list[Part]) -> Iterator[list[Part]]:
    """Files are joined unless two hold the same template: those are two submissions."""
    groups: dict[Whose, list[Part]] = defaultdict(list)
    for part in parts:
        groups[part.whose].append(part)
    for group in groups.values():
        held = {(part.source, part.template) for part in group}
        if len(held) == len({template for _, template in held}):
            yield group
        else:
            for source in dict.fromkeys(part.source for part in group):
                yield [part for part in group if part.source == source]


def filing_of(parts: list[Part]) -> Filing:
    """Its source is the file with the claims, or with the capital."""
    main = next((part for part in parts if part.template in (1, 28)), parts[0])
    facts = Facts(main.source, main.whose.module)
    # Excel drops the zeros before a code that is saved as a number, perhaps on one sheet only.
    padded = {key[0] for part in parts for _, key, _ in part.facts if key and key[0][0] == "0"}
    whole = {code.lstrip("0"): code for code in padded if code.isdigit()}
    listed = {key[0] for part in parts if part.template == 27 for _, key, _ in part.facts}
    claimed = {key[0] for part in parts if part.template > 27 for _, key, _ in part.facts}
    whole = {short: code for short, code in whole.items() if short not in listed & claimed}
    for part in parts:
        facts.doubts += part.doubts
        for code, key, value in part.facts:
            choices = codes.CHOICES.get((part.template, code))
            if choices and value not in choices:
                value = facts.meaning(part.template, code, str(value))
            facts.put(part.template, code, tuple(whole.get(x, x) for x in key), value)
    currency = titles.only("currency", (part.currency for part in parts))
    name = Named(country=named([main.source]).country, stamp=main.whose.stamp)
    bank = next((part.bank for part in parts if part.bank), "")
    return facts.filing(name, main.whose.lei, main.whose.scope, main.whose.date, currency, bank)
