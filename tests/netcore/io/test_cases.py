"""Every case of exposures, layouts and cells, through the import command, to its right result."""

import shlex
from pathlib import Path

import pytest

import netcore

CASES = Path(__file__).parents[2] / "cases"
FOLDERS = ("exposures", "layouts", "cells")
CAPITAL = {"Alpha": 80, "Beta": 40, "Gamma": 60}
CHAIN = {("Alpha", "Beta"): 100, ("Beta", "Gamma"): 50}
RING = {"claims": CHAIN | {("Gamma", "Alpha"): 30}, "totals": [180]}
USUAL = RING | {"capital": CAPITAL, "failures": {"Gamma": 2}}
RATES = "--rate 'JPY=0.00625 EUR' --rate 'USD=0.9 EUR'"
OUTSIDE = "Outside the sample"

# `totals` are by period; the rest are of the latest period. `says` and `stop` are words of the
# message. No case raises a doubt unless `doubts` names its kind.
EXPOSURES = {
    "maturity/links.csv maturity/cap.csv": USUAL,
    "percent/links.csv percent/cap.csv": {
        "capital": {"Alpha": 160, "Beta": 80, "Gamma": 60},
        "failures": dict.fromkeys(CAPITAL, 0),
    },
    "percent/pct-exposure.xlsx": {"claims": CHAIN, "totals": [150]},
    "percent/pct-normal-ratio.xlsx": {"nodes": ("Alpha", "normal_ratio_pct", 14)},
    "units/unit-in-heading.xlsx": {"failures": dict.fromkeys(CAPITAL, 0), "says": ["EUR k"]},
    "units/quarters.xlsx": {"totals": [180, 180]},
    "currencies/links.csv currencies/cap.csv": {"stop": ["JPY", "USD", "--rate"]},
    f"currencies/links.csv currencies/cap.csv {RATES}": {"totals": [70 + 10 + 27]},
    "currencies/currencies-symbols.xlsx": {"stop": ["JPY", "USD", "--rate"]},
    "totals/m.csv": {"totals": [120]},
    "totals/sub.csv": {"totals": [90]},
    "totals/matrix-subtotals.xlsx": {"totals": [180], "size": 3},
    "totals/world.csv": {"totals": [75], "size": 3},
    "totals/matrix-tier1-rwa-rows.xlsx": USUAL | {"size": 3, "nodes": ("Alpha", "rwa", 800)},
    "parts/links.csv parts/cap.csv": {"totals": [50]},
    "parts/side.csv": {"claims": {("Alpha", "Beta"): 100}, "totals": [100]},
    "parts/instr-columns.xlsx": {"layers": 3, "failures": {"Gamma": 2}},
    "parts/indicators.csv": {"stop": ["Indicator Name", "--where"]},
    "parts/indicators.csv --where 'Indicator Name=Assets, Total Investment'": {
        "claims": {("AT", "BE"): 30}
    },
    "hidden/hidden-sheet.xlsx": USUAL | {"says": ["'Old'"]},
    "hidden/summary-sheet.xlsx": USUAL | {"size": 3, "says": ["'Summary'"]},
    "hidden/hidden-row.xlsx": {"totals": [180 + 999], "says": ["hidden row"]},
    "periods/month-col.xlsx": {"totals": [150] * 3, "capital": CAPITAL},
    "periods/two-quarters-stacked.xlsx": {"totals": [180, 210], "capital": CAPITAL},
    "periods/links.csv periods/cap.csv": {"capital": CAPITAL, "failures": {"Gamma": 2}},
    "periods/capital-by-period-with-id-name.xlsx": {"totals": [150] * 2, "history": [80, 81]},
    "capital/only-cet1.xlsx": USUAL | {"says": ["CET1"]},
    "capital/links.csv capital/banks.csv": {"failures": {"Alder": 0, "Birch": 1, "Cedar": 2}},
    "derived-equity/links.csv derived-equity/banks.csv": USUAL | {"says": ["External assets"]},
    "owes/liabilities.csv owes/banks.csv": USUAL,
    "reconstruct/unbalanced.csv --reconstruct max-entropy": {
        "totals": [180, 210],
        "says": [OUTSIDE, "borrows 30 in 2026Q1", "lends 40 in 2026Q2"],
    },
    "reconstruct/other-words.csv --reconstruct max-entropy": {"totals": [180]},
    "names/links.csv names/capital.csv": {"size": 4, "failures": {"CZ": 3}},
    "names/from-r.csv": {"links": 3, "totals": [23.25], "doubts": ["direction"]},
    "bare/dense4.csv": {"links": 12, "totals": [175], "doubts": ["direction"]},
    "bare/header-only.csv": {"claims": {("AT", "BE"): 40}, "doubts": ["direction"]},
    "bare/links.rda": {"stop": ["R data", "CSV"]},
    "bare/links.json": {"stop": ["JSON", "CSV"]},
    "stray/far.xlsx": {"claims": {("A", "B"): 1, ("B", "C"): 2}},
    "bis-trimmed.csv": {"totals": [35, 40], "says": ["L_MEASURE"]},
    "bis-trimmed.csv --basis guarantor": {"latest": 38},
    "bis-flags.csv": {"says": ["1 observation marked as confidential"], "never": ["gap", "break"]},
}
LAYOUTS = {
    "capital-across.xlsx": USUAL,
    "lender-filldown.xlsx": {"claims": CHAIN, "totals": [170]},
    "links-code-name.xlsx": {"claims": CHAIN, "totals": [150], "capital": CAPITAL},
    "matrix-banner-lender-borrower.xlsx": RING,
    "matrix-no-name.xlsx": RING,
    "merged-amount-split.xlsx": {"claims": CHAIN, "totals": [150], "layers": 2},
    "merged-matrix.xlsx": USUAL,
    "merged-two-row-links.xlsx": {"names": CHAIN, "totals": [150]},
    "notes-cover.xlsx": USUAL,
    "sheet-per-bank.xlsx": {"claims": CHAIN, "totals": [175]},
}
CELLS = {
    "footnote-on-amount.xlsx": USUAL | {"says": ["footnote"]},
    "footnote-on-name.xlsx": USUAL | {"size": 3},
    "struck-out.xlsx": USUAL | {"says": ["struck"]},
    "shown-in-millions.xlsx": USUAL,
    "padded-codes.xlsx": {"totals": [180], "size": 3, "nodes": ("0012", "capital", 80)},
    "formula-no-value.xlsx": {"stop": ["cell C3", "save"]},
    "formula-capital.xlsx": {"stop": ["cell B3", "save"]},
    "ref-error.xlsx": {"stop": ["cell C3", "#REF!", "--skip-errors"]},
    "ref-error.xlsx --skip-errors": {"totals": [130]},
}
TABLE = {
    f"{folder} {words}": right
    for folder, cases in zip(FOLDERS, (EXPOSURES, LAYOUTS, CELLS), strict=True)
    for words, right in cases.items()
}


