"""Invented COREP filings, for tests and benchmarks. No bank or figure in them is real.

`write_filings(folder, invented_banks(25, 12))` writes a quarter. For a resubmission, change a bank
with `dataclasses.replace`, and give it to `write_bank` with a later stamp.
"""

import csv
import io
import json
import random
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from xml.sax.saxutils import escape

from netcore.io.corep import codes

STAMP = "20260512090000000"
BANKS = "Credit institutions"
_COUNTRIES = ("DE", "FR", "IT", "ES", "NL", "BE", "AT", "PT", "FI", "IE")
_STARTS = ("Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch", "Maple", "Oak", "Rowan")
_ENDS = ("field", "gate", "haven", "mont", "bridge", "stead", "port")
_KINDS = ("Bank", "Savings Bank", "Cooperative Banking Group", "Mortgage and Credit Bank")
_KEYS = {
    False: {"INC": "eba_dim:INC", "CLE": "eba_dim:CLE", "GCC": "eba_dim:GCC"},
    True: {"INC": "eba_dim_4.0:qINC", "CLE": "eba_dim_4.0:qNCO", "GCC": "eba_dim_4.0:qGCC"},
}
_NAMESPACES = {
    "xbrli": "http://www.xbrl.org/2003/instance",
    "link": "http://www.xbrl.org/2003/linkbase",
    "xlink": "http://www.w3.org/1999/xlink",
    "xbrldi": "http://xbrl.org/2006/xbrldi",
    "iso4217": "http://www.xbrl.org/2003/iso4217",
}

Fact = tuple[int, int, tuple[str, ...], str | float]
"""Template, column or row, key, and value."""


@dataclass(frozen=True)
class Claim:
    """`amount` is after mitigation, and includes what is `exempt`. `members` make it a group."""

    code: str
    name: str
    country: str
    sector: str
    amount: float
    exempt: float = 0
    mitigation: float = 0
    members: tuple["Claim", ...] = ()


@dataclass(frozen=True)
class Bank:
    """`requirements` are for own funds, Tier 1 and CET1. With none there is no C 03."""

    lei: str
    name: str
    country: str
    cet1: float
    tier1: float
    own_funds: float
    rwa: float
    claims: tuple[Claim, ...] = ()
    requirements: tuple[float, ...] = (0.095, 0.07125, 0.0534)


def lei_of(word: str) -> str:
    """With the check digits of ISO 17442."""
    start = f"TEST00{word.upper():0<12}"
    digits = "".join(str(int(letter, 36)) for letter in start)
    return f"{start}{98 - int(digits + '00') % 97:02}"


