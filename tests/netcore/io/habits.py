"""Writes a random network as a supervisor might keep it."""

import csv
import random
from itertools import pairwise, permutations

from openpyxl import Workbook
from openpyxl.styles import Font

BANKS = ["Alder", "Birch", "Cedar", "Damson", "Elm", "Fir", "Ginkgo"]
WORDS = {
    "english": ("Lender", "Borrower", "Amount", "Bank", "Capital", "Total"),
    "german": ("Gläubiger", "Schuldner", "Betrag", "Bank", "Eigenkapital", "Summe"),
    "french": ("Prêteur", "Emprunteur", "Montant", "Banque", "Fonds propres", "Total"),
    "spanish": ("Acreedor", "Deudor", "Importe", "Banco", "Capital", "Total"),
}
MARKS = ["¹", "*", " 1)", " (1)", " [a]", " 2/"]
KINDS = [
    ("german", "french", "spanish"),
    ("matrix", "owes", "subtotals", "of-which", "instruments", "sides", "periods"),
    ("cet1", "percent"),
    ("merged", "filled-down", "codes"),
    ("dashes",),
    *((habit,) for habit in ("csv", "thousands", "total", "footnote", "struck", "scaled", "cover")),
]
FAULTS = ("error", "currency", "unsaid thousands", "unsaid direction")
"""Habits that leave a file open to two readings. They are never drawn, only planted."""


def habits_of(seed):
    chance = random.Random(seed)
    return {chance.choice(kind) for kind in KINDS if chance.random() < (0.7 if kind[3:] else 0.3)}


def network_of(seed):
    chance = random.Random(seed)
    claims = {pair: 4 * chance.randint(9, 240) for pair in permutations(BANKS, 2)}
    ring = set(zip(BANKS, BANKS[1:] + BANKS[:1], strict=True))
    claims = {pair: claims[pair] for pair in claims if pair in ring or chance.random() < 0.4}
    return claims, {bank: chance.randint(400, 1500) for bank in BANKS}


def write(folder, seed, habits):
    """The file of claims, and the file of banks if that is another. Amounts are in EUR m."""
    claims, capital = network_of(seed)
    words = WORDS[next(iter(habits & set(WORDS)), "english")]
    is_matrix = bool(habits & {"matrix", "owes"})
    links = (_matrix if is_matrix else _links)(claims, words, habits)
    banks = _banks(capital, words, habits)
    if "error" in habits:
        links[1][2 if is_matrix else -1] = "#REF!"
    if "footnote" in habits:
        _annotate(links, banks, random.Random(seed))
    if "dashes" in habits:
        links = [["–" if cell == 0 else cell for cell in row] for row in links]
    if "csv" not in habits:
        _workbook(links, banks, habits, is_matrix).save(folder / "return.xlsx")
        return folder / "return.xlsx", None
    for name, rows in (("links.csv", links), ("banks.csv", banks)):
        with (folder / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return folder / "links.csv", folder / "banks.csv"


def _annotate(links, banks, chance):
    """A mark on a name and on a heading in each table, and its legend beneath."""
    for rows in (links, banks):
        mark = chance.choice(MARKS)
        rows[1][0] += mark
        rows[0][chance.randrange(len(rows[0]))] += mark
        rows.append([f"{mark.strip()} Provisional"])


def _matrix(claims, words, habits):
    corner = f"{words[0]} / {words[1]}"
    if "owes" in habits:
        corner = "Row owes column"
        claims = {pair[::-1]: amount for pair, amount in claims.items()}
    rows = [[row, *(claims.get((row, column), 0) for column in BANKS)] for row in BANKS]
    head = ["EUR m" if "unsaid direction" in habits else f"{corner} (EUR m)", *BANKS]
    if "total" in habits:
        head.append(words[5])
        rows = [[*row, sum(row[1:])] for row in rows]
        rows.append([words[5], *(sum(row[i] for row in rows) for i in range(1, len(head)))])
    return [head, *rows]


def _links(claims, words, habits):
    extra = {"of-which": "Instrument", "instruments": "Instrument", "sides": "Side"}
    extra = [name for habit, name in (extra | {"periods": "Period"}).items() if habit in habits]
    rows = []
    for lender in BANKS:
        own = {pair[1]: amount for pair, amount in claims.items() if pair[0] == lender}
        for borrower, amount in own.items():
            rows += _lines(lender, borrower, amount, habits)
        if "subtotals" in habits:
            rows.append([lender, words[5], sum(own.values())])
    if "total" in habits and not habits & {"sides", "periods"}:
        rows.append([words[5], None, *[None] * len(extra), sum(claims.values())])
    head = [*words[:2], *extra, f"{words[2]} (EUR m)"]
    if "sides" in habits:
        head[:2] = ["Reporting bank", "Counterparty"]
    if "codes" in habits and "sides" not in habits:
        head.insert(-1, "Lender code")
        head.insert(-1, "Borrower code")
        for row in rows:
            row[-1:-1] = [f"B{BANKS.index(n)}" if n in BANKS else None for n in row[:2]]
    if habits & {"filled-down", "merged"}:
        for above, row in reversed(list(pairwise(rows))):
            if row[0] == above[0]:
                row[0] = None
    return [head, *rows]


def _lines(lender, borrower, amount, habits):
    pair = [lender, borrower]
    if "of-which" in habits:
        return [[*pair, "Loans", amount], [*pair, "of which: secured", amount // 4]]
    if "instruments" in habits:
        return [[*pair, "Loans", amount // 4], [*pair, "Bonds", 3 * amount // 4]]
    if "sides" in habits:
        return [[*pair, "Asset", amount], [borrower, lender, "Liability", amount]]
    if "periods" in habits:
        return [[*pair, "2025Q4", amount - 4], [*pair, "2026Q1", amount]]
    return [[*pair, amount]]


def _banks(capital, words, habits):
    unit, scale = ("EUR thousands", 1000) if "thousands" in habits else ("EUR m", 1)
    if "currency" in habits:
        unit = unit.replace("EUR", "USD")
    if "unsaid thousands" in habits:
        unit = "EUR m"
        scale = 1000
    label = "CET1" if "cet1" in habits else words[4]
    if "percent" in habits:
        rows = [[bank, 12.5, 8 * scale * held] for bank, held in capital.items()]
        return [[words[3], f"{label} (% of RWA)", f"RWA ({unit})"], *rows]
    rows = [[bank, scale * held] for bank, held in capital.items()]
    return [[words[3], f"{label} ({unit})"], *rows]


def _workbook(links, banks, habits, is_matrix):
    book = Workbook()
    sheet = book.active
    sheet.title = "Data"
    for row in links:
        sheet.append(row)
    if "struck" in habits and not is_matrix:
        sheet.append([*links[1][:-1], 777])
        for cell in sheet[sheet.max_row]:
            cell.font = Font(strike=True)
    if "merged" in habits and not is_matrix:
        starts = [number for number, row in enumerate(links, 1) if row[0]]
        for start, after in zip(starts, [*starts[1:], len(links) + 1], strict=True):
            if after - start > 1:
                sheet.merge_cells(f"A{start}:A{after - 1}")
    if "scaled" in habits:
        for cell in (cell for row in sheet for cell in row if isinstance(cell.value, int)):
            cell.value *= 10**6
            cell.number_format = "#,##0,,"
    sheet = book.create_sheet("Banks")
    for row in banks:
        sheet.append(row)
    if "cover" in habits:
        book.create_sheet("Cover", 0)["B2"] = "Quarterly return. Confidential."
    return book