def arguments(case):
    folder, *words = shlex.split(case)
    return [CASES / folder / w if (CASES / folder / w).is_file() else w for w in words]


def test_no_file_is_without_its_case():
    files = {path for folder in FOLDERS for path in (CASES / folder).rglob("*.*")}
    assert files <= {word for case in TABLE for word in arguments(case)}


@pytest.mark.parametrize("case", TABLE)
def test_case(knockon, knockon_table, case):
    right = TABLE[case]
    result = knockon("import", *arguments(case), "--name", "case")
    said = " ".join((result.stdout + result.stderr).split())
    assert result.exit_code == (2 if "stop" in right else 0), said
    assert all(word in said for word in right.get("stop", right.get("says", []))), said
    assert not any(word in said for word in right.get("never", [])), said
    if "stop" in right:
        return
    dataset = netcore.load("case")
    network = dataset.network()
    claims = network.links().groupby(["lender", "borrower"])["amount"].sum()
    totals = dataset.exposures.groupby("period")["amount"].sum().tolist()
    figures = {
        "totals": lambda: totals,
        "latest": lambda: totals[-1],
        "size": lambda: len(network.nodes),
        "links": lambda: len(claims),
        "layers": lambda: dataset.exposures["layer"].nunique(),
        "history": lambda: dataset.nodes[dataset.nodes["name"] == "Alpha AG"]["capital"].tolist(),
    }
    for name in figures.keys() & right.keys():
        assert figures[name]() == pytest.approx(right[name]), name
    parts = {
        "claims": lambda: claims,
        "names": lambda: claims.rename(network.labels),
        "capital": lambda: network.nodes["capital"],
        "failures": lambda: knockon_table("cascade", "case").set_index("id")["induced_failures"],
    }
    for name in parts.keys() & right.keys():
        assert right[name].items() <= parts[name]().to_dict().items(), name
    if "nodes" in right:
        bank, column, value = right["nodes"]
        assert network.nodes.loc[bank, column] == pytest.approx(value)
    assert [f.kind for f in dataset.findings if f.weight == "doubt"] == right.get("doubts", [])