def invented_banks(
    banks: int, counterparties: int, seed: int = 0, firms: int | None = None
) -> list[Bank]:
    """Each lends to its government, to other banks (half of the rest), and to shared `firms`."""
    rng = random.Random(seed)
    tier1 = [round(rng.lognormvariate(21.5, 0.8), -6) + 10**8 for _ in range(banks)]
    leis = [lei_of(f"BANK{i:05}X") for i in range(banks)]
    names = [_name(i, _KINDS[i % 4]) for i in range(banks)]
    on_banks = min(counterparties // 2, banks - 1)
    on_firms = max(counterparties - on_banks - 1, 0)
    pool = max(firms or max(3 * on_firms, 2 * banks), on_firms)
    found = []
    for i, capital in enumerate(tier1):
        country = _COUNTRIES[i % 10]
        bonds = round(capital * rng.uniform(0.5, 2), -3)
        state = lei_of(f"STATE{country}")
        claims = [
            Claim(state, f"Treasury of {country}", country, "General governments", bonds, bonds)
        ]
        for other in rng.sample(range(banks - 1), on_banks):
            j = other + (other >= i)
            tested = round(capital * rng.triangular(0.08, 0.27, 0.12), -3)
            exempt = round(capital * rng.choice((0, 0, 0, 0.1, 0.4)), -3)
            secured = round(tested * rng.choice((0, 0.2)), -3)
            about = (leis[j], names[j], _COUNTRIES[j % 10], BANKS)
            claims.append(Claim(*about, tested + exempt, exempt, secured))
        for j in rng.sample(range(pool), on_firms):
            code = lei_of(f"FIRM{j:06}X") if j % 2 else f"{j:07}"
            about = (code, _name(j, "Industries"), _COUNTRIES[j % 10], "Non-financial corporations")
            claims.append(Claim(*about, round(capital * rng.uniform(0.1, 0.22), -3)))
        rwa = round(capital / rng.uniform(0.12, 0.19), -3)
        figures = (round(0.9 * capital), capital, round(1.2 * capital), rwa)
        found.append(Bank(leis[i], names[i], country, *figures, tuple(claims[:counterparties])))
    return found


def _name(number: int, kind: str) -> str:
    series = f" {number // 70 + 1}" if number >= 70 else ""
    return f"{_STARTS[number % 10]}{_ENDS[number % 7]} {kind}{series}"


def write_filings(
    folder: Path, banks: Iterable[Bank], date: str = "2026-03-31", form: str = "csv"
) -> list[Path]:
    return [path for bank in banks for path in write_bank(folder, bank, date, form)]


def write_bank(
    folder: Path,
    bank: Bank,
    date: str = "2026-03-31",
    form: str = "csv",
    *,
    stamp: str = STAMP,
    scope: str = "CON",
    modules: Iterable[str] = ("LE", "OF"),
    currency: str = "EUR",
) -> list[Path]:
    """A file for each module, as "csv" or "xml", in the framework of the date."""
    folder.mkdir(parents=True, exist_ok=True)
    is_new = date >= "2026-03-31"
    version = "4.2" if is_new else "its-005-2020/2022-03-01"
    entity = f"{bank.lei}.{scope}"
    paths = []
    for module in modules:
        name = f"{entity}_{bank.country}_COREP030100_COREP{module}_{date}_{stamp}"
        taxonomy = f"http://www.eba.europa.eu/eu/fr/xbrl/crr/fws/corep/{version}/mod/"
        taxonomy += f"corep_{module.lower()}"
        facts = list(large_exposures(bank, is_new) if module == "LE" else own_funds(bank))
        path = folder / f"{name}.{'zip' if form == 'csv' else 'xbrl'}"
        if form == "csv":
            files = _package(facts, is_new, taxonomy, entity, date, currency)
            with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
                for file, text in files.items():
                    archive.writestr(f"{name}/{file}", text)
        else:
            path.write_text(_instance(facts, is_new, taxonomy, entity, date, currency), "utf-8")
        paths.append(path)
    return paths


def own_funds(bank: Bank) -> Iterator[Fact]:
    yield 1, 10, (), bank.own_funds
    yield 1, 15, (), bank.tier1
    yield 1, 20, (), bank.cet1
    yield 2, 10, (), bank.rwa
    for row, requirement in zip((130, 150, 140), bank.requirements, strict=False):
        yield 3, row, (), requirement
        yield 3, row + 30, (), round(requirement + 0.025, 6)  # with buffers


def large_exposures(bank: Bank, is_new: bool = True) -> Iterator[Fact]:
    def coded(template: int, column: int, meaning: str) -> str:
        return "eba_" + codes.CHOICES[template, column][meaning][is_new]

    named = {each.code: each for claim in bank.claims for each in (*claim.members, claim)}
    for claim in named.values():
        key = (claim.code, coded(27, 15, "lei" if codes.LEI.fullmatch(claim.code) else "national"))
        yield 27, 21, key, claim.name
        if claim.country:
            yield 27, 40, key, f"eba_GA:{claim.country}"
        if claim.sector:
            yield 27, 50, key, coded(27, 50, claim.sector)
    for claim in bank.claims:
        yield 28, 20, (claim.code,), coded(28, 20, "group" if claim.members else "individual")
        for column, value in _amounts(claim, bank.tier1).items():
            yield 28, column, (claim.code,), value
        for member in claim.members:
            for column, value in _amounts(member, bank.tier1).items():
                yield 29, column + 10, (member.code, claim.code), value


def _amounts(claim: Claim, tier1: float) -> dict[int, float]:
    original = claim.amount + claim.mitigation
    tested = claim.amount - claim.exempt
    amounts = {40: original, 60: original, 210: original, 230: round(original / tier1, 4)}
    if claim.mitigation:
        amounts[300] = -claim.mitigation
    if claim.exempt:
        amounts[320] = -claim.exempt
    return amounts | {330: tested, 350: round(tested / tier1, 4)}


@cache
def _points(is_new: bool) -> dict[tuple[int, int], codes.Datapoint]:
    points = (point for point in codes.datapoints() if (point.since >= "4") == is_new)
    return {(point.template, point.code): point for point in points}


def _written(value: str | float) -> str:
    return escape(value) if isinstance(value, str) else f"{value:.15g}"


def _package(
    facts: list[Fact], is_new: bool, taxonomy: str, entity: str, date: str, currency: str
) -> dict[str, str]:
    tables: dict[int, list[list[str]]] = {}
    for template, code, key, value in facts:
        if template not in tables:
            keys = [_KEYS[is_new][name].split(":")[1] for name in codes.KEYS.get(template, ())]
            tables[template] = [["datapoint", *keys, "factValue"]]
        text = value if isinstance(value, str) else _written(value)
        tables[template].append([_points(is_new)[template, code].id, *key, text])
    report = {"documentType": "https://xbrl.org/2021/xbrl-csv", "extends": [f"{taxonomy}.json"]}
    package = {"documentType": "https://xbrl.org/report-package/2023"}
    files = {
        "META-INF/reportPackage.json": json.dumps({"documentInfo": package}),
        "reports/report.json": json.dumps({"documentInfo": report}),
        "reports/parameters.csv": f"name,value\nentityID,rs:{entity}\nrefPeriod,{date}\n"
        f"baseCurrency,iso4217:{currency}\ndecimalsMonetary,-3\ndecimalsPercentage,4\n",
        "reports/FilingIndicators.csv": "templateID,reported\n"
        + "".join(f"C_{template:02}.00,true\n" for template in tables),
    }
    for template, rows in tables.items():
        stream = io.StringIO()
        csv.writer(stream, lineterminator="\n").writerows(rows)
        part = ".a" if is_new and template == 2 else ""
        files[f"reports/c_{template:02}.00{part}.csv"] = stream.getvalue()
    return files


def _instance(
    facts: list[Fact], is_new: bool, taxonomy: str, entity: str, date: str, currency: str
) -> str:
    contexts = {"": "c0"}
    lines = []
    for template, code, key, value in facts:
        point = _points(is_new)[template, code]
        dimensions = [_KEYS[is_new][name] for name in codes.KEYS.get(template, ())]
        pairs = (*point.members, *zip(dimensions, key, strict=True))
        scenario = "".join(_dimension(*pair) for pair in pairs)
        attributes = f'contextRef="{contexts.setdefault(scenario, f"c{len(contexts)}")}"'
        if codes.is_money(template, code):
            attributes += ' unitRef="money" decimals="-3"'
        elif not isinstance(value, str):
            attributes += ' unitRef="pure" decimals="4"'
        lines.append(f"<{point.concept} {attributes}>{_written(value)}</{point.concept}>")
    whose = (
        '<xbrli:entity><xbrli:identifier scheme="https://eurofiling.info/eu/rs">'
        f"{entity}</xbrli:identifier></xbrli:entity>"
        f"<xbrli:period><xbrli:instant>{date}</xbrli:instant></xbrli:period>"
    )
    head = [f'<link:schemaRef xlink:type="simple" xlink:href="{taxonomy}.xsd"/>']
    for unit, measure in (("money", f"iso4217:{currency}"), ("pure", "xbrli:pure")):
        head.append(
            f'<xbrli:unit id="{unit}"><xbrli:measure>{measure}</xbrli:measure></xbrli:unit>'
        )
    for scenario, name in contexts.items():
        inner = scenario and f"<xbrli:scenario>{scenario}</xbrli:scenario>"
        head.append(f'<xbrli:context id="{name}">{whose}{inner}</xbrli:context>')
    body = "\n".join(head + lines)
    prefixes = sorted(set(re.findall(r"(eba_[\w.]+):", body)))
    spaces = _NAMESPACES | {prefix: _namespace(prefix) for prefix in prefixes}
    declared = " ".join(f'xmlns:{prefix}="{space}"' for prefix, space in spaces.items())
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<xbrli:xbrl {declared}>\n{body}\n</xbrli:xbrl>'


def _dimension(name: str, value: str) -> str:
    if value.startswith("eba_"):
        return f'<xbrldi:explicitMember dimension="{name}">{value}</xbrldi:explicitMember>'
    typed = f"<eba_typ:CC>{escape(value)}</eba_typ:CC>"
    return f'<xbrldi:typedMember dimension="{name}">{typed}</xbrldi:typedMember>'


def _namespace(prefix: str) -> str:
    path = prefix.removeprefix("eba_").replace("_", "/")
    folder = "" if path.startswith(("met", "dim", "typ")) else "dom/"
    return f"http://www.eba.europa.eu/xbrl/crr/dict/{folder}{path}"
