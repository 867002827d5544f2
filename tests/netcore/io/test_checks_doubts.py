"""Each doubt of the last line of defence: its cell, its remedy, and the honest files it spares."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from netcore.io.export import exported
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading
from netcore.store.catalogue import load_named

QUARTERS = Path(__file__).parents[2] / "cases" / "quarters"
CLAIMS = {"Ash,Birch": 400, "Birch,Cedar": 60, "Cedar,Doum": 900, "Doum,Ash": 150, "Ash,Cedar": 70}
LINKS = "lender,borrower,amount\n" + "".join(f"{k},{v}\n" for k, v in CLAIMS.items())


@pytest.fixture
def read(tmp_path):
    def run(links, banks="", **choices):
        files = {tmp_path / "links.csv": links} | ({tmp_path / "banks.csv": banks} if banks else {})
        for path, text in files.items():
            path.write_text(text)
        return read_dataset(Sources(tuple(files)), Reading(**choices)).dataset

    return run


def doubts(dataset):
    return [finding for finding in dataset.findings if finding.weight == "doubt"]


def quarters(*factors):
    rows = [
        f"2026Q{q + 1},{pair},{value * factor}\n"
        for q, each in enumerate(factors)
        for (pair, value), factor in zip(CLAIMS.items(), np.broadcast_to(each, 5), strict=True)
    ]
    return "period,lender,borrower,amount\n" + "".join(rows)


def banks(**columns):
    return pd.DataFrame({"id": ["Ash", "Birch", "Cedar", "Doum"], **columns}).to_csv(index=False)


def capital_then(*later):
    rows = banks(period="2026Q2", capital=later).split("\n", 1)[1]
    return banks(period="2026Q1", capital=CAPITAL) + rows


CAPITAL = [300, 50, 700, 90]
RWA = [2000, 400, 5000, 700]
SHORT = [460, 400, 5000, 700]
SPREAD = [2000, 100, 5000, 700]
RATIOS = [14.2, 12.5, 16.1, 18]
TOTAL = LINKS + "Birch,Ash,20\nAsh,Zed,490\nBirch,Zed,86\nCedar,Zed,940\nDoum,Zed,161\n"
TURNED = TOTAL.replace("lender,borrower", "borrower,lender")
DOUBTFUL = [
    ("similar names", "links.csv, row 7", LINKS + "Doum,Birch AG,5", banks(capital=CAPITAL)),
    ("change of unit", "links.csv, cell D9", quarters(1, 1000), ""),
    ("change of unit", "links.csv, cell D9", quarters(1, 0.001), ""),
    ("change of unit", "banks.csv, cell C8", quarters(1, 1), capital_then(3, 0.5, 7, 0.9)),
    ("jump", "links.csv, cell D7", quarters(1, [0.01, 1, 1.1, 1, 0.9]), ""),
    ("jump", "links.csv, cell D8", quarters(1, [1, 100, 1, 1, 1], 1), ""),
    ("jump", "links.csv, cell D9", quarters(1, [0.1, 9, 100, 8, 0.1]), ""),
    ("jump", "banks.csv, cell C7", quarters(1, 1), capital_then(300, 0.5, 700, 90)),
    ("unnoticed total", "links.csv, cell C10", TOTAL, ""),
    ("unnoticed total", "links.csv, cell C10", TURNED, ""),
    ("unnoticed total", "banks.csv, cell B6", LINKS, banks(capital=CAPITAL) + "Zed,1200\n"),
    ("against RWA", "banks.csv, cell B4", LINKS, banks(capital=CAPITAL, rwa=[200, 40, 500, 70])),
    ("against RWA", "banks.csv, cell B3", LINKS, banks(cet1=CAPITAL, rwa=[2000, 4, 5000, 700])),
    ("against RWA", "banks.csv, cell B3", LINKS, banks(capital=CAPITAL, rwa=[2e3, 4e4, 5e3, 700])),
    ("percentages", "banks.csv, cell B5", LINKS, banks(capital=RATIOS)),
    ("percentages", "banks.csv, cell B5", LINKS, banks(capital=RATIOS, rwa=RWA)),
    ("percentages", "banks.csv, cell B5", LINKS, banks(capital=[0.14, 0.12, 0.16, 0.18])),
    ("unit of capital", "banks.csv, cell B4", LINKS, banks(capital=[0.3, 0.05, 0.7, 0.09])),
    ("unit of capital", "banks.csv, cell B4", LINKS, banks(capital=[3e5, 5e4, 7e5, 9e4])),
    ("beyond assets", "banks.csv, cell B2", LINKS, banks(assets=SHORT, capital=CAPITAL)),
    ("beyond assets", "banks.csv, cell B2", quarters(1, 1), banks(assets=SHORT, capital=CAPITAL)),
    ("beyond assets", "banks.csv, cell B5", LINKS, banks(capital=[300, 50, 700, 800], assets=RWA)),
]


@pytest.mark.parametrize(("kind", "where", "links", "nodes"), DOUBTFUL, ids=range(len(DOUBTFUL)))
def test_a_doubt_names_its_cell_and_each_way_settles_it(read, kind, where, links, nodes):
    (doubt,) = doubts(read(links, nodes))
    assert (doubt.kind, doubt.where) == (kind, where)
    assert doubt.ways
    for way in doubt.ways:
        value = float(way.value) if way.choice == "node_scale" else (way.value,)
        assert doubts(read(links, nodes, **{way.choice: value})) == []


def star(*to_hub, spokes=2):
    """Each bank lends 5 to each of some others, and the given amount to a hub."""
    rows = [f"B{i},Hub,{amount}" for i, amount in enumerate(to_hub)]
    rows += [f"B{i},C{j},5" for i in range(len(to_hub)) for j in range(spokes)]
    return "\n".join(["lender,borrower,amount", *rows])


def many(last):
    rows = [f"2026Q{q},A{i},B{i % 7},{1 + i / 1e4}" for q in (1, 2) for i in range(900)]
    return "\n".join(["period,lender,borrower,amount", *rows[:-1], f"2026Q2,A899,B3,{last}"])


HONEST = {
    "like names, each with capital": (
        LINKS + "Doum,Birch AG,5\nDoum,Zed,5",
        banks(capital=CAPITAL) + "Birch AG,20\n",
    ),
    "capital is raised": (quarters(1, 1), capital_then(300, 250, 700, 90)),
    "one of many claims is repaid": (many(0.01), ""),
    "a hub": (star(30, 18, 50), ""),
    "a hub that some lend half": (star(10.5, 11, 10.9, 30, 50), ""),
    "a hub that two lend half": (star(10.5, 11), ""),
    "a hub beside one other": (star(5.2, 5.3, 5.4, spokes=1), ""),
    "a small bank with no links": (LINKS, banks(capital=CAPITAL) + "Zed,20\n"),
    "the largest of three has no links": (
        "lender,borrower,amount\nAsh,Birch,100\nBirch,Ash,40",
        "id,capital\nAsh,300\nBirch,50\nZed,900",
    ),
    "little lending": (star(30, 18, 150), "id,capital\nB0,10\nB1,12\nB2,14"),
    "alike in lending too": (star(300, 280, 350), "id,capital\nB0,10\nB1,12\nB2,14"),
    "alike, but too large for ratios": (LINKS, banks(capital=[50, 51, 52, 53], rwa=SPREAD)),
    "a small claim is repaid": (quarters(1, [1, 0.01, 1, 1, 1]), ""),
    "all claims swing": (quarters(1, [0.01, 9, 0.1, 8, 10]), ""),
    "banks of one size": (LINKS, banks(capital=RATIOS, rwa=[100, 90, 120, 130])),
    "a giant with links": (LINKS, banks(capital=[300, 50, 440, 90])),
    "one bank nearly insolvent": (LINKS, banks(capital=[300, 2, 700, 90], rwa=RWA)),
    "claims of one size": ("lender,borrower,amount\nA,H,5\nB,H,5\nC,H,5\nA,B,5\nB,C,5\nC,A,5", ""),
}


@pytest.mark.parametrize("case", HONEST)
def test_the_unusual_is_not_doubtful(read, case):
    assert doubts(read(*HONEST[case])) == []


def honest_system(seed):
    """Every third is a hub with spokes. Claims drift, or are drawn anew each quarter."""
    rng = np.random.default_rng(seed)
    size = int(rng.integers(4, 30))
    weight = rng.lognormal(0, rng.uniform(0.2, 1.3), size)
    linked = rng.random((size, size)) < rng.uniform(0.15, 0.8)
    if seed % 3 == 0:
        linked &= rng.random((size, size)) < rng.choice([0, 0.3])
        weight[0] = weight[1:].sum() * rng.uniform(0.5, 2)
        linked[0] = linked[:, 0] = True
    linked[0, 1] = True
    np.fill_diagonal(linked, False)
    i, j = np.nonzero(linked)
    ids = np.array([f"Bank {k + 1}" for k in range(size)])
    usual = 10 ** rng.uniform(0, 5) * np.sqrt(weight[i] * weight[j]) * rng.lognormal(0, 1, len(i))
    lent = np.bincount(i, usual, size)
    assets = (lent + weight * lent.mean() / weight.mean()) * rng.uniform(6, 20, size)
    swing = rng.choice([0.1, 0.3, 0.8])
    links, nodes = [], []
    for q in range(int(rng.integers(1, 5))):
        period = f"2026Q{q + 1}"
        amount = usual * rng.lognormal(0, swing, len(i))
        rows = {"period": period, "lender": ids[i], "borrower": ids[j], "amount": amount}
        links.append(pd.DataFrame(rows)[(rng.random(len(i)) < 0.95) | (i == 0)])
        rows = {"period": period, "id": ids, "capital": assets * rng.uniform(0.04, 0.1, size)}
        sheets = {"total_assets": assets, "rwa": assets * rng.uniform(0.3, 0.7, size)}
        nodes.append(pd.DataFrame(rows | (sheets if seed % 2 else {})))
    return pd.concat(links).to_csv(index=False), pd.concat(nodes).to_csv(index=False)


@pytest.mark.parametrize("seed", range(6))
def test_honest_systems_raise_no_doubt(read, seed):
    assert doubts(read(*honest_system(seed))) == []


def test_the_next_quarter_raises_no_doubt():
    files = (QUARTERS / "to-2026Q2.xlsx", QUARTERS / "2026Q3.xlsx")
    assert doubts(read_dataset(Sources(files), Reading()).dataset) == []


@pytest.mark.parametrize("name", ["imf-2007", "chile-2010"])
def test_bundled_data_read_back_with_no_doubt(tmp_path, name):
    (tmp_path / "out.xlsx").write_bytes(exported(load_named(name), "xlsx"))
    assert doubts(read_dataset(Sources((tmp_path / "out.xlsx",)), Reading()).dataset) == []


REGISTER = """Country_code,Code,LEI,Short name,Name,Parent,Capital
AT,101,LEI00A,ALD,Alder Bank,Oak Holding,30
AT,102,LEI00B,BIR,Birch Savings,Elm Holding,50
BE,103,LEI00C,CED,Cedar Trust,Fir Holding,70
"""


@pytest.mark.parametrize(
    "parties",
    [
        "101,102,102,103,103,101",
        "LEI00A,LEI00B,LEI00B,LEI00C,LEI00C,LEI00A",
        "ALD,BIR,BIR,CED,CED,ALD",
        "Alder Bank,Birch Savings,Birch Savings,Cedar Trust,Cedar Trust,Alder Bank",
        "101,Birch Savings,LEI00B,ced,103,ALD",
        "ALD,LEI00B,BIRCH SAVINGS,LEI00C,Cedar Trust,LEI00A",
    ],
)
def test_banks_join_on_whatever_the_links_use(read, parties):
    links = "lender,borrower,amount\n{},{},40\n{},{},60\n{},{},30".format(*parties.split(","))
    dataset = read(links, REGISTER)
    network = dataset.network()
    assert sorted(zip(network.capital, network.lending, network.borrowing, strict=True)) == [
        (30, 40, 30),
        (50, 60, 40),
        (70, 30, 60),
    ]
    assert doubts(dataset) == []


def test_a_parent_or_a_country_is_not_the_bank(read):
    links = "lender,borrower,amount\n101,Oak Holding,4\n102,Elm Holding,6\n103,BE,3\n101,102,9"
    assert len(read(links, REGISTER.replace("Parent", "Owner of record")).network()) == 6
    # As parents they join their banks in groups, and the claims on them are within a group.
    grouped = read(links, REGISTER).network()
    assert len(grouped) == 4 and sorted(grouped.links()["amount"]) == [3, 9]


def test_a_name_that_two_banks_share_joins_neither(read):
    links = "lender,borrower,amount\n101,102,40\n102,103,60\n103,ALD,30"
    assert "ALD" in read(links, REGISTER.replace("BIR,", "ALD,")).network().ids


def test_of_two_sets_of_numbers_the_links_use_the_one_that_fits(read):
    links = "lender,borrower,amount\n2,3,40\n3,4,60\n4,2,30"
    network = read(links, "id,code,capital\n1,2,30\n2,3,50\n3,4,70").network()
    assert sorted(zip(network.capital, network.lending, strict=True)) == [
        (30, 40),
        (50, 60),
        (70, 30),
    ]


def test_aliases_are_not_taken_from_other_columns(read):
    nodes = (
        "id,capital,Rank,Seat code,Rating,Former name\n"
        "Ash,300,1,AT,AA,Birch\nBirch,50,2,BE,BB,Beech\nCedar,700,3,FR,CCC,Cypress"
    )
    links = "lender,borrower,amount\nAsh,1,4\nAsh,2,6\nBirch,BE,3\nCedar,CCC,9\nCedar,Birch,8"
    network = read(links, nodes).network()
    assert sorted(network.ids) == ["1", "2", "Ash", "BE", "Birch", "CCC", "Cedar"]
    assert sorted(network.borrowing) == [0, 0, 3, 4, 6, 8, 9]
    assert network.lending[list(network.ids).index("Birch")] == 3


def test_aliases_join_where_the_first_column_is_a_shared_country(read):
    nodes = "Country code,Name,BIC,Kurzname,Capital\nAT,Ash,X1,ASH1,30\nAT,Birch,X2,BIR1,50\n"
    nodes += "BE,Cedar,X3,CED1,70"
    links = "lender,borrower,amount\nX1,Birch,40\nBIR1,X3,60\nCedar,ASH1,30"
    assert read(links, nodes).network().capital.tolist() == [30, 50, 70]
