"""From the codes in C 27.00 to C 29.00 to one id, name, country and sector for each party.

Every table here has the rows of all returns, with the `period` and the `lender` that filed them.
"""

from collections.abc import Collection, Iterable

import pandas as pd

from netcore.dataset import Finding
from netcore.errors import Way
from netcore.io.corep.codes import LEI
from netcore.io.corep.latest import Doubts
from netcore.io.corep.stamps import CLAIMS
from netcore.io.report import Report
from netcore.words import count

BANK = "Credit institutions"
RETURN = ["period", "lender"]
_CODE = [*RETURN, "code"]
_DESCRIBING = ["name", "country", "sector"]
_CONNECTED = "connected clients"
_MOST_TOLD = 10


def is_lei(code: str) -> bool:
    """By its check digits (ISO 17442), which one national code in 97 of that form would pass."""
    return bool(LEI.fullmatch(code)) and int("".join(str(int(x, 36)) for x in code)) % 97 == 1


def identified(
    c27: pd.DataFrame, mentioned: pd.DataFrame, homes: pd.Series, doubts: Doubts
) -> pd.DataFrame:
    """A row for each code of each return: its `id`, and what that return says of it.

    A national code is unique only within its country. A group has no residence, and is taken to
    have its lender's. `homes` gives each filer's country.
    """
    c27 = c27.sort_values([*_CODE, "code_type", *_DESCRIBING], ascending=False)
    _check_unique(c27, doubts)
    codes = pd.concat([c27, mentioned[_CODE]]).drop_duplicates(_CODE).fillna("")
    upper = codes["code"].str.upper()
    untyped = upper[codes["code_type"] != "lei"].unique()
    is_global = (codes["code_type"] == "lei") | upper.isin([*filter(is_lei, untyped), *homes.index])
    home = codes["lender"].map(homes).fillna("")
    country = codes["country"].mask(codes["country"] == "", home)
    # With no country at all, a code is known to mean one party only within its own return.
    country = country.mask(country == "", codes["lender"])
    ids = upper.where(is_global, country + "-" + codes["code"])
    filer_ids = {bank.upper(): bank for bank in homes.index}
    ids = ids.map(filer_ids).fillna(ids).astype("str")
    return codes.assign(id=ids).reset_index(drop=True)


def with_ids(rows: pd.DataFrame, codes: pd.DataFrame, code: str, name: str) -> pd.DataFrame:
    ids = codes[[*_CODE, "id"]].rename(columns={"code": code, "id": name})
    return rows.merge(ids, how="left", on=[*RETURN, code])


def described(codes: pd.DataFrame, members: pd.DataFrame) -> pd.DataFrame:
    """By period and id. Where lenders disagree, most of them are right, or else the first word.

    A row with a sector describes the party itself, and one without it the group that it heads.
    """
    keys = ["period", "id"]
    parties = codes[keys].drop_duplicates().set_index(keys)
    codes = codes.assign(is_single=codes["sector"] != "")
    for column in _DESCRIBING:
        votes = (
            codes[codes[column] != ""].groupby([*keys, column])["is_single"].agg(["max", "size"])
        )
        votes = votes.reset_index().sort_values(
            ["max", "size", column], ascending=[False, False, True]
        )
        parties[column] = votes.drop_duplicates(keys).set_index(keys)[column]
    parties["sector"] = parties["sector"].fillna(_of_groups(parties, members))
    return parties.fillna("").astype("str")


def check_members(
    members: pd.DataFrame,
    nodes: pd.DataFrame,
    keep: Collection[str],
    report: Report,
) -> None:
    """C 29.00 shows where claims on one group are split between two nodes.

    `nodes` is indexed by period and id, and has each one's `label` and whether it `files`.
    """
    pairs = members.loc[members["id"] != members["group"], ["period", "id", "group"]]
    pairs = pairs.drop_duplicates().sort_values(["period", "id", "group"])
    own = nodes.reindex(pd.MultiIndex.from_frame(pairs[["period", "id"]]))
    heads = nodes.reindex(pd.MultiIndex.from_frame(pairs[["period", "group"]]))
    pairs = pairs.assign(
        name=own["label"].to_numpy(),
        head=heads["label"].to_numpy(),
        files=own["files"].eq(True).to_numpy(),
        head_files=heads["files"].eq(True).to_numpy(),
    ).dropna(subset=["name", "head"])
    hidden = pairs[pairs["files"] & ~pairs["id"].isin(keep)]
    for row in hidden.head(_MOST_TOLD).to_dict("records"):
        effect = "Claims on the group do not reach it, so its failure costs its lenders too little."
        if row["head_files"]:
            effect = "Both are kept as banks, so its claims and capital may be counted twice."
        report.doubt(
            _CONNECTED,
            f"{row['name']} files a return, and lenders report it as part of {row['head']}.",
            f"{effect} To join them, give a file of parents (--parents).",
            len(hidden),
            f"{row['id']} in {row['group']}",
            ways=[Way("Keep them apart", "keep", row["id"])],
        )
        report.about([row["period"]])
    apart = pairs[~pairs["files"] & pairs["head_files"]]
    if len(apart):
        first = apart.iloc[0]
        report.add(
            _CONNECTED,
            f"C 29.00 places {count(apart['id'].nunique(), 'borrower')} in the group of a bank "
            f"that files, such as {first['name']} in {first['head']}.",
            "Kept apart, since connected clients need not be subsidiaries. To move such claims "
            "onto the group, give a file of parents (--parents).",
            apart["id"].nunique(),
            f"{first['id']} in {first['group']}",
        )
        report.about(apart["period"])


def still_true(findings: Iterable[Finding], ids: set[str]) -> list[Finding]:
    """Less those about two names that a file of parents has since joined."""
    return [f for f in findings if f.kind != _CONNECTED or set(f.where.split(" in ")) <= ids]


def _of_groups(parties: pd.DataFrame, members: pd.DataFrame) -> pd.Series:
    """A group with a bank in it has a bank's limit (CRR, Article 395). Others need to agree."""
    kinds = members[["period", "group", "id"]].join(parties["sector"], on=["period", "id"])
    kinds = kinds.dropna(subset="sector").rename(columns={"id": "member", "group": "id"})
    kinds = kinds.drop_duplicates(["period", "id", "sector"])
    is_clear = ~kinds.duplicated(["period", "id"], keep=False) | (kinds["sector"] == BANK)
    return kinds[is_clear].set_index(["period", "id"])["sector"].reindex(parties.index)


def _check_unique(c27: pd.DataFrame, doubts: Doubts) -> None:
    """C 28.00 has the code alone, so it cannot tell two such parties apart."""
    twice = c27[c27.duplicated(_CODE, keep=False)]
    twice = twice[twice["country"] != ""].drop_duplicates([*_CODE, "country"])
    for row in twice[twice.duplicated(_CODE)].drop_duplicates(RETURN).to_dict("records"):
        message = f"C 27.00 gives the code {row['code']} to parties in two countries."
        action = "Taken as one, since C 28.00 does not say which is meant."
        doubts.add("a code used twice", row["lender"], CLAIMS, row["period"], message, action)
